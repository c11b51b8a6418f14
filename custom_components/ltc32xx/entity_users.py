"""Finds the automations, scripts and scenes that use an entity or a device."""

import re

from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import async_get_platforms

# Importing these from their integrations would load them for everyone.
AUTOMATION = "automation"
SCENE = "scene"
SCRIPT = "script"
USER_DOMAINS = {AUTOMATION, SCENE, SCRIPT}


def user_texts(hass: HomeAssistant) -> dict[str, str]:
    """Return, by entity id, each automation's, script's and scene's set-up as text.

    Core's `automations_with_entity` will not do: it misses templates, blueprint inputs
    and device actions.
    """
    texts = {}
    for domain in (AUTOMATION, SCRIPT):
        for platform in async_get_platforms(hass, domain):
            for entity_id, entity in platform.entities.items():
                texts[entity_id] = str(getattr(entity, "raw_config", ""))
    for scene in hass.states.async_all(SCENE):
        texts[scene.entity_id] = str(scene.attributes.get(ATTR_ENTITY_ID, ""))
    return texts


def mentions(text: str, wanted_id: str) -> bool:
    """Return whether a text has an id, and not just a longer one that contains it.

    `sensor.leak` is neither in `sensor.leak_2` nor in `binary_sensor.leak`.
    """
    # Most texts fail this test, which is much faster than the pattern.
    if wanted_id not in text:
        return False
    return re.search(rf"(?<!_){re.escape(wanted_id)}\b", text) is not None
