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
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import CLEAR_ALERTS, IDENTIFY, RESET
from .coordinator import LTC32xxConfigEntry, LTC32xxCoordinator
from .driver.lighting.changes import clear_alerts, start_walk
from .driver.lighting.lighting import Lighting
from .driver.lighting.walk import Walk
from .driver.messages import Request, Signal
from .entity import LTC32xxEntity
from .lifecycle import async_get_lifecycle
from .registries import entity_keys

PARALLEL_UPDATES = 0

IDENTIFY_TURN = 0.6


@dataclass(frozen=True, kw_only=True)
class LTC32xxButtonDescription(ButtonEntityDescription):
    """A button, and the request that it sends."""

    entity_category: EntityCategory = EntityCategory.CONFIG
    request_fn: Callable[[Lighting], Request]


def _identify(lighting: Lighting) -> Request:
    lights = [x for x in lighting.board.lights if x.key not in lighting.disabled]
    groups = [[channel.output.key for channel in light.channels] for light in lights]
    return start_walk(IDENTIFY, Walk(groups, IDENTIFY_TURN))


BUTTONS = (
    LTC32xxButtonDescription(
        key=CLEAR_ALERTS, request_fn=lambda lighting: clear_alerts(lighting.board.lamps)
    ),
    LTC32xxButtonDescription(
        key=IDENTIFY, device_class=ButtonDeviceClass.IDENTIFY, request_fn=_identify
    ),
    LTC32xxButtonDescription(
        key=RESET,
        device_class=ButtonDeviceClass.RESTART,
        request_fn=lambda _: Signal.RESET,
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
        # Alerts do not depend on the chip, and one that is silent may need a reset.
        return self.key in (CLEAR_ALERTS, RESET) or super().available

    @override
    async def async_press(self) -> None:
        if self.key == CLEAR_ALERTS:
            rules, lamps = (
                async_get_lifecycle(self.hass).rules,
                self.coordinator.board.lamps,
            )
            rules.dismiss(self.coordinator, lamps, None, self._context)
        request = self.entity_description.request_fn(self.coordinator.lighting)
        await self.async_request(request)
