"""Effects by voice: a sentence trigger that follows the names of our lights."""

import asyncio
from typing import Any

from homeassistant.components.homeassistant.exposed_entities import (
    async_listen_entity_updates,
    async_should_expose,
)
from homeassistant.const import CONF_COMMAND, CONF_PLATFORM, EVENT_STATE_CHANGED
from homeassistant.core import (
    CALLBACK_TYPE,
    Context,
    EventStateChangedData,
    HomeAssistant,
    callback,
)
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.helpers.script import ScriptRunResult
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.trigger import async_initialize_triggers
from homeassistant.setup import async_when_setup
from homeassistant.util.event_type import EventType

from ..const import DOMAIN, LOGGER
from .blueprint import async_blueprint_answers
from .grammar import templates
from .meaning import understand
from .names import ASSIST, Light, Survey, Target, Words, async_survey, phrases
from .wish import Stop, async_grant

REGISTRY_EVENTS: tuple[EventType[Any], ...] = (
    ar.EVENT_AREA_REGISTRY_UPDATED,
    dr.EVENT_DEVICE_REGISTRY_UPDATED,
    er.EVENT_ENTITY_REGISTRY_UPDATED,
)
# A survey reads every entity's names, and an integration that loads adds hundreds.
SURVEY_PAUSE = 1


async def async_setup(hass: HomeAssistant) -> None:
    """Offer our sentences once Assist is there, if it ever is."""

    async def when_set_up(hass: HomeAssistant, component: str) -> None:
        # Names change all through a start, and each change would be a rebuild.
        async_at_started(hass, SentenceTrigger(hass).async_start)

    async_when_setup(hass, ASSIST, when_set_up)


@callback
def _comes_or_goes(data: EventStateChangedData) -> bool:
    return data["old_state"] is None or data["new_state"] is None


def _write(survey: Survey) -> tuple[dict[Words, Target], list[str]]:
    targets = phrases(survey)
    return targets, templates(targets, survey.taken)


class SentenceTrigger:
    """Keeps one conversation trigger attached, and answers its sentences."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with no sentences."""
        self._hass = hass
        self._survey = Survey()
        self._targets: dict[Words, Target] = {}
        self._sentences: list[str] = []
        self._detach: CALLBACK_TYPE | None = None
        self._is_stale = self._is_updating = False

    @callback
    def async_start(self, hass: HomeAssistant) -> None:
        """Attach the trigger, and follow whatever can change a name."""
        for event_type in REGISTRY_EVENTS:
            hass.bus.async_listen(event_type, self._async_changed)
        async_listen_entity_updates(hass, ASSIST, self._async_changed)
        hass.bus.async_listen(EVENT_STATE_CHANGED, self._async_changed, _comes_or_goes)
        self._async_changed()

    @callback
    def _async_changed(self, event: object = None) -> None:
        self._is_stale = True
        if not self._is_updating:
            self._is_updating = True
            # Not eager, so that a burst of changes is one update.
            self._hass.async_create_background_task(
                self._async_update(), f"{DOMAIN} sentences", eager_start=False
            )

    async def _async_update(self) -> None:
        try:
            while self._is_stale:
                self._is_stale = False
                if (survey := async_survey(self._hass)) != self._survey:
                    self._survey = survey
                    await self._async_attach(survey)
                await asyncio.sleep(SURVEY_PAUSE)
        finally:
            self._is_updating = False

    async def _async_attach(self, survey: Survey) -> None:
        self._targets, sentences = await self._hass.async_add_executor_job(
            _write, survey
        )
        # Any change of a trigger makes Assist parse them all again.
        if sentences == self._sentences:
            return
        self._sentences = sentences
        if self._detach:
            self._detach()
            self._detach = None
        if sentences:
            trigger = {CONF_PLATFORM: ASSIST, CONF_COMMAND: sentences}
            self._detach = await async_initialize_triggers(
                self._hass, [trigger], self._async_heard, DOMAIN, "voice", LOGGER.log
            )

    async def _async_heard(
        self, variables: dict[str, Any], context: Context | None = None
    ) -> ScriptRunResult:
        trigger = variables["trigger"]
        caller = Context(**trigger["user_input"]["context"])
        answer: str | None
        try:
            answer = await self._async_answer(
                trigger["sentence"], trigger["device_id"], caller
            )
        except HomeAssistantError as error:
            answer = f"Sorry. {str(error).rstrip('.')}."
        return ScriptRunResult(answer, None, {})

    async def _async_answer(
        self, sentence: str, device_id: str | None, context: Context
    ) -> str | None:
        if not (meaning := understand(sentence, self._targets)):
            return "Sorry, I couldn't understand that."
        wish, target = meaning
        # A light may have been hidden while the templates are still being written.
        lights = tuple(
            light
            for light in target.lights
            if async_should_expose(self._hass, ASSIST, light.entity_id)
        )
        if not lights:
            return "Sorry, that light is not exposed to Assist."
        if not target.is_area:
            lights = self._nearest(lights, device_id)
            if len(lights) > 1:
                return "Sorry, several lights have that name. Say which area."
        entity_ids = [light.entity_id for light in lights]
        if await async_blueprint_answers(self._hass, sentence, lights[0]):
            if isinstance(wish, Stop):
                await async_grant(
                    self._hass, Stop(keep_effect=True), entity_ids, context
                )
            return None
        return await async_grant(self._hass, wish, entity_ids, context)

    def _nearest(
        self, lights: tuple[Light, ...], device_id: str | None
    ) -> tuple[Light, ...]:
        """Prefer the lights in the area of the device that was spoken to."""
        device = dr.async_get(self._hass).async_get(device_id) if device_id else None
        area_id = device and dr.async_get_effective_area_id(self._hass, device)
        return tuple(x for x in lights if area_id and x.area_id == area_id) or lights
