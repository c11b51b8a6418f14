"""Reads the fields of an alert.

An action's schema cannot translate its errors, so the values are checked here instead.
"""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

import voluptuous as vol

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_BRIGHTNESS_PCT,
    ATTR_COLOR_NAME,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_HS_COLOR,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_XY_COLOR,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.util import color as color_util

from ..driver.errors import RequestError
from ..driver.lighting.alert import Alert
from ..driver.lighting.effects import EFFECTS, LONGEST_PERIOD, SHORTEST_PERIOD
from ..driver.lighting.lamp import FULL, Kind, Lamp
from ..driver.lighting.stack import Stack
from ..effect_names import parse_effect
from ..translated_errors import quoted

ATTR_ALERT_ID = "alert_id"
ATTR_CYCLES = "cycles"
ATTR_DURATION = "duration"
ATTR_FILL = "fill"
ATTR_IGNORE_DIMMER = "ignore_dimmer"
ATTR_PERIOD = "period"
ATTR_PRIORITY = "priority"

DEFAULT = Alert()
LONGEST_ID = 64
LONGEST_DURATION = 30 * 86400

# One colour, converted for each kind of lamp that can show it.
type Colors = Mapping[Kind, tuple[int, ...]]


def _alert_id(typed: object) -> str:
    # YAML reads an unquoted id such as 42 as a number.
    if isinstance(typed, int) and abs(typed) >= 10**LONGEST_ID:
        # Python refuses to print an integer with thousands of digits.
        typed = Decimal(typed)
    is_text = isinstance(typed, str | int | float | Decimal)
    text = str(typed).strip() if is_text else ""
    if any("\ud800" <= character <= "\udfff" for character in text):
        # Half of a surrogate pair is not UTF-8. It would make every save fail.
        raise RequestError("broken_text")
    if not 0 < len(text) <= LONGEST_ID:
        raise RequestError("alert_id", longest=LONGEST_ID, length=len(text))
    return text


# Python would take true for the number 1.
_not_boolean = vol.truth(lambda typed: not isinstance(typed, bool))


def _effect_text(typed: object) -> str:
    """Return text for `parse_effect`. YAML reads an unquoted off as False."""
    return typed if isinstance(typed, str) else quoted(typed)


def _number(lowest: float, highest: float, *then: Any) -> Any:
    """Return the validator of a number in a range, which `then` may process further."""
    return vol.All(_not_boolean, vol.Coerce(float), vol.Range(lowest, highest), *then)


def _list_of(*checks: Any) -> Any:
    """Return the validator of a list that has one item for each check."""
    return vol.All(vol.Any(list, tuple), vol.Coerce(tuple), vol.ExactSequence(checks))


def _colors(rgb: tuple[int, int, int], xy: tuple[float, float] | None = None) -> Colors:
    """Convert a colour as `light.turn_on` does.

    Without `xy`, a tunable white light gets no colour, and keeps its own temperature.
    """
    colors = {Kind.RGB: tuple(rgb), Kind.RGBW: color_util.color_rgb_to_rgbw(*rgb)}
    if xy:
        colors[Kind.TUNABLE_WHITE] = (color_util.color_xy_to_temperature(*xy),)
    return colors


def _from_name(name: object) -> Colors:
    cleaned = str(name).strip().replace("_", "")
    return _colors(color_util.color_name_to_rgb(cleaned))


def _from_hs(hs: tuple[float, float]) -> Colors:
    return _colors(color_util.color_hs_to_RGB(*hs), color_util.color_hs_to_xy(*hs))


def _from_xy(xy: tuple[float, float]) -> Colors:
    return _colors(color_util.color_xy_to_RGB(*xy), xy)


def _from_rgbw(rgbw: tuple[int, int, int, int]) -> Colors:
    rgb = color_util.color_rgbw_to_rgb(*rgbw)
    colors = _colors(rgb, color_util.color_RGB_to_xy(*rgb))
    return {**colors, Kind.RGBW: tuple(rgbw)}


def _from_kelvin(kelvin: float) -> Colors:
    colors = _from_hs(color_util.color_temperature_to_hs(kelvin))
    return {**colors, Kind.TUNABLE_WHITE: (int(kelvin),)}


