"""A rule's condition. Core evaluates it, and this adds which entities it depends on."""

from collections.abc import Callable, Collection, Iterator
from contextvars import Context as Scope
from copy import deepcopy
from datetime import timedelta
from numbers import Real
from typing import Any

from homeassistant.const import (
    CONF_ABOVE,
    CONF_ATTRIBUTE,
    CONF_BELOW,
    CONF_CONDITION,
    CONF_CONDITIONS,
    CONF_ENABLED,
    CONF_FOR,
    CONF_STATE,
    CONF_TARGET,
    CONF_VALUE_TEMPLATE,
    EVENT_STATE_CHANGED,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
    Platform,
)
from homeassistant.core import (
    CALLBACK_TYPE,
    Context,
    Event,
    EventStateChangedData,
    HomeAssistant,
    State,
    callback,
)
from homeassistant.helpers import (
    condition,
    config_validation as cv,
    entity_registry as er,
    group,
    target,
)
from homeassistant.helpers.debounce import Debouncer
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.helpers.typing import ConfigType

from ..const import LOGGER
from .templates import WatchedTemplates

POLL_INTERVAL = timedelta(seconds=1)
# A group follows its member a moment later. Until then, the two contradict each other.
GROUP_LAG = 0.1

# Picks the entities that a condition looks at out of all that its target has.
type EntityFilter = Callable[[set[str]], set[str]]


class WatchedCondition:
    """A list of conditions that must all be true."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Prepare for `async_build`."""
        self._hass = hass
        # As of the last `survey`: the state of each entity that it reads, the targets
        # that are gone or hold nothing to read, and what has just turned a loop.
        self.states: dict[str, State | None] = {}
        self.lost_targets: set[str] = set()
        self.causes: set[str] = set()
        # What it saw then of each entity that has a value.
        self.values: dict[str, str] = {}
        self.kinds: set[str] = set()
        self._attributes: set[str] = set()
        self._watched = WatchedTemplates(hass)
        self._named: set[str] = set()
        self._members: set[str] = set()
        self._targets: list[tuple[target.TargetSelection, EntityFilter]] = []
        self._stops: list[CALLBACK_TYPE] = []

    async def async_build(self, stored: Any) -> None:
        """Build what a form has submitted, or raise why that cannot be done."""
        hass = self._hass
        config = await condition.async_validate_condition_config(
            hass,
            {
                CONF_CONDITION: "and",
                CONF_CONDITIONS: cv.CONDITIONS_SCHEMA(deepcopy(stored)),
            },
        )
        # The editor writes a `for` of zero, for which core would ask to be polled.
        config = _without_durations(config, keep=bool)
        self._checker = self._at_once = await self._async_checker(config)
        if (at_once := _without_durations(config, keep=lambda _: False)) != config:
            self._at_once = await self._async_checker(at_once)
        for leaf in _leaves(config):
            self._named |= condition.async_extract_entities(leaf)
            self._named.update(_compared_with(leaf))
            self.kinds.add(leaf[CONF_CONDITION])
            if attribute := leaf.get(CONF_ATTRIBUTE):
                self._attributes.add(attribute)
            if template := leaf.get(CONF_VALUE_TEMPLATE):
                self._watched.templates.append(template)
            if leaf.get(CONF_TARGET):
                # Only the checker of this one part knows which of its target's entities
                # count, such as the moisture sensors of an area.
                part = await condition.async_from_config(hass, leaf)
                part.async_unload()
                selection = target.TargetSelection(leaf[CONF_TARGET])
                self._targets.append((selection, getattr(part, "entity_filter", set)))

    async def _async_checker(self, config: ConfigType) -> condition.ConditionChecker:
        checker = await condition.async_from_config(self._hass, config)
        self._stops.append(checker.async_unload)
        return checker

    async def async_watch(self, changed: Callable[[], None]) -> None:
        """Tell of everything that may change the result."""

        @callback
        def is_read(data: EventStateChangedData) -> bool:
            name, domains = data["entity_id"], self._watched.domains
            return name in self.states or name.partition(".")[0] in domains

        @callback
        def look(_: object) -> None:
            changed()

        @callback
        def heard(event: Event[EventStateChangedData]) -> None:
            if event.data["entity_id"] in self._members:
                after_the_group.async_schedule_call()
            else:
                changed()

        hass = self._hass
        after_the_group = Debouncer(
            hass, LOGGER, cooldown=GROUP_LAG, immediate=False, function=changed
        )
        self._stops.append(after_the_group.async_shutdown)
        self._stops.append(await self._checker.async_track_changes(changed))
        # Core tracks neither templates nor devices, nor the members of a group.
        self._stops.append(hass.bus.async_listen(EVENT_STATE_CHANGED, heard, is_read))
        if self._checker.needs_polling:
            self._stops.append(async_track_time_interval(hass, look, POLL_INTERVAL))

    def stop(self) -> None:
        """Stop watching, and release what core holds for the condition."""
        while self._stops:
            self._stops.pop()()

    def survey(self, known: Collection[str]) -> Context | None:
        """Find what the condition reads. Return the context of a state that is new.

        Of the entities in a template's loop, only the causes and the `known` count.
        """
        hass, registry = self._hass, er.async_get(self._hass)
        self.causes = self._watched.survey()
        # A device's condition names its entity by the id in the registry.
        entities = {er.async_resolve_entity_id(registry, x) or x for x in self._named}
        entities |= self._watched.entities | self.causes
        entities |= self._watched.looped.keys() & known
        self.lost_targets = set()
        for selection, pick in self._targets:
            found = target.async_extract_referenced_entity_ids(
                hass, selection, expand_group=False, primary_entities_only=False
            )
            entities |= (picked := pick(found.indirectly_referenced))
            if not (picked or found.referenced):
                self.lost_targets |= selection.area_ids | selection.device_ids
                self.lost_targets |= selection.floor_ids | selection.label_ids
            self.lost_targets |= found.missing_areas | found.missing_devices
            self.lost_targets |= found.missing_floors | found.missing_labels
        # A group says "off" once its one wet member has drowned, so members count too.
        members, self._members = entities, set()
        while members := {m for x in members for m in _members(hass, x)} - entities:
            entities |= members
            self._members |= members
        before, self.states = self.states, {x: hass.states.get(x) for x in entities}
        self.values = {
            entity_id: self._value(state)
            for entity_id, state in self.states.items()
            if state and state.state not in (STATE_UNAVAILABLE, STATE_UNKNOWN)
        }
        new = (s for x, s in self.states.items() if s and s is not before.get(x, s))
        return next((state.context for state in new), None)

    def _value(self, state: State) -> str:
        """Add the named attributes, and numbers that a template or target may read."""
        is_plain = state.domain == Platform.BINARY_SENSOR
        attributes = [
            str(value)
            for name, value in state.attributes.items()
            if name in self._attributes or (isinstance(value, Real) and not is_plain)
        ]
        return " ".join([state.state, *attributes])

    @property
    def dead(self) -> set[str]:
        """Return the entities that have no value."""
        return self.states.keys() - self.values

    @property
    def may_raise(self) -> bool:
        """Return whether an entity without a value is enough to make a check raise."""
        has_missing = None in self.states.values()
        return has_missing or bool(self._watched.templates and self.dead)

    def is_true(self) -> bool:
        """Evaluate the condition."""
        return _check(self._checker)

    def is_waiting(self) -> bool:
        """Return whether a false condition will be true once each `for` has passed."""
        return self._at_once is not self._checker and _check(self._at_once)


