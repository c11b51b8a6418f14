"""Reads a source's state as a number, a time or a timer, and makes a fill of it."""

from contextlib import suppress
from datetime import datetime
from math import isfinite
from typing import Any

from homeassistant.const import STATE_IDLE, STATE_OFF, STATE_PAUSED, STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant, State
from homeassistant.util import dt as dt_util

from ..driver.errors import SettingsError
from ..driver.lighting.changes import refill, set_fill
from ..driver.lighting.glide import Glide, still
from ..driver.lighting.lamp import Lamp
from ..driver.lighting.lighting import Change
from ..wiring.board import check_range
from .source import Source
from .units import in_row_unit

# What reading a state can raise if it is neither a number nor a time.
UNREADABLE = (ArithmeticError, KeyError, TypeError, ValueError)

DEFAULT_MINIMUM = 0
DEFAULT_MAXIMUM = 100
# The attributes whose fixed range does not end at 100.
ATTRIBUTE_MAXIMUMS: dict[str | None, float] = {"brightness": 255, "volume_level": 1}
# The attributes in which a number and a counter give their own range.
MINIMUM_ATTRIBUTES = ("min", "minimum")
MAXIMUM_ATTRIBUTES = ("max", "maximum")


def read_fill(hass: HomeAssistant, row: Lamp, source: Source) -> Change | None:
    """Return the change that brings a row to its source's value, if it has one."""
    state = hass.states.get(source.entity_id)
    if state is None or state.state == STATE_UNAVAILABLE:
        return None
    try:
        return _fill_from_state(hass, row, source, state)
    except (SettingsError, *UNREADABLE):
        return None


def raw_value(state: State, source: Source) -> Any:
    """Return the state or the attribute that a row follows."""
    if source.attribute:
        return state.attributes.get(source.attribute)
    return state.state


def parse_value(value: Any) -> float | datetime:
    """Return a state or an attribute as a number or a time, or raise UNREADABLE."""
    with suppress(TypeError, ValueError):
        number = float(value)
        if isfinite(number):
            return number
    time = dt_util.parse_datetime(str(value), raise_on_error=True)
    return dt_util.as_utc(time)


def source_range(
    hass: HomeAssistant, state: State | None, source: Source
) -> tuple[float, float]:
    """Return the values for an empty and for a full row.

    Each is the user's if there is one, or else the entity's own, or else the default.
    """
    if source.minimum is not None and source.maximum is not None:
        # Only someone who gives both ends can mean a row that fills as the value falls.
        check_range(*sorted((source.minimum, source.maximum)))
        return source.minimum, source.maximum

    minimum = source.minimum
    if minimum is None:
        minimum = _own_end(hass, state, source, MINIMUM_ATTRIBUTES, DEFAULT_MINIMUM)
    maximum = source.maximum
    if maximum is None:
        default = ATTRIBUTE_MAXIMUMS.get(source.attribute, DEFAULT_MAXIMUM)
        maximum = _own_end(hass, state, source, MAXIMUM_ATTRIBUTES, default)
    check_range(minimum, maximum)
    return minimum, maximum


def _own_end(
    hass: HomeAssistant,
    state: State | None,
    source: Source,
    names: tuple[str, ...],
    default: float,
) -> float:
    """Return one end of an entity's own range, which applies only to its state."""
    if state is None or source.attribute:
        return default
    for name in names:
        end = state.attributes.get(name)
        if isinstance(end, int | float):
            return in_row_unit(hass, state, source, end)
    return default


def _fill_from_state(
    hass: HomeAssistant, row: Lamp, source: Source, state: State
) -> Change:
    """Return the change that shows a state, or raise if it has no usable value."""
    now = hass.loop.time()
    if source.is_timer:
        return set_fill(row, _timer_level(state, now))
    raw = raw_value(state, source)
    if raw is None and state.state == STATE_OFF:
        # A light that is off has no brightness, and a media player no volume.
        return set_fill(row, still(0))
    value = parse_value(raw)
    if isinstance(value, datetime):
        # A change of an attribute moves only `last_updated`.
        set_at = state.last_updated if source.attribute else state.last_changed
        return _count_down(row, set_at, value, now)
    empty, full = source_range(hass, state, source)
    part = (in_row_unit(hass, state, source, value) - empty) / (full - empty)
    return set_fill(row, still(_clamped(part)))


def _count_down(row: Lamp, set_at: datetime, ends_at: datetime, now: float) -> Change:
    """Return the change that empties a row between two times of day.

    The lighting keeps time by the event loop's clock, on which it is `now`.
    """
    time_of_day = dt_util.utcnow()
    seconds_passed = max((time_of_day - set_at).total_seconds(), 0)
    seconds_left = (ends_at - time_of_day).total_seconds()
    began = now - seconds_passed
    ends = now + seconds_left
    return refill(row, lambda fill, now: fill.counting_down(began, ends, now))


def _timer_level(state: State, now: float) -> Glide:
    """Return the part of a timer that is left. It falls while the timer runs."""
    if state.state == STATE_IDLE:
        return still(0)
    # Core's constants for these attributes are not in one module in every release.
    duration = dt_util.parse_duration(state.attributes["duration"])
    is_paused = state.state == STATE_PAUSED
    if is_paused:
        left = dt_util.parse_duration(state.attributes["remaining"])
    else:
        finishes_at = state.attributes["finishes_at"]
        end = dt_util.parse_datetime(finishes_at, raise_on_error=True)
        left = end - dt_util.utcnow()
    if left is None or duration is None:
        raise ValueError(state)
    part = _clamped(left / duration)
    if is_paused or part == 0:
        return still(part)
    return Glide(start=part, end=0, began=now, seconds=left.total_seconds())


def _clamped(part: float) -> float:
    """Keep a part of a row between empty and full."""
    return min(max(part, 0), 1)
