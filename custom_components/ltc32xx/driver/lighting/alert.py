"""Alerts: what is drawn over a light for a while, without changing its own look."""

from collections.abc import Collection
from math import ceil, inf
from typing import NamedTuple
from unicodedata import normalize

from ..track import PAST_BOUNDARY, Blink
from .effects import EFFECTS, Effect, at_period
from .glide import Fill, still
from .lamp import FULL, Lamp, Look
from .picture import Picture

# On one light, not counting those of rules.
MOST_ALERTS = 32
# On a light that is lit, the first of "three blinks" would go unseen. So the light is
# first dark for this many seconds.
LEAD_IN = 0.25


class Alert(NamedTuple):
    """An alert. Statuses and overlays are drawn alike, so they are Alerts too."""

    id: str = "alert"
    priority: float = 50
    # None is a steady light.
    effect: str | None = "blink"
    # Seconds for one cycle of the effect, or None for its usual speed.
    period: float | None = None
    # With neither of these two, it shows until it is cleared.
    cycles: int | None = None
    duration: float | None = None
    brightness: float = FULL
    # Empty for the light's own colour.
    color: tuple[int, ...] = ()
    # The part of a row that it lights.
    fill: float = 1
    ignore_dimmer: bool = False
    # The key of the rule that raised it. Empty if an action did.
    rule: str = ""
    # Only a rule's alert stays on its light after it has been dismissed.
    is_dismissed: bool = False
    # A rule's status is drawn like an alert, but is kept apart from the alerts.
    is_status: bool = False
    # When it was first raised.
    since: float = 0
    # When the first cycle of its effect began.
    epoch: float = 0
    # When it ends by itself.
    until: float = inf

    @property
    def timed_effect(self) -> Effect | None:
        """Return the effect at the alert's speed."""
        if not self.effect:
            return None
        return at_period(EFFECTS[self.effect], self.period)

    @property
    def is_alarm(self) -> bool:
        """Return whether this is an alert that has no end and is not dismissed."""
        return self.until == inf and not (self.is_dismissed or self.is_status)

    def started(self, now: float, *, dark_first: bool) -> Alert:
        """Return the alert with its first cycle beginning now, or after the lead-in."""
        effect = self.timed_effect
        epoch = now
        if dark_first and isinstance(effect, Blink):
            # A blink is dark at the end of each cycle, and so just before its epoch.
            dark_part = effect.period - effect.lit
            epoch += min(LEAD_IN, dark_part - PAST_BOUNDARY)
        return self._replace(epoch=epoch).renewed(now)

    def renewed(self, now: float) -> Alert:
        """Return the alert with its duration or its cycles counted again from now.

        The epoch stays, so a blink that is under way keeps its rhythm.
        """
        if self.duration:
            return self._replace(until=now + self.duration)
        effect = self.timed_effect
        if self.cycles and effect:
            cycles_begun = max(ceil((now - self.epoch) / effect.period), 0)
            cycles = cycles_begun + self.cycles
            until = self.epoch + cycles * effect.period - PAST_BOUNDARY
            return self._replace(until=until)
        return self

    def repeats(self, earlier: Alert) -> bool:
        """Return whether this is the same as an earlier alert, apart from its times."""
        with_same_times = self._replace(
            since=earlier.since, epoch=earlier.epoch, until=earlier.until
        )
        return with_same_times == earlier

    def picture(self, lamp: Lamp, own: Look) -> Picture:
        """Return what the alert looks like on a lamp whose own look is `own`."""
        shares = lamp.shares(self.color or own.color)
        return Picture(
            brightness=still(self.brightness),
            shares=tuple(map(still, shares)),
            fill=Fill(still(self.fill)),
            effect=self.timed_effect,
            epoch=self.epoch,
            # The chip's timers have a phase of their own, which would cut cycles short.
            on_host=self.until < inf,
            uses_color_scale=False,
        )


def meant_by(typed: str | None, ids: Collection[str]) -> Collection[str]:
    """Return the ids that a user means by what they typed. None means all of them.

    An exact match wins. Without one, upper and lower case count as the same.
    """
    if typed is None:
        return ids
    if typed in ids:
        return [typed]
    wanted = _caseless(typed)
    return [alert_id for alert_id in ids if _caseless(alert_id) == wanted]


def _caseless(text: str) -> str:
    return normalize("NFKC", text).casefold()
