"""Turns an alert's id into the name that the card, the logbook and Assist use."""

import re

from homeassistant.core import HomeAssistant, split_entity_id, valid_entity_id

from ..driver.lighting.alert import Alert
from ..languages import translated_text

# The id of the alerts that Assist raises, as for "blink the status light".
VOICE_ALERT_ID = "voice"
# The Alert while blueprint ends its ids with a hash, as in "Garage open (fd3310)".
BLUEPRINT_HASH = re.compile(r"(?<=\S) \([0-9a-f]{6}\)$")
# A user's older copy of that blueprint makes ids that are nothing but a hash.
BLUEPRINT_HASH_ONLY = re.compile(r"while_[0-9a-f]{12}")


def readable_name(
    hass: HomeAssistant, alert_id: str, language: str | None = None
) -> str:
    """Return what people call an alert: "Front door open" for `front_door_open`.

    The language matters only for the ids that no user has chosen. The default is the
    system's.
    """
    if alert_id == Alert().id or BLUEPRINT_HASH_ONLY.fullmatch(alert_id):
        return translated_text(hass, "common.unnamed_alert", language)
    if alert_id == VOICE_ALERT_ID:
        return translated_text(hass, "common.voice_alert", language)

    name = BLUEPRINT_HASH.sub("", alert_id)
    words = _without_domain(hass, name).replace("_", " ").split()
    if not words:
        return alert_id
    # A word that has a capital already, such as "iPhone" or "pH", is spelt as meant.
    if words[0].islower():
        words[0] = words[0].capitalize()
    return " ".join(words)


def _without_domain(hass: HomeAssistant, name: str) -> str:
    """Shorten an entity id, which many automations use as their alert's id."""
    if not valid_entity_id(name):
        return name
    domain, object_id = split_entity_id(name)
    return object_id if hass.states.async_entity_ids_count(domain) else name
