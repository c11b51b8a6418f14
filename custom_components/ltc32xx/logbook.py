"""Puts the events of alerts into words, for the logbook."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from homeassistant.components.logbook import (
    LOGBOOK_ENTRY_ENTITY_ID,
    LOGBOOK_ENTRY_MESSAGE,
    LOGBOOK_ENTRY_NAME,
    LazyEventPartialState,
)
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import Event, HomeAssistant, callback

from .alerts.events import ATTR_CAUSES, ATTR_REASON, ATTR_TYPE, EVENT_ALERT, AlertEvent
from .alerts.fields import ATTR_ALERT_ID
from .alerts.names import readable_name
from .const import DOMAIN
from .languages import translated_text

# A rule on all batteries may have dozens of causes. The newest come first.
MOST_CAUSES = 5

type LoggedEvent = Event | LazyEventPartialState
type Describer = Callable[[LoggedEvent], dict[str, Any]]


@callback
def async_describe_events(
    hass: HomeAssistant, async_describe_event: Callable[[str, str, Describer], None]
) -> None:
    """Tell the logbook how to describe our event."""
    async_describe_event(DOMAIN, EVENT_ALERT, partial(_describe, hass))


@callback
def _describe(hass: HomeAssistant, event: LoggedEvent) -> dict[str, Any]:
    """Return an event's row, in the system's language."""
    light = event.data[ATTR_ENTITY_ID]
    sentence = translated_text(hass, f"common.alert_{_wording(event)}")
    message = sentence.format(
        alert=readable_name(hass, event.data[ATTR_ALERT_ID]),
        causes=_listed(hass, event.data.get(ATTR_CAUSES, ())),
    )
    return {
        LOGBOOK_ENTRY_ENTITY_ID: light,
        LOGBOOK_ENTRY_NAME: _friendly_name(hass, light),
        LOGBOOK_ENTRY_MESSAGE: message,
    }


def _wording(event: LoggedEvent) -> str:
    """Return the end of the translation key of an event's sentence."""
    data = event.data
    if data[ATTR_TYPE] == AlertEvent.RAISED:
        return "raised_by" if data.get(ATTR_CAUSES) else "raised"
    if data[ATTR_TYPE] == AlertEvent.ENDED:
        reason = data.get(ATTR_REASON)
        return f"ended_{reason}" if reason else "ended"
    # "Dismissed" says that someone has seen the alert, and no automation has. A rule
    # is dismissed whoever does it: its sensor says so, and its alert may stay lit.
    is_rule = ATTR_CAUSES in data
    return "dismissed" if is_rule or _user_id(event) else "cleared"


def _user_id(event: LoggedEvent) -> str | None:
    if isinstance(event, Event):
        return event.context.user_id
    return event.context_user_id


def _listed(hass: HomeAssistant, causes: Sequence[str]) -> str:
    names = [_friendly_name(hass, cause) for cause in causes[:MOST_CAUSES]]
    if len(causes) > MOST_CAUSES:
        names.append("…")
    return ", ".join(names)


def _friendly_name(hass: HomeAssistant, entity_id: str) -> str:
    """Return an entity's name, or its id if it has been deleted or disabled since."""
    state = hass.states.get(entity_id)
    return state.name if state else entity_id
