"""Keeps us from repeating what the Light effects by voice blueprint does.

Assist runs every trigger that matches a sentence, so with that blueprint in use a light
would get each command twice. We cannot change the blueprint instead, because users
keep the copy that they once imported.
"""

import asyncio
import re

from homeassistant.components.automation import (
    DOMAIN as AUTOMATION_DOMAIN,
    blueprint_in_automation,
)
from homeassistant.core import HomeAssistant, State

from .light_names import Light
from .words import spoken

FILE_NAME = "voice_effects.yaml"
# The sentences for which the blueprint finds a light of that name.
SENTENCE = (
    "(make|stop|stop blinking|stop breathing) (the |my )?{name}( light| led| lamp)?"
    "( blink| breathe|( from| stop)? (blinking|breathing))?( please)?"
)


async def async_blueprint_answers(
    hass: HomeAssistant, sentence: str, light: Light
) -> bool:
    """Return whether the blueprint has taken this sentence, and will find the light."""
    if not any(_fits(sentence, name) for name in light.names):
        return False
    # Assist starts all triggers in one turn of the loop, in no particular order. After
    # that turn the blueprint's automation is running, if it has taken the sentence.
    await asyncio.sleep(0)
    automations = hass.states.async_all(AUTOMATION_DOMAIN)
    return any(_is_running_blueprint(hass, automation) for automation in automations)


def _fits(sentence: str, name: str) -> bool:
    pattern = SENTENCE.format(name=" ".join(spoken(name)))
    return bool(re.fullmatch(pattern, " ".join(spoken(sentence))))


def _is_running_blueprint(hass: HomeAssistant, automation: State) -> bool:
    if not automation.attributes.get("current"):
        return False
    path = blueprint_in_automation(hass, automation.entity_id)
    return path is not None and path.endswith(FILE_NAME)
