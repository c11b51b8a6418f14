"""Refuses a source that a row could never show, or a range that it would ignore."""

from datetime import datetime
from typing import Any

from homeassistant.const import (
    ATTR_DEVICE_CLASS,
    STATE_OFF,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
)
from homeassistant.core import HomeAssistant, State

from ..driver.errors import SettingsError
from .readings import UNREADABLE, parse_value, raw_value, source_range
from .source import Source

# The domains whose state is a time to count down to. That of a button or a scene is a
# time too, but always in the past.
DATE_DOMAINS = {"date", "datetime", "input_datetime"}
# The domains whose state may be a number, a time or a word.
TEXT_DOMAINS = {"input_text", "sensor", "text"}
# The domains whose state is a number whenever it is known.
NUMBER_DOMAINS = {"counter", "input_number", "number", "todo", "zone"}
TIME_DEVICE_CLASSES = ("date", "timestamp")
NO_VALUE = (None, "", STATE_UNAVAILABLE, STATE_UNKNOWN)


def check_source_has_values(hass: HomeAssistant, source: Source) -> None:
    """Refuse a source unless it has a number or a time, or may get one later."""
    state = hass.states.get(source.entity_id)
    if not source.entity_id:
        is_usable = not source.attribute
    elif source.attribute:
        is_usable = _is_usable_attribute(state, source.attribute)
    elif state and state.state not in NO_VALUE:
        is_usable = source.is_timer or _is_usable_state(state)
    else:
        is_usable = source.is_timer or _may_get_usable_state(state, source.domain)
    if not is_usable:
        raise SettingsError("not_a_value")


def check_source_range(hass: HomeAssistant, source: Source) -> None:
    """Refuse a minimum or a maximum that a row would not use, or could not show."""
    state = hass.states.get(source.entity_id)
    has_range = source.minimum is not None or source.maximum is not None
    if has_range and _is_countdown(state, source):
        raise SettingsError("range_on_countdown")
    # This raises if an end that the user gave clashes with the other end.
    source_range(hass, state, source)
    if has_range and not source.entity_id:
        raise SettingsError("range_needs_source")


def _parsed(raw: Any) -> float | datetime | None:
    try:
        return parse_value(raw)
    except UNREADABLE:
        return None


def _is_usable_attribute(state: State | None, attribute: str) -> bool:
    if state is None:
        return True
    if attribute not in state.attributes:
        # In these states an entity drops attributes, such as a player its volume.
        return state.state in (STATE_OFF, STATE_UNAVAILABLE, STATE_UNKNOWN)
    raw = state.attributes[attribute]
    return raw in NO_VALUE or _parsed(raw) is not None


def _is_usable_state(state: State) -> bool:
    value = _parsed(state.state)
    if isinstance(value, datetime):
        return state.domain in DATE_DOMAINS | TEXT_DOMAINS
    return value is not None


def _may_get_usable_state(state: State | None, domain: str) -> bool:
    """Judge an entity that has no value just now by what kind of entity it is."""
    if state:
        # A select, or a sensor of the class `enum`, lists all its states.
        if options := state.attributes.get("options"):
            return any(_parsed(option) is not None for option in options)
        # A helper may hold just a time of day, to which there is no counting down.
        if state.attributes.get("has_date") is False:
            return False
    return domain in DATE_DOMAINS | NUMBER_DOMAINS | TEXT_DOMAINS


def _is_countdown(state: State | None, source: Source) -> bool:
    """Return whether a source is known to be a timer or a time."""
    if state and isinstance(_parsed(raw_value(state, source)), datetime):
        return True
    if source.attribute:
        return False
    if source.is_timer or source.domain in DATE_DOMAINS:
        return True
    device_class = state.attributes.get(ATTR_DEVICE_CLASS) if state else None
    return device_class in TIME_DEVICE_CLASSES
