"""What a chip's rules see of Home Assistant: states, registries and its start."""

from collections.abc import Callable
from typing import Any

from homeassistant.const import (
    EVENT_STATE_CHANGED,
    MATCH_ALL,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
)
from homeassistant.core import (
    CALLBACK_TYPE,
    CoreState,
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
    floor_registry as fr,
    label_registry as lr,
)
from homeassistant.helpers.start import async_at_started
from homeassistant.util.event_type import EventType

from .timer import Timer

type StateEvent = Event[EventStateChangedData]
type StateListener = Callable[[StateEvent], None]

NO_VALUE = frozenset({STATE_UNAVAILABLE, STATE_UNKNOWN})
# The seconds after a start during which entities are still expected to load.
SETTLING = 60
REGISTRY_EVENTS: tuple[EventType[Any], ...] = (
    ar.EVENT_AREA_REGISTRY_UPDATED,
    dr.EVENT_DEVICE_REGISTRY_UPDATED,
    er.EVENT_ENTITY_REGISTRY_UPDATED,
    fr.EVENT_FLOOR_REGISTRY_UPDATED,
    lr.EVENT_LABEL_REGISTRY_UPDATED,
)


def is_value(state: State | None) -> bool:
    """Return whether a state exists, and is neither unavailable nor unknown."""
    return state is not None and state.state not in NO_VALUE


def names_for(entity_id: str) -> tuple[str, str, str]:
    """Return the names by which an entity is followed: itself, its domain, or all."""
    return entity_id, entity_id.partition(".")[0], MATCH_ALL


class Home:
    """Listens once for all of a chip's rules, and answers questions about entities.

    An entity that has no value may also be:
    - loading: Home Assistant has just started, and it has not had a value yet;
    - deleted: we have seen it go from the registry, or it is disabled;
    - missing: it is deleted, or has neither a state nor an entry in the registry.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        on_registry_event: Callable[[Event[Any]], None],
        on_start_progress: Callable[[], None],
    ) -> None:
        """Prepare. `on_start_progress` is called at a start's end, and a minute on."""
        self.hass = hass
        # Whether Home Assistant is starting, or started less than a minute ago.
        self.is_settling = False
        self._on_registry_event = on_registry_event
        self._on_start_progress = on_start_progress
        self._registry = er.async_get(hass)
        # By entity id, by domain, or under MATCH_ALL.
        self._listeners: dict[str, dict[StateListener, None]] = {}
        self._deleted: set[str] = set()
        self._registered_at_stop: set[str] = set()
        # The entities that have had a value while Home Assistant was settling.
        self._loaded: set[str] = set()
        self._settling = Timer(hass.loop, self._settled)
        self._stops: list[CALLBACK_TYPE] = []
        self._stop_states: CALLBACK_TYPE | None = None

    def start(self) -> None:
        """Begin to listen to the registries, and for the end of a start."""
        hass = self.hass
        # These were deleted while the chip was disabled.
        self._deleted |= self._registered_at_stop - self._registry.entities.keys()
        self._registered_at_stop = set()
        for event_type in REGISTRY_EVENTS:
            self._stops.append(hass.bus.async_listen(event_type, self._hear_registry))
        self.is_settling = not self.is_running
        if self.is_settling:
            self._stops.append(async_at_started(hass, self._started))

    def stop(self) -> None:
        """Undo `start`."""
        self._registered_at_stop = set(self._registry.entities)
        self._settling.cancel()
        while self._stops:
            self._stops.pop()()

    def follow(self, name: str, listener: StateListener) -> None:
        """Tell a listener of the changes of an entity, a domain, or all entities."""
        self._listeners.setdefault(name, {})[listener] = None
        if self._stop_states is None:
            # Core's tracker would call us a moment later, when a short pulse is over.
            bus = self.hass.bus
            self._stop_states = bus.async_listen(EVENT_STATE_CHANGED, self._hear_state)

    def unfollow(self, name: str, listener: StateListener) -> None:
        """Undo `follow`."""
        del self._listeners[name][listener]
        if not self._listeners[name]:
            del self._listeners[name]
        # A chip without rules must not cost anything at each change in the home.
        if self._stop_states and not self._listeners:
            self._stop_states()
            self._stop_states = None

    @property
    def now(self) -> float:
        """Return the time on the event loop's clock."""
        return self.hass.loop.time()

    @property
    def is_running(self) -> bool:
        """Return whether Home Assistant is neither starting nor stopping."""
        return self.hass.state is CoreState.running

    def has_value(self, entity_id: str) -> bool:
        """Return whether an entity has a value now."""
        return is_value(self.hass.states.get(entity_id))

    def is_loading(self, entity_id: str) -> bool:
        """Return whether an entity has had no value since a start that is recent."""
        if not self.is_settling or entity_id in self._loaded:
            return False
        return not self.has_value(entity_id)

    def is_disabled(self, entity_id: str) -> bool:
        """Return whether an entity is disabled."""
        entry = self._registry.async_get(entity_id)
        return entry is not None and entry.disabled

    def is_deleted(self, entity_id: str) -> bool:
        """Return whether an entity is known to be deleted or disabled."""
        if self.has_value(entity_id):
            return False
        return entity_id in self._deleted or self.is_disabled(entity_id)

    def is_missing(self, entity_id: str) -> bool:
        """Return whether an entity is deleted or disabled, or is nowhere to be found.

        One without a unique id is also nowhere to be found while its integration loads.
        """
        if self.is_deleted(entity_id):
            return True
        has_state = self.hass.states.get(entity_id) is not None
        return not has_state and not self._registry.async_is_registered(entity_id)

    @callback
    def _hear_state(self, event: StateEvent) -> None:
        entity_id = event.data["entity_id"]
        if self.is_settling and is_value(event.data["old_state"]):
            self._loaded.add(entity_id)
        listeners: dict[StateListener, None] = {}
        for name in names_for(entity_id):
            listeners.update(self._listeners.get(name, ()))
        for listener in listeners:
            listener(event)

    @callback
    def _hear_registry(self, event: Event[Any]) -> None:
        if entity_id := event.data.get("entity_id"):
            if event.data["action"] == "remove":
                self._deleted.add(entity_id)
            else:
                self._deleted.discard(entity_id)
        self._on_registry_event(event)

    @callback
    def _started(self, _: HomeAssistant) -> None:
        self._settling.set(self.now + SETTLING)
        self._on_start_progress()

    def _settled(self) -> None:
        self.is_settling = False
        self._loaded.clear()
        self._on_start_progress()
