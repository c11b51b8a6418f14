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
    """From the bottom: the look and its picture, the statuses, the alerts, a flash."""

    lamp: Lamp
    look: Look
    own: Picture
    # Of a row's moving effects.
    period: float = ROW_PERIOD
    # By priority and then age. The last one is on top.
    statuses: tuple[Alert, ...] = ()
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
        """Return the flash, alert or status that covers the lamp's own look, if any."""
        if self.flash:
            return self.flash
        if self.alerts:
            return self.alerts[-1]
        return self.statuses[-1] if self.statuses else None

    @property
    def status(self) -> Alert | None:
        """Return the highest status, even if an alert covers it."""
        return self.statuses[-1] if self.statuses else None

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
        if not (self.alerts or self.flash):
            return self
        return self._replace(
            alerts=tuple(alert for alert in self.alerts if now < alert.until),
            flash=self.flash if self.flash and now < self.flash.until else None,
        )

    def with_alerts(self, alerts: Iterable[Alert]) -> Stack:
        """Return the stack with these alerts, which are given oldest first."""
        ranked = sorted(alerts, key=lambda x: (not x.is_dismissed, x.priority))
        return self._replace(alerts=tuple(ranked))

    def with_statuses(self, statuses: Iterable[Alert]) -> Stack:
        """Return the stack with these statuses, which are given oldest first."""
        ranked = sorted(statuses, key=lambda status: status.priority)
        return self._replace(statuses=tuple(ranked))

    def of_rule(self, rule: str) -> Alert | None:
        """Return the alert or status that a rule has put on the lamp, if any."""
        for alert in (*self.statuses, *self.alerts):
            if alert.rule == rule:
                return alert
        return None

    def without_rule(self, rule: str) -> Stack:
        """Return the stack without a rule's alert or status."""
        return self._replace(
            statuses=tuple(status for status in self.statuses if status.rule != rule),
            alerts=tuple(alert for alert in self.alerts if alert.rule != rule),
        )

    def with_rule(self, new: Alert) -> Stack:
        """Return the stack with a rule's alert or status in place of its last one."""
        stack = self.without_rule(new.rule)
        if new.is_status:
            return stack.with_statuses([*stack.statuses, new])
        # Ids must be unique, so it also replaces an action's alert of the same id.
        others = [alert for alert in stack.alerts if alert.rule or alert.id != new.id]
        return stack.with_alerts([*others, new])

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
