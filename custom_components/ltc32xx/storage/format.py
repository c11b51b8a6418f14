"""The format of a chip's saved state, and how much of a damaged one is usable.

Times are seconds from the moment of saving, because the loop's clock starts anew.
"""

from collections.abc import Iterable, Mapping
from math import inf
from typing import Any

import voluptuous as vol

from ..driver.lighting.alert import Alert
from ..driver.lighting.effects import (
    EFFECTS,
    LONGEST_PERIOD,
    ROW_PERIOD,
    SHORTEST_PERIOD,
)
from ..driver.lighting.glide import Fill, Glide, still
from ..driver.lighting.lamp import FULL, Board, Lamp, Look
from ..driver.lighting.lighting import EMPTY, Lighting
from ..driver.lighting.stack import Stack
from ..driver.track import Drive

# The format's name for the lamps.
FIXTURES = "fixtures"
# The seconds by which a countdown's end may move without being saved.
ESTIMATE_JITTER = 60


def _between(lowest: float, highest: float) -> object:
    return vol.All(vol.Any(int, float), vol.Range(lowest, highest))


def _record(**fields: Any) -> vol.Schema:
    return vol.Schema(fields, required=True, extra=vol.REMOVE_EXTRA)


_MAPPING = vol.Schema(dict)
_TIME = _between(-inf, inf)
_PAST = _between(-inf, 0)
_SECONDS = _between(0, inf)
_PART = _between(0, 1)
_PERIOD = _between(SHORTEST_PERIOD, LONGEST_PERIOD)
_EFFECT = vol.In([None, *EFFECTS])
_ALERT = _record(
    id=str,
    priority=_between(0, 100),
    effect=_EFFECT,
    period=vol.Maybe(_PERIOD),
    cycles=vol.Maybe(_between(1, inf)),
    duration=vol.Maybe(_SECONDS),
    brightness=_between(0, FULL),
    color=[int],
    fill=_PART,
    epoch=_TIME,
    until=vol.Maybe(_TIME),
).extend(
    {
        vol.Optional("ignore_dimmer"): bool,
        vol.Optional("rule"): str,
        vol.Optional("is_dismissed"): bool,
        vol.Optional("since"): _TIME,
    }
)
_FIELDS = vol.Schema(
    {
        "on": bool,
        "brightness": vol.All(int, vol.Range(1, FULL)),
        "color": [int],
        "effect": _EFFECT,
        "fill": _PART,
        "source_fill": _PART,
        "countdown": _record(start=_PART, began=_PAST, seconds=_between(0.5, inf)),
        "period": _PERIOD,
        "brightness_fade": _record(
            start=_between(0, FULL), began=_PAST, seconds=_SECONDS
        ),
        "color_fade": _record(
            start=vol.All([_PART], vol.truth(any)), began=_PAST, seconds=_SECONDS
        ),
        "alerts": list,
    },
    extra=vol.REMOVE_EXTRA,
)


def differ(before: Lighting, after: Lighting) -> bool:
    """Return whether a change is a reason to save. A source's value is none."""

    def saved(stack: Stack) -> object:
        own = stack.own
        began = own.fill.countdown and own.fill.countdown.began
        fill = began if stack.lamp.has_source else own.fill.level
        return stack.look, own.brightness, own.shares, fill, stack.period, stack.alerts

    def stacks_differ(old: Stack, new: Stack) -> bool:
        was, now = old.own.fill.countdown, new.own.fill.countdown
        has_moved = was and now and abs(now.ends - was.ends) > ESTIMATE_JITTER
        return bool(has_moved) or saved(old) != saved(new)

    return (before.board, before.controls) != (after.board, after.controls) or any(
        stacks_differ(before.stacks[key], after.stacks[key])
        for key in after.touched_since(before)
    )


def serialize(lighting: Lighting, now: float, timestamp: float) -> dict[str, Any]:
    """Return the data to save."""
    return {
        "saved_at": timestamp,
        FIXTURES: {key: _fields(stack, now) for key, stack in lighting.stacks.items()},
        "controls": dict(lighting.controls),
    }


def _fill_field(row: Lamp) -> str:
    """Name a row's fill. A source's is shown until that source has loaded."""
    return "source_fill" if row.has_source else "fill"


def _fields(stack: Stack, now: float) -> dict[str, Any]:
    # A stop takes a short fade to its end, and the start must not go back on that.
    stack = stack.at(now).without_short_fades(now)
    own = stack.own
    fields: dict[str, Any] = stack.look._asdict() | {"color": list(stack.look.color)}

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
        if countdown := own.fill.countdown:
            fields["countdown"] = fade(countdown.start, countdown)
    if stack.alerts:
        fields["alerts"] = [_alert_fields(alert, now) for alert in stack.alerts]
    return fields


