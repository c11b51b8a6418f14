"""Fires the event that tells automations and the logbook what happened to an alert.

A rule fires the events of its own alert. Those of an action's alert are found here,
by comparing what a light held before and after.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import StrEnum, auto

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_ENTITY_ID, Platform
from homeassistant.core import Context, HomeAssistant, callback

from ..const import DOMAIN
from ..driver.lighting.alert import Alert
from ..driver.lighting.lighting import Lighting
from ..ids import entity_of
from .fields import ATTR_ALERT_ID

EVENT_ALERT = f"{DOMAIN}_alert"
ATTR_CAUSES = "causes"
ATTR_REASON = "reason"
ATTR_TYPE = "type"


class AlertEvent(StrEnum):
    """What has happened to an alert."""

    RAISED = auto()
    # An action's alert was cleared, or a rule was dismissed.
    DISMISSED = auto()
    # An action's alert ran out, or a rule became idle.
    ENDED = auto()


def events_between(
    before: Iterable[Alert], after: Iterable[Alert], now: float
) -> Iterator[tuple[Alert, AlertEvent]]:
    """Yield the alerts that have left a light or come to it, except the rules'."""
    old = {alert.id: alert for alert in before if not alert.rule}
    new = {alert.id: alert for alert in after if not alert.rule}
    for alert in old.values():
        if alert.id not in new:
            has_run_out = alert.until <= now
            yield alert, AlertEvent.ENDED if has_run_out else AlertEvent.DISMISSED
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
    light = entity_of(hass, entry, Platform.LIGHT, key)
    if light is None:
        return
    data: dict[str, object] = {
        ATTR_ENTITY_ID: light.entity_id,
        ATTR_ALERT_ID: alert_id,
        ATTR_TYPE: event.value,
    }
    if causes is not None:
        data[ATTR_CAUSES] = list(causes)
    if reason is not None:
        data[ATTR_REASON] = reason
    hass.bus.async_fire(EVENT_ALERT, data, context=context)


@callback
def async_announce_unrestored(
    hass: HomeAssistant,
    entry: ConfigEntry,
    saved_alerts: Mapping[str, Iterable[Alert]],
    restored: Lighting,
) -> bool:
    """Fire `ended` for the saved alerts that a start has not brought back.

    They ran out while Home Assistant was down, or the chip is set to start dark.
    Return whether there were any.
    """
    has_any = False
    now = hass.loop.time()
    for key, saved in saved_alerts.items():
        for alert, _ in events_between(saved, restored.stacks[key].alerts, now):
            async_announce(hass, entry, key, alert.id, AlertEvent.ENDED, None)
            has_any = True
    return has_any
