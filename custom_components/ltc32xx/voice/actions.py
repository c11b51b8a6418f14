"""Carries out the commands, through the same public actions that an automation uses."""

from collections.abc import Collection, Iterable
from typing import Any

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_PCT,
    ATTR_COLOR_NAME,
    ATTR_EFFECT,
    ATTR_EFFECT_LIST,
    ATTR_SUPPORTED_COLOR_MODES,
    DOMAIN as LIGHT_DOMAIN,
    EFFECT_OFF,
    color_supported,
)
from homeassistant.const import ATTR_ENTITY_ID, SERVICE_TURN_ON, STATE_ON
from homeassistant.core import Context, HomeAssistant

from ..alerts.names import VOICE_ALERT_ID
from ..const import DOMAIN
from . import answers
from .alert_names import name_in_answers, whole_names
from .answers import counted, joined, listed
from .commands import (
    ClearAlerts,
    Command,
    DismissAlerts,
    ListAlerts,
    RefusalError,
    ShowEffect,
    StopBlinking,
    StopEffect,
)
from .indicators import (
    HeldAlert,
    Indicator,
    alerts_of,
    light_name,
    looking_like,
    read_indicators,
)
from .report import Report

TURN_ON = (LIGHT_DOMAIN, SERVICE_TURN_ON)
SHOW_ALERT = (DOMAIN, "alert")
CLEAR_ALERT = (DOMAIN, "clear_alert")


class Performer:
    """Acts for one speaker, and returns what to answer."""

    def __init__(
        self, hass: HomeAssistant, assistant: str, context: Context | None
    ) -> None:
        """Act with the speaker's context, so that their permissions apply."""
        self._hass = hass
        self._assistant = assistant
        self._context = context

    async def async_perform(self, command: Command, entity_ids: Collection[str]) -> str:
        """Carry out a command on some lights, or raise an error that says why not."""
        lights = read_indicators(self._hass, entity_ids)
        if not lights:
            raise self._unavailable(entity_ids)
        match command:
            case ListAlerts():
                return Report(self._hass, self._assistant, lights).answer(command)
            case ShowEffect():
                return await self._async_show(command, lights)
            case StopEffect():
                return await self._async_stop(lights)
            case StopBlinking():
                return await self._async_stop_blinking(command, lights)
            case ClearAlerts():
                return await self._async_clear(command, lights)
            case DismissAlerts():
                return await self._async_dismiss(command, lights)

    async def _async_call(
        self, action: tuple[str, str], lights: Iterable[Indicator], **fields: Any
    ) -> None:
        """Call an action with those fields that are not None, if there is any light."""
        data = {field: value for field, value in fields.items() if value is not None}
        data[ATTR_ENTITY_ID] = [light.entity_id for light in lights]
        if data[ATTR_ENTITY_ID]:
            await self._hass.services.async_call(
                *action, data, blocking=True, context=self._context
            )

    def _read_again(self, lights: list[Indicator]) -> list[Indicator]:
        return read_indicators(self._hass, [light.entity_id for light in lights])

    def _unavailable(self, entity_ids: Collection[str]) -> RefusalError:
        states = list(filter(None, map(self._hass.states.get, entity_ids)))
        if len(states) == 1:
            return RefusalError(f"{light_name(self._hass, states[0])} is unavailable")
        return RefusalError("Those lights are unavailable")

    async def _async_show(self, command: ShowEffect, lights: list[Indicator]) -> str:
        available = [light for light in lights if light.is_available]
        if not available:
            raise self._unavailable([light.entity_id for light in lights])
        able = [light for light in available if _has_effect(light, command.effect)]
        if not able:
            raise RefusalError(_lack_effect(available, "Those lights"))

        has_color = command.effect != "rainbow" and any(map(_has_color, able))
        look = {
            ATTR_EFFECT: command.effect,
            ATTR_BRIGHTNESS_PCT: command.brightness,
            ATTR_COLOR_NAME: command.color if has_color else None,
        }
        alert_fields = {
            "cycles": command.cycles,
            "duration": command.duration,
            "priority": command.priority,
        }
        is_alert = any(value is not None for value in alert_fields.values())
        if is_alert:
            await self._async_call(
                SHOW_ALERT, able, alert_id=VOICE_ALERT_ID, **look, **alert_fields
            )
        else:
            await self._async_call(TURN_ON, able, **look)
            # An earlier "blink for ten minutes" would hide the new effect.
            hidden = [
                light for light in able if VOICE_ALERT_ID in light.stack.alert_ids
            ]
            await self._async_call(CLEAR_ALERT, hidden, alert_id=VOICE_ALERT_ID)

        unable = [light for light in available if light not in able]
        shown = self._read_again(able)
        return joined(
            f"{answers.doing(command.effect)}.",
            command.caveat,
            _color_caveat(command, able),
            f"{_lack_effect(unable, counted(unable))}." if unable else None,
            answers.unavailable(lights),
            answers.not_shown(shown) or _covered(shown),
        )

    async def _async_stop(self, lights: list[Indicator]) -> str:
        had_alerts = any(light.stack.alerts for light in lights)
        if not had_alerts and not any(light.is_available for light in lights):
            raise self._unavailable([light.entity_id for light in lights])
        lit = [light for light in lights if light.state.state == STATE_ON]
        await self._async_call(TURN_ON, lit, effect=EFFECT_OFF)
        await self._async_call(CLEAR_ALERT, lights)

        remaining = self._what_remains(lights)
        if unavailable := answers.unavailable(lights):
            # An unavailable light has lost its alerts, but its effect will be back.
            outcome = "Cleared." if had_alerts else "Stopped."
            return joined(outcome, remaining, unavailable)
        if lit or had_alerts:
            return joined("Stopped.", remaining)
        return remaining or "It is already off."

    async def _async_stop_blinking(
        self, command: StopBlinking, lights: list[Indicator]
    ) -> str:
        alerts = looking_like(alerts_of(self._hass, lights), command.appearance)
        with_effect = [
            light
            for light in lights
            if light.own_effect and light.looks_like(command.appearance)
        ]
        moving = [held.light for held in alerts] + with_effect
        if not moving:
            raise RefusalError("No indicator light has an alert or effect like that")
        if not with_effect:
            dismissal = DismissAlerts(appearance=command.appearance, is_one=True)
            return await self._async_dismiss(dismissal, lights)
        if len(moving) > 1:
            names = [light.name for light in moving]
            raise RefusalError(f"Say which light: {listed(names, 'or')}")
        return await self._async_stop(with_effect)

    async def _async_clear(self, command: ClearAlerts, lights: list[Indicator]) -> str:
        alerts = alerts_of(self._hass, lights)
        if command.is_one:
            self._refuse_several(_not_dismissed(alerts))
        await self._async_call(CLEAR_ALERT, lights)
        outcome = "Cleared." if alerts else "There is no alert."
        return joined(outcome, self._what_remains(lights))

    async def _async_dismiss(
        self, command: DismissAlerts, lights: list[Indicator]
    ) -> str:
        alerts = alerts_of(self._hass, lights, command.name)
        if not alerts:
            return answers.no_alert(command.name, lights)
        fitting = looking_like(alerts, command.appearance)
        if not fitting:
            names = listed([held.name for held in alerts], "or")
            raise RefusalError(
                f"I know of no alert that looks like that. Say which: {names}"
            )
        fresh = _not_dismissed(fitting)
        if command.is_one:
            self._refuse_several(fresh)

        for alert_id in dict.fromkeys(held.alert.id for held in fresh):
            having = [held.light for held in fresh if held.alert.id == alert_id]
            await self._async_call(CLEAR_ALERT, having, alert_id=alert_id)

        alert_ids = {held.alert.id for held in fitting}
        remaining = alerts_of(self._hass, self._read_again(lights))
        staying = [held for held in remaining if held.alert.id in alert_ids]
        outcome = "Already dismissed."
        if fresh:
            outcome = f"Dismissed {listed(held.name for held in fresh)}."
        return joined(outcome, answers.staying_on(staying))

    def _refuse_several(self, alerts: list[HeldAlert]) -> None:
        """Ask which alert is meant, unless all of them are said the same way."""
        names = [held.name for held in alerts]
        said = {min(whole_names(self._hass, name), default=name) for name in names}
        if len(said) > 1:
            raise RefusalError(f"Say which alert: {listed(names, 'or')}")

    def _what_remains(self, lights: list[Indicator]) -> str:
        """Explain why lights are still lit after their alerts have been cleared."""
        lights = self._read_again(lights)
        statuses = [
            name_in_answers(self._hass, light.stack.status.id)
            for light in lights
            if light.stack.status and not light.stack.alerts
        ]
        return joined(
            answers.staying_on(alerts_of(self._hass, lights)),
            f"A status cannot be dismissed: {listed(statuses)}." if statuses else None,
        )


