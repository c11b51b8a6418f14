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
from .voice.actions import async_carry_out
from .voice.commands import Command, DismissAlerts, ListAlerts, ShowEffect, StopEffect

STOP, CLEAR, LIST = "stop", "clear_alerts", "list_alerts"
DESCRIPTION = (
    "Blinks, pulses or animates LTC32xx indicator lights, or stops that. With `cycles`"
    " or `duration` it is an alert, after which the light returns to what it showed."
    " Without them the effect stays on. Give a name, an area or both."
    " It also lists and dismisses their alerts, on all of them if given neither:"
    " use list_alerts to learn why a light is blinking or lit, even if it is off."
)
EFFECTS = (
    "gradation is breathing or pulsing, and off is a steady light. rainbow needs a"
    " color light. chase, scan, wipe and alternate need a row of LEDs. stop ends the"
    " effect and all alerts. clear_alerts ends only the alerts, and list_alerts names"
    " them, the most important first."
)
ALERT = "With clear_alerts or list_alerts: only the alert of this name"
PRIORITY = (
    "Makes it an alert, which without cycles or duration stays until it is cleared."
    " The highest shows, and 50 is usual."
)


@callback
def async_get_tools(
    hass: HomeAssistant, llm_context: llm.LLMContext, api_id: str
) -> LLMTools | None:
    """Offer the tool if one of our lights is exposed."""
    if api_id != llm.LLM_API_ASSIST or not (lights := _exposed(hass, llm_context)):
        return None
    entities = er.async_get(hass)
    names = [
        name
        for light in lights
        for name in intent.async_get_entity_aliases(
            hass, entities.async_get(light.entity_id), state=light
        )[:1]
    ]
    prompt = f"These lights take effects and alerts from {EffectTool.name}: {names}"
    return LLMTools(tools=[EffectTool(lights)], prompt=prompt)


class EffectTool(llm.Tool):
    """Does for an LLM what our sentences do for Assist's own agent."""

    name = f"{DOMAIN}__light_effect"
    title = "Show a light effect or alert"
    description = DESCRIPTION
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
                vol.Required("effect", description=EFFECTS): vol.In(
                    [*effects, STOP, CLEAR, LIST]
                ),
                vol.Optional("alert", description=ALERT): str,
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
                vol.Optional("priority", description=PRIORITY): vol.All(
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
        given = {k: v for k, v in tool_input.tool_args.items() if v not in (None, "")}
        try:
            fields = self.parameters(given)
            name, area = fields.pop("name", None), fields.pop("area", None)
            is_everywhere = fields["effect"] in (CLEAR, LIST) and not (name or area)
            if is_everywhere:
                entity_ids = [light.entity_id for light in _exposed(hass, llm_context)]
            else:
                entity_ids = _match(hass, llm_context, name, area)
            command = _command(fields, is_everywhere=is_everywhere)
            answer = await async_carry_out(
                hass, command, entity_ids, llm_context.context
            )
        except (vol.Invalid, HomeAssistantError) as error:
            return llm.ToolResult({"error": str(error)}, error=True)
        return llm.ToolResult({"result": answer})


def _command(fields: dict[str, Any], *, is_everywhere: bool) -> Command:
    effect, alert = fields["effect"], fields.pop("alert", None)
    if effect == LIST:
        return ListAlerts(name=alert)
    if effect == CLEAR and (alert or is_everywhere):
        return DismissAlerts(name=alert, is_one=bool(alert))
    if alert:
        raise vol.Invalid(f"Give alert only with {CLEAR} or {LIST}")
    return (
        StopEffect(keep_effect=effect == CLEAR)
        if effect in (STOP, CLEAR)
        else ShowEffect(**fields)
    )


def _color_name(name: str) -> str:
    """Refuse an unknown color, which `light.turn_on` would show as white."""
    try:
        color_name_to_rgb(name)
    except ValueError as error:
        raise vol.Invalid(f"{name} is not a CSS color name") from error
    return name


def _exposed(hass: HomeAssistant, llm_context: llm.LLMContext) -> list[State]:
    entities = er.async_get(hass)
    return [
        light
        for light in hass.states.async_all(LIGHT_DOMAIN)
        if (entry := entities.async_get(light.entity_id))
        and entry.platform == DOMAIN
        and async_should_expose(hass, llm_context.assistant, light.entity_id)
    ]


def _match(
    hass: HomeAssistant, llm_context: llm.LLMContext, name: str | None, area: str | None
) -> list[str]:
    if not (name or area):
        raise vol.Invalid("Give a name or an area")
    constraints = intent.MatchTargetsConstraints(
        name=name, area_name=area, assistant=llm_context.assistant
    )
    lights = _exposed(hass, llm_context)
    result = intent.async_match_targets(hass, constraints, states=lights)
    # Given no states at all, core would search every entity.
    if not (lights and result.is_match):
        raise intent.MatchFailedError(result, constraints)
    return [light.entity_id for light in result.states]
