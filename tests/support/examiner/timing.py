"""How long things take, and how a value may move meanwhile."""

from dataclasses import dataclass
from math import inf

from tests.support import effects

# The seconds between two of the examiner's checks.
TICK = 0.025
# How late something may be seen: a frame's delay and a tick together.
SLACK = 0.046
# At 50 frames a second, a shorter blink could be lost between two of them.
SHORTEST_BLINK = 0.04
# A gradation may first have to wait for the slowest ramp to come to rest.
RAMP_REST = 1.7

BLINKS = effects.BLINKS | {"blink_fast": (0.2, 0.4)}
GRADATIONS = effects.GRADATIONS
PERIODS = {
    **{name: period for name, (_, period) in BLINKS.items()},
    **{name: 2 * half_cycle for name, (_, half_cycle) in GRADATIONS.items()},
    "rainbow": 10,
}
MOVING = ["chase", "scan", "wipe", "alternate"]


def usual_period(effect, row_period):
    """Return an effect's period. A light that is no row has None for the row's."""
    if row_period and effect in ("rainbow", *MOVING):
        return row_period
    return PERIODS.get(effect, 0)


def longest_ramp(seconds):
    """Return the longest that an LTC3220's own ramp may take, if one suits a fade."""
    for ramp, half_cycle in GRADATIONS.values():
        if abs(seconds / ramp - 1) <= 0.05:
            return half_cycle
    return None


@dataclass
class Fade:
    """A value on its way to a target, from somewhere between `low` and `high`."""

    target: float
    low: float = 0
    high: float = 0
    began: float = -inf
    ends: float = -inf
    # Given these, it moves evenly. Otherwise it only stays between its ends.
    seconds: float | None = None
    # The ends of this fade, and of those that it has interrupted.
    span: tuple = ()
    # If the chip's own ramp may carry it, when the host must have taken over again.
    ramp_rests: float = -inf

    def extremes(self, now):
        """Return the least and the most that the value may be during the whole fade."""
        return self.span if now < self.ends else (self.target, self.target)

    def progress(self, now):
        """Return the least and the most of its way that an even fade has gone."""
        if now >= self.ends or not self.seconds:
            return None
        least = (now - self.began - SLACK) / self.seconds
        most = (now - self.began + SLACK) / self.seconds
        return min(max(least, 0), 1), min(most, 1)

    def bounds(self, now):
        """Return the least and the most that the value may be now."""
        target = self.target
        low = self.low
        high = self.high
        if not (progress := self.progress(now)):
            return self.extremes(now)
        early, late = progress
        return (
            low + (target - low) * (early if low < target else late),
            high + (target - high) * (late if high < target else early),
        )

    def towards(self, target, now, seconds, *, evenly=False):
        """Return the fade that takes over from this one."""
        if not seconds:
            return Fade(target)
        least, most = self.extremes(now)
        return Fade(
            target,
            *self.bounds(now),
            began=now,
            ends=now + seconds + SLACK,
            seconds=seconds if evenly else None,
            span=(min(least, target), max(most, target)),
        )
