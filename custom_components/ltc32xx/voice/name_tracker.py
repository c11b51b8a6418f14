"""Follows the names of our lights, and those of other entities that could collide."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from homeassistant.components.homeassistant.exposed_entities import (
    async_listen_entity_updates,
    async_should_expose,
)
from homeassistant.components.light import ATTR_EFFECT_LIST
from homeassistant.const import EVENT_STATE_CHANGED, Platform
from homeassistant.core import (
    Event,
    EventStateChangedData,
    HomeAssistant,
    State,
    callback,
)
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
    intent,
)

from ..const import DOMAIN
from . import vocabulary
from .light_names import ASSIST, NOUNS, HomeNames, Light
from .words import Words, all_spellings

ALERT_DOMAINS = ("alert", "alert2")
ALARM_DOMAINS = (Platform.ALARM_CONTROL_PANEL, Platform.SIREN)


class OtherEntity(NamedTuple):
    """An entity that is not one of our exposed lights."""

    # Empty if no sentence can be about it.
    names: frozenset[Words] = frozenset()
    domain: str | None = None


class NameTracker:
    """Reads every entity once, and after that only those that have changed."""

    def __init__(self, hass: HomeAssistant, on_change: Callable[[], None]) -> None:
        """Call `on_change` whenever `async_read` may return something new."""
        self._hass = hass
        self._on_change = on_change
        self._home = HomeNames()
        self._entities: dict[str, Light | OtherEntity] = {}
        self._unread = set(hass.states.async_entity_ids())
        self._have_areas_changed = False
        # Every word that a phrase for one of our lights can begin with.
        self._first_words: set[str] = set()

        listen = hass.bus.async_listen
        listen(ar.EVENT_AREA_REGISTRY_UPDATED, self._area_changed)
        listen(dr.EVENT_DEVICE_REGISTRY_UPDATED, self._device_changed)
        listen(er.EVENT_ENTITY_REGISTRY_UPDATED, self._entity_changed)
        listen(EVENT_STATE_CHANGED, self._entity_changed, _is_added_removed_or_renamed)
        async_listen_entity_updates(hass, ASSIST, self._exposure_changed)

    @callback
    def _area_changed(self, event: Event[ar.EventAreaRegistryUpdatedData]) -> None:
        self._have_areas_changed = True
        self._mark_unread(light.entity_id for light in self._home.lights)

    @callback
    def _device_changed(self, event: Event[dr.EventDeviceRegistryUpdatedData]) -> None:
        devices = dr.async_get(self._hass)
        entities = er.async_get(self._hass)
        parent_id = event.data["device_id"]
        children = dr.async_entries_for_parent_device(devices, parent_id)
        for device_id in (parent_id, *(child.id for child in children)):
            entries = er.async_entries_for_device(entities, device_id)
            self._mark_unread(entry.entity_id for entry in entries)

    @callback
    def _entity_changed(
        self,
        event: Event[er.EventEntityRegistryUpdatedData] | Event[EventStateChangedData],
    ) -> None:
        self._mark_unread([event.data["entity_id"]])

    @callback
    def _exposure_changed(self) -> None:
        # Core does not say which entity it was. A registered one also causes an event
        # of the registry, so only the others have to be read again.
        registered = er.async_get(self._hass).entities
        self._mark_unread(self._entities.keys() - registered.keys())

    def _mark_unread(self, entity_ids: Iterable[str]) -> None:
        self._unread.update(entity_ids)
        self._on_change()

    @callback
    def async_read(self) -> HomeNames:
        """Return the names. It is the same object unless our sentences may differ."""
        is_outdated = self._have_areas_changed
        self._have_areas_changed = False
        while self._unread:
            entity_id = self._unread.pop()
            old = self._entities.pop(entity_id, OtherEntity())
            new: Light | OtherEntity = OtherEntity()
            if state := self._hass.states.get(entity_id):
                new = self._read_entity(state)
                self._entities[entity_id] = new
            if old != new and (self._matters(old) or self._matters(new)):
                is_outdated = True
        if is_outdated:
            self._collect_names()
        return self._home

    def _collect_names(self) -> None:
        lights = []
        taken: set[Words] = set()
        other_alerts: set[Words] = set()
        other_alarms: set[Words] = set()
        for entity in self._entities.values():
            if isinstance(entity, Light):
                lights.append(entity)
                continue
            taken |= entity.names
            if entity.domain in ALERT_DOMAINS:
                other_alerts |= entity.names
            if entity.domain in ALARM_DOMAINS:
                other_alarms |= entity.names
        lights.sort(key=lambda light: light.entity_id)
        areas: set[Words] = set()
        for area in ar.async_get(self._hass).async_list_areas():
            areas |= all_spellings([area.name, *area.aliases])
        self._home = HomeNames(
            lights=tuple(lights),
            taken=frozenset(taken),
            other_alerts=frozenset(other_alerts),
            other_alarms=frozenset(other_alarms),
            areas=frozenset(areas),
        )

        self._first_words = {*NOUNS, *vocabulary.ALERT_NOUNS, "in"}
        for light in lights:
            names = [*light.names, *light.area_names, light.short_name or ""]
            self._first_words.update(name[0] for name in all_spellings(names))

    def _matters(self, entity: Light | OtherEntity) -> bool:
        """Return whether our sentences may depend on an entity's names."""
        if isinstance(entity, Light):
            return True
        if entity.domain in ALERT_DOMAINS or entity.domain in ALARM_DOMAINS:
            return True
        return any(
            name[0] in self._first_words or name[-1] in vocabulary.ENDINGS
            for name in entity.names
        )

    def _read_entity(self, state: State) -> Light | OtherEntity:
        entry = er.async_get(self._hass).async_get(state.entity_id)
        is_light = state.domain == Platform.LIGHT
        is_exposed = async_should_expose(self._hass, ASSIST, state.entity_id)
        is_ours = entry is not None and entry.platform == DOMAIN
        if not (is_light or is_exposed):
            return OtherEntity()
        if is_ours and state.domain == Platform.SENSOR:
            # A rule called "Leak alert" has a sensor of that name. "Dismiss the leak
            # alert" must still be our sentence.
            return OtherEntity()

        names = intent.async_get_entity_aliases(self._hass, entry, state=state)
        if entry and is_ours and is_light and is_exposed:
            return self._read_light(entry, names)
        return OtherEntity(frozenset(all_spellings(names)), state.domain)

    def _read_light(self, entry: er.RegistryEntry, names: list[str]) -> Light:
        area_id = er.async_get_effective_area_id(self._hass, entry)
        area_names: tuple[str, ...] = ()
        if area_id and (area := ar.async_get(self._hass).async_get_area(area_id)):
            area_names = (area.name, *sorted(area.aliases))
        capabilities = entry.capabilities or {}
        return Light(
            entity_id=entry.entity_id,
            names=tuple(names),
            short_name=entry.name or entry.original_name,
            area_id=area_id,
            area_names=area_names,
            effects=tuple(capabilities.get(ATTR_EFFECT_LIST, ())),
        )


@callback
def _is_added_removed_or_renamed(data: EventStateChangedData) -> bool:
    old = data["old_state"]
    new = data["new_state"]
    return old is None or new is None or old.name != new.name