def _not_dismissed(alerts: list[HeldAlert]) -> list[HeldAlert]:
    return [held for held in alerts if not held.alert.is_dismissed]


def _has_effect(light: Indicator, effect: str) -> bool:
    return effect in light.state.attributes[ATTR_EFFECT_LIST]


def _has_color(light: Indicator) -> bool:
    return color_supported(light.state.attributes[ATTR_SUPPORTED_COLOR_MODES])


def _lack_effect(lights: list[Indicator], several: str) -> str:
    if len(lights) == 1:
        return f"{lights[0].name} does not have that effect"
    return f"{several} do not have that effect"


def _color_caveat(command: ShowEffect, lights: list[Indicator]) -> str | None:
    """Say where the color that was asked for does not show."""
    if not command.color:
        return None
    if command.effect == "rainbow":
        return "A rainbow has its own colors."
    colorless = [light for light in lights if not _has_color(light)]
    if not colorless:
        return None
    subject = "It" if len(colorless) == len(lights) else counted(colorless)
    return f"{subject} cannot change color."


def _covered(lights: list[Indicator]) -> str | None:
    """Say so if something else shows in the place of what was just asked for."""
    covered = [
        light
        for light in lights
        if light.stack.top and light.stack.top.id != VOICE_ALERT_ID
    ]
    if not covered:
        return None
    cover = "An alert" if covered[0].stack.alerts else "A status"
    where = "" if len(covered) == len(lights) else f" on {counted(covered)}"
    return f"{cover} is showing over it{where}."
