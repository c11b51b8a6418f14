"""Checks the hardware that a user has picked, without changing what any LED shows.

Everything here blocks, so it runs in the executor.
"""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack, closing, suppress
from typing import Any

from homeassistant.const import CONF_MODEL

from ..const import CONF_BUS, CONF_GPIO_CHIP, CONF_IGNORE_READS
from ..driver.chips import CHIPS
from ..driver.errors import ChipError, SettingsError
from ..driver.ports.esphome import Bridge, BridgePort
from ..driver.ports.esphome_connection import CONNECT_TIMEOUT
from ..driver.ports.gpio import GPIO_CHIPS, GpioLines, check_lines, list_gpio_chips
from ..driver.ports.i2c import BUSES, I2CPort, list_buses
from ..driver.ports.nodes import Node, identify, locate
from ..driver.ports.port import PortOptions
from ..wiring.bridges import is_bridged
from ..wiring.port import line_offsets, stored_node, with_node

type EntryData = Mapping[str, Any]


class AlreadyConfiguredError(Exception):
    """Another entry has this chip."""


def probe(data: EntryData, other_entries: Sequence[EntryData]) -> EntryData:
    """Check a chip that is wired to this machine, and raise whatever is wrong.

    Return the entry data with the path and identity of each device in place of what
    the user typed.
    """
    address = _address(data)
    if address is not None:
        bus = _find_bus(data, other_entries)
        data = with_node(data, CONF_BUS, bus)

    with ExitStack() as opened:
        if offsets := line_offsets(data):
            gpio_chip = _find_gpio_chip(data, other_entries)
            data = with_node(data, CONF_GPIO_CHIP, gpio_chip)
            # No other entry has these lines. If this integration holds them all the
            # same, they belong to the entry that is being reconfigured.
            are_free = check_lines(gpio_chip.path, offsets, allow_ours=True)
            if are_free and address is not None:
                # Raise the reset line, because a chip that is in reset does not answer.
                reset = GpioLines(gpio_chip, offsets)
                opened.callback(reset.release)
                reset.request(high=True)
        if address is not None:
            ignore_reads = data.get(CONF_IGNORE_READS, False)
            port = I2CPort(bus, address, ignore_reads=ignore_reads)
            opened.callback(port.close)
            port.open(PortOptions())
            port.ping()
    return data


def probe_bridge(
    data: EntryData, other_entries: Sequence[EntryData], bridge: Bridge | None
) -> EntryData:
    """Check a chip that is wired to an ESPHome device, and raise whatever is wrong.

    Without a `bridge`, no connection is made, and only the entry data is checked.
    """
    address = _address(data)
    assert address is not None
    if CONF_GPIO_CHIP in data:
        raise SettingsError("reset_bridged")
    for other in filter(is_bridged, other_entries):
        if other[CONF_BUS] == data[CONF_BUS] and _address(other) == address:
            raise AlreadyConfiguredError
    if bridge is None:
        return data
    ignore_reads = data.get(CONF_IGNORE_READS, False)
    with closing(BridgePort(bridge, address, ignore_reads=ignore_reads)) as port:
        # Opening the port waits only as long as a write may. A form can wait longer
        # for a slow device to connect.
        connection = bridge.join(port)
        connection.has_tried.wait(CONNECT_TIMEOUT)
        port.open(PortOptions())
    return data


def _address(data: EntryData) -> int | None:
    """Return the I²C address of an entry's chip, or None for a chip on GPIO lines."""
    return CHIPS[data[CONF_MODEL]].address


def _find_bus(data: EntryData, other_entries: Sequence[EntryData]) -> Node:
    """Return the bus that the user named. Raise if the chip's address is taken."""
    buses = list_buses()
    bus = identify(BUSES.resolve(data[CONF_BUS]), buses)
    for other in other_entries:
        if _address(other) == _address(data) and _uses(other, CONF_BUS, bus, buses):
            raise AlreadyConfiguredError
    return bus


def _find_gpio_chip(data: EntryData, other_entries: Sequence[EntryData]) -> Node:
    """Return the GPIO chip that the user named. Raise if another entry has a line."""
    gpio_chips = list_gpio_chips()
    gpio_chip = identify(GPIO_CHIPS.resolve(data[CONF_GPIO_CHIP]), gpio_chips)
    offsets = line_offsets(data)
    for other in other_entries:
        shared = set(offsets) & set(line_offsets(other))
        if not shared or not _uses(other, CONF_GPIO_CHIP, gpio_chip, gpio_chips):
            continue
        # Two entries without a bus that have the same lines are the same chip.
        has_bus = CONF_BUS in data or CONF_BUS in other
        if line_offsets(other) == offsets and not has_bus:
            raise AlreadyConfiguredError
        raise SettingsError("line_busy", device=gpio_chip.path, line=min(shared))
    return gpio_chip


def _uses(data: EntryData, key: str, device: Node, present: Sequence[Node]) -> bool:
    """Return whether an entry uses a device, as its bus or GPIO chip (the `key`).

    The entry's device is looked up by its identity, because the kernel may have given
    it another number since its path was stored.
    """
    with suppress(ChipError):
        return locate(stored_node(data, key), present).path == device.path
    return False
