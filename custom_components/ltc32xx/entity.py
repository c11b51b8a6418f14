"""Base entities, and their place in the registries."""

from contextlib import suppress
from typing import override

from homeassistant.const import EntityCategory
from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import Entity

from .const import CONF_RESET_LINE, DOMAIN, RESET, TOTAL_CURRENT
from .coordinator import LTC32xxCoordinator
from .driver.chips.chip import Parameter
from .driver.lighting.lamp import Lamp, Look
from .driver.messages import Signal


def unique_id(coordinator: LTC32xxCoordinator, key: str) -> str:
    """Return an entity's unique id, which survives a change of bus."""
    return f"{coordinator.entry.entry_id}_{key}"


@callback
def async_register_chip(coordinator: LTC32xxCoordinator) -> None:
    """Create or update the chip's device."""
    hass, entry, board = coordinator.hass, coordinator.entry, coordinator.board
    dr.async_get(hass).async_get_or_create(
        config_entry_id=entry.entry_id,
        identifiers={(DOMAIN, entry.entry_id)},
        manufacturer="Analog Devices",
        model=board.chip.name,
        name=entry.title,
    )


@callback
def async_sync_registries(coordinator: LTC32xxCoordinator) -> None:
    """Register the chip, and remove the entities that its wiring no longer has."""
    hass, entry, board = coordinator.hass, coordinator.entry, coordinator.board
    async_register_chip(coordinator)
    keys = [*board.lamps, *coordinator.lighting.controls, TOTAL_CURRENT]
    if CONF_RESET_LINE in entry.data:
        keys.append(RESET)
    wanted = {unique_id(coordinator, key) for key in keys}
    registry = er.async_get(hass)
    # The registry remembers their names and areas, should they come back.
    for entity in er.async_entries_for_config_entry(registry, entry.entry_id):
        if entity.unique_id not in wanted:
            registry.async_remove(entity.entity_id)


class LTC32xxEntity(Entity):
    """An entity of a chip."""

    _attr_has_entity_name = True
    _attr_should_poll = False

    def __init__(self, coordinator: LTC32xxCoordinator, key: str) -> None:
        """Put the entity on the chip's device."""
        self.coordinator = coordinator
        self.key = key
        self._attr_unique_id = unique_id(coordinator, key)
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
        self.async_on_remove(
            self.coordinator.async_add_listener(self.key, self.async_write_ha_state)
        )

    async def async_update(self) -> None:
        """Resend the chip's state. A failure shows as being unavailable."""
        with suppress(HomeAssistantError):
            await self.coordinator.async_request(Signal.REFRESH)


class LampEntity(LTC32xxEntity):
    """A light or switch: one output, or what a subentry has made of some."""

    def __init__(self, coordinator: LTC32xxCoordinator, lamp: Lamp) -> None:
        """Give a subentry's entity a device of its own."""
        super().__init__(coordinator, lamp.key)
        self.lamp = lamp
        entry = coordinator.entry
        self.subentry_id = lamp.key if lamp.key in entry.subentries else None
        if self.subentry_id is None:
            # The numbered outputs share one translation.
            self._attr_translation_key = stem = lamp.key.rstrip("0123456789")
            self._attr_translation_placeholders = {"number": lamp.key[len(stem) :]}
            return
        self._attr_translation_key = "wired"
        self._attr_name = None
        self._attr_device_info = DeviceInfo(
            identifiers={(DOMAIN, unique_id(coordinator, lamp.key))},
            model=", ".join(channel.output.label for channel in lamp.channels),
            name=entry.subentries[lamp.key].title,
            via_device_id=dr.async_get_device_id_by_identifier(
                coordinator.hass,
                (DOMAIN, entry.entry_id),
                config_entry_id=entry.entry_id,
            ),
        )

    @property
    def confirmed(self) -> Look:
        """Return the state that the chip has acknowledged."""
        return self.coordinator.lighting.looks[self.key]


class ControlEntity(LTC32xxEntity):
    """One of the chip's own controls."""

    _attr_entity_category = EntityCategory.CONFIG

    def __init__(self, coordinator: LTC32xxCoordinator, control: Parameter) -> None:
        """Describe the entity by its control."""
        super().__init__(coordinator, control.key)
        self.control = control
