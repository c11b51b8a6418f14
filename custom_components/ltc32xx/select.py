"""The chip's controls that have named settings."""

from typing import override

from homeassistant.components.select import SelectEntity
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import LTC32xxConfigEntry
from .driver.lighting.changes import set_control
from .entity import ControlEntity

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: LTC32xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a select for each control that has named settings."""
    coordinator = entry.runtime_data
    async_add_entities(
        ControlSelect(coordinator, control)
        for control in coordinator.board.controls
        if control.options
    )


class ControlSelect(ControlEntity, SelectEntity):
    """A control with named settings."""

    @property
    @override
    def options(self) -> list[str]:
        return list(self.control.options)

    @property
    @override
    def current_option(self) -> str:
        return str(self.coordinator.lighting.controls[self.key])

    @override
    async def async_select_option(self, option: str) -> None:
        await self.async_request(set_control(self.key, option))
