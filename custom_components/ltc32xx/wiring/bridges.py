"""Finds bridges among the ESPHome integration's entries.

An entry of ours keeps only a device's MAC address. Its host and key are read from
ESPHome's entry at every attempt to connect.
"""

import asyncio
from collections.abc import Mapping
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


def _devices(hass: HomeAssistant) -> dict[str, ConfigEntry]:
    """Return the ESPHome entries that are in use, by what we call their bus."""
    entries = hass.config_entries.async_entries(
        ESPHOME, include_ignore=False, include_disabled=False
    )
    return {PREFIX + entry.unique_id: entry for entry in entries if entry.unique_id}


def _readable_bus(entry: ConfigEntry) -> str:
    """Return a bus by the device's name: a form shows the value, not its label."""
    return f"{PREFIX}{entry.data.get(CONF_DEVICE_NAME, entry.unique_id)}"


@callback
def async_shown_bus(hass: HomeAssistant, stored: Node) -> str | None:
    """Return a stored bridge, or what has replaced it, as the form's list has it."""
    node = async_find_bridge(hass, stored.path) or async_find_bridge(hass, stored.name)
    return _readable_bus(_devices(hass)[node.path]) if node else None


def _action_prefix(entry: ConfigEntry) -> str:
    return str(entry.data.get(CONF_DEVICE_NAME, "")).replace("-", "_").lower()


@callback
def async_list_bridges(hass: HomeAssistant) -> list[Node]:
    """Return the devices that may have the package, without connecting to any."""
    actions = hass.services.async_services_for_domain(ESPHOME)
    ending = f"_{ANY_ACTION}"
    owners = {action.rpartition(ending)[0] for action in actions if ending in action}
    entries = hass.config_entries.async_entries(ESPHOME)
    # Until Home Assistant restarts, a renamed device's actions keep its former name.
    # Nothing public says whose they are, so it could be any device.
    any_renamed = not owners <= set(map(_action_prefix, entries))
    return [
        Node(_readable_bus(entry), entry.title)
        for entry in _devices(hass).values()
        if any_renamed or _action_prefix(entry) in owners
    ]


@callback
def async_find_bridge(hass: HomeAssistant, typed: str) -> Node | None:
    """Return the device that was chosen or named, with the package or without."""
    text = typed.strip().casefold()
    for bus, entry in _devices(hass).items():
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
    """Return the device that entry data has as its bridge, if it has one."""
    if entry := _devices(hass).get(data.get(CONF_BUS, "")):
        registry = dr.async_get(hass)
        for device in dr.async_entries_for_config_entry(registry, entry.entry_id):
            if (dr.CONNECTION_NETWORK_MAC, entry.unique_id) in device.connections:
                return device.id
    return None


class Bridges:
    """The one Bridge to each device, which its chips and the flows share."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with none, and follow the ESPHome entries."""
        self._hass = hass
        self._bridges: dict[str, Bridge] = {}
        # By bus, the data of the ESPHome entry that its connection was made with.
        self._located_with: dict[str, Mapping[str, Any]] = {}
        async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._entry_changed)

    @callback
    def async_get(self, node: Node) -> Bridge:
        """Return the bridge that an entry has as its bus."""
        if node.path not in self._bridges:
            self._bridges[node.path] = Bridge(
                node.name,
                lambda: asyncio.run_coroutine_threadsafe(
                    self._async_locate(node), self._hass.loop
                ),
            )
        return self._bridges[node.path]

    @callback
    def _entry_changed(self, _: ConfigEntryChange, entry: ConfigEntry) -> None:
        """Drop the connections whose ESPHome entry has changed or gone."""
        if entry.domain != ESPHOME:
            return
        devices = _devices(self._hass)
        for bus, data in self._located_with.copy().items():
            if bus not in devices or devices[bus].data != data:
                del self._located_with[bus]
                self._bridges[bus].reconnect()

    async def _async_locate(self, node: Node) -> Endpoint:
        hass = self._hass
        if (entry := _devices(hass).get(node.path)) is None:
            raise ChipError(Fault.BRIDGE_GONE, device=node.name)
        data = self._located_with[node.path] = entry.data
        # As a dependency in our manifest, ESPHome would be installed for everyone.
        if not hass.config.skip_pip:
            await async_get_integration_with_requirements(hass, ESPHOME)
        await async_import_module(hass, "aioesphomeapi")
        return Endpoint(
            await _async_resolve(hass, data[CONF_HOST], data[CONF_PORT]),
            data[CONF_PORT],
            node.path.removeprefix(PREFIX),
            data.get(CONF_PASSWORD),
            data.get(CONF_NOISE_PSK),
        )


async def _async_resolve(hass: HomeAssistant, host: str, port: int) -> list[str]:
    """Look a name up here: core's mDNS client works only on core's loop."""
    if is_ip_address(host):
        return [host]
    zeroconf = await async_import_module(hass, "homeassistant.components.zeroconf")
    from aioesphomeapi.host_resolver import async_resolve_host
    from aioesphomeapi.zeroconf import ZeroconfManager

    manager = ZeroconfManager(await zeroconf.async_get_async_instance(hass))
    found = await async_resolve_host([host], port, manager)
    # A link-local IPv6 address leads nowhere without its scope, the interface.
    return [
        f"{at.address}%{scope}" if (scope := getattr(at, "scope_id", 0)) else at.address
        for at in (info.sockaddr for info in found)
    ]
