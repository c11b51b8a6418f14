"""Builds the Port that leads to an entry's chip."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import PurePath
from typing import Any, NamedTuple, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant
from homeassistant.requirements import RequirementsNotFound, async_process_requirements

from ..const import (
    CONF_BUS,
    CONF_CIRCUIT,
    CONF_GPIO_CHIP,
    CONF_IDENTITIES,
    CONF_IGNORE_READS,
    CONF_RESET_LINE,
    CONF_SINGLE_WRITES,
    DOMAIN,
    SIMULATOR,
)
from ..driver.chips import CHIPS
from ..driver.ports.esphome import BridgePort
from ..driver.ports.gpio import GPIO_CHIPS, GpioLines
from ..driver.ports.i2c import BUSES, I2CPort
from ..driver.ports.nodes import Node, NodeFamily
from ..driver.ports.port import Port, PortOptions, Transaction
from ..driver.ports.reset import ResettablePort
from ..driver.ports.strobe import StrobePort
from ..simulator import SIMULATORS
from ..simulator.chip import SimulatedChip, SimulatedI2CChip
from ..simulator.ltc3210 import SimulatedLTC3210
from .board import wiring_subentries
from .bridges import Bridges, is_bridged

# Not in the manifest: it has no wheel for some hosts, and there a failed requirement
# would stop the I²C chips too.
GPIOD_REQUIREMENT = "gpiod>=2.2.1"


class Wiring(NamedTuple):
    """What a set-up reads of an entry. A change to it needs a reload."""

    data: Mapping[str, Any]
    options: Mapping[str, Any]
    # Only those with outputs. A rule or a status is edited without a reload.
    subentries: list[Any]

    @classmethod
    def of(cls, entry: ConfigEntry) -> Wiring:
        """Return the entry's wiring as it is now."""
        subentries = [subentry.as_dict() for subentry in wiring_subentries(entry)]
        return cls(entry.data, entry.options, subentries)

    def shares_port(self, other: Wiring) -> bool:
        """Return whether the port that was built for one wiring suits the other."""
        if self.data != other.data:
            return False
        if is_simulated(self.data):
            # A simulator is built with its circuit's resistors.
            return self.options.get(CONF_CIRCUIT) == other.options.get(CONF_CIRCUIT)
        return True


async def async_install_gpiod(hass: HomeAssistant) -> None:
    """Install gpiod if possible. If not, using a line fails with a clear error."""
    if not hass.config.skip_pip:
        with suppress(RequirementsNotFound):
            await async_process_requirements(
                hass, DOMAIN, [GPIOD_REQUIREMENT], is_built_in=False
            )


def stored_node(data: Mapping[str, Any], key: str) -> Node:
    """Return the bus or GPIO chip that entry data has under a key."""
    identities = data.get(CONF_IDENTITIES, {})
    return Node(data[key], **identities.get(key, {}))


def with_node(data: Mapping[str, Any], key: str, node: Node) -> dict[str, Any]:
    """Return entry data with a bus or GPIO chip: its path, and how to recognize it."""
    identity = asdict(node)
    path = identity.pop("path")
    identities = {**data.get(CONF_IDENTITIES, {}), key: identity}
    return {**data, key: path, CONF_IDENTITIES: identities}


def with_nodes(
    data: Mapping[str, Any], nodes: Mapping[NodeFamily, Node]
) -> Mapping[str, Any]:
    """Return entry data with the bus and the GPIO chip where a port has found them.

    If neither has moved, this is the same object as `data`.
    """
    for key, family in ((CONF_BUS, BUSES), (CONF_GPIO_CHIP, GPIO_CHIPS)):
        if family in nodes and nodes[family] != stored_node(data, key):
            data = with_node(data, key, nodes[family])
    return data


def is_simulated(data: Mapping[str, Any]) -> bool:
    """Return whether entry data names the simulator in place of hardware."""
    place = data.get(CONF_BUS, data.get(CONF_GPIO_CHIP))
    return bool(place == SIMULATOR)


def line_keys(data: Mapping[str, Any]) -> list[str]:
    """Return the keys in entry data that hold a GPIO line."""
    chip = CHIPS[data[CONF_MODEL]]
    keys = [*chip.strobe_lines.values(), CONF_RESET_LINE]
    return [key for key in keys if key in data]


