"""The changes that can be made to a Lighting."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from math import inf
from typing import Any, override

from ..chips.chip import Plan
from .alert import Alert, Layer
from .effects import ROW_PERIOD, Motion, Rainbow
from .glide import Fill, Glide, still
from .lamp import FULL, Lamp
from .lighting import Change, Lighting
from .picture import Picture
from .stack import Stack
from .walk import Walk

OFF = {"on": False, "effect": None}
# Fine enough to reach each of 255 steps under perceptual dimming.
LEVELS = [quarters / 4 for quarters in range(4 * FULL + 1)]


@dataclass(frozen=True, eq=False)
class _Keyed(Change):
    """A change to the one lamp or control with this key."""

    key: str

    @property
    @override
    def keys(self) -> Collection[str]:
        return (self.key,)


@dataclass(frozen=True, eq=False)
class Command(_Keyed):
    """Changes some fields of a lamp's Look. A fade of any other field goes on."""

    fields: Mapping[str, Any] = field(default_factory=dict)
    transition: float = 0

    @override
    def apply(self, draft: Lighting, shown: Plan | None, now: float) -> None:
        stack = draft.stacks[self.key]
        lamp, own, seconds = stack.lamp, stack.own, self.transition
        look = stack.look._replace(**self.fields)
        effect = lamp.effect(look.effect, stack.period)
        if seconds > 0 and not look.on and isinstance(own.effect, Motion | Rainbow):
            # Keep a moving effect while it fades out, or a row would light in full.
            effect = own.effect
        brightness, shares = own.brightness, own.shares
        if "color" in self.fields:
            # A light that is dark comes on in its new colour.
            fading = seconds if brightness.at(now) else 0
            ends = zip(shares, lamp.shares(look.color), strict=True)
            shares = tuple(share.to(end, now, fading) for share, end in ends)
        if "brightness" in self.fields or not (look.on and stack.look.on):
            # While an effect goes on, it is the effect's height that fades.
            if seconds > 0 and shown and not (effect and own.effect):
                brightness = still(_showing(stack, draft, shown, now))
            brightness = brightness.to(look.brightness * look.on, now, seconds)
        epoch = own.epoch if effect is own.effect else draft.epoch_of(effect, now)
        own = Picture(brightness, shares, own.fill, effect, epoch)
        # The new stack has no flash, because any command ends one.
        draft.stacks[self.key] = Stack(lamp, look, own, stack.period, stack.alerts)


def _showing(stack: Stack, draft: Lighting, shown: Plan, now: float) -> float:
    """Return the brightness that the pins show, which is where a fade must start.

    It differs from the lamp's own during a blink, a ramp of the chip's or a flash.
    """
    lamp, own, dimmer = stack.lamp, stack.own, draft.dimmer
    steps = [shown.shown(channel.index).sample(now)[0] for channel in lamp.channels]
    tracks = [draft.tracks[channel.index] for channel in lamp.channels]
    # A moving colour or fill is a frame ahead of the pins, which must not read as a
    # change of brightness.
    shows_own = not stack.flash and all(
        not track.effect and (track.frames or track.level(now)[0] == step)
        for track, step in zip(tracks, steps, strict=True)
    )
    if shows_own or isinstance(own.effect, Motion):
        return own.brightness.at(now)

    def steps_at(brightness: float) -> list[int]:
        return own._replace(brightness=still(brightness)).steps(lamp, dimmer, now)

    def lead_step(brightness: float) -> int:
        return steps_at(brightness)[lead]

    full = steps_at(FULL)
    lead = full.index(max(full))
    step = min(steps[lead], full[lead])
    # Under the dimmer, one step stands for many levels. Take the nearest to the lamp's
    # own, because the difference shows if the dimmer rises during the fade.
    lowest = LEVELS[bisect_left(LEVELS, step, key=lead_step)]
    highest = LEVELS[bisect_right(LEVELS, step, key=lead_step) - 1]
    return min(max(own.brightness.at(now), lowest), highest)


@dataclass(frozen=True, eq=False)
class Flash(_Keyed):
    """Blinks a light for some seconds, in its look with these fields changed."""

    fields: Mapping[str, Any]
    seconds: float

    @override
    def apply(self, draft: Lighting, shown: Plan | None, now: float) -> None:
        stack = draft.stacks[self.key]
        look = stack.look._replace(**self.fields)
        is_lit = stack.look.on or bool(stack.alerts)
        flash = Layer.flash(look, self.seconds, now, is_lit=is_lit)
        draft.stacks[self.key] = stack._replace(flash=flash)


@dataclass(frozen=True, eq=False)
class SetControl(_Keyed):
    """Sets the dimmer or one of the chip's own controls."""

    value: bool | float | str

    @override
    def apply(self, draft: Lighting, shown: Plan | None, now: float) -> None:
        draft.controls[self.key] = self.value


