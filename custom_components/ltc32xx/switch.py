"""Outputs that are wired as switches, the chip's controls, and the rules' pauses."""

from typing import Any, override

from homeassistant.components.switch import SwitchEntity
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import LTC32xxConfigEntry, LTC32xxCoordinator
from .driver.lighting.changes import command, set_control
from .driver.track import Drive
from .entity import ControlEntity, LampEntity, LTC32xxEntity
from .registries import async_add_for_each_rule, pause_key, rule_device
from .rules.rule import Rule

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: LTC32xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the switches."""
    coordinator = entry.runtime_data
    async_add_entities(
        ControlSwitch(coordinator, control)
        for control in coordinator.board.controls
        if isinstance(control.default, bool)
    )
    for lamp in coordinator.board.lamps.values():
        if lamp.drive is not Drive.LIGHT:
            switch = OutputSwitch(coordinator, lamp)
            async_add_entities([switch], config_subentry_id=switch.subentry_id)
    async_add_for_each_rule(entry, async_add_entities, RuleSwitch)


class OutputSwitch(LampEntity, SwitchEntity):
    """An output in general-purpose mode."""

    @property
    @override
    def is_on(self) -> bool:
        return self.stack.look.on

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self.async_request(command(self.key, {"on": True}))

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.async_request(command(self.key, {"on": False}))


class ControlSwitch(ControlEntity, SwitchEntity):
    """A control that is on or off."""

    @property
    @override
    def is_on(self) -> bool:
        return bool(self.coordinator.lighting.controls[self.key])

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self.async_request(set_control(self.key, value=True))

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.async_request(set_control(self.key, value=False))


class RuleSwitch(LTC32xxEntity, SwitchEntity):
    """Pauses a rule or status while it is off."""

    # So that "turn off everything in this area" does not pause a leak alarm.
    _attr_entity_category = EntityCategory.CONFIG

    def __init__(self, coordinator: LTC32xxCoordinator, rule: Rule) -> None:
        """Be on the rule's device."""
        super().__init__(coordinator, pause_key(rule.key))
        self._rule = rule
        self._attr_device_info = rule_device(coordinator.entry, rule.key)
        self._attr_translation_key = "rule_enabled"

    @property
    @override
    def available(self) -> bool:
        # A rule works without its chip.
        return True

    @property
    @override
    def is_on(self) -> bool:
        return not self._rule.is_paused

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        self._rule.pause(self._context, is_paused=False)
        self.async_write_ha_state()

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        self._rule.pause(self._context, is_paused=True)
        self.async_write_ha_state()
