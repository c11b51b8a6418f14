"""Alerts: what is drawn over a light for a while, without touching its own look."""

from math import ceil, inf
from typing import NamedTuple

from .animation import PAST_BOUNDARY, Blink
from .effects import EFFECTS, Effect, at_period
from .glide import Fill, still
from .lamp import FULL, Lamp, Look
from .picture import Picture

MOST_ALERTS = 32
# The dark moment that sets a counted alert's first blink apart from a lit light.
LEAD_IN = 0.25
FLASH = Blink(0.25, 0.5)


class Alert(NamedTuple):
    """An alert as it was asked for, in one lamp's terms."""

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

    @property
    def pattern(self) -> Effect | None:
        """Return the effect at the alert's speed."""
        return at_period(EFFECTS[self.effect], self.period) if self.effect else None

    def started(self, now: float, *, dark_first: bool) -> Layer:
        """Return the alert with its first cycle about to begin."""
        epoch, effect = now, self.pattern
        if self.cycles and dark_first and isinstance(effect, Blink):
            # Just before its epoch a blink is in its dark part.
            epoch += min(LEAD_IN, effect.period - effect.lit - PAST_BOUNDARY)
        return Layer(self, effect, epoch, inf).renewed(now)


class Layer(NamedTuple):
    """An alert or a light's flash, and its times."""

    alert: Alert
    effect: Effect | None
    epoch: float
    until: float

    @classmethod
    def flash(cls, look: Look, seconds: float, now: float, *, is_lit: bool) -> Layer:
        """Return the few blinks of `light.turn_on` with `flash`."""
        alert = Alert(brightness=look.brightness * look.on, color=look.color)
        # A lit light goes dark first, or the first blink would not be seen.
        epoch = now - FLASH.lit - PAST_BOUNDARY if is_lit else now
        return cls(alert, FLASH, epoch, now + seconds)

    def renewed(self, now: float) -> Layer:
        """Return the layer with all its time or cycles ahead, in the same rhythm."""
        alert, effect = self.alert, self.effect
        if alert.duration:
            return self._replace(until=now + alert.duration)
        if alert.cycles and effect:
            cycles = max(ceil((now - self.epoch) / effect.period), 0) + alert.cycles
            until = self.epoch + cycles * effect.period - PAST_BOUNDARY
            return self._replace(until=until)
        return self

    def picture(self, lamp: Lamp, own: Look) -> Picture:
        """Return what the layer looks like on a lamp."""
        alert = self.alert
        return Picture(
            still(alert.brightness),
            tuple(map(still, lamp.shares(alert.color or own.color))),
            Fill(still(alert.fill)),
            self.effect,
            self.epoch,
            on_host=self.until < inf,
        )
