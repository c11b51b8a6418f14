"""Carries out what a sentence or an LLM asks for, through the public actions."""

from collections.abc import Awaitable, Callable, Iterable
from typing import Any

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_PCT,
    ATTR_COLOR_NAME,
    ATTR_EFFECT,
    ATTR_EFFECT_LIST,
    ATTR_SUPPORTED_COLOR_MODES,
    EFFECT_OFF,
    color_supported,
)
from homeassistant.const import ATTR_ENTITY_ID, STATE_ON, STATE_UNAVAILABLE
from homeassistant.core import Context, HomeAssistant, State
from homeassistant.exceptions import ServiceValidationError

from ..const import ATTR_ALERT, DOMAIN
from .alerts import Held, described, held_by, listed, stack_of, whole_names
from .commands import Command, DismissAlerts, ListAlerts, ShowEffect, StopEffect

TURN_ON = "light.turn_on"
ALERT = f"{DOMAIN}.alert"
CLEAR_ALERT = f"{DOMAIN}.clear_alert"
ALERT_ID = "voice"
ANSWERS = {
    "blink": "Blinking.",
    "gradation": "Breathing.",
    "chase": "Chasing.",
    "scan": "Scanning.",
    "wipe": "Wiping.",
    "alternate": "Alternating.",
    "rainbow": "Showing a rainbow.",
}


type Call = Callable[..., Awaitable[None]]


async def async_carry_out(
    hass: HomeAssistant,
    command: Command,
    entity_ids: Iterable[str],
    context: Context | None,
) -> str:
    """Act on those of the lights that can do it, and return what to answer."""

    async def call(action: str, lights: list[State], **fields: Any) -> None:
        if lights:
            domain, service = action.split(".")
            data = {key: value for key, value in fields.items() if value is not None}
            data[ATTR_ENTITY_ID] = [light.entity_id for light in lights]
            await hass.services.async_call(
                domain, service, data, blocking=True, context=context
            )

    named = states_of(hass, entity_ids)
    lights = [light for light in named if light.state != STATE_UNAVAILABLE]
    # A chip that is away keeps its alerts, and they can be dismissed.
    known = [light for light in named if stack_of(hass, light)]
    if not (lights if isinstance(command, ShowEffect) else known):
        raise _refusal("is unavailable", "are unavailable", named)
    if isinstance(command, ListAlerts):
        return _tell(held_by(hass, known, command.name), command, known)
    if isinstance(command, DismissAlerts):
        return await _async_dismiss(hass, call, command, known)
    if isinstance(command, StopEffect):
        return await _async_stop(hass, call, command, known)
    answer = await _async_show(call, command, lights)
    shown = states_of(hass, (light.entity_id for light in lights))
    if all(_alert(light) not in (None, ALERT_ID) for light in shown):
        answer += " An alert is showing over it."
    return answer


def _tell(held: list[Held], command: ListAlerts, lights: list[State]) -> str:
    if alerts := described(held, with_lights=len(lights) > 1):
        count = "one alert" if len(alerts) == 1 else f"{len(alerts)} alerts"
        away = _away(x.light for x in held)
        return f"{_have(lights)} {count}: {listed(alerts)}.{away}"
    if command.name or len(lights) > 1:
        return _none(command.name, lights)
    effect = lights[0].attributes.get(ATTR_EFFECT) or EFFECT_OFF
    doing = ANSWERS.get(effect.partition("_")[0], "").rstrip(".")
    reason = f" {doing} is its own effect." if doing else ""
    return _none(None, lights) + reason + _away(lights)


async def _async_dismiss(
    hass: HomeAssistant, call: Call, command: DismissAlerts, lights: list[State]
) -> str:
    if not (held := held_by(hass, lights, command.name)):
        return _none(command.name, lights)
    fresh = [x for x in held if not x.alert.is_dismissed]
    names = [x.name for x in fresh]
    if command.is_one and len({min(whole_names(x), default=x) for x in names}) > 1:
        raise ServiceValidationError(f"Say which alert: {listed(names, 'or')}")
    for alert_id in dict.fromkeys(x.alert.id for x in fresh):
        having = [x.light for x in fresh if x.alert.id == alert_id]
        await call(CLEAR_ALERT, having, alert_id=alert_id)
    ids = {x.alert.id for x in held}
    left = [x for x in held_by(hass, lights) if x.alert.id in ids]
    answer = f"Dismissed {listed(names)}." if fresh else "Already dismissed."
    return answer + _staying(left)


