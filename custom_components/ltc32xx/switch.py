"""Outputs that are wired as switches, and the chip's on-off controls."""

from typing import Any, override

from homeassistant.components.switch import SwitchEntity
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import LTC32xxConfigEntry
from .driver.lighting.changes import command, set_control
from .driver.track import Drive
from .entity import ControlEntity, LampEntity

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
        await self.async_request(set_control(self.key, True))

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.async_request(set_control(self.key, False))
