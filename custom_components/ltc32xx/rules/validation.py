"""Refuses a condition that is too big to store, or that could never change."""

from collections.abc import Iterator
from math import isfinite
from typing import Any

import voluptuous as vol

from homeassistant.const import (
    CONF_ABOVE,
    CONF_BELOW,
    CONF_ENTITY_ID,
    CONF_STATE,
    CONF_TARGET,
    Platform,
)
from homeassistant.core import HomeAssistant, split_entity_id
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv, target
from homeassistant.helpers.json import json_bytes

from ..driver.errors import SettingsError
from ..translated_errors import quoted
from .checks import Test, run
from .home import Home
from .syntax import Leaf, Logic, parse

LARGEST_KB = 64
DEEPEST = 32
# Only these can have an empty text for their state, or text for a while for a number.
TEXT_DOMAINS = (Platform.SENSOR, Platform.TEXT, "input_text")
# Core's validators raise the last ones for a number or a duration that is too long.
INVALID = (vol.Invalid, HomeAssistantError, ArithmeticError, TypeError, ValueError)


def depth(value: Any) -> int:
    """Return how many lists and mappings deep a value is, without recursion."""
    levels = 0
    level = [value]
    while containers := [each for each in level if isinstance(each, dict | list)]:
        levels += 1
        level = []
        for container in containers:
            level += container.values() if isinstance(container, dict) else container
    return levels


def check_size(submitted: Any) -> None:
    """Raise if conditions are beyond the limits, or could not be saved at all."""
    if depth(submitted) > DEEPEST:
        raise SettingsError("condition_too_deep", deepest=DEEPEST)
    for number in _numbers(submitted):
        if not isfinite(number):
            raise SettingsError("not_a_number", value=quoted(number))
    try:
        size = len(json_bytes(submitted))
    except TypeError as error:
        # Home Assistant could not save any config entry while this one holds it.
        raise SettingsError("condition_unsavable") from error
    if size > LARGEST_KB * 1024:
        raise SettingsError("condition_too_large", largest=LARGEST_KB)


async def async_check_meaning(hass: HomeAssistant, submitted: Any) -> None:
    """Raise if a part of some conditions is invalid, or is always or never true."""
    # It is never started: the tests only ask it about entities.
    home = Home(hass, lambda _: None, lambda: None)
    try:
        for leaf in _leaves(parse(submitted)):
            test = Test(home, leaf)
            try:
                await _async_check_test(home, test, leaf)
            finally:
                test.unload()
    except INVALID as error:
        raise _refusal(error) from error


def _refusal(error: Exception) -> SettingsError:
    """Put those of core's errors that users are likely to meet into plain words."""
    path = error.path if isinstance(error, vol.Invalid) else []
    text = str(error)
    if CONF_TARGET in path[-1:]:
        return SettingsError("no_target")
    # Only YAML can leave the field out, and then core's error names it rightly.
    if CONF_ENTITY_ID in path and "required" not in text:
        return SettingsError("no_entity")
    has_neither_bound = CONF_ABOVE in text and CONF_BELOW in text
    if (
        "threshold" in path
        or CONF_ABOVE in path
        or CONF_BELOW in path
        or has_neither_bound
    ):
        return SettingsError("no_threshold")
    return SettingsError("invalid_condition", error=quoted(text))


def _leaves(logic: Logic) -> Iterator[Leaf]:
    if not logic.parts:
        raise SettingsError(
            "all_disabled" if logic.has_disabled_parts else "empty_block"
        )
    for part in logic.parts:
        if isinstance(part, Leaf):
            yield part
        else:
            yield from _leaves(part)


async def _async_check_test(home: Home, test: Test, leaf: Leaf) -> None:
    if leaf.error:
        raise leaf.error
    if test.kind == "trigger":
        raise SettingsError("trigger_condition")
    if test.template and test.template.is_static:
        raise SettingsError("no_template")
    if leaf.config.get(CONF_ENTITY_ID) == []:
        raise SettingsError("no_entity")
    if CONF_TARGET in leaf.config:
        selection = target.TargetSelection(leaf.config[CONF_TARGET] or {})
        if not selection.has_any_target:
            raise SettingsError("no_target")
    await test.async_prepare(only_named=True)
    if test.error:
        raise test.error
    _check_states(test)
    _check_thresholds(test)
    if test.target and test.target.unreadable:
        raise SettingsError("unreadable_entity", entity=test.target.unreadable[0])
    if test.kind == "numeric_state" and not test.template:
        await _async_check_numeric(home, test)


def _check_states(test: Test) -> None:
    if test.kind != "state":
        return
    if (
        not cv.ensure_list(test.field(CONF_STATE))
        and test.field(CONF_STATE) is not None
    ):
        raise SettingsError("no_state")
    if test.states == {""} and not any(map(_may_be_text, test.entity_ids)):
        raise SettingsError("no_state")


def _check_thresholds(test: Test) -> None:
    above = test.field(CONF_ABOVE)
    below = test.field(CONF_BELOW)
    for number in _numbers([above, below, test.field("threshold")]):
        if not isfinite(number):
            raise SettingsError("not_a_number", value=quoted(number))
    if isinstance(above, float) and isinstance(below, float) and above >= below:
        raise SettingsError("empty_range", above=above, below=below)


async def _async_check_numeric(home: Home, test: Test) -> None:
    """Refuse an entity whose state is never a number, such as a door."""
    for entity_id in test.entity_ids:
        if _may_be_text(entity_id) or not home.has_value(entity_id):
            continue
        check = await test.async_check_for(entity_id)
        try:
            run(check)
        except HomeAssistantError as error:
            if all(map(home.has_value, test.compared_with)):
                raise SettingsError("unreadable_entity", entity=entity_id) from error


def _may_be_text(entity_id: str) -> bool:
    return split_entity_id(entity_id)[0] in TEXT_DOMAINS


def _numbers(value: Any) -> Iterator[float]:
    if isinstance(value, float):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _numbers(item)
