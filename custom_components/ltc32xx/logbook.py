"""Describes our events in the logbook."""

from collections.abc import Callable
from typing import Any

from homeassistant.components.logbook import (
    LOGBOOK_ENTRY_ENTITY_ID,
    LOGBOOK_ENTRY_MESSAGE,
    LOGBOOK_ENTRY_NAME,
)
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers.translation import async_get_cached_translations

from .alerts.events import EVENT_ALERT
from .const import DOMAIN

type Describer = Callable[[Event], dict[str, Any]]


@callback
def async_describe_events(
    hass: HomeAssistant, async_describe_event: Callable[[str, str, Describer], None]
) -> None:
    """Say what has happened to an alert, in the system's language."""

    @callback
    def describe(event: Event) -> dict[str, Any]:
        entity_id, turn = event.data[ATTR_ENTITY_ID], event.data["type"]
        texts = async_get_cached_translations(
            hass, hass.config.language, "common", DOMAIN
        )
        message = texts.get(f"component.{DOMAIN}.common.alert_{turn}", "{alert}")
        light = hass.states.get(entity_id)
        return {
            LOGBOOK_ENTRY_ENTITY_ID: entity_id,
            LOGBOOK_ENTRY_NAME: light.name if light else entity_id,
            LOGBOOK_ENTRY_MESSAGE: message.format(alert=event.data["alert_id"]),
        }

    async_describe_event(DOMAIN, EVENT_ALERT, describe)