def _alert_fields(alert: Alert, now: float) -> dict[str, Any]:
    fields = alert._asdict()
    # Statuses are not saved.
    del fields["is_status"]
    fields["color"] = list(alert.color)
    fields["since"] = alert.since - now
    fields["epoch"] = alert.epoch - now
    fields["until"] = alert.until - now if alert.until < inf else None
    return fields


def carried_over(lighting: Lighting, board: Board, now: float) -> Lighting:
    """Return a lighting on a reload's new board: what is saved, and the statuses.

    The rules would put their statuses back, but the lights would be dark until then.
    """
    statuses = {key: stack.statuses for key, stack in lighting.stacks.items()}
    saved = serialize(lighting, now, timestamp=0)
    return Reader(board, now, timestamp=0).read(saved, statuses)


class Reader:
    """Makes a lighting of saved data, and lists the parts that it has left out."""

    def __init__(self, board: Board, now: float, timestamp: float) -> None:
        """Start with nothing read."""
        self._board = board
        self._now = self._saved_at = now
        self._timestamp = timestamp
        # What is damaged, or belongs to another wiring.
        self.unusable: list[str] = []
        # What each rule has saved, by its key. The rules read that themselves.
        self.rules: dict[str, Any] = {}

    def read(
        self, saved: object, statuses: Mapping[str, Iterable[Alert]] = EMPTY
    ) -> Lighting:
        """Read a file's data, and add any statuses, which are given by lamp key."""
        parts = self._check(_MAPPING, saved, "the whole file") or {}
        if then := self._check(vol.Maybe(_TIME), parts.get("saved_at"), "saved_at"):
            # A host without a battery may start with its clock set back.
            self._saved_at -= max(self._timestamp - then, 0)
        stacks = {}
        for key, fields in self._items(parts.get(FIXTURES, {}), FIXTURES):
            if lamp := self._board.lamps.get(key):
                kept = [self._fitted(lamp, each) for each in statuses.get(key, ())]
                stacks[key] = self._stack(lamp, fields).with_statuses(kept)
            else:
                self.unusable.append(key)
        controls, known = {}, {control.key: control for control in self._board.controls}
        for key, value in self._items(parts.get("controls", {}), "controls"):
            if key in known and known[key].accepts(value):
                controls[key] = value
            else:
                self.unusable.append(key)
        self.rules = dict(self._items(parts.get("rules", {}), "rules"))
        return Lighting.start(self._board, self._now, stacks, controls)

    def _check(self, schema: Any, saved: object, name: str) -> Any:
        """Return a valid part, or None."""
        try:
            return schema(saved)
        except vol.Invalid:
            self.unusable.append(name)
            return None

    def _items(self, saved: object, name: str) -> list[tuple[str, Any]]:
        return list((self._check(_MAPPING, saved, name) or {}).items())

    def _stack(self, lamp: Lamp, saved: object) -> Stack:
        usable: dict[str, Any] = {}
        for name, value in self._items(saved, lamp.key):
            usable |= self._check(_FIELDS, {name: value}, f"{lamp.key} {name}") or {}
        if lamp.drive is not Drive.LIGHT:
            return Stack.at_rest(lamp, Look(usable.get("on", False)), self._now)

        look = Look(**{name: usable[name] for name in Look._fields if name in usable})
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
        if lamp.has_source and (fade := usable.get("countdown")):
            countdown = self._glide(fade["start"], still(0), fade)
            stack = stack.with_own(fill=stack.own.fill._replace(countdown=countdown))
        name = f"{lamp.key} alert"
        alerts = [self._check(_ALERT, each, name) for each in usable.get("alerts", ())]
        return stack.with_alerts(self._alert(lamp, each) for each in alerts if each)

    def _fit(
        self, lamp: Lamp, color: Any, effect: str | None, fallback: str | None
    ) -> tuple[tuple[int, ...], str | None]:
        """Return a colour and an effect, less what the lamp no longer has."""
        color = tuple(color)
        if color and not lamp.shows(color):
            self.unusable.append(f"{lamp.key} color")
            color = ()
        if effect and effect not in lamp.effects:
            self.unusable.append(f"{lamp.key} effect")
            effect = fallback
        return color, effect

    def _glide(self, start: float, to: Glide, fade: dict[str, Any]) -> Glide:
        return Glide(start, to.end, self._saved_at + fade["began"], fade["seconds"])

    def _alert(self, lamp: Lamp, fields: dict[str, Any]) -> Alert:
        alert = self._fitted(lamp, Alert(**fields))
        until = inf if fields["until"] is None else self._saved_at + alert.until
        epoch = self._saved_at + alert.epoch
        since = self._saved_at + fields.get("since", alert.epoch)
        return alert._replace(since=since, epoch=epoch, until=until)

    def _fitted(self, lamp: Lamp, alert: Alert) -> Alert:
        """Return an alert or status without a colour or effect that the lamp lacks."""
        color, effect = self._fit(lamp, alert.color, alert.effect, Alert().effect)
        return alert._replace(color=color, effect=effect)