async def _async_stop(
    hass: HomeAssistant, call: Call, command: StopEffect, lights: list[State]
) -> str:
    lit = [light for light in lights if light.state == STATE_ON]
    had_alerts = bool(held_by(hass, lights))
    if not command.keep_effect:
        if not had_alerts and all(x.state == STATE_UNAVAILABLE for x in lights):
            raise _refusal("is unavailable", "are unavailable", lights)
        await call(TURN_ON, lit, effect=EFFECT_OFF)
    await call(CLEAR_ALERT, lights)
    staying = _staying(held_by(hass, lights))
    if command.keep_effect:
        return f"Cleared.{staying}" if had_alerts else "There is no alert."
    if away := _away(lights):
        # Its effect, if it has one, will be back when it is.
        return f"{'Cleared' if had_alerts else 'Stopped'}.{staying}{away}"
    return f"Stopped.{staying}" if lit or had_alerts else "It is already off."


def _have(lights: list[State]) -> str:
    return f"{lights[0].name} has" if len(lights) == 1 else "The lights have"


def _none(name: str | None, lights: list[State]) -> str:
    return f"{_have(lights)} no {f'alert called {name}' if name else 'alerts'}."


def _staying(held: list[Held]) -> str:
    """Explain why a light is not dark after a dismissal."""
    if not (names := {x.name: None for x in held if x.alert.is_dismissed}):
        return ""
    over = "that is" if len(names) == 1 else "those are"
    return f" The light stays on for {listed(names)}, until {over} over."


def _away(lights: Iterable[State]) -> str:
    away = {x.entity_id: x.name for x in lights if x.state == STATE_UNAVAILABLE}
    if len(away) > 1:
        return f" {len(away)} of the lights are unavailable."
    return "".join(f" {name} is unavailable." for name in away.values())


async def _async_show(call: Call, command: ShowEffect, lights: list[State]) -> str:
    able = [x for x in lights if command.effect in x.attributes[ATTR_EFFECT_LIST]]
    if not able:
        raise _refusal("does not have that effect", "do not have that effect", lights)
    has_color = any(
        color_supported(light.attributes[ATTR_SUPPORTED_COLOR_MODES]) for light in able
    )
    look = {
        ATTR_EFFECT: command.effect,
        ATTR_BRIGHTNESS_PCT: command.brightness,
        ATTR_COLOR_NAME: command.color if has_color else None,
    }
    alert = {
        "cycles": command.cycles,
        "duration": command.duration,
        "priority": command.priority,
    }
    if any(value is not None for value in alert.values()):
        await call(ALERT, able, alert_id=ALERT_ID, **look, **alert)
    else:
        await call(TURN_ON, able, **look)
        # An earlier "blink for ten minutes" would hide the new effect.
        hidden = [light for light in able if _alert(light) == ALERT_ID]
        await call(CLEAR_ALERT, hidden, alert_id=ALERT_ID)

    answer = ANSWERS.get(command.effect.partition("_")[0], "Done.")
    if command.color and not has_color:
        answer += " It cannot change color."
    return answer


def states_of(hass: HomeAssistant, entity_ids: Iterable[str]) -> list[State]:
    """Return the states of those entities that have one."""
    return list(filter(None, map(hass.states.get, sorted(entity_ids))))


def _alert(light: State) -> str | None:
    return light.attributes.get(ATTR_ALERT)


def _refusal(of_one: str, of_many: str, lights: list[State]) -> ServiceValidationError:
    # Not translated: these are spoken in answer to English, or read by an LLM.
    if len(lights) == 1:
        return ServiceValidationError(f"{lights[0].name} {of_one}")
    return ServiceValidationError(f"Those lights {of_many}")
