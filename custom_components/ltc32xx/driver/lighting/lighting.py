"""Everything that one chip is to show. Changes lead to the next Lighting."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from math import inf
from types import MappingProxyType
from typing import Any, Literal

from ..chips.chip import STANDBY, Plan, Values
from ..errors import DriverError, RequestError
from ..track import Blink, Drive, Track, steady
from .alert import Alert
from .effects import Effect, Motion, Rainbow
from .lamp import DIMMER, Board, Lamp
from .stack import Stack
from .walk import Walk

# The requests that were left out of a write, and why.
type Refusals = dict[object, DriverError]

NOTHING: Mapping[str, Any] = MappingProxyType({})


@dataclass(slots=True, eq=False)
class Change:
    """A request about what a chip shows. The functions in `changes` make them."""

    # Changes a lighting that nobody else has seen yet, or raises a RequestError. It is
    # also given the time, and the last plan if that shows the lamps' own looks.
    apply: Callable[[Lighting, Plan | None, float], None]
    # The keys of the entities whose state this may change.
    keys: Collection[str] = ()
    # A fact holds even if the chip cannot be written. Any other change is then undone.
    is_fact: bool = False


@dataclass(slots=True)
class Lighting:
    """The stacks that entities report, and the tracks that show them.

    Once `start` or `after` has returned it, it never changes.
    """

    board: Board
    stacks: dict[str, Stack]
    controls: dict[str, Any]
    walks: Mapping[str, Walk]
    # The keys whose entity is disabled.
    disabled: frozenset[str]
    tracks: list[Track]
    # When an alert, a flash or a walk next runs out.
    expires: float = inf

    @classmethod
    def start(
        cls,
        board: Board,
        now: float,
        stacks: Mapping[str, Stack] = NOTHING,
        controls: Values = NOTHING,
    ) -> Lighting:
        """Begin with these stacks and controls, and defaults for the rest."""
        lighting = cls(
            board,
            {
                key: stacks.get(key) or Stack.at_rest(lamp, lamp.initial_look, now)
                for key, lamp in board.lamps.items()
            },
            {c.key: controls.get(c.key, c.default) for c in board.controls},
            {},
            frozenset(),
            [steady(0)] * len(board.chip.outputs),
        )
        lighting._draw(board.lamps, now)
        return lighting

    def become(self, other: Lighting) -> None:
        """Make a draft the same as another lighting, which may have another board."""
        self.board, self.walks, self.disabled = other.board, other.walks, other.disabled
        self.stacks, self.controls = other.stacks.copy(), other.controls.copy()
        self.tracks = other.tracks.copy()

    def after(
        self, changes: Collection[Change], shown: Plan | None, now: float
    ) -> tuple[Lighting, Refusals]:
        """Return the lighting after changes made together, and those it refused."""
        if not changes and now < self.expires:
            return self, {}
        draft = Lighting(
            self.board,
            self.stacks.copy(),
            self.controls.copy(),
            self.walks,
            self.disabled,
            self.tracks.copy(),
        )
        if now >= self.expires:
            draft.walks = {k: w for k, w in self.walks.items() if now < w.until}
            for key, stack in self.stacks.items():
                if now >= stack.expires:
                    draft.stacks[key] = stack.at(now)
        refused: Refusals = {}
        for change in changes:
            try:
                change.apply(draft, None if self._hides(change) else shown, now)
            except RequestError as error:
                refused[change] = error
        if draft.dimmer != self.dimmer or draft.walks != self.walks:
            draft._draw(draft.stacks, now)
        else:
            draft._draw(draft.restacked_since(self), now)
        return draft, refused

    def _hides(self, change: Change) -> bool:
        """Return whether the pins show an alert or a walk in place of its lamps.

        They do until the next write, even if that alert ends at this very moment.
        """
        stacks = map(self.stacks.get, change.keys)
        return bool(self.walks) or any(
            stack and (stack.alerts or stack.statuses) for stack in stacks
        )

    def _draw(self, keys: Iterable[str], now: float) -> None:
        dimmer, stacks = self.dimmer, self.stacks
        for key in keys:
            stack = stacks[key] = stacks[key].at(now)
            lamp, top = stack.lamp, stack.top
            is_dimmed = lamp.drive is Drive.LIGHT and not (top and top.ignore_dimmer)
            tracks = stack.picture.tracks(lamp, dimmer if is_dimmed else 1, now)
            if top and self.board.is_remote and not (top.is_dismissed or top.is_status):
                # A blink that froze dark would make an alarm look like "all is well".
                # So would a doorbell over it, which here gives up its exact phase.
                is_alarm = any(
                    x.until == inf and not x.is_dismissed for x in stack.alerts
                )
                claim, on_host = top.priority + 1, not is_alarm
                tracks = [replace(x, claim=claim, on_host=on_host) for x in tracks]
            for channel, track in zip(lamp.channels, tracks, strict=True):
                self.tracks[channel.index] = track
        ends = [
            stack.expires for stack in stacks.values() if stack.alerts or stack.flash
        ]
        for walk in self.walks.values():
            usable = {
                channel.output.key: channel
                for lamp in self.enabled_lights
                for channel in lamp.channels
            }
            for index, track in walk.tracks(usable, dimmer).items():
                self.tracks[index] = track
            ends.append(walk.until)
        self.expires = min(ends, default=inf)

    @property
    def enabled_lights(self) -> list[Lamp]:
        """Return the lights that a walk may use."""
        return [lamp for lamp in self.board.lights if lamp.key not in self.disabled]

    @property
    def dimmer(self) -> float:
        """Return the factor for every light's brightness."""
        return float(self.controls[DIMMER.key] / 100)

    def hidden_by(
        self, key: str, alert: Alert | None = None
    ) -> Literal["standby", "dimmer"] | None:
        """Return the setting that keeps a lamp from showing something, if any does.

        That something is `alert`, or else the lamp's top alert, its status or its own
        look. The answer is the same for a lamp that is off.
        """
        if self.controls.get(STANDBY):
            return "standby"
        stack = self.stacks[key]
        if self.dimmer or stack.lamp.drive is not Drive.LIGHT:
            return None
        if alert is None and stack.alerts:
            alert = stack.alerts[-1]
        return None if alert and alert.ignore_dimmer else "dimmer"

    def epoch_of(self, effect: Effect | None, now: float) -> float:
        """Return the epoch of the lights that play an effect, so that all keep step."""
        for stack in self.stacks.values() if effect else ():
            if stack.own.effect == effect:
                return stack.own.epoch
            if (top := stack.top) and top.until == inf and top.pattern == effect:
                return top.epoch
        return now

    def restacked_since(self, earlier: Lighting) -> list[str]:
        """Return the keys of the lamps that a change or the time has touched."""
        before = earlier.stacks
        return [
            key for key, stack in self.stacks.items() if stack is not before.get(key)
        ]

    def changed_since(self, earlier: Lighting) -> list[str]:
        """Return the keys of the entities that have something new to report."""
        if self.board is not earlier.board:
            return [*self.stacks, *self.controls]
        keys = [k for k, value in self.controls.items() if value != earlier.controls[k]]
        for key in self.restacked_since(earlier):
            new, old = self.stacks[key], earlier.stacks[key]
            if (
                new.look != old.look
                or new.alert_ids != old.alert_ids
                or new.status != old.status
            ):
                keys.append(key)
            if new.own.fill.level != old.own.fill.level:
                keys.append(new.lamp.fill_key)
            if new.period != old.period:
                keys.append(new.lamp.period_key)
        return keys

    def settled(self, shown: Plan | None, now: float) -> Lighting:
        """Return what the chip can go on showing without the host."""
        stacks = {key: _settled(stack, now) for key, stack in self.stacks.items()}
        lighting = Lighting.start(self.board, now, stacks, self.controls)
        held = [steady(track.level(now)[0], track.drive) for track in lighting.tracks]
        blinking = [
            replace(still, effect=track.effect, epoch=track.epoch)
            if isinstance(track.effect, Blink)
            else still
            for still, track in zip(held, lighting.tracks, strict=True)
        ]
        trial = self.board.chip.plan(shown, blinking, self.controls, now)
        lighting.tracks = [
            track if track.effect and trial.sustains(track.effect) else still
            for still, track in zip(held, blinking, strict=True)
        ]
        return lighting

    @property
    def current(self) -> float:
        """Return the mA that the tracks end at. A pull-down's is not known."""
        if self.controls.get(STANDBY):
            return 0
        return sum(
            output.draw(track.fade.end)
            for output, track in zip(self.board.chip.outputs, self.tracks, strict=True)
            if track.fade.end and track.drive is not Drive.PULL_DOWN
        )

    def is_blank(self, now: float) -> bool:
        """Return whether a chip that lost its registers would look just the same."""
        return not any(
            track.fade.end or track.level(now)[0] for track in self.tracks
        ) and all(
            self.controls.get(control.key, control.default) == control.default
            for control in self.board.chip.controls
        )


def _settled(stack: Stack, now: float) -> Stack:
    """Return the stack with only what has no end, and nothing that moves."""
    statuses = tuple(_without_motion(status) for status in stack.statuses)
    lasting = [alert for alert in stack.alerts if alert.until == inf]
    alerts = tuple(_without_motion(alert) for alert in lasting)
    if isinstance(stack.own.effect, Motion | Rainbow):
        stack = stack.with_own(effect=None)
    stack = stack._replace(statuses=statuses, alerts=alerts, flash=None)
    return stack.without_short_fades(now)


def _without_motion(alert: Alert) -> Alert:
    if isinstance(alert.pattern, Motion | Rainbow):
        return alert._replace(effect=None)
    return alert
