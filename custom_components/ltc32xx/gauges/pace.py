"""How often a row's Fill number writes its state. The LEDs are not affected.

The logbook leaves out a sensor's measurements, but has a row for each state of a
number, and an integration cannot change that. So a fill that moves by itself is
reported sparingly.
"""

from math import ceil, inf

from ..driver.lighting.glide import Glide

# A countdown is reported each time that another tenth of it has passed.
COUNTDOWN_STEPS = 10
# A timer may fire a moment early, and must not find the same tenth still to come.
TIMER_TOLERANCE = 0.05
# A source's changes are reported at once, until this many have come in a row.
BURST = 10
# From then on, one is reported in this many seconds.
INTERVAL = 30


def next_countdown_report(level: Glide | None, now: float) -> float | None:
    """Return when a falling fill reaches its next tenth, or None if it is at rest."""
    if level is None or now >= level.ends:
        return None
    seconds_per_step = level.seconds / (level.start * COUNTDOWN_STEPS)
    seconds_left = level.ends - now - TIMER_TOLERANCE
    steps_after_next = max(ceil(seconds_left / seconds_per_step) - 1, 0)
    when = level.ends - steps_after_next * seconds_per_step
    return max(when, now + TIMER_TOLERANCE)


class Allowance:
    """Lets a burst of reports through, and then one in each interval."""

    def __init__(self) -> None:
        """Start with a whole burst."""
        # Each report adds an interval to this, and the passing of time pays it off.
        self._paid_off_at = -inf

    @property
    def next_report(self) -> float:
        """Return the earliest time for another report."""
        return self._paid_off_at - (BURST - 1) * INTERVAL

    def count_report(self, now: float) -> None:
        """Use up one report."""
        self._paid_off_at = max(self._paid_off_at, now) + INTERVAL
