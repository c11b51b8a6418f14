"""One lamp's own look and the layers over it. Only the top layer shows."""

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from ..errors import RequestError
from .alert import MOST_ALERTS, Alert
from .effects import ROW_PERIOD
from .glide import Fill, Glide, still
from .lamp import Lamp, Look
from .picture import Picture

# When Home Assistant stops, a fade with fewer seconds left than this jumps to its end.
# A longer one stays where it is, and goes on after the start.
SHORT_FADE = 10


class Stack(NamedTuple):
    """From the bottom: the lamp's own look, its statuses, its alerts, an overlay."""

    lamp: Lamp
    # What the entity reports.
    look: Look
    # How that look is drawn, including any fade towards it.
    own: Picture
    # Seconds for one cycle of a row's moving effects.
    period: float = ROW_PERIOD
    # By priority and then age. The last one is on top.
    statuses: tuple[Alert, ...] = ()
    # The dismissed ones, then the rest by priority and age. The last one is on top.
    alerts: tuple[Alert, ...] = ()
    # The blinks of `light.turn_on` with `flash`, or a form's preview of an alert.
    # It is neither listed nor saved, and any command to the light ends it.
    overlay: Alert | None = None

    @classmethod
    def at_rest(
        cls, lamp: Lamp, look: Look, now: float, period: float = ROW_PERIOD
    ) -> Stack:
        """Return the stack of a lamp that shows a look, with no fade and no layers."""
        own = Picture(
            brightness=still(look.lit_brightness),
            shares=tuple(map(still, lamp.shares(look.color))),
            fill=Fill(level=None) if lamp.has_source else Fill(),
            effect=lamp.effect(look.effect, period),
            epoch=now,
        )
        return cls(lamp, look, own, period)

    @property
    def top(self) -> Alert | None:
        """Return the overlay, alert or status that covers the own look, if any does."""
        if self.overlay:
            return self.overlay
        if self.alerts:
            return self.alerts[-1]
        return self.statuses[-1] if self.statuses else None

    @property
    def top_undimmed(self) -> Alert | None:
        """Return the highest layer that ignores the dimmer, if any does."""
        for layer in (self.overlay, *reversed(self.alerts)):
            if layer and layer.ignore_dimmer:
                return layer
        return None

    @property
    def status(self) -> Alert | None:
        """Return the highest status, even if an alert covers it."""
        return self.statuses[-1] if self.statuses else None

    @property
    def alert_ids(self) -> list[str]:
        """Return the ids of the alerts, from the top one down."""
        return [alert.id for alert in reversed(self.alerts)]

    @property
    def has_alarm(self) -> bool:
        """Return whether an alert has no end and has not been dismissed."""
        return any(alert.is_alarm for alert in self.alerts)

    @property
    def has_preview(self) -> bool:
        """Return whether the overlay is a form's preview, which has no end."""
        return self.overlay is not None and self.overlay.until == inf

    @property
    def expires(self) -> float:
        """Return when the overlay or an alert, even a covered one, next runs out."""
        ends = [alert.until for alert in self.alerts]
        if self.overlay:
            ends.append(self.overlay.until)
        return min(ends, default=inf)

    def is_dark(self, now: float) -> bool:
        """Return whether the lamp is off, has faded out, and has no layer over it."""
        return not (self.top or self.look.on or self.own.brightness.at(now))

    def check_room(self, alert_id: str, now: float, name: str = "") -> None:
        """Refuse an alert that would be one too many.

        The error calls the light `name`, or else by the label of its first output.
        """
        held = {alert.id for alert in self.at(now).alerts if not alert.rule}
        if len(held - {alert_id}) >= MOST_ALERTS:
            name = name or self.lamp.channels[0].output.label
            raise RequestError("too_many_alerts", light=name, most=MOST_ALERTS)

    def of_action(self, alert_id: str) -> Alert | None:
        """Return the alert that an action has raised under an id, if any."""
        for alert in self.alerts:
            if alert.id == alert_id and not alert.rule:
                return alert
        return None

    def of_rule(self, rule: str) -> Alert | None:
        """Return the alert or status that a rule has put on the lamp, if any."""
        for alert in (*self.statuses, *self.alerts):
            if alert.rule == rule:
                return alert
        return None

    def at(self, now: float) -> Stack:
        """Return the stack without the overlay and alerts whose time has run out."""
        if not (self.alerts or self.overlay):
            return self
        alerts = tuple(alert for alert in self.alerts if now < alert.until)
        overlay = self.overlay
        if overlay and now >= overlay.until:
            overlay = None
        return self._replace(alerts=alerts, overlay=overlay)

    def with_alerts(self, alerts: Iterable[Alert]) -> Stack:
        """Return the stack with these alerts, which are given oldest first."""
        ranked = sorted(
            alerts, key=lambda alert: (not alert.is_dismissed, alert.priority)
        )
        return self._replace(alerts=tuple(ranked))

    def with_statuses(self, statuses: Iterable[Alert]) -> Stack:
        """Return the stack with these statuses, which are given oldest first."""
        ranked = sorted(statuses, key=lambda status: status.priority)
        return self._replace(statuses=tuple(ranked))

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
        # It also replaces an action's alert of the same id, or the id would be
        # listed twice.
        others = [alert for alert in stack.alerts if alert.rule or alert.id != new.id]
        return stack.with_alerts([*others, new])

    def with_own(self, **fields: object) -> Stack:
        """Return the stack with some fields of its own picture changed."""
        return self._replace(own=self.own._replace(**fields))  # type: ignore[arg-type]

    def without_short_fades(self, now: float) -> Stack:
        """Return the stack with each fade that ends within SHORT_FADE at its end."""

        def finished(glide: Glide) -> Glide:
            return still(glide.end) if glide.ends < now + SHORT_FADE else glide

        own = self.own
        level = finished(own.fill.level) if own.fill.level else None
        return self.with_own(
            brightness=finished(own.brightness),
            shares=tuple(map(finished, own.shares)),
            fill=Fill(level, countdown=own.fill.countdown),
        )
