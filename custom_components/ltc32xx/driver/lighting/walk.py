"""Lights outputs in turn, so that someone looking at the board can tell them apart."""

from collections.abc import Mapping, Sequence
from functools import partial
from math import inf
from typing import NamedTuple

from .animation import Track, steady
from .frames import Frames
from .lamp import FULL, Channel


class Walk(NamedTuple):
    """Groups of outputs, by key, that have one turn each, followed by a pause."""

    groups: Sequence[Sequence[str]]
    turn: float
    # A walk that repeats also keeps its outputs glowing between their turns.
    repeats: bool
    began: float

    @property
    def until(self) -> float:
        """Return when the outputs go back to their lights."""
        return inf if self.repeats else self.began + self.turn * len(self.groups)

    def tracks(self, usable: Mapping[str, Channel], dimmer: float) -> dict[int, Track]:
        """Return a track for each of the walk's outputs that may be driven."""
        keys = {key for group in self.groups for key in group if key in usable}
        lit = {key: usable[key].step(FULL * dimmer) for key in keys}
        period = self.turn * (len(self.groups) + 1)

        def steps_at(now: float) -> list[int]:
            turn = int(max(now - self.began, 0) % period / self.turn)
            group = self.groups[turn] if turn < len(self.groups) else ()
            return [
                step if key in group else int(self.repeats and step > 1)
                for key, step in lit.items()
            ]

        frames = Frames(steps_at, -inf, period)
        # The fade is never shown. At step 1 it makes the chip count as lit.
        return {
            usable[key].index: Track(steady(1).fade, frames=partial(frames.sample, i))
            for i, key in enumerate(lit)
        }
