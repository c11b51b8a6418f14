"""The format of a chip's saved state, and how much of a damaged one is usable.

Times are seconds from the moment of saving, because the loop's clock starts anew.
"""

from collections.abc import Callable
from math import inf, isfinite
from typing import Any

from ..driver.lighting.alert import MOST_ALERTS, Alert, Layer
from ..driver.lighting.animation import Drive
from ..driver.lighting.effects import (
    EFFECTS,
    LONGEST_PERIOD,
    ROW_PERIOD,
    SHORTEST_PERIOD,
)
from ..driver.lighting.glide import Fill, Glide, still
from ..driver.lighting.lamp import FULL, Board, Lamp, Look
from ..driver.lighting.lighting import Lighting
from ..driver.lighting.stack import Stack

type Check = Callable[[Any], bool]


def _between(lowest: float, highest: float) -> Check:
    return lambda v: type(v) in (int, float) and isfinite(v) and lowest <= v <= highest


def _optional(check: Check) -> Check:
    return lambda v: v is None or check(v)


def _list_of(check: Check) -> Check:
    return lambda v: isinstance(v, list) and all(map(check, v))


def _record(**checks: Check) -> Check:
    return lambda v: (
        isinstance(v, dict)
        and all(name in v and check(v[name]) for name, check in checks.items())
    )


_TIME = _between(-inf, inf)
_SECONDS = _between(0, inf)
_PERIOD = _between(SHORTEST_PERIOD, LONGEST_PERIOD)
_COLOR = _list_of(lambda v: type(v) is int)
_EFFECT = _optional(lambda v: isinstance(v, str) and v in EFFECTS)
_ALERT = _record(
    id=lambda v: isinstance(v, str),
    priority=_between(0, 100),
    effect=_EFFECT,
    period=_optional(_PERIOD),
    cycles=_optional(_between(1, inf)),
    duration=_optional(_SECONDS),
    brightness=_between(0, FULL),
    color=_COLOR,
    fill=_between(0, 1),
    epoch=_TIME,
    until=_optional(_TIME),
)
_FIELDS: dict[str, Check] = {
    "on": lambda v: isinstance(v, bool),
    "brightness": lambda v: type(v) is int and 1 <= v <= FULL,
    "color": _COLOR,
    "effect": _EFFECT,
    "fill": _between(0, 1),
    "source_fill": _between(0, 1),
    "period": _PERIOD,
    "brightness_fade": _record(start=_between(0, FULL), began=_TIME, seconds=_SECONDS),
    "color_fade": _record(
        start=lambda v: _list_of(_between(0, 1))(v) and any(v),
        began=_TIME,
        seconds=_SECONDS,
    ),
    "alerts": lambda v: isinstance(v, list),
}


def saved_part(stack: Stack) -> object:
    """Return the parts of a stack whose change is a reason to save."""
    own = stack.own
    fill = None if stack.lamp.has_source else own.fill.level
    return stack.look, own.brightness, own.shares, fill, stack.period, stack.alerts


def serialize(lighting: Lighting, now: float, timestamp: float) -> dict[str, Any]:
    """Return the data to save."""
    return {
        "saved_at": timestamp,
        "fixtures": {
            key: _fields(stack, now) for key, stack in lighting.stacks.items()
        },
        "controls": dict(lighting.controls),
    }


def _fill_field(row: Lamp) -> str:
    """Name a row's fill. A source's is shown until that source has loaded."""
    return "source_fill" if row.has_source else "fill"


def _fields(stack: Stack, now: float) -> dict[str, Any]:
    # A stop takes a short fade to its end, and the start must not go back on that.
    stack = stack.at(now).without_short_fades(now)
    own, fields = stack.own, stack.look._asdict()

    def fade(start: object, glide: Glide) -> dict[str, Any]:
        return {"start": start, "began": glide.began - now, "seconds": glide.seconds}

    if own.brightness.seconds:
        fields["brightness_fade"] = fade(own.brightness.start, own.brightness)
    if own.shares and own.shares[0].seconds:
        fields["color_fade"] = fade([s.start for s in own.shares], own.shares[0])
    if stack.lamp.is_row:
        fields["period"] = stack.period
        if own.fill.level:
            fields[_fill_field(stack.lamp)] = own.fill.level.at(now)
    if stack.alerts:
        fields["alerts"] = [
            layer.alert._asdict()
            | {
                "epoch": layer.epoch - now,
                "until": layer.until - now if layer.until < inf else None,
            }
            for layer in stack.alerts
        ]
    return fields


