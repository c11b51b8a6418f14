"""A tool that lets LLM agents show effects, and show, list and dismiss alerts."""

from typing import Any, override

import voluptuous as vol

from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.components.light import ATTR_EFFECT_LIST, DOMAIN as LIGHT_DOMAIN
from homeassistant.components.llm import LLMTools
from homeassistant.core import HomeAssistant, State, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er, intent, llm
from homeassistant.util.color import color_name_to_rgb

from .const import DOMAIN
from .translated_errors import quoted
from .voice.actions import Performer
from .voice.commands import (
    ClearAlerts,
    Command,
    DismissAlerts,
    ListAlerts,
    ShowEffect,
    StopEffect,
)
from .voice.words import spellings

# The field `effect` takes these besides the effects.
STOP = "stop"
CLEAR = "clear_alerts"
LIST = "list_alerts"

TOOL_DESCRIPTION = (
    "Blinks, pulses or animates LTC32xx indicator lights, or stops that. With `cycles`"
    " or `duration` it is an alert, after which the light returns to what it showed."
    " Without them the effect stays on. Give a name, an area or both."
    " It also lists and dismisses their alerts, on all of them if given neither."
    " Use list_alerts to learn why a light is blinking, lit or red (even if its state"
    " is off), what an alert means, what set it off, or whether anything is wrong."
)
EFFECT_DESCRIPTION = (
    "gradation is breathing or pulsing, and off is a steady light. rainbow needs a"
    " color light. chase, scan, wipe and alternate need a row of LEDs. stop ends the"
    " effect and all alerts. clear_alerts ends only the alerts. list_alerts names"
    " them, the most important first, with the sensors that caused them."
)
ALERT_DESCRIPTION = (
    "With clear_alerts or list_alerts: only the alert of this name. Without it,"
    " clear_alerts dismisses all alerts, so give it if the user means just one."
)
PRIORITY_DESCRIPTION = (
    "Makes it an alert, which without cycles or duration stays until it is cleared."
    " The highest shows, and 50 is usual."
)


@callback
def async_get_tools(
    hass: HomeAssistant, llm_context: llm.LLMContext, api_id: str
) -> LLMTools | None:
    """Offer the tool if one of our lights is exposed."""
    if api_id != llm.LLM_API_ASSIST:
        return None
    lights = _exposed_lights(hass, llm_context)
    if not lights:
        return None

    names = []
    for light in lights:
        entry = er.async_get(hass).async_get(light.entity_id)
        aliases = intent.async_get_entity_aliases(hass, entry, state=light)
        names += aliases[:1]
    prompt = f"These lights take effects and alerts from {EffectTool.name}: {names}"
    return LLMTools(tools=[EffectTool(lights)], prompt=prompt)


class EffectTool(llm.Tool):
    """Does for an LLM what our sentences do for Assist's own agent."""

    name = f"{DOMAIN}__light_effect"
    title = "Show a light effect or alert"
    description = TOOL_DESCRIPTION
    annotations = llm.ToolAnnotations(open_world=False)
    integration = DOMAIN

    def __init__(self, lights: list[State]) -> None:
        """Offer the effects that these lights have."""
        effects = dict.fromkeys(
            effect
            for light in lights
            for effect in light.attributes.get(ATTR_EFFECT_LIST, ())
        )
        self.parameters = vol.Schema(
            {
                vol.Optional("name", description="The light's name"): str,
                vol.Optional("area", description="The area's name"): str,
                vol.Required("effect", description=EFFECT_DESCRIPTION): vol.In(
                    [*effects, STOP, CLEAR, LIST]
                ),
                vol.Optional("alert", description=ALERT_DESCRIPTION): str,
                vol.Optional("color", description="A CSS color name"): vol.All(
                    str, _color_name
                ),
                vol.Optional("brightness", description="In percent"): vol.All(
                    vol.Coerce(int), vol.Range(min=1, max=100)
                ),
                vol.Optional("cycles", description="How many times"): vol.All(
                    vol.Coerce(int), vol.Range(min=1)
                ),
                vol.Optional("duration", description="In seconds"): vol.All(
                    vol.Coerce(float), vol.Range(min=0.1)
                ),
                vol.Optional("priority", description=PRIORITY_DESCRIPTION): vol.All(
                    vol.Coerce(int), vol.Range(min=0, max=100)
                ),
            }
        )

    @override
    async def async_call(
        self,
        hass: HomeAssistant,
        tool_input: llm.ToolInput,
        llm_context: llm.LLMContext,
    ) -> llm.ToolResult:
        # Some models fill the fields that they do not need with blanks.
        given = {
            field: value
            for field, value in tool_input.tool_args.items()
            if value not in (None, "")
        }
        try:
            answer = await _async_perform(hass, llm_context, self.parameters(given))
        except (vol.Invalid, HomeAssistantError) as error:
            return llm.ToolResult({"error": str(error)}, error=True)
        return llm.ToolResult({"result": answer})


