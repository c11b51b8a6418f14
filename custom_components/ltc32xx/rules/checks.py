"""Asks core whether one entity passes a test, while a rule runs."""

from collections.abc import Callable, Iterator
from contextvars import Context as Scope
from copy import deepcopy
from functools import cached_property
import json
from typing import Any

from homeassistant.const import (
    CONF_ABOVE,
    CONF_AFTER,
    CONF_ALIAS,
    CONF_ATTRIBUTE,
    CONF_BEFORE,
    CONF_BELOW,
    CONF_CONDITION,
    CONF_ENABLED,
    CONF_ENTITY_ID,
    CONF_FOR,
    CONF_MATCH,
    CONF_OPTIONS,
    CONF_STATE,
    CONF_TARGET,
    CONF_VALUE_TEMPLATE,
    CONF_ZONE,
    ENTITY_MATCH_ANY,
)
from homeassistant.core import valid_entity_id
from homeassistant.helpers import (
    condition,
    config_validation as cv,
    entity_registry as er,
)
from homeassistant.helpers.template import Template, render_complex
from homeassistant.helpers.typing import ConfigType

from .home import NO_VALUE, Home
from .syntax import Leaf
from .targets import Target, async_find_target

# Returns whether an entity passes, or None if core leaves it out. It may raise.
type Check = Callable[[], bool | None]

BEHAVIOR = "behavior"
ALL = "all"
ANY = "any"
# The kinds that core's schema has checked in full. Core's second check only looks up
# their entities, and would refuse a whole list for one that has been deleted.
BUILT_IN = ("numeric_state", "state", "template", "time")
# The fields that do not change what one entity is tested for.
NOT_OF_THE_TEST = (
    BEHAVIOR,
    CONF_ALIAS,
    CONF_ENABLED,
    CONF_ENTITY_ID,
    CONF_FOR,
    CONF_MATCH,
    CONF_TARGET,
    "metadata",
)
# The fields in which an entity's id may stand for a value.
MAY_NAME_AN_ENTITY = (
    CONF_ABOVE,
    CONF_AFTER,
    CONF_BEFORE,
    CONF_BELOW,
    CONF_ZONE,
    "entity",
)


