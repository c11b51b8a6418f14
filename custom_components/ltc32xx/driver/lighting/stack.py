"""One lamp's own look and what is drawn over it. Only the top one shows."""

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from ..errors import RequestError
from .alert import MOST_ALERTS, Alert
from .effects import ROW_PERIOD
from .glide import Fill, Glide, still
from .lamp import Lamp, Look
from .picture import Picture

# At a stop, a fade with less than this left jumps to its end, and a longer one holds.
SHORT_FADE = 10


class Stack(NamedTuple):
    """From the bottom: the look and its picture, the alerts, a flash."""

    lamp: Lamp
    look: Look
    own: Picture
    # Of a row's moving effects.
    period: float = ROW_PERIOD
    # The dismissed ones, then the rest by priority and age. The last one is on top.
    alerts: tuple[Alert, ...] = ()
    flash: Alert | None = None

    @classmethod
    def at_rest(
        cls, lamp: Lamp, look: Look, now: float, period: float = ROW_PERIOD
    ) -> Stack:
        """Return the stack of a lamp that shows just a look."""
        own = Picture(
            still(look.brightness * look.on),
            tuple(map(still, lamp.shares(look.color))),
            Fill(None) if lamp.has_source else Fill(),
            lamp.effect(look.effect, period),
            now,
        )
        return cls(lamp, look, own, period)

    @property
    def top(self) -> Alert | None:
        """Return the flash or alert that hides the lamp's own look, if any does."""
        return self.flash or (self.alerts[-1] if self.alerts else None)

    @property
    def picture(self) -> Picture:
        """Return what shows."""
        return top.picture(self.lamp, self.look) if (top := self.top) else self.own

    @property
    def alert_ids(self) -> list[str]:
        """Return the ids of the alerts, the one that shows first."""
        return [alert.id for alert in reversed(self.alerts)]

    @property
    def expires(self) -> float:
        """Return when the flash or an alert, even a hidden one, next runs out."""
        return min((x.until for x in (*self.alerts, self.flash) if x), default=inf)

    def is_dark(self, now: float) -> bool:
        """Return whether nothing lights the lamp."""
        return not (self.top or self.look.on or self.own.brightness.at(now))

    def check_room(self, alert_id: str, now: float, name: str = "") -> None:
        """Refuse an alert that would be one too many, and name the light."""
        held = {alert.id for alert in self.at(now).alerts if not alert.rule}
        if len(held - {alert_id}) >= MOST_ALERTS:
            name = name or self.lamp.channels[0].output.label
            raise RequestError("too_many_alerts", light=name, most=MOST_ALERTS)

    def at(self, now: float) -> Stack:
        """Return the stack without the flash and alerts whose time has run out."""
        if not self.top:
            return self
        return self._replace(
            alerts=tuple(alert for alert in self.alerts if now < alert.until),
            flash=self.flash if self.flash and now < self.flash.until else None,
        )

    def with_alerts(self, alerts: Iterable[Alert]) -> Stack:
        """Return the stack with these alerts, which are given oldest first."""
        ranked = sorted(alerts, key=lambda x: (not x.is_dismissed, x.priority))
        return self._replace(alerts=tuple(ranked))

    def with_own(self, **fields: object) -> Stack:
        """Return the stack with some fields of its own picture changed."""
        return self._replace(own=self.own._replace(**fields))  # type: ignore[arg-type]

    def without_short_fades(self, now: float) -> Stack:
        """Return the stack with each fade that is nearly over at its end."""

        def finished(glide: Glide) -> Glide:
            return still(glide.end) if glide.ends < now + SHORT_FADE else glide

        own = self.own
        level = own.fill.level and finished(own.fill.level)
        return self.with_own(
            brightness=finished(own.brightness),
            shares=tuple(map(finished, own.shares)),
            fill=Fill(level, countdown=own.fill.countdown),
        )
