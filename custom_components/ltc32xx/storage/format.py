"""Turns a lighting into data to save, and reads back as much of it as is usable.

Times are seconds from the moment of saving, because the loop's clock starts anew.
"""

from collections.abc import Iterable, Mapping
from math import inf
from typing import Any

import voluptuous as vol

from ..driver.lighting.alert import Alert
from ..driver.lighting.effects import ROW_PERIOD
from ..driver.lighting.glide import Fill, Glide, still
from ..driver.lighting.lamp import Board, Lamp, Look
from ..driver.lighting.lighting import EMPTY, Lighting
from ..driver.lighting.stack import Stack
from ..driver.track import Drive
from . import schema

# The format's name for the lamps.
FIXTURES = "fixtures"
# A countdown's end must move by more than these seconds to be worth a save. Some
# sources work their end time out afresh at every update, and it is never quite alike.
ESTIMATE_JITTER = 60


def differ(before: Lighting, after: Lighting) -> bool:
    """Return whether the change from one lighting to another is a reason to save."""
    if before.board is not after.board or before.controls != after.controls:
        return True
    for key in after.touched_since(before):
        old = before.stacks[key]
        new = after.stacks[key]
        if _worth_saving(old) != _worth_saving(new) or _has_end_moved(old, new):
            return True
    return False


def _worth_saving(stack: Stack) -> object:
    """Return the parts of a stack whose change is a reason to save."""
    own = stack.own
    fill: object = own.fill.level
    if stack.lamp.has_source:
        # A source's value changes often, and the source gives it again after a start.
        # It does not say again when its countdown began.
        countdown = own.fill.countdown
        fill = countdown.began if countdown else None
    return stack.look, own.brightness, own.shares, fill, stack.period, stack.alerts


def _has_end_moved(old: Stack, new: Stack) -> bool:
    """Return whether a row's countdown has a clearly different end time."""
    before = old.own.fill.countdown
    after = new.own.fill.countdown
    if before is None or after is None:
        return False
    return abs(after.ends - before.ends) > ESTIMATE_JITTER


def serialize(lighting: Lighting, now: float, timestamp: float) -> dict[str, Any]:
    """Return the data to save. `now` is the loop's time, and `timestamp` the wall's."""
    lamps = {key: _lamp_fields(stack, now) for key, stack in lighting.stacks.items()}
    return {"saved_at": timestamp, FIXTURES: lamps, "controls": dict(lighting.controls)}


def _fill_field(row: Lamp) -> str:
    """Return the name under which a row's fill is saved.

    A source's last value is shown after a start, until the source has loaded. It has a
    name of its own, so that it is dropped if the row stops following a source.
    """
    return "source_fill" if row.has_source else "fill"


def _switch_wiring(switch: Lamp) -> str:
    """Name a switch's output and drive, as in "led7 current_limited"."""
    return f"{switch.channels[0].output.key} {switch.drive}"


def _is_switch_on(switch: Lamp, fields: Mapping[str, Any]) -> bool:
    """Return whether a switch was saved as on, with its present output and drive.

    Otherwise an edit could drive another pin, or drop the current limit, unasked.
    """
    if "wiring" in fields:
        is_wired_alike = fields["wiring"] == _switch_wiring(switch)
    else:
        # Files up to version 1.3 do not say how a switch was wired.
        is_wired_alike = not switch.was_rewired
    return is_wired_alike and bool(fields.get("on"))


def _lamp_fields(stack: Stack, now: float) -> dict[str, Any]:
    # At a stop, a short fade jumps to its end. It is saved as ended, or the light
    # would jump back at the next start.
    stack = stack.without_short_fades(now)
    own = stack.own
    fields = stack.look._asdict()
    fields["color"] = list(stack.look.color)
    if own.brightness.seconds:
        fields["brightness_fade"] = _glide_fields(own.brightness, now)
    if own.shares and own.shares[0].seconds:
        # All shares glide at the same times, and differ only in their values.
        starts = [share.start for share in own.shares]
        fields["color_fade"] = _glide_fields(own.shares[0], now) | {"start": starts}
    if stack.lamp.drive is not Drive.LIGHT:
        fields["wiring"] = _switch_wiring(stack.lamp)
    if stack.lamp.is_row:
        fields["period"] = stack.period
        if own.fill.level:
            fields[_fill_field(stack.lamp)] = own.fill.level.at(now)
        if own.fill.countdown:
            fields["countdown"] = _glide_fields(own.fill.countdown, now)
    if stack.alerts:
        # Also one that has run out but is still here: its end is yet to be announced.
        fields["alerts"] = [_alert_fields(alert, now) for alert in stack.alerts]
    return fields


