"""Alerts: what is drawn over a light for a while, without touching its own look."""

from collections.abc import Collection
from math import ceil, inf
from typing import NamedTuple
from unicodedata import normalize

from ..track import PAST_BOUNDARY, Blink
from .effects import EFFECTS, Effect, at_period
from .glide import Fill, still
from .lamp import FULL, Lamp, Look
from .picture import Picture

MOST_ALERTS = 32
# The dark moment that sets a counted alert's first blink apart from a lit light.
LEAD_IN = 0.25


class Alert(NamedTuple):
    """An alert, or the few blinks of `light.turn_on` with `flash`."""

    id: str = "alert"
    priority: float = 50
    effect: str | None = "blink"
    period: float | None = None
    # With neither of these two, it shows until it is cleared.
    cycles: int | None = None
    duration: float | None = None
    brightness: float = FULL
    # Empty for the light's own colour.
    color: tuple[int, ...] = ()
    fill: float = 1
    ignore_dimmer: bool = False
    # The key of the rule that it follows, if any, and whether that has been dismissed.
    rule: str = ""
    is_dismissed: bool = False
    # A rule's status is drawn like an alert, but is kept apart from the alerts.
    is_status: bool = False
    # When it was first raised, when its first cycle began, and when it ends.
    since: float = 0
    epoch: float = 0
    until: float = inf

    @property
    def pattern(self) -> Effect | None:
        """Return the effect at the alert's speed."""
        return at_period(EFFECTS[self.effect], self.period) if self.effect else None

    def started(self, now: float, *, dark_first: bool) -> Alert:
        """Return the alert with its first cycle about to begin."""
        epoch, effect = now, self.pattern
        if dark_first and isinstance(effect, Blink):
            # Just before its epoch a blink is in its dark part.
            epoch += min(LEAD_IN, effect.period - effect.lit - PAST_BOUNDARY)
        return self._replace(epoch=epoch).renewed(now)

    def renewed(self, now: float) -> Alert:
        """Return the alert with all its time or cycles ahead, in the same rhythm."""
        if self.duration:
            return self._replace(until=now + self.duration)
        if self.cycles and (effect := self.pattern):
            cycles = max(ceil((now - self.epoch) / effect.period), 0) + self.cycles
            until = self.epoch + cycles * effect.period - PAST_BOUNDARY
            return self._replace(until=until)
        return self

    def repeats(self, earlier: Alert) -> bool:
        """Return whether this asks for the same as an alert that has started."""
        since, epoch, until = earlier.since, earlier.epoch, earlier.until
        return self._replace(since=since, epoch=epoch, until=until) == earlier

    def picture(self, lamp: Lamp, own: Look) -> Picture:
        """Return what the alert looks like on a lamp."""
        return Picture(
            still(self.brightness),
            tuple(map(still, lamp.shares(self.color or own.color))),
            Fill(still(self.fill)),
            self.pattern,
            self.epoch,
            on_host=self.until < inf,
            takes_scale=False,
        )


def meant_by(typed: str | None, ids: Collection[str]) -> Collection[str]:
    """Return the ids to clear: all, the exact one, or else those in another case."""
    if typed is None:
        return ids
    if typed in ids:
        return [typed]
    wanted = normalize("NFKC", typed).casefold()
    return [each for each in ids if normalize("NFKC", each).casefold() == wanted]
