"""A sentence trigger that follows the names of our lights and their alerts."""

import asyncio
import re
from typing import Any

from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.const import ATTR_ENTITY_ID, CONF_COMMAND, CONF_PLATFORM
from homeassistant.core import CALLBACK_TYPE, Context, Event, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.script import ScriptRunResult
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.trigger import async_initialize_triggers
from homeassistant.setup import async_when_setup

from ..alerts.events import EVENT_ALERT
from ..const import DOMAIN, LOGGER
from .actions import async_carry_out, states_of
from .alert_grammar import AlertGrammar
from .alerts import held_by, whole_names
from .blueprint import async_blueprint_answers
from .commands import Command, DismissAlerts, ListAlerts, StopEffect
from .effect_grammar import templates
from .effect_reader import understand
from .light_names import ASSIST, HomeNames, Light, Target, targets_by_phrase
from .name_tracker import NameTracker
from .words import Words

# An integration that loads changes hundreds of names, one after the other.
UPDATE_PAUSE = 1
# Names outlast their alerts, so that an alert that comes again changes no sentence.
REMEMBERED_NAMES = 100
# Assist shows an answer as Markdown. A space defuses it, and unlike "\" is not spoken.
MARKUP = re.compile(r"[*_`~\\]|(?<=<)(?=\S)|(?<=\])(?=\()|(?<=&)(?=#?\w+;)")


async def async_setup(hass: HomeAssistant) -> None:
    """Offer our sentences once Assist is there, if it ever is."""

    async def when_set_up(hass: HomeAssistant, component: str) -> None:
        # Names change all through a start, and each change would be a rebuild.
        async_at_started(hass, SentenceTrigger(hass).async_start)

    async_when_setup(hass, ASSIST, when_set_up)


def _write(
    home: HomeNames, names: set[Words]
) -> tuple[dict[Words, Target], AlertGrammar, list[str]]:
    targets = targets_by_phrase(home)
    alerts = AlertGrammar(home, targets, names)
    return targets, alerts, templates(targets, home.taken) + alerts.templates


class SentenceTrigger:
    """Keeps one conversation trigger attached, and answers its sentences."""

    _tracker: NameTracker
    _alerts: AlertGrammar

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with no sentences."""
        self._hass = hass
        self._home = HomeNames()
        # The light that last had an alert of each name, the most recent name last.
        self._remembered: dict[Words, str] = {}
        self._names: set[Words] = set()
        self._targets: dict[Words, Target] = {}
        self._sentences: list[str] = []
        self._detach: CALLBACK_TYPE | None = None
        self._is_stale = self._is_updating = False

    @callback
    def async_start(self, hass: HomeAssistant) -> None:
        """Attach the trigger, and follow whatever can change a name."""
        self._tracker = NameTracker(hass, self._async_changed)
        hass.bus.async_listen(EVENT_ALERT, self._async_alerted)
        self._async_changed()

    @callback
    def _async_alerted(self, event: Event) -> None:
        entity_id = event.data[ATTR_ENTITY_ID]
        if any(light.entity_id == entity_id for light in self._home.lights):
            names = self._remember(event.data["alert_id"], entity_id)
            if not names <= self._names:
                self._async_changed()

    def _remember(self, alert_id: str, entity_id: str) -> set[Words]:
        for name in (names := whole_names(alert_id)):
            self._remembered.pop(name, None)
            self._remembered[name] = entity_id
        return names

    def _alert_names(self, home: HomeNames) -> set[Words]:
        """Return the names of the alerts that exposed lights have, or lately had."""
        exposed = {light.entity_id for light in home.lights}
        names: set[Words] = set()
        for held in held_by(self._hass, states_of(self._hass, exposed)):
            names |= self._remember(held.alert.id, held.light.entity_id)
        recent = [(name, x) for name, x in self._remembered.items() if x in exposed]
        self._remembered = dict(recent[-REMEMBERED_NAMES:])
        return names.union(self._remembered)

    @callback
    def _async_changed(self) -> None:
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
                home = self._tracker.async_read()
                names = self._alert_names(home)
                if home is not self._home or names != self._names:
                    self._home, self._names = home, names
                    await self._async_attach()
                await asyncio.sleep(UPDATE_PAUSE)
        finally:
            self._is_updating = False

    async def _async_attach(self) -> None:
        (
            self._targets,
            self._alerts,
            sentences,
        ) = await self._hass.async_add_executor_job(_write, self._home, self._names)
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
        return ScriptRunResult(answer and MARKUP.sub(" ", answer), None, {})

    async def _async_answer(
        self, sentence: str, device_id: str | None, context: Context
    ) -> str | None:
        # "Dismiss the mail alert" may name a light or an alert: take what is there.
        readings = self._alerts.readings(sentence)
        reading = max(readings, key=self._finds_alerts, default=None)
        if not (reading := reading or understand(sentence, self._targets)):
            return "Sorry, I couldn't understand that."
        command, target = reading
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
            if isinstance(command, StopEffect):
                await async_carry_out(
                    self._hass, StopEffect(keep_effect=True), entity_ids, context
                )
            return None
        return await async_carry_out(self._hass, command, entity_ids, context)

    def _finds_alerts(self, reading: tuple[Command, Target]) -> bool:
        command, target = reading
        lights = states_of(self._hass, (light.entity_id for light in target.lights))
        name = command.name if isinstance(command, ListAlerts | DismissAlerts) else None
        return bool(held_by(self._hass, lights, name))

    def _nearest(
        self, lights: tuple[Light, ...], device_id: str | None
    ) -> tuple[Light, ...]:
        """Prefer the lights in the area of the device that was spoken to."""
        device = dr.async_get(self._hass).async_get(device_id) if device_id else None
        area_id = device and dr.async_get_effective_area_id(self._hass, device)
        return tuple(x for x in lights if area_id and x.area_id == area_id) or lights
