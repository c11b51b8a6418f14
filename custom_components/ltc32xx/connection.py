"""Reads a config entry as the port that leads to its chip."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant
from homeassistant.requirements import RequirementsNotFound, async_process_requirements

from .const import (
    CONF_BUS,
    CONF_CIRCUIT,
    CONF_GPIO_CHIP,
    CONF_IDENTITIES,
    CONF_IGNORE_READS,
    CONF_RESET_LINE,
    DOMAIN,
    SIMULATOR,
)
from .driver.chips import CHIPS
from .driver.devices import Device
from .driver.gpio import GpioLines
from .driver.i2c import I2CPort
from .driver.port import Port
from .driver.reset import ResettablePort
from .driver.strobe import StrobePort
from .simulator import SIMULATORS
from .simulator.chip import SimulatedChip, SimulatedI2CChip
from .simulator.ltc3210 import SimulatedLTC3210

# Not in the manifest: it has no wheel for some hosts, and there a failed requirement
# would stop the I²C chips too.
GPIOD_REQUIREMENT = "gpiod>=2.2.1"


async def async_install_gpiod(hass: HomeAssistant) -> None:
    """Install gpiod if possible. If not, using a line fails with a clear error."""
    if not hass.config.skip_pip:
        with suppress(RequirementsNotFound):
            await async_process_requirements(
                hass, DOMAIN, [GPIOD_REQUIREMENT], is_built_in=False
            )


def stored_device(data: Mapping[str, Any], key: str) -> Device:
    """Return the bus or GPIO chip that entry data remembers."""
    return Device(data[key], **data.get(CONF_IDENTITIES, {}).get(key, {}))


def with_device(data: Mapping[str, Any], key: str, device: Device) -> dict[str, Any]:
    """Return entry data that remembers a bus or GPIO chip."""
    identity = asdict(device)
    path = identity.pop("path")
    identities = {**data.get(CONF_IDENTITIES, {}), key: identity}
    return {**data, key: path, CONF_IDENTITIES: identities}


def is_simulated(data: Mapping[str, Any]) -> bool:
    """Return whether entry data names the simulator in place of hardware."""
    return bool(data.get(CONF_BUS, data.get(CONF_GPIO_CHIP)) == SIMULATOR)


def line_keys(data: Mapping[str, Any]) -> list[str]:
    """Return the keys in entry data that hold a GPIO line."""
    keys = (*CHIPS[data[CONF_MODEL]].strobe_lines.values(), CONF_RESET_LINE)
    return [key for key in keys if key in data]


def line_offsets(data: Mapping[str, Any]) -> list[int]:
    """Return the GPIO lines in entry data."""
    return [data[key] for key in line_keys(data)]


def buses_in_use(hass: HomeAssistant, model: str, entry_id: str | None) -> list[Device]:
    """Return the buses on which other entries have a chip at a model's address."""
    return [
        stored_device(entry.data, CONF_BUS)
        for entry in hass.config_entries.async_entries(DOMAIN)
        if entry.entry_id != entry_id
        and entry.data.get(CONF_BUS, SIMULATOR) != SIMULATOR
        and CHIPS[entry.data[CONF_MODEL]].address == CHIPS[model].address
    ]


class Connection:
    """A port, and the parts that it is made of."""

    port: Port
    bus: I2CPort | None = None
    lines: GpioLines | None = None
    simulated: SimulatedChip | None = None

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        """Assemble the port without opening anything."""
        self.data = data = dict(entry.data)
        self._circuit = entry.options.get(CONF_CIRCUIT, {})
        offsets = line_offsets(data)
        if is_simulated(data):
            simulated = SIMULATORS[data[CONF_MODEL]](hass.loop.time, **self._circuit)
            self.simulated = simulated
            if isinstance(simulated, SimulatedLTC3210):
                self.port = StrobePort(simulated, len(offsets))
            elif isinstance(simulated, SimulatedI2CChip):
                self.port = simulated
            return

        if (address := CHIPS[data[CONF_MODEL]].address) is not None:
            self.port = self.bus = I2CPort(
                stored_device(data, CONF_BUS),
                address,
                ignore_reads=data.get(CONF_IGNORE_READS, False),
            )
        if offsets:
            self.lines = GpioLines(stored_device(data, CONF_GPIO_CHIP), offsets)
            self.port = (
                ResettablePort(self.bus, self.lines)
                if self.bus
                else StrobePort(self.lines, len(offsets))
            )

    def serves(self, entry: ConfigEntry) -> bool:
        """Return whether this still leads to the entry's chip."""
        rebuilt = self._circuit != entry.options.get(CONF_CIRCUIT, {})
        return self.data == entry.data and not (self.simulated and rebuilt)

    def found_data(self) -> dict[str, Any]:
        """Return the entry data, with each device where it was last found."""
        data = self.data
        for key, part in ((CONF_BUS, self.bus), (CONF_GPIO_CHIP, self.lines)):
            if part is not None and part.device != stored_device(data, key):
                data = with_device(data, key, part.device)
        return data
