"""Finds when a function of time next changes, where no formula tells."""

from collections.abc import Callable, Sequence
from math import inf

from ..track import FRAME, PAST_BOUNDARY, Sample

# A search that finds no change ends here, and costs one needless wake-up.
MOST_PROBES = 64


class Frames:
    """The steps of some outputs, worked out once for each frame that differs."""

    def __init__(
        self, steps_at: Callable[[float], Sequence[int]], ends: float, period: float
    ) -> None:
        """After `ends` the steps repeat with a period, or stay if that is 0."""
        self._steps_at = steps_at
        self._ends = ends
        self._period = period
        # A longer stride could skip a whole cycle, and see no change.
        self._longest_stride = max(int(period / FRAME / 8), 1) if period else 2**32
        self._steps: Sequence[int] = ()
        self._next_steps: Sequence[int] = ()
        self._next: float = inf
        # The times between which the steps hold.
        self._since = self._until = inf

    def sample(self, index: int, now: float) -> Sample:
        """Return an output's step, and when any of the outputs next changes."""
        if not self._since <= now < self._until:
            frame = int(now / FRAME)
            self._steps = self._next_steps if frame == self._next else self._at(frame)
            self._next, self._next_steps = self._find_change(frame)
            self._since, self._until = frame * FRAME, self._next * FRAME
        return self._steps[index], self._until + PAST_BOUNDARY

    def _at(self, frame: int) -> Sequence[int]:
        return self._steps_at(frame * FRAME)

    def _find_change(self, same: int) -> tuple[float, Sequence[int]]:
        """Look ahead in growing strides, then bisect the stride that saw a change."""
        horizon = max(self._ends / FRAME, same) + self._period / FRAME
        stride = 1
        for _ in range(MOST_PROBES):
            if (steps := self._at(other := same + stride)) != self._steps:
                break
            if other > horizon:
                return inf, steps
            same, stride = other, min(2 * stride, self._longest_stride)
        while other - same > 1:
            if (between := self._at(middle := (same + other) // 2)) == self._steps:
                same = middle
            else:
                other, steps = middle, between
        return other, steps
