"""Everything that one chip is to show. Changes lead to the next Lighting."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from math import inf
from types import MappingProxyType
from typing import Any, Literal

from ..chips.chip import STANDBY, Plan, Values
from ..errors import DriverError, RequestError
from ..track import Drive, Track, steady
from .alert import Alert
from .effects import Effect
from .lamp import DIMMER, Board, Lamp
from .stack import Stack
from .walk import Walk

# The requests that were left out of a write, and why.
type Refusals = dict[object, DriverError]

EMPTY: Mapping[str, Any] = MappingProxyType({})


@dataclass(slots=True, eq=False)
class Change:
    """A request about what a chip shows. The functions in `changes` make them."""

    # `apply(draft, shown, now)` edits the draft of the next lighting in place, or
    # raises a RequestError. `shown` is the last acknowledged plan, from which a fade
    # reads where to start. It is None if the pins are not known to show the own looks.
    apply: Callable[[Lighting, Plan | None, float], None]
    # The keys of the entities whose state this may change.
    keys: Collection[str] = ()
    # A fact holds even if the chip cannot be written. Any other change is then undone.
    is_fact: bool = False


@dataclass(slots=True)
class Lighting:
    """The stacks and controls that entities report, and the tracks that show them.

    Only a draft, which no other thread has seen, is ever edited. Once `start` or
    `after` has returned a lighting, it never changes.
    """

    board: Board
    # By the lamp's key.
    stacks: dict[str, Stack]
    # The values of the dimmer and of the chip's own controls.
    controls: dict[str, Any]
    # By a name that whoever started the walk has chosen.
    walks: Mapping[str, Walk]
    # The keys whose entity is disabled.
    disabled: frozenset[str]
    # One for each of the chip's outputs.
    tracks: list[Track]
    # When an alert, an overlay or a walk next runs out.
    expires: float = inf

    @classmethod
    def start(
        cls,
        board: Board,
        now: float,
        stacks: Mapping[str, Stack] = EMPTY,
        controls: Values = EMPTY,
    ) -> Lighting:
        """Begin with these stacks and controls, and defaults for the rest."""
        all_stacks = {
            key: stacks.get(key) or Stack.at_rest(lamp, lamp.initial_look, now)
            for key, lamp in board.lamps.items()
        }
        all_controls = {
            control.key: controls.get(control.key, control.default)
            for control in board.controls
        }
        lighting = cls(
            board,
            all_stacks,
            all_controls,
            walks={},
            disabled=frozenset(),
            tracks=[steady(0)] * len(board.chip.outputs),
        )
        lighting._draw(board.lamps, now)
        return lighting

    def become(self, other: Lighting) -> None:
        """Make a draft the same as another lighting, which may have another board."""
        self.board = other.board
        self.stacks = other.stacks.copy()
        self.controls = other.controls.copy()
        self.walks = other.walks
        self.disabled = other.disabled
        self.tracks = other.tracks.copy()

    def end_walks_and_previews(self) -> None:
        """Take off a draft all that could cover a new alarm for long."""
        self.walks = {}
        for key, stack in self.stacks.items():
            if stack.has_preview:
                self.stacks[key] = stack._replace(overlay=None)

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
            draft._drop_expired(now)
        refused: Refusals = {}
        for change in changes:
            try:
                change.apply(draft, None if self._is_covered(change) else shown, now)
            except RequestError as error:
                refused[change] = error
        if draft.dimmer != self.dimmer or draft.walks != self.walks:
            draft._draw(draft.stacks, now)
        else:
            draft._draw(draft.touched_since(self), now)
        return draft, refused

    def _drop_expired(self, now: float) -> None:
        self.walks = {
            name: walk for name, walk in self.walks.items() if now < walk.until
        }
        for key, stack in self.stacks.items():
            if now >= stack.expires:
                self.stacks[key] = stack.at(now)

    def _is_covered(self, change: Change) -> bool:
        """Return whether a walk, alert or status is on the pins of a change's lamps.

        This asks the old lighting and not the draft: an alert that ends at this very
        moment is on the pins until the next write.
        """
        if self.walks:
            return True
        for key in change.keys:
            stack = self.stacks.get(key)
            if stack and (stack.alerts or stack.statuses):
                return True
        return False

    def _draw(self, keys: Iterable[str], now: float) -> None:
        """Work out the tracks of these lamps and of all walks, and set `expires`."""
        dimmer = self.dimmer
        for key in keys:
            stack = self.stacks[key].at(now)
            self.stacks[key] = stack
            tracks = self._tracks_of(stack, dimmer, now)
            for channel, track in zip(stack.lamp.channels, tracks, strict=True):
                self.tracks[channel.index] = track
        ends = [
            stack.expires
            for stack in self.stacks.values()
            if stack.alerts or stack.overlay
        ]
        for walk in self.walks.values():
            if dimmer > 0:
                self._draw_walk(walk)
            ends.append(walk.until)
        self.expires = min(ends, default=inf)

    def _tracks_of(self, stack: Stack, dimmer: float, now: float) -> list[Track]:
        """Return the tracks that show a stack's top layer, one for each channel."""
        lamp = stack.lamp
        top = stack.top
        is_light = lamp.drive is Drive.LIGHT
        if is_light and dimmer == 0:
            # A layer that cannot be seen must not cover an alert that can.
            top = stack.top_undimmed
            if top is None:
                return [steady(0)] * len(lamp.channels)
        if not is_light or (top and top.ignore_dimmer):
            dimmer = 1
        if top is None:
            return stack.own.tracks(lamp, dimmer, now)
        tracks = top.picture(lamp, stack.look).tracks(lamp, dimmer, now)
        if not self.board.is_remote or top.is_dismissed or top.is_status:
            return tracks
        # If the network fails, a blink that the host plays may freeze dark, and an
        # alarm would look like "all is well". So an alarm gets the chip's own timer.
        # A short alert over an alarm also uses that timer, so it cannot freeze dark
        # either. Its blinks may start out of step.
        on_host = not stack.has_alarm
        return [
            replace(track, timer_priority=top.priority + 1, on_host=on_host)
            for track in tracks
        ]

    def _draw_walk(self, walk: Walk) -> None:
        usable = {
            channel.output.key: channel
            for lamp in self.enabled_lights
            for channel in lamp.channels
        }
        for index, track in walk.tracks(usable, self.dimmer).items():
            self.tracks[index] = track

    @property
    def enabled_lights(self) -> list[Lamp]:
        """Return the lights whose entity is not disabled. A walk uses only these."""
        return [lamp for lamp in self.board.lights if lamp.key not in self.disabled]

    @property
    def dimmer(self) -> float:
        """Return the factor for every light's brightness, from 0 to 1."""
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
        if self.dimmer > 0 or stack.lamp.drive is not Drive.LIGHT:
            return None
        if alert is None and stack.alerts:
            alert = stack.alerts[-1]
        return None if alert and alert.ignore_dimmer else "dimmer"

    def epoch_of(self, effect: Effect | None, now: float) -> float:
        """Return the epoch for an effect that starts now.

        If another light already plays the same effect, that light's epoch is returned,
        so that the two blink in step.
        """
        if effect is None:
            return now
        for stack in self.stacks.values():
            if stack.own.effect == effect:
                return stack.own.epoch
            top = stack.top
            if top and top.until == inf and top.timed_effect == effect:
                return top.epoch
        return now

    def touched_since(self, earlier: Lighting) -> list[str]:
        """Return the keys of the lamps whose stack a change or an expiry has replaced.

        This compares identities, which is quick. The new stack may equal the old.
        """
        before = earlier.stacks
        return [
            key for key, stack in self.stacks.items() if stack is not before.get(key)
        ]

    def changed_since(self, earlier: Lighting) -> list[str]:
        """Return the keys of the entities that have something new to report."""
        if self.board is not earlier.board:
            return [*self.stacks, *self.controls]
        keys = [
            key
            for key, value in self.controls.items()
            if value != earlier.controls[key]
        ]
        for key in self.touched_since(earlier):
            new = self.stacks[key]
            old = earlier.stacks[key]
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

    @property
    def current(self) -> float:
        """Return the total mA once all fades have ended, with every blink lit.

        A pull-down switch is left out, because its current is not known.
        """
        if self.controls.get(STANDBY):
            return 0
        return sum(
            output.total_current(track.fade.end)
            for output, track in zip(self.board.chip.outputs, self.tracks, strict=True)
            if track.fade.end and track.drive is not Drive.PULL_DOWN
        )

    def is_blank(self, now: float) -> bool:
        """Return whether a chip that lost its registers would look just the same."""
        for track in self.tracks:
            if track.fade.end or track.before_effect(now)[0]:
                return False
        return all(
            self.controls.get(control.key, control.default) == control.default
            for control in self.board.chip.controls
        )
