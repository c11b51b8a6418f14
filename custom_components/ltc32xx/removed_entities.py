"""Keeps the repair that lists what still uses entities that a chip no longer has.

An entity goes when its output is combined or put out of use, or when its subentry is
deleted. In that case Home Assistant has removed it before we hear of it, so the ids of
all our entities are noted beforehand.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import NamedTuple

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
)
from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import (
    CoreState,
    Event,
    EventStateChangedData,
    HassJob,
    HomeAssistant,
    callback,
)
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.event import (
    TrackStates,
    async_call_later,
    async_track_state_change_filtered,
)
from homeassistant.helpers.start import async_at_started

from .const import CONF_LIGHTS, DOMAIN
from .driver.errors import SettingsError
from .entity_users import USER_DOMAINS, mentions, user_texts
from .ids import unique_id
from .issues import ENTITIES_REMOVED, async_get_notice, async_set_notice, escaped
from .wiring.board import output_keys, wiring_subentries

# Seconds for a burst of changes to end, such as the reload of all automations.
SETTLING_TIME = 1


class EntityIds(NamedTuple):
    """The ways in which an automation can name an entity."""

    entity_id: str
    # Device triggers and actions name an entity by its id in the registry.
    registry_id: str
    # An action can target the entity's whole device.
    device_id: str = ""


class User(NamedTuple):
    """An automation, script, scene, rule or status."""

    entity_id: str
    name: str


@callback
def async_watch_removed_entities(hass: HomeAssistant) -> None:
    """Keep every chip's repair up to date, whether or not the chip is loaded."""
    RemovalWatcher(hass).async_start()


