"""Finds the next frame in which some outputs change, by trying later frames.

A fade or a blink has a formula for that. A moving effect, colour or fill has none.
"""

from collections.abc import Callable, Sequence
from math import inf

from ..track import FRAME, PAST_BOUNDARY, Sample

# A search that has found no change after this many tries ends there. That costs one
# needless wake-up, after which it goes on.
MOST_PROBES = 64


class Frames:
    """The steps of some outputs, worked out once for each frame that differs.

    Frames are numbered: frame n begins at the time n * FRAME.
    """

    def __init__(
        self, steps_at: Callable[[float], Sequence[int]], ends: float, period: float
    ) -> None:
        """Follow `steps_at`, which returns the outputs' steps at a time.

        After the time `ends`, the steps repeat every `period` seconds. With a period
        of 0 they stay as they are.
        """
        self._steps_at = steps_at
        self._ends = ends
        self._period = period
        # A longer stride could skip a whole cycle, and see no change.
        self._longest_stride = max(int(period / FRAME / 8), 1) if period else 2**32
        # The latest steps, and the times between which they hold.
        self._steps: Sequence[int] = ()
        self._since = inf
        self._until = inf
        # The frame in which they next change, and the steps that it brings.
        self._next_frame: float = inf
        self._next_steps: Sequence[int] = ()

    def sample(self, index: int, now: float) -> Sample:
        """Return an output's step, and when any of the outputs next changes."""
        if not self._since <= now < self._until:
            frame = int(now / FRAME)
            if frame == self._next_frame:
                self._steps = self._next_steps
            else:
                self._steps = self._steps_in(frame)
            self._next_frame, self._next_steps = self._find_change(frame)
            self._since = frame * FRAME
            self._until = self._next_frame * FRAME
        return self._steps[index], self._until + PAST_BOUNDARY

    def _steps_in(self, frame: int) -> Sequence[int]:
        return self._steps_at(frame * FRAME)

    def _find_change(self, frame: int) -> tuple[float, Sequence[int]]:
        """Return the next frame with other steps, or inf for none, and its steps."""
        # If nothing has changed one whole period after the end, nothing ever will.
        horizon = max(self._ends / FRAME, frame) + self._period / FRAME
        # Look ahead in growing strides until the steps differ.
        unchanged = frame
        stride = 1
        for _ in range(MOST_PROBES):
            probe = unchanged + stride
            steps = self._steps_in(probe)
            if steps != self._steps:
                break
            if probe > horizon:
                return inf, steps
            unchanged = probe
            stride = min(2 * stride, self._longest_stride)
        # Bisect that last stride.
        while probe - unchanged > 1:
            middle = (unchanged + probe) // 2
            middle_steps = self._steps_in(middle)
            if middle_steps == self._steps:
                unchanged = middle
            else:
                probe = middle
                steps = middle_steps
        return probe, steps