@dataclass(frozen=True, eq=False)
class SetFill(Change):
    """Lights a part of a row."""

    row: Lamp
    level: Glide | None

    @property
    @override
    def keys(self) -> Collection[str]:
        return (self.row.fill_key,)

    @override
    def apply(self, draft: Lighting, shown: Plan | None, now: float) -> None:
        stack = draft.stacks[self.row.key]
        fill = stack.own.fill.to(self.level, now)
        draft.stacks[self.row.key] = stack.with_own(fill=fill)


class FollowSource(SetFill):
    """Sets a row's fill to what its source says."""

    is_fact = True


@dataclass(frozen=True, eq=False)
class SetPeriod(Change):
    """Changes the speed of a row's moving effects, from the phase that they are in."""

    row: Lamp
    period: float

    @property
    @override
    def keys(self) -> Collection[str]:
        return (self.row.period_key,)

    @override
    def apply(self, draft: Lighting, shown: Plan | None, now: float) -> None:
        stack = draft.stacks[self.row.key]._replace(period=self.period)
        old, new = stack.own.effect, self.row.effect(stack.look.effect, self.period)
        if old and new and old is not new:
            phase = (now - stack.own.epoch) / old.period % 1
            stack = stack.with_own(effect=new, epoch=now - phase * new.period)
        draft.stacks[self.row.key] = stack


@dataclass(frozen=True, eq=False)
class ShowAlert(Change):
    """Puts an alert on some lights, by key: on all of them or on none."""

    alerts: Mapping[str, Alert]
    # Begin with a dark moment, because one of the call's targets, on any chip, is lit.
    dark_first: bool = False

    @property
    @override
    def keys(self) -> Collection[str]:
        return self.alerts

    @override
    def apply(self, draft: Lighting, shown: Plan | None, now: float) -> None:
        for key, alert in self.alerts.items():
            draft.stacks[key].check_room(alert.id, now)
        for key, alert in self.alerts.items():
            stack = draft.stacks[key].at(now)
            layers = {layer.alert.id: layer for layer in stack.alerts}
            if (layer := layers.pop(alert.id, None)) and layer.alert == alert:
                layer = layer.renewed(now)
            else:
                layer = alert.started(now, dark_first=self.dark_first)
                if layer.until == inf:
                    layer = layer._replace(epoch=draft.epoch_of(layer.effect, now))
            ranked = sorted([*layers.values(), layer], key=lambda x: x.alert.priority)
            draft.stacks[key] = stack._replace(alerts=tuple(ranked))


@dataclass(frozen=True, eq=False)
class ClearAlerts(Change):
    """Takes one alert off some lights, or all of their alerts."""

    lights: Collection[str]
    alert_id: str | None = None

    @property
    @override
    def keys(self) -> Collection[str]:
        return self.lights

    @override
    def apply(self, draft: Lighting, shown: Plan | None, now: float) -> None:
        for key in self.lights:
            stack = draft.stacks[key]
            kept = [x for x in stack.alerts if self.alert_id not in (None, x.alert.id)]
            draft.stacks[key] = stack._replace(alerts=tuple(kept))


@dataclass(frozen=True, eq=False)
class StartWalk(Change):
    """Lights groups of outputs in turn, in place of any walk with the same name.

    Switches, disabled lights and outputs that are out of use are left alone.
    """

    name: str
    groups: Sequence[Sequence[str]]
    # Seconds for each group.
    turn: float
    # Until an EndWalk, and with the outputs glowing between their turns.
    repeats: bool = False

    @override
    def apply(self, draft: Lighting, shown: Plan | None, now: float) -> None:
        walk = Walk(self.groups, self.turn, self.repeats, now)
        draft.walks = {**draft.walks, self.name: walk}


@dataclass(frozen=True, eq=False)
class EndWalk(Change):
    """Gives a walk's outputs back to their lights."""

    is_fact = True
    name: str

    @override
    def apply(self, draft: Lighting, shown: Plan | None, now: float) -> None:
        draft.walks = {k: w for k, w in draft.walks.items() if k != self.name}


@dataclass(frozen=True, eq=False)
class Disable(Change):
    """Stops driving what has no entity: lamps go off, and the rest to its default."""

    is_fact = True
    disabled: frozenset[str]

    @override
    def apply(self, draft: Lighting, shown: Plan | None, now: float) -> None:
        draft.disabled |= self.disabled
        for control in draft.board.controls:
            if control.key in self.disabled:
                draft.controls[control.key] = control.default
        for key, lamp in draft.board.lamps.items():
            if key in self.disabled:
                Command(key, OFF).apply(draft, shown, now)
                ClearAlerts([key]).apply(draft, shown, now)
            if lamp.fill_key in self.disabled and not lamp.has_source:
                draft.stacks[key] = draft.stacks[key].with_own(fill=Fill())
            if lamp.period_key in self.disabled:
                SetPeriod(lamp, ROW_PERIOD).apply(draft, shown, now)