class RemovalWatcher:
    """Notes our entities, and updates the repairs when they or their users change."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Prepare for `async_start`."""
        self._hass = hass
        self._registry = er.async_get(hass)
        # Every entity that each chip has had since Home Assistant started, by entry id
        # and then by unique id.
        self._noted: defaultdict[str, dict[str, EntityIds]] = defaultdict(dict)
        self._is_update_due = False

    @callback
    def async_start(self) -> None:
        """Note the entities that there are, and listen for changes."""
        hass = self._hass
        for entry in hass.config_entries.async_entries(DOMAIN):
            self._noted[entry.entry_id] = _listed_in_repair(hass, entry)
            for entity in _registered(hass, entry).values():
                self._note(entity)
        hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, self._entity_changed)
        async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._entry_changed)
        users = TrackStates(all_states=False, entities=set(), domains=USER_DOMAINS)
        async_track_state_change_filtered(hass, users, self._user_changed)
        async_at_started(hass, self._update_soon)

    def _note(self, entity: er.RegistryEntry) -> None:
        if entity.config_entry_id:
            ids = EntityIds(entity.entity_id, entity.id, entity.device_id or "")
            self._noted[entity.config_entry_id][entity.unique_id] = ids

    def _is_noted(self, entity_id: str) -> bool:
        return any(
            ids.entity_id == entity_id
            for entities in self._noted.values()
            for ids in entities.values()
        )

    @callback
    def _entity_changed(self, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        entity_id = event.data["entity_id"]
        entity = self._registry.async_get(entity_id)
        if entity and entity.platform == DOMAIN:
            self._note(entity)
        # This also holds for another integration's entity that takes one of our ids.
        if self._is_noted(entity_id):
            self._update_soon()

    @callback
    def _entry_changed(self, _: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry.domain == DOMAIN:
            self._update_soon()

    @callback
    def _user_changed(self, event: Event[EventStateChangedData]) -> None:
        # Editing an automation or script removes its entity and adds it again. Running
        # it does not.
        for state in (event.data["old_state"], event.data["new_state"]):
            if state is None or state.state == STATE_UNAVAILABLE:
                self._update_soon()

    @callback
    def _update_soon(self, _: object = None) -> None:
        if not self._is_update_due and not self._hass.is_stopping:
            self._is_update_due = True
            job = HassJob(self._update, cancel_on_shutdown=True)
            async_call_later(self._hass, SETTLING_TIME, job)

    @callback
    def _update(self, _: object) -> None:
        self._is_update_due = False
        for entry in self._hass.config_entries.async_entries(DOMAIN):
            _update_repair(self._hass, entry, self._noted[entry.entry_id])


@callback
def async_recheck_removed_entities(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Take what has been corrected off a chip's repair, without any delay."""
    _update_repair(hass, entry, _listed_in_repair(hass, entry))


def _listed_in_repair(hass: HomeAssistant, entry: ConfigEntry) -> dict[str, EntityIds]:
    """Return the entities that a chip's repair is about. It outlasts a restart."""
    issue = async_get_notice(hass, entry, ENTITIES_REMOVED)
    if issue is None or issue.data is None:
        return {}
    return {key: EntityIds(*str(ids).split()) for key, ids in issue.data.items()}


def _update_repair(
    hass: HomeAssistant, entry: ConfigEntry, noted: Mapping[str, EntityIds]
) -> None:
    """List the users of each noted entity that the chip no longer has."""
    # At other times not all automations are loaded, and they would seem corrected.
    if hass.state is not CoreState.running:
        return
    registered = _registered(hass, entry)
    removed = {key: ids for key, ids in noted.items() if key not in registered}
    uses = _automations_using(hass, removed) | _rules_using(entry, removed, registered)
    replacements = _replacements(entry, registered)

    lines = []
    for user, used in sorted(uses.items()):
        changes = [_describe(removed[key], replacements.get(key)) for key in used]
        listed = ", ".join(sorted(changes))
        lines.append(f"**{escaped(user.name)}** (`{user.entity_id}`): {listed}")
    data = {key: " ".join(ids) for key, ids in removed.items()}
    async_set_notice(hass, entry, ENTITIES_REMOVED, lines, data)


def _describe(removed: EntityIds, replacement: str | None) -> str:
    if replacement in (None, removed.entity_id):
        return f"`{removed.entity_id}`"
    return f"`{removed.entity_id}` → `{replacement}`"


def _registered(hass: HomeAssistant, entry: ConfigEntry) -> dict[str, er.RegistryEntry]:
    """Return a chip's entities, by unique id."""
    entities = er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
    return {entity.unique_id: entity for entity in entities}


def _automations_using(
    hass: HomeAssistant, removed: Mapping[str, EntityIds]
) -> dict[User, list[str]]:
    """Return the removed entities that each automation, script or scene uses."""
    if not removed:
        return {}
    dead_ids = {key: _dead_ids(hass, ids) for key, ids in removed.items()}
    uses = defaultdict(list)
    for entity_id, text in user_texts(hass).items():
        state = hass.states.get(entity_id)
        user = User(entity_id, state.name if state else entity_id)
        for key, ids in dead_ids.items():
            if any(mentions(text, dead_id) for dead_id in ids):
                uses[user].append(key)
    return uses


def _dead_ids(hass: HomeAssistant, ids: EntityIds) -> list[str]:
    """Return those of a removed entity's ids that lead nowhere."""
    dead = [ids.registry_id]
    # The user may have given the old entity id to the new light, which mends its uses.
    is_reused = er.async_get(hass).async_is_registered(ids.entity_id)
    if not is_reused and hass.states.get(ids.entity_id) is None:
        dead.append(ids.entity_id)
    if ids.device_id and dr.async_get(hass).async_get(ids.device_id) is None:
        dead.append(ids.device_id)
    return dead


def _rules_using(
    entry: ConfigEntry,
    removed: Collection[str],
    registered: Mapping[str, er.RegistryEntry],
) -> dict[User, list[str]]:
    """Return the removed lights that each rule or status is set to show on."""
    uses = {}
    for rule in entry.subentries.values():
        keys = rule.data.get(CONF_LIGHTS)
        # The other subentries have no lights, and nor may a rule edited by hand.
        if not isinstance(keys, list):
            continue
        lights = [unique_id(entry, key) for key in keys]
        lost = [light for light in lights if light in removed]
        sensor = registered.get(unique_id(entry, rule.subentry_id))
        # A rule that has no light left raises a repair of its own.
        has_a_light = any(light in registered for light in lights)
        if lost and has_a_light and sensor:
            uses[User(sensor.entity_id, rule.title)] = lost
    return uses


def _replacements(
    entry: ConfigEntry, registered: Mapping[str, er.RegistryEntry]
) -> dict[str, str]:
    """Return the entity that has each combined output, by the output's unique id."""
    replacements = {}
    for subentry in wiring_subentries(entry):
        entity = registered.get(unique_id(entry, subentry.subentry_id))
        if entity is None:
            continue
        # A subentry that was edited by hand may not say which outputs it has.
        with suppress(LookupError, SettingsError, TypeError):
            for output in output_keys(subentry):
                replacements[unique_id(entry, output)] = entity.entity_id
    return replacements