def _check(checker: condition.ConditionChecker) -> bool:
    # In a scope of its own, or it would end up in a running automation's trace.
    return bool(Scope().run(checker.async_check))


def _compared_with(config: ConfigType) -> Iterator[str]:
    """Yield the entities that stand for a threshold or a state. Core lists none."""
    for key, value in config.items():
        if isinstance(value, dict):
            yield from _compared_with(value)
        elif key in (CONF_ABOVE, CONF_BELOW, "entity") and isinstance(value, str):
            yield value
        elif key == CONF_STATE:
            yield from filter(cv.INPUT_ENTITY_ID.match, map(str, cv.ensure_list(value)))


def _members(hass: HomeAssistant, entity_id: str) -> list[str]:
    # Some sensors use the same attribute for the one entity that they follow.
    members = group.get_entity_ids(hass, entity_id)
    return list(members) if isinstance(members, list | tuple) else []


def _leaves(config: ConfigType) -> Iterator[ConfigType]:
    """Yield the enabled conditions that are not made of others."""
    if config.get(CONF_ENABLED) is False:
        return
    if CONF_CONDITIONS not in config:
        yield config
    for part in config.get(CONF_CONDITIONS, ()):
        yield from _leaves(part)


def _without_durations(config: Any, keep: Callable[[Any], bool]) -> Any:
    """Return a condition with only those of its `for` options that are to be kept."""
    if isinstance(config, list):
        return [_without_durations(part, keep) for part in config]
    if not isinstance(config, dict):
        return config
    kept = (key for key in config if key != CONF_FOR or keep(config[key]))
    return {key: _without_durations(config[key], keep) for key in kept}