def _glide_fields(glide: Glide, now: float) -> dict[str, Any]:
    """Leave out the glide's end, which follows from the lamp's other fields."""
    return {"start": glide.start, "began": glide.began - now, "seconds": glide.seconds}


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
        """Prepare to read at the loop's time `now`, and the wall's `timestamp`."""
        self._board = board
        self._now = now
        self._timestamp = timestamp
        # The moment of saving, on the clock of this loop.
        self._saved_at = now
        # The names of the parts that are damaged, or belong to another wiring.
        self.unusable: list[str] = []
        # What each rule has saved, by its key. The rules read that themselves.
        self.rules: dict[str, Any] = {}
        # Each lamp's alerts as they were saved, with those that have run out since.
        self.saved_alerts: dict[str, tuple[Alert, ...]] = {}

    def read(
        self, saved: object, statuses: Mapping[str, Iterable[Alert]] = EMPTY
    ) -> Lighting:
        """Read a file's data, and add any statuses, which are given by lamp key."""
        parts = self._mapping(saved, "the whole file")
        saved_at = self._valid(schema.SAVED_AT, parts.get("saved_at"), "saved_at")
        if saved_at:
            # A host without a battery may start with its clock set back.
            elapsed = max(self._timestamp - saved_at, 0)
            self._saved_at -= elapsed
        stacks = self._stacks(parts.get(FIXTURES, {}), statuses)
        self.saved_alerts = {key: stack.alerts for key, stack in stacks.items()}
        controls = self._controls(parts.get("controls", {}))
        self.rules = self._mapping(parts.get("rules", {}), "rules")
        return Lighting.start(self._board, self._now, stacks, controls)

    def _valid(self, validate: Any, saved: object, name: str) -> Any:
        """Return a part if it is valid. Otherwise note its name, and return None."""
        try:
            return validate(saved)
        except vol.Invalid:
            self.unusable.append(name)
            return None

    def _mapping(self, saved: object, name: str) -> dict[str, Any]:
        """Return a part that should be a mapping, or an empty one if it is not."""
        return dict(self._valid(schema.MAPPING, saved, name) or {})

    def _controls(self, saved: object) -> dict[str, Any]:
        known = {control.key: control for control in self._board.controls}
        controls = {}
        for key, value in self._mapping(saved, "controls").items():
            if key in known and known[key].accepts(value):
                controls[key] = value
            else:
                self.unusable.append(key)
        return controls

    def _stacks(
        self, saved: object, statuses: Mapping[str, Iterable[Alert]]
    ) -> dict[str, Stack]:
        lamps = self._mapping(saved, FIXTURES)
        stacks = {}
        for key, fields in lamps.items():
            if lamp := self._board.lamps.get(key):
                carried = statuses.get(key, ())
                fitted = [self._fitted(lamp, status) for status in carried]
                stacks[key] = self._stack(lamp, fields).with_statuses(fitted)
            else:
                self.unusable.append(key)
        # A new row with a source starts on. With a missing or unusable file, nothing
        # says which rows are new, and everything starts off.
        if lamps:
            for lamp in self._board.lights:
                if lamp.has_source and lamp.key not in stacks:
                    stacks[lamp.key] = self._stack(lamp, {"on": True})
        return stacks

    def _stack(self, lamp: Lamp, saved: object) -> Stack:
        fields: dict[str, Any] = {}
        for name, value in self._mapping(saved, lamp.key).items():
            valid = self._valid(schema.LAMP, {name: value}, f"{lamp.key} {name}")
            fields |= valid or {}
        if lamp.drive is not Drive.LIGHT:
            return Stack.at_rest(lamp, Look(on=_is_switch_on(lamp, fields)), self._now)
        if lamp.has_source and "fill" in fields:
            # Only a row without a source saves "fill", so this one has just been given
            # its source. It starts on, as a new one does.
            fields["on"] = True

        period = fields.get("period", ROW_PERIOD)
        stack = Stack.at_rest(lamp, self._look(lamp, fields), self._now, period)
        stack = self._with_fades(stack, fields)
        stack = self._with_fill(stack, fields)
        return stack.with_alerts(self._alerts(lamp, fields.get("alerts", ())))

    def _look(self, lamp: Lamp, fields: Mapping[str, Any]) -> Look:
        look = Look(**{name: fields[name] for name in Look._fields if name in fields})
        color = self._usable_color(lamp, look.color) or lamp.initial_look.color
        effect = self._usable_effect(lamp, look.effect, fallback=None)
        return look._replace(color=color, effect=effect if look.on else None)

    def _with_fades(self, stack: Stack, fields: Mapping[str, Any]) -> Stack:
        """Return the stack with the saved fades, which end at the saved look."""
        own = stack.own
        if fade := fields.get("brightness_fade"):
            brightness = self._glide(fade["start"], own.brightness.end, fade)
            stack = stack.with_own(brightness=brightness)
        fade = fields.get("color_fade")
        if fade and len(fade["start"]) == len(own.shares):
            shares = tuple(
                self._glide(start, share.end, fade)
                for start, share in zip(fade["start"], own.shares, strict=True)
            )
            stack = stack.with_own(shares=shares)
        return stack

    def _with_fill(self, stack: Stack, fields: Mapping[str, Any]) -> Stack:
        """Return a row's stack with its saved fill and countdown."""
        lamp = stack.lamp
        fill = stack.own.fill
        level = fields.get(_fill_field(lamp))
        if lamp.is_row and level is not None:
            fill = Fill(still(level))
        countdown = fields.get("countdown")
        if lamp.has_source and countdown:
            glide = self._glide(countdown["start"], 0, countdown)
            fill = fill._replace(countdown=glide)
        return stack.with_own(fill=fill)

    def _glide(self, start: float, end: float, times: Mapping[str, Any]) -> Glide:
        return Glide(start, end, self._saved_at + times["began"], times["seconds"])

    def _alerts(self, lamp: Lamp, saved: Iterable[object]) -> list[Alert]:
        name = f"{lamp.key} alert"
        checked = [self._valid(schema.ALERT, fields, name) for fields in saved]
        return [self._alert(lamp, fields) for fields in checked if fields]

    def _alert(self, lamp: Lamp, fields: Mapping[str, Any]) -> Alert:
        alert = self._fitted(lamp, Alert(**fields))
        since = self._saved_at + fields.get("since", alert.epoch)
        epoch = self._saved_at + alert.epoch
        until = inf if fields["until"] is None else self._saved_at + alert.until
        return alert._replace(since=since, epoch=epoch, until=until)

    def _fitted(self, lamp: Lamp, alert: Alert) -> Alert:
        """Return an alert or status without a colour or effect that the lamp lacks."""
        color = self._usable_color(lamp, alert.color)
        effect = self._usable_effect(lamp, alert.effect, fallback=Alert().effect)
        return alert._replace(color=color, effect=effect)

    def _usable_color(self, lamp: Lamp, saved: Iterable[int]) -> tuple[int, ...]:
        """Return a colour, or none if the lamp cannot show it since it was rewired."""
        color = tuple(saved)
        if color and not lamp.shows(color):
            self.unusable.append(f"{lamp.key} color")
            return ()
        return color

    def _usable_effect(
        self, lamp: Lamp, effect: str | None, *, fallback: str | None
    ) -> str | None:
        """Return an effect, or the fallback if the lamp does not have that effect."""
        if effect and effect not in lamp.effects:
            self.unusable.append(f"{lamp.key} effect")
            return fallback
        return effect
