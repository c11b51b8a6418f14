"""The chip's buttons."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import override

from homeassistant.components.button import (
    ButtonDeviceClass,
    ButtonEntity,
    ButtonEntityDescription,
)
from homeassistant.const import EntityCategory
from homeassistant.core import Context, HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import CLEAR_ALERTS, IDENTIFY, RESET
from .coordinator import LTC32xxConfigEntry, LTC32xxCoordinator
from .driver.lighting.changes import start_walk
from .driver.lighting.lamp import Lamp
from .driver.lighting.walk import Walk
from .driver.messages import Signal
from .entity import LTC32xxEntity
from .ledger import Outcome
from .registries import entity_keys
from .translated_errors import translated

PARALLEL_UPDATES = 0

IDENTIFY_SECONDS_EACH = 0.6


@dataclass(frozen=True, kw_only=True)
class LTC32xxButtonDescription(ButtonEntityDescription):
    """A button, and what pressing it sends."""

    entity_category: EntityCategory = EntityCategory.CONFIG
    press_fn: Callable[[LTC32xxCoordinator, Context | None], Outcome]


def _clear_alerts(coordinator: LTC32xxCoordinator, context: Context | None) -> Outcome:
    return coordinator.rules.clear(coordinator.board.lamps, None, context)


def _output_keys(light: Lamp) -> list[str]:
    return [channel.output.key for channel in light.channels]


def _identify(coordinator: LTC32xxCoordinator, context: Context | None) -> Outcome:
    groups = [_output_keys(light) for light in coordinator.lighting.enabled_lights]
    walk = start_walk(IDENTIFY, Walk(groups, IDENTIFY_SECONDS_EACH))
    return coordinator.async_tell(walk, context=context)


BUTTONS = (
    LTC32xxButtonDescription(key=CLEAR_ALERTS, press_fn=_clear_alerts),
    LTC32xxButtonDescription(
        key=IDENTIFY, device_class=ButtonDeviceClass.IDENTIFY, press_fn=_identify
    ),
    LTC32xxButtonDescription(
        key=RESET,
        device_class=ButtonDeviceClass.RESTART,
        press_fn=lambda coordinator, _: coordinator.async_tell(Signal.RESET),
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: LTC32xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the buttons that the wiring has a use for."""
    keys = entity_keys(entry, entry.runtime_data.board)
    async_add_entities(
        LTC32xxButton(entry.runtime_data, button)
        for button in BUTTONS
        if button.key in keys
    )


class LTC32xxButton(LTC32xxEntity, ButtonEntity):
    """Sends the chip one request."""

    entity_description: LTC32xxButtonDescription

    def __init__(
        self, coordinator: LTC32xxCoordinator, description: LTC32xxButtonDescription
    ) -> None:
        """Describe the button."""
        super().__init__(coordinator, description.key)
        self.entity_description = description

    @property
    @override
    def available(self) -> bool:
        # Alerts can be cleared without the chip. And a chip that does not answer may
        # need just the reset.
        return self.key in (CLEAR_ALERTS, RESET) or super().available

    @override
    async def async_press(self) -> None:
        error = await self.entity_description.press_fn(self.coordinator, self._context)
        if error:
            raise translated(error)