class Test:
    """A condition that is not made of others, such as "is wet", and its entities."""

    def __init__(self, home: Home, leaf: Leaf) -> None:
        """Read what needs no integration. `async_prepare` does the rest."""
        self._home = home
        self._config = leaf.config
        self.kind: str = leaf.config[CONF_CONDITION]
        self.is_negated = leaf.is_negated
        self.key = _as_text(leaf)
        template = leaf.config.get(CONF_VALUE_TEMPLATE)
        self.template = template if isinstance(template, Template) else None
        self.target: Target | None = None
        # Why core cannot build it, as when its device has been deleted.
        self.error: Exception | None = leaf.error
        self.is_polled = False
        self._checkers: list[condition.ConditionChecker] = []

    async def async_prepare(self, *, only_named: bool = False) -> None:
        """Have the test's integration check it, and find the entities of its target."""
        if self.error:
            return
        try:
            if self.kind not in BUILT_IN:
                self._config = await condition.async_validate_condition_config(
                    self._home.hass, deepcopy(self._config)
                )
            if CONF_TARGET in self._config:
                self.target = await async_find_target(
                    self._home, self._at_once, only_named=only_named
                )
        except Exception as error:  # noqa: BLE001
            self.error = error

    def unload(self) -> None:
        """Release what core holds for the checks."""
        while self._checkers:
            self._checkers.pop().async_unload()

    def field(self, name: str) -> Any:
        """Return a field, whether it is on the top level or among the options."""
        options = self._config.get(CONF_OPTIONS)
        if isinstance(options, dict) and name in options:
            return options[name]
        return self._config.get(name)

    @property
    def entity_ids(self) -> list[str]:
        """Return the entities to test. A template, a time and the sun have none."""
        if self.target:
            return self.target.entity_ids
        registry = er.async_get(self._home.hass)
        # A device's condition names its entity by the id in the registry.
        named = map(str, cv.ensure_list(self.field(CONF_ENTITY_ID)))
        return [er.async_resolve_entity_id(registry, each) or each for each in named]

    @cached_property
    def needs_all(self) -> bool:
        """Return whether all of the entities must pass, rather than any one."""
        if CONF_TARGET in self._config:
            return bool(self.field(BEHAVIOR) == ALL)
        return bool(self.field(CONF_MATCH) != ENTITY_MATCH_ANY)

    @cached_property
    def compared_with(self) -> set[str]:
        """Return the entities that stand for a threshold, a time, a zone or a state."""
        return set(_entities_for_values(self._config))

    @cached_property
    def states(self) -> set[str]:
        """Return the states that pass, if it is a test of an entity's state."""
        if self.error or self.kind != "state" or CONF_ATTRIBUTE in self._config:
            return set()
        return set(cv.ensure_list(self._config[CONF_STATE]))

    @property
    def names_no_value(self) -> bool:
        """Return whether `unavailable` or `unknown` is among the states that pass."""
        return not self.states.isdisjoint(NO_VALUE)

    @property
    def names_a_value(self) -> bool:
        """Return whether any other state is among them."""
        return bool(self.states - NO_VALUE)

    def is_alarming(self, *, passes: bool) -> bool:
        """Return whether an entity is alarming. Under `not`, one that fails is."""
        return not passes if self.is_negated else passes

    def delay(self) -> float:
        """Return the seconds of the test's own `for`. A template in that may raise."""
        duration = self.field(CONF_FOR)
        if not duration:
            return 0
        return float(cv.positive_time_period(render_complex(duration)).total_seconds())

    @cached_property
    def entities_in_delay(self) -> set[str]:
        """Return the entities that a template in the test's `for` reads."""
        duration = self.field(CONF_FOR)
        values = duration.values() if isinstance(duration, dict) else [duration]
        entity_ids: set[str] = set()
        for value in values:
            if isinstance(value, Template):
                entity_ids |= value.async_render_to_info().entities
        return entity_ids

    async def async_check_for(self, entity_id: str) -> Check:
        """Return the check of one entity, without `for`: the point counts that."""
        try:
            if self.error:
                raise self.error
            return await self._async_build(entity_id)
        except Exception as error:  # noqa: BLE001
            return _raising(str(error))

    @cached_property
    def _at_once(self) -> ConfigType:
        return _without(self._config, CONF_FOR)

    async def _async_build(self, entity_id: str) -> Check:
        if not self.target:
            config = self._for_entity(self._at_once, entity_id)
            checker = await condition.async_from_config(self._home.hass, config)
            return self._keep(checker)

        options = self._at_once[CONF_OPTIONS]
        if not self.needs_all:
            return await self._async_check_in(self.target, entity_id, options)
        any_options = options | {BEHAVIOR: ANY}
        passes = await self._async_check_in(self.target, entity_id, any_options)
        passes_or_is_left_out = await self._async_check_in(
            self.target, entity_id, options
        )

        def check() -> bool | None:
            # Core's `all` leaves out a thermostat that reports no temperature.
            if passes():
                return True
            return None if passes_or_is_left_out() else False

        return check

    def _for_entity(self, config: ConfigType, entity_id: str) -> ConfigType:
        if not entity_id:
            return config
        value = entity_id if self.kind == "device" else [entity_id]
        if CONF_OPTIONS in config:
            options = config[CONF_OPTIONS] | {CONF_ENTITY_ID: value}
            return config | {CONF_OPTIONS: options}
        return config | {CONF_ENTITY_ID: value}

    async def _async_check_in(
        self, target: Target, entity_id: str, options: ConfigType
    ) -> Check:
        """Return the check of one of a target's entities, which may be thousands."""
        # `async_from_config` would look the class up again for each of them.
        config = condition.ConditionConfig(
            options=options, target={CONF_ENTITY_ID: entity_id}
        )
        checker = target.checker_class(self._home.hass, config)
        await checker.async_setup()
        return self._keep(checker)

    def _keep(self, checker: condition.ConditionChecker) -> Check:
        self._checkers.append(checker)
        # Core also asks to poll a device's condition, although that reads only states.
        if self.target or not self.field(CONF_ENTITY_ID):
            self.is_polled = checker.needs_polling
        return checker.async_check


def run(check: Check) -> bool | None:
    """Run a check in a scope of its own, so that no automation's trace gets it."""
    return Scope().run(check)


def _raising(message: str) -> Check:
    def check() -> bool:
        raise ValueError(message)

    return check


def _without(config: ConfigType, *fields: str) -> ConfigType:
    """Return a copy that has these fields neither on top nor among its options."""
    kept = {name: value for name, value in config.items() if name not in fields}
    if isinstance(kept.get(CONF_OPTIONS), dict):
        kept[CONF_OPTIONS] = _without(kept[CONF_OPTIONS], *fields)
    return kept


def _as_text(leaf: Leaf) -> str:
    """Return the same text for two conditions that put an entity to the same test."""
    test = _without(leaf.config, *NOT_OF_THE_TEST, "note")
    if not test.get(CONF_OPTIONS):
        test.pop(CONF_OPTIONS, None)
    if CONF_STATE in test:
        test[CONF_STATE] = sorted(cv.ensure_list(test[CONF_STATE]), key=str)
    text = json.dumps(test, sort_keys=True, default=_value_as_text)
    return f"not {text}" if leaf.is_negated else text


def _value_as_text(value: object) -> str:
    return value.template if isinstance(value, Template) else str(value)


def _entities_for_values(config: ConfigType) -> Iterator[str]:
    for name, value in config.items():
        texts = [each for each in cv.ensure_list(value) if isinstance(each, str)]
        if isinstance(value, dict):
            yield from _entities_for_values(value)
        elif name in MAY_NAME_AN_ENTITY:
            yield from filter(valid_entity_id, texts)
        elif name == CONF_STATE:
            yield from filter(cv.INPUT_ENTITY_ID.match, texts)
