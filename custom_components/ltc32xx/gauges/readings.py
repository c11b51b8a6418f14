"""What the state of a row's source says: a number in a range, or a time."""

from collections.abc import Callable
from datetime import datetime
from math import isfinite
from typing import Any

from homeassistant.components.sensor.const import UNIT_CONVERTERS
from homeassistant.const import ATTR_DEVICE_CLASS, ATTR_UNIT_OF_MEASUREMENT
from homeassistant.core import State
from homeassistant.util import dt as dt_util

from ..driver.lighting.glide import Glide, still
from ..wiring.board import Source, check_range

# What reading a value that is of no use can raise.
UNREADABLE = (ArithmeticError, KeyError, TypeError, ValueError)
# The attributes whose fixed range does not end at 100.
FULL_SCALES: dict[str | None, float] = {"brightness": 255, "volume_level": 1}


def parse_value(value: Any) -> float | datetime:
    """Return a state or an attribute as a number or a time, or raise."""
    try:
        if isfinite(number := float(value)):
            return number
    except TypeError, ValueError:
        return dt_util.as_utc(dt_util.parse_datetime(str(value), raise_on_error=True))
    raise ValueError(value)


def unit_of(state: State | None, source: Source) -> str | None:
    """Return the unit that a source has now. The weather has one for each attribute."""
    key = f"{source.attribute}_unit" if source.attribute else ATTR_UNIT_OF_MEASUREMENT
    return state.attributes.get(key) if state else None


def converter(
    state: State, old: str | None, new: str | None
) -> Callable[[float], float]:
    """Return what takes a number to a new unit, or leaves it if nothing can."""
    # The device class goes first: 10 °C are 50 °F, but as a difference they are 18.
    own = UNIT_CONVERTERS.get(state.attributes.get(ATTR_DEVICE_CLASS))
    for kind in (own, *UNIT_CONVERTERS.values()) if old and new else (own,):
        if kind and {old, new} <= kind.VALID_UNITS:
            return kind.converter_factory(old, new)
    return float


def in_row_unit(state: State, source: Source, value: float) -> float:
    """Return a number of the source's in the unit of the row's minimum and maximum."""
    unit = unit_of(state, source)
    return converter(state, unit, source.unit or unit)(value)


def source_range(state: State | None, source: Source) -> tuple[float, float]:
    """Return each end as the user gave it, or else the source's own, or 0 or 100."""
    if source.minimum is not None and source.maximum is not None:
        return source.minimum, source.maximum

    def end(given: float | None, keys: tuple[str, str], default: float) -> float:
        if given is None and state and not source.attribute:
            for own in map(state.attributes.get, keys):
                if isinstance(own, int | float):
                    return in_row_unit(state, source, own)
        return default if given is None else given

    full = FULL_SCALES.get(source.attribute, 100)
    lowest = end(source.minimum, ("min", "minimum"), 0)
    highest = end(source.maximum, ("max", "maximum"), full)
    check_range(lowest, highest)
    return lowest, highest


def timer_level(state: State, now: float) -> Glide:
    """Return the part of a timer that is left. One that has ended has none."""
    # Core's constants for these names are not in the same module in every release.
    if state.state == "idle":
        return still(0)
    if state.state == "paused":
        left = dt_util.parse_duration(state.attributes["remaining"])
    else:
        finishes_at = state.attributes["finishes_at"]
        left = (
            dt_util.parse_datetime(finishes_at, raise_on_error=True) - dt_util.utcnow()
        )
    whole = dt_util.parse_duration(state.attributes["duration"])
    if left is None or whole is None:
        raise ValueError(state)
    part = min(max(left / whole, 0), 1)
    if state.state == "paused" or not part:
        return still(part)
    return Glide(part, 0, now, left.total_seconds())
