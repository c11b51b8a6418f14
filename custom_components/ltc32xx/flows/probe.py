"""Checks the hardware that a user has picked, without disturbing it. It blocks."""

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

type Data = Mapping[str, Any]


class AlreadyConfiguredError(Exception):
    """Another entry has this chip."""


def probe(data: Data, others: Sequence[Data]) -> Data:
    """Return entry data with its devices resolved, or raise what is wrong with them."""
    address = CHIPS[data[CONF_MODEL]].address
    if address is not None:
        buses = list_buses()
        bus = identify(BUSES.resolve(data[CONF_BUS]), buses)
        data = with_node(data, CONF_BUS, bus)
        for other in others:
            if CHIPS[other[CONF_MODEL]].address == address and _is_on(
                other, CONF_BUS, bus, buses
            ):
                raise AlreadyConfiguredError

    with ExitStack() as opened:
        if offsets := line_offsets(data):
            gpio_chip = _check_gpio_chip(data, offsets, others)
            data = with_node(data, CONF_GPIO_CHIP, gpio_chip)
            # Lines of ours that no other entry has are those of the one being edited.
            free = check_lines(gpio_chip.path, offsets, allow_ours=True)
            if free and address is not None:
                # A chip in reset does not answer.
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


def probe_bridge(data: Data, others: Sequence[Data], bridge: Bridge | None) -> Data:
    """Return the entry data of a chip on a bridge, or raise what is wrong with it."""
    address = CHIPS[data[CONF_MODEL]].address
    assert address is not None
    if CONF_GPIO_CHIP in data:
        raise SettingsError("reset_bridged")
    for other in filter(is_bridged, others):
        place = other[CONF_BUS], CHIPS[other[CONF_MODEL]].address
        if place == (data[CONF_BUS], address):
            raise AlreadyConfiguredError
    if bridge is None:
        return data
    ignore_reads = data.get(CONF_IGNORE_READS, False)
    with closing(BridgePort(bridge, address, ignore_reads=ignore_reads)) as port:
        # A form can wait longer for a slow device than a write can.
        bridge.join(port).has_tried.wait(CONNECT_TIMEOUT)
        port.open(PortOptions())
    return data


def _check_gpio_chip(data: Data, offsets: list[int], others: Sequence[Data]) -> Node:
    chips = list_gpio_chips()
    chip = identify(GPIO_CHIPS.resolve(data[CONF_GPIO_CHIP]), chips)
    for other in others:
        shared = set(offsets) & set(line_offsets(other))
        if shared and _is_on(other, CONF_GPIO_CHIP, chip, chips):
            if line_offsets(other) == offsets and CONF_BUS not in {**data, **other}:
                raise AlreadyConfiguredError
            raise SettingsError("line_busy", device=chip.path, line=min(shared))
    return chip


def _is_on(data: Data, key: str, node: Node, present: Sequence[Node]) -> bool:
    """Return whether an entry uses a device, even if it has yet to follow it there."""
    with suppress(ChipError):
        return locate(stored_node(data, key), present).path == node.path
    return False
