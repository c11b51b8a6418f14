"""Keeps one sentence trigger attached, with the templates that are ours just now."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any

from homeassistant.components.automation import DOMAIN as AUTOMATION_DOMAIN
from homeassistant.const import (
    ATTR_ENTITY_ID,
    CONF_COMMAND,
    CONF_PLATFORM,
    EVENT_STATE_CHANGED,
    STATE_ON,
)
from homeassistant.core import (
    CALLBACK_TYPE,
    Context,
    Event,
    EventStateChangedData,
    HomeAssistant,
    callback,
)
from homeassistant.helpers.script import ScriptRunResult
from homeassistant.helpers.trigger import async_initialize_triggers

from ..alerts.events import EVENT_ALERT
from ..const import DOMAIN, LOGGER
from .alert_grammar import Activity
from .alert_names import RecentNames, whole_names
from .grammar import Grammar
from .indicators import Indicator, read_indicators
from .light_names import ASSIST
from .name_tracker import NameTracker
from .words import Words

# Seconds between updates. An integration that loads changes hundreds of names in a row.
UPDATE_PAUSE = 1

# It is given the grammar and the trigger's variables.
type Responder = Callable[[Grammar, dict[str, Any]], Awaitable[str | None]]


class SentenceTrigger:
    """Follows the names of our lights and alerts, and what the lights show."""

    _grammar: Grammar | None = None
    _detach: CALLBACK_TYPE | None = None

    def __init__(self, hass: HomeAssistant, respond: Responder) -> None:
        """Prepare for `async_start`."""
        self._hass = hass
        self._respond = respond
        self._tracker = NameTracker(hass, self._async_schedule_update)
        self._recent_names = RecentNames()
        self._exposed: set[str] = set()
        self._attached_templates: list[str] = []
        self._is_outdated = False
        self._is_updating = False
        self._must_reattach = False

    @callback
    def async_start(self) -> None:
        """Attach the trigger, and keep it up to date from now on."""
        listen = self._hass.bus.async_listen
        listen(EVENT_ALERT, self._async_alert_changed)
        listen(EVENT_STATE_CHANGED, self._async_schedule_update, self._is_exposed_light)
        listen(EVENT_STATE_CHANGED, self._async_move_to_end, _is_automation_turned_on)
        self._async_schedule_update()

    @callback
    def _is_exposed_light(self, data: EventStateChangedData) -> bool:
        return data["entity_id"] in self._exposed

    @callback
    def _async_alert_changed(self, event: Event) -> None:
        entity_id = event.data[ATTR_ENTITY_ID]
        if entity_id in self._exposed:
            # A short alert may be over before the next update.
            names = whole_names(self._hass, event.data["alert_id"])
            self._recent_names.add(names, entity_id)
            self._async_schedule_update()

    @callback
    def _async_move_to_end(self, event: Event[EventStateChangedData]) -> None:
        """Get behind the sentence triggers that an automation has just attached.

        Assist looks at no further trigger once a sentence has matched one in two ways,
        as many of ours do. That would keep the user's own sentence from running.
        """
        self._must_reattach = True
        self._async_schedule_update()

    @callback
    def _async_schedule_update(self, event: Event[Any] | None = None) -> None:
        self._is_outdated = True
        if not self._is_updating:
            self._is_updating = True
            # Not eager, so that a burst of changes is one update.
            self._hass.async_create_background_task(
                self._async_keep_updating(), f"{DOMAIN} sentences", eager_start=False
            )

    async def _async_keep_updating(self) -> None:
        try:
            while self._is_outdated:
                self._is_outdated = False
                await self._async_update()
                await asyncio.sleep(UPDATE_PAUSE)
        finally:
            self._is_updating = False

    async def _async_update(self) -> None:
        home = self._tracker.async_read()
        self._exposed = {light.entity_id for light in home.lights}
        lights = read_indicators(self._hass, self._exposed)
        names = self._alert_names(lights)

        grammar = self._grammar
        if not grammar or grammar.home is not home or grammar.alert_names != names:
            grammar = await self._hass.async_add_executor_job(Grammar, home, names)
            self._grammar = grammar

        templates = grammar.templates(_activity(lights))
        # Any change of a trigger makes Assist parse all of them again.
        if templates != self._attached_templates or self._must_reattach:
            await self._async_attach(templates)

    def _alert_names(self, lights: list[Indicator]) -> set[Words]:
        """Return the names of the lights' rules, and of current and recent alerts."""
        current: set[Words] = set()
        for light in lights:
            for alert_id in light.stack.alert_ids:
                names = whole_names(self._hass, alert_id)
                self._recent_names.add(names, light.entity_id)
                current |= names
            for rule in light.rules:
                if not rule.is_status:
                    current |= whole_names(self._hass, rule.name)
        return current | self._recent_names.of_lights(self._exposed)

    async def _async_attach(self, templates: list[str]) -> None:
        self._attached_templates = templates
        self._must_reattach = False
        if self._detach:
            self._detach()
            self._detach = None
        if templates:
            trigger = {CONF_PLATFORM: ASSIST, CONF_COMMAND: templates}
            self._detach = await async_initialize_triggers(
                self._hass, [trigger], self._async_heard, DOMAIN, "voice", LOGGER.log
            )

    async def _async_heard(
        self, variables: dict[str, Any], context: Context | None = None
    ) -> ScriptRunResult:
        assert self._grammar
        answer = await self._respond(self._grammar, variables["trigger"])
        return ScriptRunResult(answer, None, {})


def _activity(lights: list[Indicator]) -> Activity:
    if any(light.stack.alerts or light.own_effect for light in lights):
        return Activity.ALERT_OR_EFFECT
    if any(light.stack.status for light in lights):
        return Activity.STATUS
    return Activity.NOTHING


@callback
def _is_automation_turned_on(data: EventStateChangedData) -> bool:
    old = data["old_state"]
    new = data["new_state"]
    if not new or new.domain != AUTOMATION_DOMAIN or new.state != STATE_ON:
        return False
    return old is None or old.state != STATE_ON