class Reader:
    """Sorts saved data into what is usable and what is not."""

    def __init__(self, board: Board, now: float, timestamp: float) -> None:
        """Start with nothing read."""
        self._board = board
        self._now = self._saved_at = now
        self._timestamp = timestamp
        self.stacks: dict[str, Stack] = {}
        self.controls: dict[str, Any] = {}
        self.damaged: list[str] = []
        # What is sound, but belongs to another wiring.
        self.unfitting: list[str] = []

    def read(self, saved: object) -> None:
        """Read a file's data."""
        parts = self._mapping(saved, "the whole file")
        if _TIME(timestamp := parts.get("saved_at")):
            # A host without a battery may start with its clock set back.
            self._saved_at -= max(self._timestamp - parts["saved_at"], 0)
        elif timestamp is not None:
            self.damaged.append("saved_at")
        for key, fields in self._mapping(parts.get("fixtures", {}), "fixtures").items():
            if lamp := self._board.lamps.get(key):
                self.stacks[key] = self._stack(lamp, self._mapping(fields, key))
            else:
                self.unfitting.append(key)

        controls = {control.key: control for control in self._board.controls}
        for key, value in self._mapping(parts.get("controls", {}), "controls").items():
            if key in controls and controls[key].accepts(value):
                self.controls[key] = value
            else:
                (self.damaged if key in controls else self.unfitting).append(key)

    def _mapping(self, saved: object, name: str) -> dict[str, Any]:
        if isinstance(saved, dict):
            return saved
        self.damaged.append(name)
        return {}

    def _stack(self, lamp: Lamp, saved: dict[str, Any]) -> Stack:
        usable = {}
        for name in _FIELDS.keys() & saved.keys():
            if _FIELDS[name](saved[name]):
                usable[name] = saved[name]
            else:
                self.damaged.append(f"{lamp.key} {name}")
        if lamp.drive is not Drive.LIGHT:
            return Stack.at_rest(lamp, Look(usable.get("on", False)), self._now)

        look = lamp.initial_look._replace(
            **{name: usable[name] for name in Look._fields if name in usable}
        )
        color, effect = self._fit(lamp, look.color, look.effect, None)
        look = look._replace(
            color=color or lamp.initial_look.color, effect=effect if look.on else None
        )
        stack = Stack.at_rest(lamp, look, self._now, usable.get("period", ROW_PERIOD))
        own = stack.own
        if fade := usable.get("brightness_fade"):
            glide = self._glide(fade["start"], own.brightness, fade)
            stack = stack.with_own(brightness=glide)
        if (fade := usable.get("color_fade")) and len(fade["start"]) == len(own.shares):
            pairs = zip(fade["start"], own.shares, strict=True)
            stack = stack.with_own(shares=tuple(self._glide(*p, fade) for p in pairs))
        if lamp.is_row and (fill := usable.get(_fill_field(lamp))) is not None:
            stack = stack.with_own(fill=Fill(still(fill)))
        return stack._replace(alerts=self._alerts(lamp, usable.get("alerts", [])))

    def _fit(
        self, lamp: Lamp, color: Any, effect: str | None, fallback: str | None
    ) -> tuple[tuple[int, ...], str | None]:
        """Return a colour and an effect, less what the lamp no longer has."""
        color = tuple(color)
        if color and not lamp.shows(color):
            self.unfitting.append(f"{lamp.key} color")
            color = ()
        if effect and effect not in lamp.effects:
            self.unfitting.append(f"{lamp.key} effect")
            effect = fallback
        return color, effect

    def _glide(self, start: float, to: Glide, fade: dict[str, Any]) -> Glide:
        began = min(self._saved_at + fade["began"], self._now)
        return Glide(start, to.end, began, fade["seconds"])

    def _alerts(self, lamp: Lamp, saved: list[Any]) -> tuple[Layer, ...]:
        layers = []
        for fields in saved[-MOST_ALERTS:]:
            if not _ALERT(fields):
                self.damaged.append(f"{lamp.key} alert")
                continue
            alert = Alert(*(fields[name] for name in Alert._fields))
            color, effect = self._fit(lamp, alert.color, alert.effect, Alert().effect)
            alert = alert._replace(color=color, effect=effect)
            until = inf if fields["until"] is None else self._saved_at + fields["until"]
            epoch = self._saved_at + fields["epoch"]
            layers.append(Layer(alert, alert.pattern, epoch, until))
        return tuple(layers)
