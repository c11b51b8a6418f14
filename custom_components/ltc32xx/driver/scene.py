"""A scene is everything one chip has been asked for. Commands lead to the next one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import inf
from typing import Any

from .animation import (
    EFFECTS,
    PAST_BOUNDARY,
    Blink,
    Drive,
    Effect,
    Fade,
    Overlay,
    Track,
    steady,
)
from .chips.chip import STANDBY, Chip, Parameter, Plan, Values
from .fixture import Fixture, State

FLASH = Blink(0.25, 0.5)


@dataclass(frozen=True, slots=True)
class Board:
    """A chip and what is wired to it."""

    chip: Chip
    fixtures: Mapping[str, Fixture]
    controls: Sequence[Parameter]


@dataclass(frozen=True, slots=True)
class Flash:
    """A few blinks, in a look of their own, that leave the state alone."""

    seconds: float
    look: Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class Pulse:
    """The camera output at a step beyond its continuous limit."""

    seconds: float
    step: int


@dataclass(slots=True)
class Command:
    """A request to one fixture."""

    # Fields of its State.
    changes: Mapping[str, Any] = field(default_factory=dict)
    transition: float = 0
    interlude: Flash | Pulse | None = None

    def then(self, later: Command) -> Command:
        """Return the one command that ends as this one and a later one would."""
        return Command(
            {**self.changes, **later.changes},
            later.transition if later.changes else self.transition,
            later.interlude,
        )


@dataclass(slots=True)
class Scene:
    """The states that entities report, and the tracks that show them."""

    board: Board
    states: dict[str, State]
    controls: Values
    tracks: list[Track]

    @classmethod
    def start(
        cls, board: Board, states: Mapping[str, State], controls: Values, now: float
    ) -> Scene:
        """Return a scene with these states and controls, and defaults for the rest."""
        scene = cls(
            board,
            {},
            {c.key: controls.get(c.key, c.default) for c in board.controls},
            [steady(0)] * len(board.chip.outputs),
        )
        for key, fixture in board.fixtures.items():
            scene._set(fixture, states.get(key, fixture.initial_state), 0, None, now)
        return scene

    def after(
        self,
        commands: Mapping[str, Command],
        controls: Values,
        shown: Plan | None,
        now: float,
    ) -> Scene:
        """Return the scene that results from commands given together."""
        scene = Scene(
            self.board,
            self.states.copy(),
            {**self.controls, **controls},
            self.tracks.copy(),
        )
        for key, command in commands.items():
            fixture = self.board.fixtures[key]
            if command.changes:
                state = self.states[key]._replace(**command.changes)
                scene._set(fixture, state, command.transition, shown, now)
            if command.interlude is not None:
                scene._cover(fixture, command.interlude, now)
        return scene

    def settled(self, shown: Plan | None) -> Scene:
        """Return what the chip can go on showing without the host."""
        tracks = [
            Track(steady(track.fade.end).fade, track.effect, track.epoch)
            if track.effect and shown and shown.sustains(track.effect)
            else steady(track.fade.end, track.drive)
            for track in self.tracks
        ]
        return replace(self, tracks=tracks)

    @property
    def current(self) -> float:
        """Return the mA that the states add up to. A pull-down's is not known."""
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
            track.fade.end or track.fade.sample(now)[0] for track in self.tracks
        ) and all(self.controls[c.key] == c.default for c in self.board.controls)

    @property
    def pulse_end(self) -> float:
        """Return when the latest camera pulse ends or ended."""
        if (camera := self.board.chip.camera) is None:
            return -inf
        overlay = self.tracks[camera].overlay
        return overlay.until if overlay and overlay.track.effect is None else -inf

    def _set(
        self,
        fixture: Fixture,
        state: State,
        transition: float,
        shown: Plan | None,
        now: float,
    ) -> None:
        self.states[fixture.key] = state
        effect = EFFECTS[state.effect] if state.effect else None
        steps = fixture.steps(state)
        if not (effect or transition > 0):
            for channel, step in zip(fixture.channels, steps, strict=True):
                self.tracks[channel.index] = steady(step, fixture.drive)
            return
        if transition > 0:
            fades = self._fades(fixture, steps, effect, transition, shown, now)
        else:
            fades = [steady(step).fade for step in steps]
        epoch = self._epoch(effect, now) if effect else 0
        for channel, fade in zip(fixture.channels, fades, strict=True):
            self.tracks[channel.index] = Track(fade, effect, epoch, None, fixture.drive)

    def _epoch(self, effect: Effect, now: float) -> float:
        """Join the lights that already play an effect, so that all run in step."""
        return next((t.epoch for t in self.tracks if t.effect == effect), now)

    def _fades(
        self,
        fixture: Fixture,
        ends: Sequence[int],
        effect: Effect | None,
        seconds: float,
        shown: Plan | None,
        now: float,
    ) -> list[Fade]:
        starts = []
        for channel in fixture.channels:
            track = self.tracks[channel.index]
            if effect and track.effect:
                # The effect goes on, and it is its height that fades.
                step, _ = track.fade.sample(now)
            else:
                step, _ = (shown.shown(channel.index) if shown else track).sample(now)
            # A camera pulse is above the limit, and a fade must not prolong it.
            starts.append(min(step, channel.top))
        return [
            Fade(
                start,
                end,
                now,
                seconds,
                channel.gamma,
                floor=int(end == max(ends) > 0),
                switches_light=not (any(starts) and any(ends)),
            )
            for channel, start, end in zip(fixture.channels, starts, ends, strict=True)
        ]

    def _cover(self, fixture: Fixture, interlude: Flash | Pulse, now: float) -> None:
        indexes = [channel.index for channel in fixture.channels]
        if isinstance(interlude, Pulse):
            camera = self.board.chip.camera
            covers = {i: steady(interlude.step) for i in indexes if i == camera}
        else:
            state = self.states[fixture.key]
            steps = fixture.steps(state._replace(**interlude.look))
            # A lit light goes dark first, or the first blink would not be seen.
            epoch = now - FLASH.lit - PAST_BOUNDARY if state.on else now
            covers = {
                index: Track(steady(step).fade, FLASH, epoch)
                for index, step in zip(indexes, steps, strict=True)
            }
        for index, cover in covers.items():
            overlay = Overlay(cover, now + interlude.seconds)
            self.tracks[index] = replace(self.tracks[index], overlay=overlay)
