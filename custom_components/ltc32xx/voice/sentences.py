"""Offers our sentences to Assist, and answers them."""

from functools import partial
import re
from typing import Any

from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.start import async_at_started
from homeassistant.setup import async_when_setup

from .actions import Performer
from .alert_grammar import Reading
from .blueprint import async_blueprint_answers
from .commands import ClearAlerts, DismissAlerts, ListAlerts, RefusalError, StopEffect
from .grammar import Grammar
from .indicators import alerts_of, read_indicators
from .light_names import ASSIST, Light, Target
from .trigger import SentenceTrigger

# Assist shows an answer as Markdown, and an alert's name may look like markup. A space
# in these places keeps it plain text. A backslash would too, but would be read aloud.
MARKUP = re.compile(r"[*_`~\\]|(?<=<)(?=\S)|(?<=\])(?=\()|(?<=&)(?=#?\w+;)")


async def async_setup(hass: HomeAssistant) -> None:
    """Offer our sentences once Assist is there, if it ever is."""

    @callback
    def start(hass: HomeAssistant) -> None:
        SentenceTrigger(hass, partial(_async_respond, hass)).async_start()

    async def when_set_up(hass: HomeAssistant, component: str) -> None:
        # Names change all through a start, and each change would mean new templates.
        async_at_started(hass, start)

    async_when_setup(hass, ASSIST, when_set_up)


async def _async_respond(
    hass: HomeAssistant, grammar: Grammar, trigger: dict[str, Any]
) -> str | None:
    """Return the answer to a sentence, or None if the blueprint gives it."""
    try:
        answer = await _async_carry_out(hass, grammar, trigger)
    except HomeAssistantError as error:
        answer = f"Sorry. {str(error).rstrip('.')}."
    return MARKUP.sub(" ", answer) if answer else None


async def _async_carry_out(
    hass: HomeAssistant, grammar: Grammar, trigger: dict[str, Any]
) -> str | None:
    sentence = trigger["sentence"]
    command, target = grammar.understand(sentence, partial(_finds_alerts, hass))
    lights = _choose_lights(hass, target, trigger["device_id"])
    entity_ids = [light.entity_id for light in lights]
    # Assist gives a trigger no context, but the user's input has the speaker's.
    context = Context(**trigger["user_input"]["context"])
    performer = Performer(hass, ASSIST, context)

    if not await async_blueprint_answers(hass, sentence, lights[0]):
        return await performer.async_perform(command, entity_ids)
    if isinstance(command, StopEffect):
        # The blueprint ends the effect, but knows nothing of alerts.
        await performer.async_perform(ClearAlerts(), entity_ids)
    return None


def _finds_alerts(hass: HomeAssistant, reading: Reading) -> bool:
    entity_ids = [light.entity_id for light in reading.target.lights]
    name = None
    if isinstance(reading.command, ListAlerts | DismissAlerts):
        name = reading.command.name
    return bool(alerts_of(hass, read_indicators(hass, entity_ids), name))


def _choose_lights(
    hass: HomeAssistant, target: Target, device_id: str | None
) -> list[Light]:
    """Return all lights of an area, or the one light that a name stands for."""
    # A light may have been hidden while the templates are still being written.
    lights = [
        light
        for light in target.lights
        if async_should_expose(hass, ASSIST, light.entity_id)
    ]
    if not lights:
        raise RefusalError("That light is not exposed to Assist")
    if target.is_area or len(lights) == 1:
        return lights

    area_id = _area_of_satellite(hass, device_id)
    nearby = [light for light in lights if area_id and light.area_id == area_id]
    if len(nearby) != 1:
        raise RefusalError(
            "There are several lights with that name. Say which area or chip"
        )
    return nearby


def _area_of_satellite(hass: HomeAssistant, device_id: str | None) -> str | None:
    """Return the area of the device that was spoken to."""
    device = dr.async_get(hass).async_get(device_id) if device_id else None
    return dr.async_get_effective_area_id(hass, device) if device else None
