"""Lights outputs in turn, so that someone looking at the board can tell them apart."""

from collections.abc import Mapping, Sequence
from functools import partial
from math import inf
from typing import NamedTuple

from ..track import Pattern, Track, steady
from .frames import Frames
from .lamp import FULL, Channel


class Walk(NamedTuple):
    """Groups of outputs, by key, that have one turn each, followed by a pause.

    Switches, disabled lights and outputs that are out of use are left alone.
    """

    groups: Sequence[Sequence[str]]
    # Seconds for each group.
    turn: float
    # A walk that repeats also keeps its outputs glowing between their turns.
    repeats: bool = False
    began: float = 0
    # A test pattern repeats for this many seconds, at half brightness and with no glow.
    test_for: float = 0
    # What all the outputs play instead of taking turns.
    effect: Pattern | None = None
    on_host: bool = False

    @property
    def until(self) -> float:
        """Return when the outputs go back to their lights."""
        seconds = self.test_for or self.turn * len(self.groups)
        return inf if self.repeats else self.began + seconds

    def tracks(self, usable: Mapping[str, Channel], dimmer: float) -> dict[int, Track]:
        """Return a track for each of the walk's outputs that may be driven."""
        keys = {key for group in self.groups for key in group if key in usable}
        brightness = FULL * dimmer / (2 if self.test_for else 1)
        lit = {key: usable[key].step(brightness) for key in keys}
        if self.effect:
            plays = self.effect, self.began, self.on_host
            return {usable[k].index: Track(steady(lit[k]).fade, *plays) for k in lit}
        if self.test_for:
            # Quick write needs the outputs alike, whatever their limits.
            lit = dict.fromkeys(lit, min(lit.values(), default=0))

        def steps_in(group: Sequence[str]) -> list[int]:
            return [
                step if key in group else int(self.repeats and step > 1)
                for key, step in lit.items()
            ]

        def draw(steps: list[int]) -> float:
            pairs = zip(lit, steps, strict=True)
            return sum(usable[key].output.draw(step) for key, step in pairs)

        turns = [steps_in(group) for group in (*self.groups, ())]

        def steps_at(now: float) -> list[int]:
            return turns[int(max(now - self.began, 0) / self.turn) % len(turns)]

        frames = Frames(steps_at, -inf, self.turn * len(turns))
        # The total current counts the turn that draws the most.
        return {
            usable[key].index: Track(
                steady(peak).fade, frames=partial(frames.sample, i)
            )
            for i, (key, peak) in enumerate(zip(lit, max(turns, key=draw), strict=True))
        }
