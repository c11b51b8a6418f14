"""Follows the names of our lights, and those of other entities that could collide."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from homeassistant.components.homeassistant.exposed_entities import (
    async_listen_entity_updates,
    async_should_expose,
)
from homeassistant.components.light import ATTR_EFFECT_LIST
from homeassistant.const import EVENT_STATE_CHANGED, Platform
from homeassistant.core import Event, EventStateChangedData, HomeAssistant, callback
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
    intent,
)

from ..const import DOMAIN
from . import vocabulary as v
from .names import ASSIST, NOUNS, Light, Survey, Words, spellings

ALERT_DOMAINS = ("alert", "alert2")


class Other(NamedTuple):
    """An entity that is not one of our exposed lights."""

    names: frozenset[Words] = frozenset()
    is_alert: bool = False


class Surveyor:
    """Reads every entity once, and after that only those that have changed."""

    def __init__(self, hass: HomeAssistant, on_change: Callable[[], None]) -> None:
        """Listen to whatever can change a name. `on_change` is to call `async_read`."""
        self._hass, self._on_change = hass, on_change
        self.survey = Survey()
        self._entities: dict[str, Light | Other] = {}
        self._stale = set(hass.states.async_entity_ids())
        # All that our phrases are made of.
        self._words: set[str] = set()
        listen = hass.bus.async_listen
        listen(ar.EVENT_AREA_REGISTRY_UPDATED, self._area_changed)
        listen(dr.EVENT_DEVICE_REGISTRY_UPDATED, self._device_changed)
        listen(er.EVENT_ENTITY_REGISTRY_UPDATED, self._entity_changed)
        listen(EVENT_STATE_CHANGED, self._entity_changed, _is_renamed)
        async_listen_entity_updates(hass, ASSIST, self._exposure_changed)

    @callback
    def _area_changed(self, _: object) -> None:
        self._mark(light.entity_id for light in self.survey.lights)

    @callback
    def _device_changed(self, event: Event[dr.EventDeviceRegistryUpdatedData]) -> None:
        entities, parent = er.async_get(self._hass), event.data["device_id"]
        children = dr.async_entries_for_parent_device(dr.async_get(self._hass), parent)
        for device_id in (parent, *(child.id for child in children)):
            found = er.async_entries_for_device(entities, device_id)
            self._mark(entry.entity_id for entry in found)

    @callback
    def _entity_changed(
        self,
        event: Event[er.EventEntityRegistryUpdatedData] | Event[EventStateChangedData],
    ) -> None:
        self._mark([event.data["entity_id"]])

    @callback
    def _exposure_changed(self) -> None:
        # We are not told whose, but the registry has an event for its own entities.
        self._mark(self._entities.keys() - er.async_get(self._hass).entities.keys())

    def _mark(self, entity_ids: Iterable[str]) -> None:
        self._stale.update(entity_ids)
        self._on_change()

    @callback
    def async_read(self) -> Survey:
        """Return the survey, which is the same object unless our phrases may differ."""
        stale, self._stale = self._stale, set()
        matters = False
        for entity_id in stale:
            old, new = self._entities.pop(entity_id, Other()), self._read(entity_id)
            if new:
                self._entities[entity_id] = new
            if old != (new := new or Other()):
                matters = matters or self._matters(old) or self._matters(new)
        if matters:
            known = self._entities.values()
            lights = [x for x in known if isinstance(x, Light)]
            others = [x for x in known if isinstance(x, Other)]
            self.survey = Survey(
                tuple(sorted(lights, key=lambda light: light.entity_id)),
                frozenset(name for x in others for name in x.names),
                frozenset(name for x in others if x.is_alert for name in x.names),
            )
            texts = {text for x in lights for text in (*x.names, *x.area_names)}
            self._words = {*NOUNS, "light's", "in", "the"}.union(
                *(words for text in texts for words in spellings(text))
            )
        return self.survey

    def _matters(self, entity: Light | Other) -> bool:
        return isinstance(entity, Light) or any(
            entity.is_alert or name[-1] in v.ENDINGS or self._words.issuperset(name)
            for name in entity.names
        )

    def _read(self, entity_id: str) -> Light | Other | None:
        hass = self._hass
        if not (state := hass.states.get(entity_id)):
            return None
        entry = er.async_get(hass).async_get(entity_id)
        is_light = state.domain == Platform.LIGHT
        is_exposed = async_should_expose(hass, ASSIST, entity_id)
        is_ours = entry is not None and entry.platform == DOMAIN
        # The sensor of a rule called "Leak alert" must not take that name from it.
        if not (is_light or is_exposed) or (
            is_ours and state.domain == Platform.SENSOR
        ):
            return Other()
        names = intent.async_get_entity_aliases(hass, entry, state=state)
        if not (is_light and is_exposed and is_ours and entry):
            said = frozenset(words for name in names for words in spellings(name))
            return Other(said, state.domain in ALERT_DOMAINS)
        area_id = er.async_get_effective_area_id(hass, entry)
        area = ar.async_get(hass).async_get_area(area_id) if area_id else None
        area_names = (area.name, *sorted(area.aliases)) if area else ()
        effects = tuple((entry.capabilities or {}).get(ATTR_EFFECT_LIST, ()))
        return Light(entity_id, tuple(names), area_id, area_names, effects)


@callback
def _is_renamed(data: EventStateChangedData) -> bool:
    old, new = data["old_state"], data["new_state"]
    return old is None or new is None or old.name != new.name
