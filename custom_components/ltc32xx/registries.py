"""A chip's place in the device and entity registries."""

from collections import Counter
from collections.abc import Callable, Sequence

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import CLEAR_ALERTS, CONF_RESET_LINE, DOMAIN, IDENTIFY, RESET, TOTAL_CURRENT
from .coordinator import LTC32xxConfigEntry, LTC32xxCoordinator
from .driver.lighting.changes import disable
from .driver.lighting.lamp import Board, Channel
from .driver.lighting.lighting import Change
from .ids import key_of, unique_id
from .rules.rule import Rule
from .rules.rulebook import rule_subentries
from .wiring.bridges import async_bridge_device_id
from .wiring.port import describe_wiring


def entity_keys(entry: LTC32xxConfigEntry, board: Board) -> set[str]:
    """Return the keys of all the entities that an entry has with a board."""
    keys = {TOTAL_CURRENT, CLEAR_ALERTS, IDENTIFY, *board.lamps, *entry.subentries}
    keys.update(control.key for control in board.controls)
    keys.update(pause_key(key) for key in rule_subentries(entry))
    for lamp in board.lights:
        if lamp.is_row:
            keys |= {lamp.fill_key, lamp.period_key}
    if CONF_RESET_LINE in entry.data:
        keys.add(RESET)
    return keys


def pause_key(rule_key: str) -> str:
    """Return the key of the switch that pauses a rule."""
    return f"{rule_key}_enabled"


def rule_device(entry: LTC32xxConfigEntry, rule_key: str) -> dr.DeviceInfo:
    """Return what puts an entity on a rule's device."""
    return dr.DeviceInfo(identifiers={(DOMAIN, unique_id(entry, rule_key))})


@callback
def async_add_for_each_rule(
    entry: LTC32xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
    make_entity: Callable[[LTC32xxCoordinator, Rule], Entity],
) -> None:
    """Add an entity for each rule, also for those that are added without a reload.

    Core removes the entities of a deleted subentry by itself.
    """
    coordinator = entry.runtime_data
    added: set[str] = set()

    def add(rule: Rule) -> None:
        if rule.key not in added:
            added.add(rule.key)
            entity = make_entity(coordinator, rule)
            async_add_entities([entity], config_subentry_id=rule.key)

    entry.async_on_unload(coordinator.rules.async_for_each(add))


def registered(
    hass: HomeAssistant, entry: LTC32xxConfigEntry
) -> dict[str, er.RegistryEntry]:
    """Return the entry's registered entities, by key."""
    entities = er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
    return {key_of(entity): entity for entity in entities}


def light_keys(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> dict[str, str]:
    """Return the key of each of the entry's lights, by its entity id."""
    return {
        entity.entity_id: key
        for key, entity in registered(hass, entry).items()
        if entity.domain == Platform.LIGHT
    }


def disabling(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> Change:
    """Return the change that stops driving whatever the user has disabled."""
    entities = registered(hass, entry)
    return disable([key for key, entity in entities.items() if entity.disabled])


@callback
def async_watch_registries(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> None:
    """Follow the changes that cause no reload.

    Those are: the entry is renamed, a rule is added or renamed, an entity is disabled.
    """
    coordinator = entry.runtime_data
    chip = _register_chip(hass, entry)

    @callback
    def is_disabling(data: er.EventEntityRegistryUpdatedData) -> bool:
        if data["action"] != "update" or "disabled_by" not in data["changes"]:
            return False
        entity = er.async_get(hass).async_get(data["entity_id"])
        return entity is not None and entity.config_entry_id == entry.entry_id

    @callback
    def send_disabled(_: object = None) -> None:
        coordinator.async_tell(disabling(hass, entry))

    async def rename_chip(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> None:
        _register_chip(hass, entry)

    def register_rule(rule: Rule) -> None:
        _register_subentry(hass, entry, rule.key, chip, channels=())

    entry.async_on_unload(entry.add_update_listener(rename_chip))
    entry.async_on_unload(coordinator.rules.async_for_each(register_rule))
    entry.async_on_unload(
        hass.bus.async_listen(
            er.EVENT_ENTITY_REGISTRY_UPDATED, send_disabled, is_disabling
        )
    )
    # An entity may have been disabled while the set-up waited for the chip.
    send_disabled()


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
    board = entry.runtime_data.board
    chip = _register_chip(hass, entry)
    for key in entry.subentries:
        # A light that was added during the set-up has no lamp until the next reload.
        if lamp := board.lamps.get(key):
            _register_subentry(hass, entry, key, chip, lamp.channels)
    entities = registered(hass, entry)
    # The registry remembers their names and areas, should they come back.
    for key in entities.keys() - entity_keys(entry, board):
        er.async_get(hass).async_remove(entities[key].entity_id)


def _register_subentry(
    hass: HomeAssistant,
    entry: LTC32xxConfigEntry,
    key: str,
    chip: dr.DeviceEntry,
    channels: Sequence[Channel],
) -> None:
    """Give a subentry a device, which starts in the area of the lights it replaces."""
    devices = dr.async_get(hass)
    outputs = [channel.output for channel in channels]
    device = devices.async_get_or_create(
        config_entry_id=entry.entry_id,
        config_subentry_id=key,
        identifiers={(DOMAIN, unique_id(entry, key))},
        model=", ".join(output.label for output in outputs) or None,
        name=entry.subentries[key].title,
        via_device_id=chip.id,
    )
    if not outputs or device.area_id:
        return
    entities = registered(hass, entry)
    if key in entities:
        # It is not new, so the user may have taken it out of its area.
        return
    areas: Counter[str] = Counter()
    for output in outputs:
        replaced = entities.get(output.key)
        if area_id := (replaced and replaced.area_id) or chip.area_id:
            areas[area_id] += 1
    for area_id, _ in areas.most_common(1):
        devices.async_update_device(device.id, area_id=area_id)
