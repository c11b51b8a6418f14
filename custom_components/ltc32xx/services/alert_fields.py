"""Reads the fields of the alert actions.

A schema's errors are not translated, so the values are checked here instead.
"""

from collections.abc import Mapping
from contextlib import suppress
from math import nan
from typing import Any

import voluptuous as vol

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_PCT,
    ATTR_COLOR_NAME,
    ATTR_EFFECT,
    ATTR_RGB_COLOR,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.util import color as color_util

from ..driver.errors import RequestError
from ..driver.lighting.alert import Alert
from ..driver.lighting.effects import LONGEST_PERIOD, SHORTEST_PERIOD
from ..driver.lighting.lamp import FULL, Kind
from ..driver.lighting.stack import Stack
from ..effect_names import parse_effect

ATTR_ALERT_ID = "alert_id"
ATTR_CYCLES = "cycles"
ATTR_DURATION = "duration"
ATTR_FILL = "fill"
ATTR_PERIOD = "period"
ATTR_PRIORITY = "priority"

LONGEST_ID = 64
LONGEST_DAYS = 30
RANGES = {
    ATTR_PRIORITY: (0, 100),
    ATTR_PERIOD: (SHORTEST_PERIOD, LONGEST_PERIOD),
    ATTR_CYCLES: (1, 10000),
    ATTR_BRIGHTNESS_PCT: (0, 100),
    ATTR_FILL: (0, 100),
}
FIELDS = [
    ATTR_ALERT_ID,
    ATTR_EFFECT,
    ATTR_DURATION,
    ATTR_RGB_COLOR,
    ATTR_COLOR_NAME,
    *RANGES,
]


def parse_id(typed: object) -> str:
    """Return an alert's id. YAML may have made a number of it."""
    text = str(typed).strip() if isinstance(typed, str | int | float) else ""
    if not 0 < len(text) <= LONGEST_ID:
        raise RequestError("alert_id", longest=LONGEST_ID, length=len(text))
    if any("\ud800" <= character <= "\udfff" for character in text):
        # Half of a surrogate pair is no UTF-8, so the whole file could not be saved.
        raise RequestError("broken_text")
    return text


def parse_alert(
    hass: HomeAssistant, data: Mapping[str, Any], offered: list[str]
) -> Alert:
    """Return the alert that a call asks for, with its colour as RGB."""
    # A template that has nothing to say gives None.
    data = {field: value for field, value in data.items() if value is not None}
    for one, other in ((ATTR_CYCLES, ATTR_DURATION), (ATTR_RGB_COLOR, ATTR_COLOR_NAME)):
        if one in data and other in data:
            raise RequestError("alert_either", one=one, other=other)
    numbers = {field: _number(field, data[field]) for field in RANGES if field in data}
    default = Alert()
    effect = parse_effect(hass, str(data.get(ATTR_EFFECT, default.effect)), offered)
    if cycles := numbers.get(ATTR_CYCLES):
        if not cycles.is_integer():
            raise RequestError("invalid_value", value=cycles)
        if effect is None:
            raise RequestError("alert_steady_cycles")
    return Alert(
        parse_id(data.get(ATTR_ALERT_ID, default.id)),
        numbers.get(ATTR_PRIORITY, default.priority),
        effect,
        numbers.get(ATTR_PERIOD),
        int(cycles) if cycles else None,
        _duration(data[ATTR_DURATION]) if ATTR_DURATION in data else None,
        numbers.get(ATTR_BRIGHTNESS_PCT, 100) * FULL / 100,
        _color(data),
        numbers.get(ATTR_FILL, 100) / 100,
    )


def fit_alert(alert: Alert, stack: Stack) -> Alert:
    """Return as much of an alert as one light can show."""
    lamp, color = stack.lamp, alert.color
    if alert.effect and alert.effect not in lamp.effects:
        alert = alert._replace(effect=Alert().effect)
    if alert.period is None and (usual := lamp.effect(alert.effect, stack.period)):
        alert = alert._replace(period=usual.period)
    if not lamp.is_row:
        alert = alert._replace(fill=1)
    if not color or lamp.kind not in (Kind.RGB, Kind.RGBW):
        return alert._replace(color=())
    if not any(color):
        return alert._replace(color=(), brightness=0)
    if lamp.kind is Kind.RGBW:
        return alert._replace(color=color_util.color_rgb_to_rgbw(*color))
    return alert


def _number(field: str, typed: Any) -> float:
    value = nan
    with suppress(TypeError, ValueError, OverflowError):
        value = nan if isinstance(typed, bool) else float(typed)
    lowest, highest = RANGES[field]
    if not lowest <= value <= highest:
        raise RequestError(
            "alert_range", field=field, value=str(typed), lowest=lowest, highest=highest
        )
    return value


def _duration(typed: Any) -> float:
    seconds = nan
    with suppress(vol.Invalid, ValueError, OverflowError):
        if not isinstance(typed, bool):
            seconds = cv.time_period(typed).total_seconds()
    if not 0 < seconds <= LONGEST_DAYS * 86400:
        raise RequestError("alert_duration", value=str(typed), days=LONGEST_DAYS)
    return seconds


def _color(data: Mapping[str, Any]) -> tuple[int, ...]:
    if ATTR_COLOR_NAME in data:
        name = str(data[ATTR_COLOR_NAME])
        try:
            return tuple(color_util.color_name_to_rgb(name.strip().replace("_", "")))
        except ValueError:
            raise RequestError("unknown_color", color=name) from None
    typed = data.get(ATTR_RGB_COLOR)
    if typed is None:
        return ()
    with suppress(vol.Invalid, OverflowError):
        if isinstance(typed, list | tuple) and len(typed) == 3:
            return tuple(map(cv.byte, typed))
    raise RequestError("alert_rgb", value=str(typed))
