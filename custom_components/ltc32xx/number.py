"""The chip's controls that are a current."""

from typing import override

from homeassistant.components.number import NumberDeviceClass, NumberEntity
from homeassistant.const import UnitOfElectricCurrent
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import LTC32xxConfigEntry
from .driver.errors import WiringError
from .driver.lighting.lighting import SetControl
from .entity import ControlEntity
from .errors import translated

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: LTC32xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the numbers."""
    async_add_entities(
        ControlNumber(entry.runtime_data, control)
        for control in entry.runtime_data.board.controls
        if control.unit == UnitOfElectricCurrent.MILLIAMPERE
    )


class ControlNumber(ControlEntity, NumberEntity):
    """A current that the chip meets as closely as it can from below."""

    _attr_device_class = NumberDeviceClass.CURRENT
    _attr_native_unit_of_measurement = UnitOfElectricCurrent.MILLIAMPERE

    @property
    @override
    def native_max_value(self) -> float:
        return self.control.maximum

    @property
    @override
    def native_value(self) -> float:
        return float(self.coordinator.lighting.controls[self.key])

    @override
    async def async_set_native_value(self, value: float) -> None:
        # Core's range check lets NaN through.
        if not self.control.accepts(value):
            raise translated(WiringError("invalid_value", value=value))
        await self.coordinator.async_request(SetControl(self.key, value))
