"""The total LED current."""

from typing import override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorStateClass,
)
from homeassistant.const import EntityCategory, UnitOfElectricCurrent
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import TOTAL_CURRENT
from .coordinator import LTC32xxConfigEntry
from .entity import LTC32xxEntity

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: LTC32xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the sensor."""
    async_add_entities([TotalCurrentSensor(entry.runtime_data, TOTAL_CURRENT)])


class TotalCurrentSensor(LTC32xxEntity, SensorEntity):
    """What the settings add up to. Fades count at their end, effects at their peak."""

    _attr_device_class = SensorDeviceClass.CURRENT
    _attr_entity_category = EntityCategory.DIAGNOSTIC
    _attr_native_unit_of_measurement = UnitOfElectricCurrent.MILLIAMPERE
    _attr_state_class = SensorStateClass.MEASUREMENT
    _attr_suggested_display_precision = 1
    follows_everything = True

    @property
    @override
    def native_value(self) -> float:
        return round(self.coordinator.lighting.current, 2)