# If a range changes here, change its `invalid_<field>` error in the translations too.
COLOR_FIELDS: dict[str, Callable[[Any], Colors]] = {
    ATTR_COLOR_NAME: _from_name,
    ATTR_COLOR_TEMP_KELVIN: _number(1000, 40000, _from_kelvin),
    ATTR_HS_COLOR: vol.All(_list_of(_number(0, 360), _number(0, 100)), _from_hs),
    ATTR_RGB_COLOR: vol.All(_list_of(*[cv.byte] * 3), _colors),
    ATTR_RGBW_COLOR: vol.All(_list_of(*[cv.byte] * 4), _from_rgbw),
    ATTR_XY_COLOR: vol.All(_list_of(_number(0, 1), _number(0, 1)), _from_xy),
}
FIELDS: dict[str, Callable[[Any], Any]] = {
    ATTR_ALERT_ID: _alert_id,
    ATTR_BRIGHTNESS: _number(0, FULL, vol.Coerce(int)),
    ATTR_BRIGHTNESS_PCT: _number(0, 100),
    ATTR_CYCLES: _number(1, 10000, vol.truth(float.is_integer), vol.Coerce(int)),
    ATTR_DURATION: vol.All(
        _not_boolean,
        lambda typed: cv.time_period(typed).total_seconds(),
        vol.Range(0, LONGEST_DURATION, min_included=False),
    ),
    ATTR_EFFECT: _effect_text,
    ATTR_FILL: _number(0, 100),
    ATTR_IGNORE_DIMMER: cv.boolean,
    ATTR_PERIOD: _number(SHORTEST_PERIOD, LONGEST_PERIOD),
    ATTR_PRIORITY: _number(0, 100),
    **COLOR_FIELDS,
}
# An alert takes one field at most from each set. The key is that of the error.
EITHER = {
    "two_brightnesses": {ATTR_BRIGHTNESS, ATTR_BRIGHTNESS_PCT},
    "two_colors": set(COLOR_FIELDS),
    "two_ends": {ATTR_CYCLES, ATTR_DURATION},
}


class WantedAlert(NamedTuple):
    """An alert as it was asked for, before it is fitted to each of its lights."""

    alert: Alert
    colors: Colors

    def fit(self, stack: Stack) -> Alert:
        """Return the alert with an effect, fill and colour that one light can show."""
        alert = self.alert
        lamp = stack.lamp
        if alert.effect and alert.effect not in lamp.effects:
            alert = alert._replace(effect=DEFAULT.effect)
        # A row has a period of its own for its moving effects.
        effect = lamp.effect(alert.effect, stack.period)
        if effect and alert.period is None:
            alert = alert._replace(period=effect.period)
        if not lamp.is_row:
            alert = alert._replace(fill=1)
        color = self._color_for(lamp)
        if color and not any(color):
            # Black keeps the light dark.
            return alert._replace(brightness=0)
        return alert._replace(color=color)

    def _color_for(self, lamp: Lamp) -> tuple[int, ...]:
        """Return the alert's colour on a lamp, or nothing for the lamp's own."""
        color = self.colors.get(lamp.kind, ())
        if color and lamp.kind is Kind.TUNABLE_WHITE:
            warm, cold = lamp.kelvin
            return (min(max(color[0], warm), cold),)
        return color


def parse_field(field: str, typed: object) -> Any:
    """Return a field's value, or raise an error that names the field."""
    try:
        return FIELDS[field](typed)
    except vol.Invalid, ArithmeticError, TypeError, ValueError:
        raise RequestError(f"invalid_{field}", value=quoted(typed)) from None


def parse_alert(
    hass: HomeAssistant, data: Mapping[str, Any], lamps: Iterable[Lamp] = ()
) -> WantedAlert:
    """Return the alert that some fields ask for, or raise a RequestError.

    If lamps are given, at least one of them must have the alert's effect.
    """
    given = _parse_fields(data)
    typed_effect = str(given.get(ATTR_EFFECT, DEFAULT.effect))
    effect = parse_effect(hass, typed_effect, _effects_of(lamps))
    if effect is None and ATTR_CYCLES in given:
        raise RequestError("alert_steady_cycles")
    percent = given.get(ATTR_BRIGHTNESS_PCT, 100)
    alert = Alert(
        id=given.get(ATTR_ALERT_ID, DEFAULT.id),
        priority=given.get(ATTR_PRIORITY, DEFAULT.priority),
        effect=effect,
        period=given.get(ATTR_PERIOD),
        cycles=given.get(ATTR_CYCLES),
        duration=given.get(ATTR_DURATION),
        brightness=given.get(ATTR_BRIGHTNESS, percent * FULL / 100),
        fill=given.get(ATTR_FILL, 100) / 100,
        ignore_dimmer=given.get(ATTR_IGNORE_DIMMER, False),
    )
    colors = [given[field] for field in COLOR_FIELDS if field in given]
    return WantedAlert(alert, colors[0] if colors else {})


def _parse_fields(data: Mapping[str, Any]) -> dict[str, Any]:
    """Return the values of the alert's fields that are given and not empty."""
    given = {}
    for field, typed in data.items():
        if field in FIELDS and _is_given(field, typed):
            given[field] = parse_field(field, typed)
    for error, fields in EITHER.items():
        if len(fields & given.keys()) > 1:
            raise RequestError(error)
    return given


def _is_given(field: str, typed: object) -> bool:
    """Return False for None and for blank text, which a template gives for no value."""
    # A blank id is refused instead, or the alert would replace the one without an id.
    if isinstance(typed, str) and field != ATTR_ALERT_ID:
        return bool(typed.strip())
    return typed is not None


def _effects_of(lamps: Iterable[Lamp]) -> list[str]:
    """Return the effects that any of some lamps has. Without lamps, return them all."""
    offered = {name for lamp in lamps for name in lamp.effects}
    return [name for name in EFFECTS if name in offered or not offered]
