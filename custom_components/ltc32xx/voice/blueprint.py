"""Keeps us from repeating what the Light effects by voice blueprint does.

Assist runs every trigger that matches a sentence, and users keep the copy of the
blueprint that they once imported.
"""

import asyncio
import re

from homeassistant.components.automation import (
    DOMAIN as AUTOMATION_DOMAIN,
    blueprint_in_automation,
)
from homeassistant.core import HomeAssistant

from .names import Light, spoken

FILE_NAME = "voice_effects.yaml"
SENTENCE = (
    "(make|stop|stop blinking|stop breathing) (the |my )?{name}( light| led| lamp)?"
    "( blink| breathe|( from| stop)? (blinking|breathing))?( please)?"
)


async def async_blueprint_answers(
    hass: HomeAssistant, sentence: str, light: Light
) -> bool:
    """Tell whether the blueprint has taken this sentence, and will find the light."""
    text = " ".join(spoken(sentence))
    names = (" ".join(spoken(name)) for name in light.names)
    if not any(re.fullmatch(SENTENCE.format(name=name), text) for name in names):
        return False
    # Assist starts all triggers in one turn of the loop, in no particular order.
    await asyncio.sleep(0)
    return any(
        automation.attributes.get("current")
        and (blueprint_in_automation(hass, automation.entity_id) or "").endswith(
            FILE_NAME
        )
        for automation in hass.states.async_all(AUTOMATION_DOMAIN)
    )
