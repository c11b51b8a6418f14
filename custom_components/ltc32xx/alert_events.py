"""Tells the event bus, and so the logbook, when an alert comes and goes."""

from collections.abc import Iterator
from enum import StrEnum, auto

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_ENTITY_ID, Platform
from homeassistant.core import Context, HomeAssistant, callback

from .const import DOMAIN
from .driver.lighting.alert import Alert
from .driver.lighting.stack import Stack
from .ids import entity_of

EVENT_ALERT = f"{DOMAIN}_alert"


class Turn(StrEnum):
    """What has happened to an alert."""

    RAISED = auto()
    DISMISSED = auto()
    ENDED = auto()


def turns(before: Stack, after: Stack, now: float) -> Iterator[tuple[Alert, Turn]]:
    """Yield what has happened to a light's alerts. A rule tells of its own."""
    old, new = ({x.id: x for x in s.alerts if not x.rule} for s in (before, after))
    for alert in old.values():
        if alert.id not in new:
            yield alert, Turn.ENDED if alert.until <= now else Turn.DISMISSED
    for alert in new.values():
        if alert.id not in old:
            yield alert, Turn.RAISED


@callback
def async_announce(
    hass: HomeAssistant,
    entry: ConfigEntry,
    key: str,
    alert_id: str,
    turn: Turn,
    context: Context | None,
) -> None:
    """Fire the event for one light."""
    if light := entity_of(hass, entry, Platform.LIGHT, key):
        data = {
            ATTR_ENTITY_ID: light.entity_id,
            "alert_id": alert_id,
            "type": turn.value,
        }
        hass.bus.async_fire(EVENT_ALERT, data, context=context)
