"""Finds bridges: the ESPHome devices through which a chip can be reached.

An entry of ours keeps only a bridge's MAC address. Its host and key are read from
ESPHome's entry at every attempt to connect.
"""

import asyncio
from collections.abc import Mapping
from concurrent.futures import Future
from functools import partial
from typing import Any

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
)
from homeassistant.const import CONF_HOST, CONF_PASSWORD, CONF_PORT
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.importlib import async_import_module
from homeassistant.requirements import async_get_integration_with_requirements
from homeassistant.util.network import is_ip_address

from ..const import CONF_BUS
from ..driver.errors import ChipError, Fault
from ..driver.ports.esphome import Bridge
from ..driver.ports.esphome_connection import ANY_ACTION, Endpoint
from ..driver.ports.nodes import Node

# Importing these from the ESPHome integration would load it for everyone.
ESPHOME = "esphome"
CONF_DEVICE_NAME = "device_name"
CONF_NOISE_PSK = "noise_psk"

PREFIX = f"{ESPHOME}:"


def is_bridged(data: Mapping[str, Any]) -> bool:
    """Return whether entry data names a bridge as its bus."""
    return bool(data.get(CONF_BUS, "").startswith(PREFIX))


def _esphome_entries(hass: HomeAssistant) -> dict[str, ConfigEntry]:
    """Return the ESPHome entries in use, by their bus: "esphome:<MAC address>"."""
    entries = hass.config_entries.async_entries(
        ESPHOME, include_ignore=False, include_disabled=False
    )
    return {PREFIX + entry.unique_id: entry for entry in entries if entry.unique_id}


def _readable_bus(entry: ConfigEntry) -> str:
    """Return a bridge's bus as a form lists it: "esphome:<device name>".

    The form's box shows an option's value rather than its label, and a MAC address
    would mean nothing to the user.
    """
    name = entry.data.get(CONF_DEVICE_NAME, entry.unique_id)
    return f"{PREFIX}{name}"


@callback
def async_shown_bus(hass: HomeAssistant, stored: Node) -> str | None:
    """Return a stored bridge as a form lists it, or None if it is gone."""
    # A device that has replaced it has another MAC address, but may have its name.
    node = async_find_bridge(hass, stored.path) or async_find_bridge(hass, stored.name)
    if node is None:
        return None
    entry = _esphome_entries(hass)[node.path]
    return _readable_bus(entry)


def _action_prefix(entry: ConfigEntry) -> str:
    """Return how the names of a device's actions begin."""
    name = str(entry.data.get(CONF_DEVICE_NAME, ""))
    return name.replace("-", "_").lower()


def _prefixes_with_package(hass: HomeAssistant) -> set[str]:
    """Return the action prefix of each device that has our package's actions."""
    marker = f"_{ANY_ACTION}"
    prefixes = set()
    for action in hass.services.async_services_for_domain(ESPHOME):
        prefix, found, _ = action.rpartition(marker)
        if found:
            prefixes.add(prefix)
    return prefixes


@callback
def async_list_bridges(hass: HomeAssistant) -> list[Node]:
    """Return the devices that may have the package, without connecting to any."""
    with_package = _prefixes_with_package(hass)
    entries = hass.config_entries.async_entries(ESPHOME)
    known = {_action_prefix(entry) for entry in entries}
    # Until Home Assistant restarts, a renamed device's actions keep its former name.
    # Nothing public says whose they are, so it could be any device.
    any_renamed = bool(with_package - known)
    return [
        Node(_readable_bus(entry), entry.title)
        for entry in _esphome_entries(hass).values()
        if any_renamed or _action_prefix(entry) in with_package
    ]


@callback
def async_find_bridge(hass: HomeAssistant, typed: str) -> Node | None:
    """Return the device with a bus, title or name, even if it lacks our package."""
    text = typed.strip().casefold()
    for bus, entry in _esphome_entries(hass).items():
        names = (
            bus,
            _readable_bus(entry),
            entry.title,
            entry.data.get(CONF_DEVICE_NAME, bus),
        )
        if text in (name.casefold() for name in names):
            return Node(bus, entry.title)
    return None


@callback
def async_bridge_device_id(hass: HomeAssistant, data: Mapping[str, Any]) -> str | None:
    """Return the id in the device registry of a chip's bridge, if it has one."""
    entry = _esphome_entries(hass).get(data.get(CONF_BUS, ""))
    if entry is None:
        return None
    mac_address = (dr.CONNECTION_NETWORK_MAC, entry.unique_id)
    for device in dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id):
        if mac_address in device.connections:
            return device.id
    return None


class Bridges:
    """Keeps one connection to each device, which its chips and the forms share."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with no bridges, and listen for changes to the ESPHome entries."""
        self._hass = hass
        self._bridges: dict[str, Bridge] = {}
        # By bus, the data of the ESPHome entry that its connection was made with.
        self._located_with: dict[str, Mapping[str, Any]] = {}
        async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._entry_changed)

    @callback
    def async_get(self, node: Node) -> Bridge:
        """Return the bridge that an entry has as its bus."""
        if node.path not in self._bridges:
            self._bridges[node.path] = Bridge(node.name, partial(self._locate, node))
        return self._bridges[node.path]

    @callback
    def _entry_changed(self, _: ConfigEntryChange, entry: ConfigEntry) -> None:
        """Drop the connections whose ESPHome entry has changed or gone."""
        if entry.domain != ESPHOME:
            return
        entries = _esphome_entries(self._hass)
        for bus, data in self._located_with.copy().items():
            if bus not in entries or entries[bus].data != data:
                del self._located_with[bus]
                self._bridges[bus].reconnect()

    def _locate(self, node: Node) -> Future[Endpoint]:
        """Have the event loop find a bridge. Its connection's thread calls this."""
        locating = self._async_locate(node)
        return asyncio.run_coroutine_threadsafe(locating, self._hass.loop)

    async def _async_locate(self, node: Node) -> Endpoint:
        """Return a bridge's address and key, as its ESPHome entry has them now."""
        hass = self._hass
        entry = _esphome_entries(hass).get(node.path)
        if entry is None:
            raise ChipError(Fault.BRIDGE_GONE, device=node.name)
        data = entry.data
        self._located_with[node.path] = data
        # As a dependency in our manifest, ESPHome would be installed for everyone.
        if not hass.config.skip_pip:
            await async_get_integration_with_requirements(hass, ESPHOME)
        await async_import_module(hass, "aioesphomeapi")
        addresses = await _async_resolve(hass, data[CONF_HOST], data[CONF_PORT])
        mac_address = node.path.removeprefix(PREFIX)
        return Endpoint(
            addresses,
            data[CONF_PORT],
            mac_address,
            data.get(CONF_PASSWORD),
            data.get(CONF_NOISE_PSK),
        )


async def _async_resolve(hass: HomeAssistant, host: str, port: int) -> list[str]:
    """Return a host's IP addresses.

    The connection cannot look them up in its own thread, because core's mDNS client
    works only on core's event loop.
    """
    if is_ip_address(host):
        return [host]
    zeroconf = await async_import_module(hass, "homeassistant.components.zeroconf")
    from aioesphomeapi.host_resolver import async_resolve_host
    from aioesphomeapi.zeroconf import ZeroconfManager

    manager = ZeroconfManager(await zeroconf.async_get_async_instance(hass))
    addresses = []
    for found in await async_resolve_host([host], port, manager):
        address = found.sockaddr.address
        # A link-local IPv6 address is usable only with its scope, the interface.
        scope = getattr(found.sockaddr, "scope_id", 0)
        addresses.append(f"{address}%{scope}" if scope else address)
    return addresses