def line_offsets(data: Mapping[str, Any]) -> list[int]:
    """Return the GPIO lines in entry data."""
    return [data[key] for key in line_keys(data)]


def place_name(data: Mapping[str, Any]) -> str:
    """Name the bus, bridge or GPIO chip in entry data, in a word or two."""
    if is_simulated(data):
        return "Simulator"
    if is_bridged(data):
        return stored_node(data, CONF_BUS).name
    path = data.get(CONF_BUS) or data[CONF_GPIO_CHIP]
    return PurePath(path).name


def describe_wiring(data: Mapping[str, Any]) -> str:
    """Say where a chip is wired, such as "i2c-1, 0x1C". It needs no translation."""
    place = place_name(data)
    if is_simulated(data):
        return place
    address = _address(data)
    if address is None:
        lines = " + ".join(str(offset) for offset in line_offsets(data))
        return f"{place}, GPIO {lines}"
    if is_bridged(data):
        return f"ESPHome {place}, 0x{address:X}"
    return f"{place}, 0x{address:X}"


def _address(data: Mapping[str, Any]) -> int | None:
    """Return a chip's I²C address, or None for a chip that is strobed over GPIO."""
    return CHIPS[data[CONF_MODEL]].address


def port_options(hass: HomeAssistant, entry: ConfigEntry) -> PortOptions:
    """Return how to open the entry's port, which also depends on the other entries."""
    single_writes = entry.options.get(CONF_SINGLE_WRITES, False)
    return PortOptions(single_writes, _buses_with_same_address(hass, entry))


def _buses_with_same_address(hass: HomeAssistant, entry: ConfigEntry) -> frozenset[str]:
    """Return the names of the buses on which another chip has this chip's address.

    A port that looks for its moved bus must not mistake one of these for it.
    """
    address = _address(entry.data)
    names = set()
    for other in hass.config_entries.async_entries(DOMAIN):
        is_on_a_bus = CONF_BUS in other.data and not is_simulated(other.data)
        if other is not entry and is_on_a_bus and _address(other.data) == address:
            names.add(stored_node(other.data, CONF_BUS).name)
    return frozenset(names)


async def async_build_port(
    hass: HomeAssistant, wiring: Wiring, bridges: Bridges
) -> Port:
    """Assemble a port, without opening anything."""
    data = wiring.data
    offsets = line_offsets(data)
    if is_simulated(data):
        circuit = wiring.options.get(CONF_CIRCUIT, {})
        simulator = SIMULATORS[data[CONF_MODEL]]
        chip = simulator(hass.loop.time, **circuit)
        return SimulatedPort(chip, len(offsets))

    lines = None
    if offsets:
        await async_install_gpiod(hass)
        lines = GpioLines(stored_node(data, CONF_GPIO_CHIP), offsets)
    address = _address(data)
    if address is None:
        assert lines
        return StrobePort(lines, len(offsets))
    ignore_reads = data.get(CONF_IGNORE_READS, False)
    node = stored_node(data, CONF_BUS)
    if is_bridged(data):
        return BridgePort(bridges.async_get(node), address, ignore_reads=ignore_reads)
    bus = I2CPort(node, address, ignore_reads=ignore_reads)
    # The only line that an I²C chip can have is its reset line.
    return ResettablePort(bus, lines) if lines else bus


class SimulatedPort(Port):
    """Leads to a simulator in place of a chip."""

    def __init__(self, chip: SimulatedChip, line_count: int) -> None:
        """Write to an LTC3210 by pulses on its lines, and to any other as I²C."""
        self.chip = chip
        if isinstance(chip, SimulatedLTC3210):
            self._write = StrobePort(chip, line_count).write
        elif isinstance(chip, SimulatedI2CChip):
            self._write = chip.write

    @override
    def describe(self) -> dict[str, Any]:
        currents = self.chip.currents()
        rounded = {pin: round(milliamps, 3) for pin, milliamps in currents.items()}
        return {"simulated_pins": rounded}

    @override
    def write(self, transactions: Sequence[Transaction]) -> None:
        self._write(transactions)