async def _async_perform(
    hass: HomeAssistant, llm_context: llm.LLMContext, fields: dict[str, Any]
) -> str:
    name = fields.pop("name", None)
    area = fields.pop("area", None)
    has_target = bool(name or area)
    if has_target:
        lights = _matching_lights(hass, llm_context, name, area)
    elif fields["effect"] in (CLEAR, LIST):
        lights = _exposed_lights(hass, llm_context)
    else:
        raise vol.Invalid("Give a name or an area")

    command = _command(fields, has_target=has_target)
    performer = Performer(hass, llm_context.assistant, llm_context.context)
    return await performer.async_perform(command, [light.entity_id for light in lights])


def _command(fields: dict[str, Any], *, has_target: bool) -> Command:
    effect = fields["effect"]
    alert = fields.pop("alert", None)
    if effect == LIST:
        return ListAlerts(name=alert)
    if effect == CLEAR and alert:
        return DismissAlerts(name=alert, is_one=True)
    if effect == CLEAR:
        return ClearAlerts() if has_target else DismissAlerts()
    if alert:
        raise vol.Invalid(f"Give alert only with {CLEAR} or {LIST}")
    if effect == STOP:
        return StopEffect()
    return ShowEffect(**fields)


def _color_name(name: str) -> str:
    """Refuse an unknown color, which `light.turn_on` would show as white."""
    try:
        color_name_to_rgb(name)
    except ValueError as error:
        raise vol.Invalid(f"{quoted(name)} is not a CSS color name") from error
    return name


def _exposed_lights(hass: HomeAssistant, llm_context: llm.LLMContext) -> list[State]:
    lights = []
    for light in hass.states.async_all(LIGHT_DOMAIN):
        entry = er.async_get(hass).async_get(light.entity_id)
        if entry is None or entry.platform != DOMAIN:
            continue
        if async_should_expose(hass, llm_context.assistant, light.entity_id):
            lights.append(light)
    return lights


def _matching_lights(
    hass: HomeAssistant, llm_context: llm.LLMContext, name: str | None, area: str | None
) -> list[State]:
    """Return the exposed lights that have a name, are in an area, or both."""
    lights = _exposed_lights(hass, llm_context)
    constraints = intent.MatchTargetsConstraints(
        name=name, area_name=area, assistant=llm_context.assistant
    )
    result = intent.async_match_targets(hass, constraints, states=lights)
    # Given no states at all, core searches every entity.
    if lights and result.is_match:
        return result.states

    # Core knows an LED only with its chip's name, but the user may say the card's.
    named = [light for light in lights if name and _has_short_name(hass, light, name)]
    if len(named) != 1 or area:
        raise intent.MatchFailedError(result, constraints)
    return named


def _has_short_name(hass: HomeAssistant, light: State, name: str) -> bool:
    entry = er.async_get(hass).async_get(light.entity_id)
    short_name = entry and (entry.name or entry.original_name)
    return bool(short_name and spellings(short_name) & spellings(name))
