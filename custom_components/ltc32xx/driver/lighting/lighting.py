"""Everything that one chip is to show. Changes lead to the next Lighting."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..chips.chip import STANDBY, Chip, Parameter, Plan, Values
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
from .lamp import Lamp, Look

FLASH = Blink(0.25, 0.5)


@dataclass(frozen=True, slots=True)
class Board:
    """A chip and what is wired to it."""

    chip: Chip
    lamps: Mapping[str, Lamp]
    controls: Sequence[Parameter]

    def is_camera(self, key: str) -> bool:
        """Return whether a lamp has the output that can flash."""
        return any(c.index == self.chip.camera for c in self.lamps[key].channels)


@dataclass(frozen=True, slots=True)
class Flash:
    """A few blinks, in a look of their own, that leave the look alone."""

    seconds: float
    look: Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class Change:
    """A request to the lamp or control with this key."""

    key: str


@dataclass(frozen=True, slots=True)
class Command(Change):
    """Changes some fields of a lamp's Look."""

    changes: Mapping[str, Any] = field(default_factory=dict)
    transition: float = 0
    flash: Flash | None = None


@dataclass(frozen=True, slots=True)
class SetControl(Change):
    """Sets one of the chip's own controls."""

    value: bool | float | str


@dataclass(slots=True)
class Lighting:
    """The looks that entities report, and the tracks that show them."""

    board: Board
    looks: dict[str, Look]
    controls: Values
    tracks: list[Track]

    @classmethod
    def start(
        cls, board: Board, looks: Mapping[str, Look], controls: Values, now: float
    ) -> Lighting:
        """Begin with these looks and controls, and defaults for the rest."""
        lighting = cls(
            board,
            {},
            {c.key: controls.get(c.key, c.default) for c in board.controls},
            [steady(0)] * len(board.chip.outputs),
        )
        for key, lamp in board.lamps.items():
            lighting._set(lamp, looks.get(key, lamp.initial_look), 0, None, now)
        return lighting

    def after(
        self, changes: Sequence[Change], shown: Plan | None, now: float
    ) -> Lighting:
        """Return the lighting that results from changes made together."""
        if not changes:
            return self
        controls = {c.key: c.value for c in changes if isinstance(c, SetControl)}
        lighting = Lighting(
            self.board,
            self.looks.copy(),
            {**self.controls, **controls},
            self.tracks.copy(),
        )
        for command in changes:
            if isinstance(command, Command):
                lamp = self.board.lamps[command.key]
                if command.changes:
                    look = lighting.looks[command.key]._replace(**command.changes)
                    lighting._set(lamp, look, command.transition, shown, now)
                if command.flash:
                    lighting._cover(lamp, command.flash, now)
        return lighting

    def changed_since(self, earlier: Lighting) -> list[str]:
        """Return the keys of the lamps and controls that report something new."""
        before = {**earlier.looks, **earlier.controls}
        after = {**self.looks, **self.controls}
        return [key for key, value in after.items() if value != before[key]]

    def settled(self, shown: Plan | None) -> Lighting:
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
        """Return the mA that the looks add up to. A pull-down's is not known."""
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

    def _set(
        self,
        lamp: Lamp,
        look: Look,
        transition: float,
        shown: Plan | None,
        now: float,
    ) -> None:
        self.looks[lamp.key] = look
        effect = EFFECTS[look.effect] if look.effect else None
        steps = lamp.steps(look)
        if not (effect or transition > 0):
            for channel, step in zip(lamp.channels, steps, strict=True):
                self.tracks[channel.index] = steady(step, lamp.drive)
            return
        if transition > 0:
            fades = self._fades(lamp, steps, effect, transition, shown, now)
        else:
            fades = [steady(step).fade for step in steps]
        epoch = self._epoch(effect, now) if effect else 0
        for channel, fade in zip(lamp.channels, fades, strict=True):
            self.tracks[channel.index] = Track(fade, effect, epoch, None, lamp.drive)

    def _epoch(self, effect: Effect, now: float) -> float:
        """Join the lights that already play an effect, so that all run in step."""
        return next((t.epoch for t in self.tracks if t.effect == effect), now)

    def _fades(
        self,
        lamp: Lamp,
        ends: Sequence[int],
        effect: Effect | None,
        seconds: float,
        shown: Plan | None,
        now: float,
    ) -> list[Fade]:
        starts = []
        for channel in lamp.channels:
            track = self.tracks[channel.index]
            if effect and track.effect:
                # The effect goes on, and it is its height that fades.
                step, _ = track.fade.sample(now)
            else:
                step, _ = (shown.shown(channel.index) if shown else track).sample(now)
            # A camera flash is above the limit, and a fade must not prolong it.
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
            for channel, start, end in zip(lamp.channels, starts, ends, strict=True)
        ]

    def _cover(self, lamp: Lamp, flash: Flash, now: float) -> None:
        look = self.looks[lamp.key]
        steps = lamp.steps(look._replace(**flash.look))
        # A lit light goes dark first, or the first blink would not be seen.
        epoch = now - FLASH.lit - PAST_BOUNDARY if look.on else now
        for channel, step in zip(lamp.channels, steps, strict=True):
            cover = Overlay(Track(steady(step).fade, FLASH, epoch), now + flash.seconds)
            self.tracks[channel.index] = replace(
                self.tracks[channel.index], overlay=cover
            )
