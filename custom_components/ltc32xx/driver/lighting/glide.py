"""Values that move in a straight line: a brightness, a colour, a row's fill."""

from math import inf
from typing import NamedTuple

from ..track import FRAME

# The seconds that a row takes to move to a new fill.
FILL_GLIDE = 0.25


class Glide(NamedTuple):
    """A value that moves from `start` to `end` in some seconds, and stays there."""

    start: float
    end: float
    began: float = -inf
    seconds: float = 0

    @property
    def ends(self) -> float:
        """Return the time at which the value reaches its end."""
        return self.began + self.seconds

    def at(self, now: float) -> float:
        """Return the value at a time."""
        if now >= self.began + self.seconds:
            return self.end
        progress = max(now - self.began, 0) / self.seconds
        return self.start + (self.end - self.start) * progress

    def to(self, end: float, now: float, seconds: float) -> Glide:
        """Return the glide from where this one is now to another end."""
        return Glide(self.at(now), end, now, seconds) if seconds > 0 else still(end)


def still(value: float) -> Glide:
    """Return the glide that stays at a value."""
    return Glide(value, value)


class Fill(NamedTuple):
    """The part of a row that is lit, from 0 to 1."""

    # What the row's entity reports. It moves by itself while a timer runs, and is None
    # while the row's source has no usable value.
    level: Glide | None = still(1)
    # What is lit, minus the level. After the level has jumped, this glides to 0.
    lag: Glide = still(0)
    # The latest countdown to a source's timestamp. It is kept while the source has no
    # value, so that the row can carry on when the source is back.
    countdown: Glide | None = None

    @property
    def ends(self) -> float:
        """Return the time at which the row stops moving."""
        return max(self.level.ends, self.lag.ends) if self.level else -inf

    def at(self, now: float) -> float | None:
        """Return the part that is lit at a time, or None without a value."""
        if self.level is None:
            return None
        return self.level.at(now) + self.lag.at(now)

    def to(self, level: Glide | None, now: float) -> Fill:
        """Return the fill that glides from this one to another level."""
        if level == self.level:
            return self
        # Begin at the frame that is showing. The pins then first move with the next
        # frame, and the change itself needs no write.
        began = int(now / FRAME) * FRAME
        lit = self.at(began)
        if level is None or lit is None:
            return Fill(level)
        lag = Glide(lit - level.at(began), 0, began, FILL_GLIDE)
        return Fill(level, lag)

    def counting_down(self, began: float, ends: float, now: float) -> Fill:
        """Return the fill for a source that, at `began`, named the end time `ends`.

        If a washer moves its end time, the countdown keeps its old start, so the row
        does not fill up again. A new cycle does start from full. It counts as a new
        cycle if the old countdown is over or was cleared, and the two end times differ
        by a quarter of that countdown or more.
        """
        old = self.countdown
        if old and began < ends:
            is_running = bool(old.at(now))
            is_close = abs(ends - old.ends) < old.seconds / 4
            if is_running or is_close:
                began = old.began
        # A glide needs a length, even if the end time had passed when it was named.
        began = min(began, ends - 1)
        level = Glide(1, 0, began, ends - began)
        return self.to(level, now)._replace(countdown=level)

    def lost(self, now: float, *, cleared: bool) -> Fill:
        """Return the fill for a source that has no value.

        If the source has `cleared` its timestamp, the countdown counts as over. If it
        is only unavailable, the countdown runs on unseen.
        """
        countdown = self.countdown
        if countdown and cleared:
            countdown = countdown._replace(start=0)
        return Fill(level=None, countdown=countdown)
