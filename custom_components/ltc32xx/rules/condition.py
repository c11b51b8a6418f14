"""A rule's condition. Core evaluates it, and this adds which entities it depends on."""

from collections.abc import Callable, Iterator
from contextvars import Context as Scope
from copy import deepcopy
from datetime import timedelta
from typing import Any

from homeassistant.const import (
    CONF_ABOVE,
    CONF_BELOW,
    CONF_CONDITION,
    CONF_CONDITIONS,
    CONF_ENABLED,
    CONF_FOR,
    CONF_TARGET,
    CONF_VALUE_TEMPLATE,
    EVENT_STATE_CHANGED,
)
from homeassistant.core import (
    CALLBACK_TYPE,
    Context,
    EventStateChangedData,
    HomeAssistant,
    State,
    callback,
)
from homeassistant.helpers import (
    condition,
    config_validation as cv,
    entity_registry as er,
    target,
)
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.helpers.template import Template
from homeassistant.helpers.typing import ConfigType

POLL_INTERVAL = timedelta(seconds=1)

# Picks the entities that a condition looks at out of all that its target has.
type EntityFilter = Callable[[set[str]], set[str]]


class WatchedCondition:
    """A list of conditions that must all be true."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Prepare for `async_build`."""
        self._hass = hass
        # As of the last `survey`: the state of each entity that it reads, and the
        # targets that no longer exist.
        self.states: dict[str, State | None] = {}
        self.lost_targets: set[str] = set()
        self.templates: list[Template] = []
        self._named: set[str] = set()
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
        self._checker = self._at_once = await self._async_checker(config)
        if (at_once := _without_durations(config)) != config:
            self._at_once = await self._async_checker(at_once)
        for leaf in _leaves(config):
            self._named |= condition.async_extract_entities(leaf)
            bounds = (leaf.get(CONF_ABOVE), leaf.get(CONF_BELOW))
            self._named.update(bound for bound in bounds if isinstance(bound, str))
            if leaf[CONF_CONDITION] == "template":
                self.templates.append(leaf[CONF_VALUE_TEMPLATE])
            if leaf.get(CONF_TARGET):
                # Core's checker of the whole does not give out its parts.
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
            return data["entity_id"] in self.states

        @callback
        def look(_: object) -> None:
            changed()

        hass = self._hass
        self._stops.append(await self._checker.async_track_changes(changed))
        if self._checker.needs_polling:
            self._stops.append(async_track_time_interval(hass, look, POLL_INTERVAL))
            # Core does not track a template or a device, and a poll can miss a pulse.
            self._stops.append(
                hass.bus.async_listen(EVENT_STATE_CHANGED, look, is_read)
            )

    def stop(self) -> None:
        """Stop watching, and release what core holds for the condition."""
        while self._stops:
            self._stops.pop()()

    def survey(self) -> Context | None:
        """Find what the condition reads. Return the context of a state that is new."""
        hass, registry = self._hass, er.async_get(self._hass)
        # A device's condition names its entity by the id in the registry.
        entities = {er.async_resolve_entity_id(registry, x) or x for x in self._named}
        self.lost_targets = set()
        for template in self.templates:
            entities |= template.async_render_to_info().entities
        for selection, pick in self._targets:
            found = target.async_extract_referenced_entity_ids(
                hass, selection, expand_group=False, primary_entities_only=False
            )
            entities |= pick(found.indirectly_referenced)
            self.lost_targets |= found.missing_areas | found.missing_devices
            self.lost_targets |= found.missing_floors | found.missing_labels
        before, self.states = self.states, {x: hass.states.get(x) for x in entities}
        new = (s for x, s in self.states.items() if s and s is not before.get(x, s))
        return next((state.context for state in new), None)

    def is_true(self, *, at_once: bool = False) -> bool:
        """Evaluate the condition. `at_once` takes every `for` as having passed."""
        checker = self._at_once if at_once else self._checker
        # In a scope of its own, or it would end up in a running automation's trace.
        return bool(Scope().run(checker.async_check))


def _leaves(config: ConfigType) -> Iterator[ConfigType]:
    """Yield the enabled conditions that are not made of others."""
    if config.get(CONF_ENABLED) is False:
        return
    if CONF_CONDITIONS not in config:
        yield config
    for part in config.get(CONF_CONDITIONS, ()):
        yield from _leaves(part)


def _without_durations(config: Any) -> Any:
    if isinstance(config, dict):
        return {k: _without_durations(v) for k, v in config.items() if k != CONF_FOR}
    return list(map(_without_durations, config)) if isinstance(config, list) else config
