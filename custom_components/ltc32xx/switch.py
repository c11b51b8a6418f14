"""Outputs that are wired as switches, and the chip's on-off controls."""

from typing import Any, override

from homeassistant.components.switch import SwitchEntity
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import LTC32xxConfigEntry
from .driver.animation import Drive
from .driver.scene import Command
from .entity import ControlEntity, FixtureEntity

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
        for control in coordinator.scene.board.controls
        if isinstance(control.default, bool)
    )
    for fixture in coordinator.scene.board.fixtures.values():
        if fixture.drive is not Drive.LIGHT:
            switch = OutputSwitch(coordinator, fixture)
            async_add_entities([switch], config_subentry_id=switch.subentry_id)


class OutputSwitch(FixtureEntity, SwitchEntity):
    """An output in general-purpose mode."""

    @property
    @override
    def is_on(self) -> bool:
        return self.confirmed.on

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self.coordinator.async_command(self.key, Command({"on": True}))

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.coordinator.async_command(self.key, Command({"on": False}))


class ControlSwitch(ControlEntity, SwitchEntity):
    """A control that is on or off."""

    @property
    @override
    def is_on(self) -> bool:
        return bool(self.coordinator.scene.controls[self.key])

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self.coordinator.async_set_control(self.key, True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.coordinator.async_set_control(self.key, False)
