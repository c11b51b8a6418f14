"""A chip's place in the device and entity registries."""

from collections import Counter
from collections.abc import Sequence

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er

from .const import (
    CLEAR_ALERTS,
    CONF_RESET_LINE,
    DOMAIN,
    IDENTIFY,
    RESET,
    SUBENTRY_RULE,
    TOTAL_CURRENT,
)
from .coordinator import LTC32xxConfigEntry
from .driver.lighting.changes import disable
from .driver.lighting.lamp import Board, Channel
from .driver.lighting.lighting import Change
from .ids import key_of, unique_id
from .issues import async_notice_unwanted_entities
from .wiring.bridges import async_bridge_device_id
from .wiring.port import describe_wiring


def entity_keys(entry: LTC32xxConfigEntry, board: Board) -> set[str]:
    """Return the keys of all the entities that a wiring has."""
    keys = {*board.lamps, *(control.key for control in board.controls)}
    keys |= {TOTAL_CURRENT, CLEAR_ALERTS, IDENTIFY, *entry.subentries}
    for lamp in board.lights:
        if lamp.is_row:
            keys |= {lamp.fill_key, lamp.period_key}
    return keys | {RESET} if CONF_RESET_LINE in entry.data else keys


def registered(
    hass: HomeAssistant, entry: LTC32xxConfigEntry
) -> dict[str, er.RegistryEntry]:
    """Return the entry's registered entities, by key."""
    entities = er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
    return {key_of(entity): entity for entity in entities}


def light_keys(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> dict[str, str]:
    """Return the key of each of the entry's lights, by its entity id."""
    entities = registered(hass, entry).items()
    return {e.entity_id: key for key, e in entities if e.domain == Platform.LIGHT}


def disabling(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> Change:
    """Return the change that stops driving whatever the user has disabled."""
    entities = registered(hass, entry)
    return disable([key for key in entities if entities[key].disabled])


@callback
def async_watch_registries(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> None:
    """Follow what reloads nothing: the entry is renamed, or an entity disabled."""

    @callback
    def is_disabling(data: er.EventEntityRegistryUpdatedData) -> bool:
        if data["action"] != "update" or "disabled_by" not in data["changes"]:
            return False
        entity = er.async_get(hass).async_get(data["entity_id"])
        return entity is not None and entity.config_entry_id == entry.entry_id

    @callback
    def tell(_: object = None) -> None:
        entry.runtime_data.async_tell(disabling(hass, entry))

    async def rename(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> None:
        _register_chip(hass, entry)

    entry.async_on_unload(entry.add_update_listener(rename))
    entry.async_on_unload(
        hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, tell, is_disabling)
    )
    # An entity may have been disabled while the set-up waited for the chip.
    tell()


def _register_chip(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> dr.DeviceEntry:
    """Create or update the chip's device."""
    return dr.async_get(hass).async_get_or_create(
        config_entry_id=entry.entry_id,
        identifiers={(DOMAIN, entry.entry_id)},
        manufacturer="Analog Devices",
        model=entry.runtime_data.board.chip.name,
        name=entry.title,
        hw_version=describe_wiring(entry.data),
        via_device_id=async_bridge_device_id(hass, entry.data),
    )


@callback
def async_sync_registries(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> None:
    """Register the devices, and remove the entities that the wiring no longer has."""
    board, chip = entry.runtime_data.board, _register_chip(hass, entry)
    entities = registered(hass, entry)
    for key, subentry in entry.subentries.items():
        # A light that was added during the set-up has no lamp until the next reload.
        if key in board.lamps or subentry.subentry_type == SUBENTRY_RULE:
            channels = board.lamps[key].channels if key in board.lamps else ()
            _register_subentry(hass, entry, key, channels, chip, entities)
    wanted = entity_keys(entry, board)
    async_notice_unwanted_entities(hass, entry, {unique_id(entry, k) for k in wanted})
    # The registry remembers their names and areas, should they come back.
    for key in entities.keys() - wanted:
        er.async_get(hass).async_remove(entities[key].entity_id)


def _register_subentry(
    hass: HomeAssistant,
    entry: LTC32xxConfigEntry,
    key: str,
    channels: Sequence[Channel],
    chip: dr.DeviceEntry,
    entities: dict[str, er.RegistryEntry],
) -> None:
    """Give a subentry a device, which starts in the area of the lights it replaces."""
    devices = dr.async_get(hass)
    device = devices.async_get_or_create(
        config_entry_id=entry.entry_id,
        config_subentry_id=key,
        identifiers={(DOMAIN, unique_id(entry, key))},
        model=", ".join(channel.output.label for channel in channels) or None,
        name=entry.subentries[key].title,
        via_device_id=chip.id,
    )
    if key in entities or device.area_id:
        return
    replaced = [entities.get(channel.output.key) for channel in channels]
    areas = Counter((light and light.area_id) or chip.area_id for light in replaced)
    if area_id := next((area for area, _ in areas.most_common() if area), None):
        devices.async_update_device(device.id, area_id=area_id)
