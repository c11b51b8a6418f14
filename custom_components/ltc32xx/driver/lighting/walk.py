"""Lights groups of outputs one after another, so that a user can tell them apart.

Identify, the previews of forms and the board check are all walks.
"""

from collections.abc import Mapping, Sequence
from functools import partial
from math import inf
from typing import NamedTuple

from ..track import Pattern, Track, steady
from .frames import Frames
from .lamp import FULL, Channel


class Walk(NamedTuple):
    """Groups of outputs, by key, that light one after another.

    A walk that goes round again first pauses for as long as a group is lit. Switches,
    disabled lights and outputs that are out of use are left alone.
    """

    groups: Sequence[Sequence[str]]
    # For how long each group is lit.
    seconds_each: float
    # For a form's preview: it goes round until it is ended, and the groups that are
    # waiting glow at the lowest step.
    repeats: bool = False
    began: float = 0
    # For the board check: it goes round for this many seconds, at half brightness.
    test_for: float = 0
    # With an effect, all outputs play that together, and the groups do not matter.
    effect: Pattern | None = None
    # The effect must not be left to the chip's own timers.
    on_host: bool = False

    @property
    def until(self) -> float:
        """Return when the walk ends, and the outputs show their lights again."""
        if self.repeats:
            return inf
        if self.test_for:
            return self.began + self.test_for
        return self.began + self.seconds_each * len(self.groups)

    def tracks(self, usable: Mapping[str, Channel], dimmer: float) -> dict[int, Track]:
        """Return the track of each of the walk's usable outputs, by its index."""
        keys = {key for group in self.groups for key in group}
        channels = [channel for key, channel in usable.items() if key in keys]
        brightness = FULL * dimmer
        if self.test_for:
            brightness /= 2
        lit_steps = [channel.step(brightness) for channel in channels]
        if self.effect:
            tracks = [
                Track(steady(step).fade, self.effect, self.began, self.on_host)
                for step in lit_steps
            ]
        else:
            tracks = self._group_tracks(channels, lit_steps)
        pairs = zip(channels, tracks, strict=True)
        return {channel.index: track for channel, track in pairs}

    def _group_tracks(
        self, channels: Sequence[Channel], lit_steps: Sequence[int]
    ) -> list[Track]:
        """Return a track for each channel, which is lit while its group is."""
        if self.test_for:
            # Quick write needs the outputs alike, whatever their limits.
            lit_steps = [min(lit_steps, default=0)] * len(channels)

        def steps_while_lit(group: Sequence[str]) -> list[int]:
            steps = []
            for channel, lit_step in zip(channels, lit_steps, strict=True):
                if channel.output.key in group:
                    steps.append(lit_step)
                elif self.repeats and lit_step > 1:
                    # Glow, unless that would look the same as being lit.
                    steps.append(1)
                else:
                    steps.append(0)
            return steps

        def total_current(steps: list[int]) -> float:
            pairs = zip(channels, steps, strict=True)
            return sum(channel.output.total_current(step) for channel, step in pairs)

        pause = ()
        sequence = [steps_while_lit(group) for group in (*self.groups, pause)]

        def steps_at(now: float) -> list[int]:
            position = int(max(now - self.began, 0) / self.seconds_each)
            return sequence[position % len(sequence)]

        frames = Frames(steps_at, ends=-inf, period=self.seconds_each * len(sequence))
        # The sensor of the total current reports the group that takes the most.
        peak_steps = max(sequence, key=total_current)
        return [
            Track(steady(step).fade, frames=partial(frames.sample, index))
            for index, step in enumerate(peak_steps)
        ]
