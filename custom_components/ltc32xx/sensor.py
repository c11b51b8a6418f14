"""The total LED current, and the state of each rule and status."""

from typing import override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorStateClass,
)
from homeassistant.const import EntityCategory, UnitOfElectricCurrent
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import ATTR_CAUSES, ATTR_WITHOUT_VALUE, TOTAL_CURRENT
from .coordinator import LTC32xxConfigEntry, LTC32xxCoordinator
from .entity import LTC32xxEntity
from .registries import async_add_for_each_rule, rule_device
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
    async_add_for_each_rule(entry, async_add_entities, RuleSensor)


class TotalCurrentSensor(LTC32xxEntity, SensorEntity):
    """The sum of the currents that the LEDs are set to. Nothing is measured.

    A fade counts with the value that it ends on, and an effect with its peak.
    """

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
    """The state of a rule or status, and the entities that it is due to."""

    _attr_device_class = SensorDeviceClass.ENUM
    _attr_name = None
    # It changes whenever a sensor drops out, and can be long.
    _unrecorded_attributes = frozenset({ATTR_WITHOUT_VALUE})

    def __init__(self, coordinator: LTC32xxCoordinator, rule: Rule) -> None:
        """Be the main entity of the rule's device."""
        super().__init__(coordinator, rule.key)
        self._rule = rule
        self._attr_device_info = rule_device(coordinator.entry, rule.key)
        if rule.is_status:
            self._attr_options = [RuleState.IDLE.value, RuleState.ACTIVE.value]
            self._attr_translation_key = "status"
        else:
            self._attr_options = [state.value for state in RuleState]
            self._attr_translation_key = "rule"

    @property
    @override
    def available(self) -> bool:
        # A rule works without its chip.
        return True

    @property
    @override
    def native_value(self) -> str:
        return self._rule.state.value

    @property
    @override
    def extra_state_attributes(self) -> dict[str, list[str]]:
        return {
            ATTR_CAUSES: self._rule.causes,
            ATTR_WITHOUT_VALUE: self._rule.without_value,
        }
