"""The total LED current, and the state of each alert rule."""

from typing import override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorStateClass,
)
from homeassistant.const import EntityCategory, UnitOfElectricCurrent
from homeassistant.core import HomeAssistant
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import DOMAIN, TOTAL_CURRENT
from .coordinator import LTC32xxConfigEntry, LTC32xxCoordinator
from .entity import LTC32xxEntity
from .ids import unique_id
from .rules.annunciator import RuleState
from .rules.rule import Rule

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: LTC32xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the sensors."""
    async_add_entities([TotalCurrentSensor(entry.runtime_data, TOTAL_CURRENT)])
    for rule in entry.runtime_data.rules:
        # One that was deleted during the set-up goes with the reload that follows.
        if rule.key in entry.subentries:
            sensor = RuleSensor(entry.runtime_data, rule)
            async_add_entities([sensor], config_subentry_id=rule.key)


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


class RuleSensor(LTC32xxEntity, SensorEntity):
    """Says whether a rule is idle, active or dismissed, with or without its chip."""

    _attr_device_class = SensorDeviceClass.ENUM
    _attr_name = None

    def __init__(self, coordinator: LTC32xxCoordinator, rule: Rule) -> None:
        """Be the one entity of the rule's device."""
        super().__init__(coordinator, rule.key)
        self._rule = rule
        self._attr_options = [state.value for state in RuleState]
        self._attr_translation_key = "rule"
        identifier = (DOMAIN, unique_id(coordinator.entry, rule.key))
        self._attr_device_info = DeviceInfo(identifiers={identifier})

    @property
    @override
    def available(self) -> bool:
        return True

    @property
    @override
    def native_value(self) -> str:
        return self._rule.annunciator.state.value
