"""Base entities."""

from contextlib import suppress
from string import digits
from typing import override

from homeassistant.const import EntityCategory
from homeassistant.core import Context, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import Entity

from .const import DOMAIN
from .coordinator import LTC32xxCoordinator
from .driver.chips.chip import Parameter
from .driver.lighting.lamp import Lamp
from .driver.lighting.stack import Stack
from .driver.messages import Request, Signal
from .ids import unique_id
from .translated_errors import translated


class LTC32xxEntity(Entity):
    """An entity of a chip."""

    _attr_has_entity_name = True
    _attr_should_poll = False
    # Whether any change of the lighting updates the entity, or only one of its key.
    follows_everything = False

    def __init__(self, coordinator: LTC32xxCoordinator, key: str) -> None:
        """Put the entity on the chip's device."""
        self.coordinator = coordinator
        self.key = key
        self._attr_unique_id = unique_id(coordinator.entry, key)
        self._attr_translation_key = key
        self._attr_device_info = DeviceInfo(
            identifiers={(DOMAIN, coordinator.entry.entry_id)}
        )

    @property
    @override
    def available(self) -> bool:
        return self.coordinator.available

    @override
    async def async_added_to_hass(self) -> None:
        key = None if self.follows_everything else self.key
        self.async_on_remove(
            self.coordinator.async_add_listener(key, self._handle_change)
        )

    @callback
    def _handle_change(self, context: Context | None = None) -> None:
        # A later call may have set its own context while this change was being written.
        if context is not None:
            self.async_set_context(context)
        self.async_write_ha_state()

    async def async_request(self, *requests: Request) -> None:
        """Return once the chip has acknowledged requests, or raise why it has not."""
        error = await self.coordinator.async_tell(*requests, context=self._context)
        if error:
            raise translated(error)

    async def async_update(self) -> None:
        """Write the chip again. If that fails, its entities become unavailable."""
        with suppress(HomeAssistantError):
            await self.async_request(Signal.REFRESH)


class LampEntity(LTC32xxEntity):
    """An entity of a lamp: of one output, or of a combined light, row or switch."""

    def __init__(
        self,
        coordinator: LTC32xxCoordinator,
        lamp: Lamp,
        key: str | None = None,
        translation_key: str | None = None,
    ) -> None:
        """Describe the lamp's light or switch.

        Another entity of the lamp, such as a row's Fill, gives its own two keys.
        """
        super().__init__(coordinator, key or lamp.key)
        self.lamp = lamp
        entry = coordinator.entry
        self.subentry_id = lamp.key if lamp.key in entry.subentries else None
        if self.subentry_id is None:
            # The outputs led1 to led18 share the translation "LED {number}".
            stem = lamp.key.rstrip(digits)
            number = lamp.key.removeprefix(stem)
            self._attr_translation_key = stem
            self._attr_translation_placeholders = {"number": number}
            return
        self._attr_translation_key = translation_key or "wired"
        if translation_key is None:
            # The light or switch takes the name of its device.
            self._attr_name = None
        self._attr_device_info = DeviceInfo(
            identifiers={(DOMAIN, unique_id(entry, lamp.key))}
        )

    @property
    def stack(self) -> Stack:
        """Return the lamp's look and alerts, as the player last reported them."""
        return self.coordinator.lighting.stacks[self.lamp.key]


class ControlEntity(LTC32xxEntity):
    """The dimmer, or one of the chip's own controls."""

    _attr_entity_category = EntityCategory.CONFIG

    def __init__(self, coordinator: LTC32xxCoordinator, control: Parameter) -> None:
        """Describe the entity by its control."""
        super().__init__(coordinator, control.key)
        self.control = control
