"""Tells the event bus, and so the logbook, when an alert comes and goes."""

from collections.abc import Iterator, Sequence
from enum import StrEnum, auto

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_ENTITY_ID, Platform
from homeassistant.core import Context, HomeAssistant, callback

from ..const import DOMAIN
from ..driver.lighting.alert import Alert
from ..driver.lighting.stack import Stack
from ..ids import entity_of

EVENT_ALERT = f"{DOMAIN}_alert"


class AlertEvent(StrEnum):
    """What has happened to an alert."""

    RAISED = auto()
    DISMISSED = auto()
    ENDED = auto()


def events_between(
    before: Stack, after: Stack, now: float
) -> Iterator[tuple[Alert, AlertEvent]]:
    """Yield what has happened to a light's alerts. A rule tells of its own."""
    old, new = ({x.id: x for x in s.alerts if not x.rule} for s in (before, after))
    for alert in old.values():
        if alert.id not in new:
            yield (
                alert,
                AlertEvent.ENDED if alert.until <= now else AlertEvent.DISMISSED,
            )
    for alert in new.values():
        if alert.id not in old:
            yield alert, AlertEvent.RAISED


@callback
def async_announce(
    hass: HomeAssistant,
    entry: ConfigEntry,
    key: str,
    alert_id: str,
    event: AlertEvent,
    context: Context | None,
    causes: Sequence[str] | None = None,
    reason: str | None = None,
) -> None:
    """Fire the event for one light.

    Only a rule has `causes`. It gives a `reason` when its alert ends because the rule
    was "paused", "edited", "deleted" or "disabled".
    """
    if light := entity_of(hass, entry, Platform.LIGHT, key):
        data: dict[str, object] = {
            ATTR_ENTITY_ID: light.entity_id,
            "alert_id": alert_id,
            "type": event.value,
        }
        if causes is not None:
            data["causes"] = list(causes)
        if reason is not None:
            data["reason"] = reason
        hass.bus.async_fire(EVENT_ALERT, data, context=context)
