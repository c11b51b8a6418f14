"""Carries out what a sentence or an LLM asks for, through the public actions."""

from collections.abc import Awaitable, Callable, Iterable
from dataclasses import dataclass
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


@dataclass(frozen=True, kw_only=True)
class Show:
    """Start an effect. With an end or a priority, it is shown as an alert."""

    effect: str
    color: str | None = None
    brightness: int | None = None
    cycles: int | None = None
    duration: float | None = None
    priority: float | None = None


@dataclass(frozen=True, kw_only=True)
class Stop:
    """Clear the alerts, and end the effect too unless `keep_effect`."""

    keep_effect: bool = False


type Wish = Show | Stop
type Call = Callable[..., Awaitable[None]]


async def async_grant(
    hass: HomeAssistant, wish: Wish, entity_ids: Iterable[str], context: Context | None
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

    named = _states(hass, entity_ids)
    lights = [light for light in named if light.state != STATE_UNAVAILABLE]
    if not lights:
        raise _refusal("is unavailable", "are unavailable", named)
    if isinstance(wish, Stop):
        return await _async_stop(call, wish, lights)
    answer = await _async_show(call, wish, lights)
    shown = _states(hass, (light.entity_id for light in lights))
    if all(_alert(light) not in (None, ALERT_ID) for light in shown):
        answer += " An alert is showing over it."
    return answer


async def _async_stop(call: Call, wish: Stop, lights: list[State]) -> str:
    lit = [light for light in lights if light.state == STATE_ON]
    had_alerts = any(map(_alert, lights))
    if not wish.keep_effect:
        await call(TURN_ON, lit, effect=EFFECT_OFF)
    await call(CLEAR_ALERT, lights)
    if wish.keep_effect:
        return "Cleared." if had_alerts else "There is no alert."
    return "Stopped." if lit or had_alerts else "It is already off."


async def _async_show(call: Call, wish: Show, lights: list[State]) -> str:
    able = [x for x in lights if wish.effect in x.attributes[ATTR_EFFECT_LIST]]
    if not able:
        raise _refusal("does not have that effect", "do not have that effect", lights)
    has_color = any(
        color_supported(light.attributes[ATTR_SUPPORTED_COLOR_MODES]) for light in able
    )
    look = {
        ATTR_EFFECT: wish.effect,
        ATTR_BRIGHTNESS_PCT: wish.brightness,
        ATTR_COLOR_NAME: wish.color if has_color else None,
    }
    alert = {
        "cycles": wish.cycles,
        "duration": wish.duration,
        "priority": wish.priority,
    }
    if any(value is not None for value in alert.values()):
        await call(ALERT, able, alert_id=ALERT_ID, **look, **alert)
    else:
        await call(TURN_ON, able, **look)
        # An earlier "blink for ten minutes" would hide the new effect.
        hidden = [light for light in able if _alert(light) == ALERT_ID]
        await call(CLEAR_ALERT, hidden, alert_id=ALERT_ID)

    answer = ANSWERS.get(wish.effect.partition("_")[0], "Done.")
    if wish.color and not has_color:
        answer += " It cannot change color."
    return answer


def _states(hass: HomeAssistant, entity_ids: Iterable[str]) -> list[State]:
    return list(filter(None, map(hass.states.get, sorted(entity_ids))))


def _alert(light: State) -> str | None:
    return light.attributes.get(ATTR_ALERT)


def _refusal(of_one: str, of_many: str, lights: list[State]) -> ServiceValidationError:
    # Not translated: these are spoken in answer to English, or read by an LLM.
    if len(lights) == 1:
        return ServiceValidationError(f"{lights[0].name} {of_one}")
    return ServiceValidationError(f"Those lights {of_many}")
