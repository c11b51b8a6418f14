"""Values that move in a straight line: a brightness, a colour, a row's fill."""

from math import inf
from typing import NamedTuple

from ..track import FRAME

FILL_GLIDE = 0.25


class Glide(NamedTuple):
    """A value on its way to an end, where it stays."""

    start: float
    end: float
    began: float = -inf
    seconds: float = 0

    @property
    def ends(self) -> float:
        """Return when the value comes to rest."""
        return self.began + self.seconds

    def at(self, now: float) -> float:
        """Return the value at a time."""
        if now >= self.began + self.seconds:
            return self.end
        part = max(now - self.began, 0) / self.seconds
        return self.start + (self.end - self.start) * part

    def to(self, end: float, now: float, seconds: float) -> Glide:
        """Return the glide from where this one is now to another end."""
        return Glide(self.at(now), end, now, seconds) if seconds > 0 else still(end)


def still(value: float) -> Glide:
    """Return the glide that stays at a value."""
    return Glide(value, value)


class Fill(NamedTuple):
    """The part of a row that is lit, from 0 to 1."""

    # It moves for a running timer, and is None while a source has no usable value.
    level: Glide | None = still(1)
    # How far the row still lags behind the level, after a change.
    lag: Glide = still(0)
    # The latest countdown to a source's time, which outlasts a gap in that source.
    countdown: Glide | None = None

    @property
    def ends(self) -> float:
        """Return when the row comes to rest."""
        return max(self.level.ends, self.lag.ends) if self.level else -inf

    def at(self, now: float) -> float | None:
        """Return the part that is lit at a time."""
        return None if self.level is None else self.level.at(now) + self.lag.at(now)

    def to(self, level: Glide | None, now: float) -> Fill:
        """Return the fill that glides from this one to another level."""
        if level == self.level:
            return self
        # Begin at the frame that is showing. The pins then first move with the next
        # frame, and the change itself needs no write.
        began = int(now / FRAME) * FRAME
        if level is None or (lit := self.at(began)) is None:
            return Fill(level)
        return Fill(level, Glide(lit - level.at(began), 0, began, FILL_GLIDE))

    def counting_down(self, began: float, ends: float, now: float) -> Fill:
        """Return the fill that runs out at a time, which was set at `began`."""
        if (old := self.countdown) and began < ends:
            # Once a countdown is over, only a time close to its end is a new estimate.
            is_close = abs(ends - old.ends) < old.seconds / 4
            began = old.began if old.at(now) or is_close else began
        began = min(began, ends - 1)
        level = Glide(1, 0, began, ends - began)
        return self.to(level, now)._replace(countdown=level)

    def lost(self, now: float, *, cleared: bool) -> Fill:
        """Return the fill without a value. Clearing a time ends its countdown."""
        old = self.countdown
        return Fill(None, still(0), old._replace(start=0) if old and cleared else old)
