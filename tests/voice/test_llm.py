"""The tool for LLM agents, through core's Assist API."""

from itertools import groupby

import probatio
import pytest

from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.core import Context
from homeassistant.helpers import area_registry as ar, entity_registry as er, llm
from homeassistant.setup import async_setup_component
from tests.support.bench import LEDS
from tests.support.effects import assert_plays
from tests.support.rules import CELLAR, EITHER, KITCHEN, add_rule, report
from tests.support.voice import change

TOOL = "ltc32xx__light_effect"


@pytest.fixture
async def rig(hass, bench):
    await async_setup_component(hass, "homeassistant", {})
    await async_setup_component(hass, "llm", {})
    rig = await bench.add()
    await rig.rgb("Status")
    async_expose_entity(hass, "conversation", rig.entity_id("led18"), False)
    return rig


async def get_api(hass, context=None):
    caller = llm.LLMContext("test", context, "en", "conversation", None)
    return await llm.async_get_api(hass, llm.LLM_API_ASSIST, caller)


async def use(rig, context=None, **arguments):
    api = await get_api(rig.hass, context)
    return await rig.clock.run(api.async_call_tool(llm.ToolInput(TOOL, arguments)))


async def test_it_is_offered_for_exposed_lights(hass, rig):
    api = await get_api(hass)
    (tool,) = (tool for tool in api.tools if tool.name == TOOL)
    schema = probatio.to_openapi(
        tool.parameters, custom_serializer=api.custom_serializer
    )
    assert {"blink", "rainbow", "stop"} <= set(schema["properties"]["effect"]["enum"])
    assert schema["properties"]["color"]["type"] == "string"
    assert "'Status'" in api.api_prompt
    assert "LED 18" not in api.api_prompt

    for light in ("Status", *LEDS[3:]):
        async_expose_entity(hass, "conversation", rig.entity_id(light), False)
    assert TOOL not in [tool.name for tool in (await get_api(hass)).tools]


async def test_effects_and_alerts(rig):
    context = Context()
    result = await use(rig, context, name="status", area="", effect="gradation")
    assert (result.error, result.data) == (False, {"result": "Breathing."})
    assert rig.state("Status").context is context
    await use(rig, name="Status", effect="blink", color="red", priority=80)
    assert_plays("blink", await rig.watch(4), 63)
    await use(rig, name="Status", effect="clear_alerts")
    assert_plays("gradation", await rig.watch(4), 63)
    await use(rig, name="Status", effect="stop")
    assert set(await rig.watch(2)) == {63}
    await rig.off("Status")
    await use(rig, name="Status", effect="blink", cycles="2")
    assert sum(lit for lit, _ in groupby(await rig.watch(6), bool)) == 2


async def test_alerts_are_listed_and_dismissed(rig):
    async def answer(**arguments):
        return (await use(rig, **arguments)).data

    await rig.alert(["Status", "led18"], alert_id="Cellar leak (0cc175)", priority=90)
    await rig.alert("led4", alert_id="roof_leak", effect="off")
    await rig.alert("led5", alert_id="💧", effect="off")
    await rig.alert("led18", alert_id="secret", effect="off")
    assert await answer(effect="list_alerts", alert="leak") == {
        "result": "The lights have 2 alerts:"
        " Cellar leak on Status and Roof leak on LTC3220 LED 4."
    }
    assert await answer(effect="list_alerts", name="Status") == {
        "result": "Status has one alert: Cellar leak."
    }
    assert await answer(effect="clear_alerts", alert="leak") == {
        "error": "Say which alert: Cellar leak or Roof leak"
    }
    assert await answer(effect="clear_alerts", alert="secret") == {
        "result": "The lights have no alert called secret."
    }
    await answer(effect="clear_alerts", alert="💧")
    assert rig.codes(4, 5) == [63, 0]
    assert await answer(effect="clear_alerts") == {
        "result": "Dismissed Cellar leak and Roof leak."
    }
    assert set(await rig.watch(2, lambda: sum(rig.codes(1, 2, 3, 4)))) == {0}
    assert len(rig.state("led18").attributes["alerts"]) == 2


async def test_an_area_leaves_out_what_is_not_exposed(hass, rig):
    area = ar.async_get(hass).async_create("Hall")
    for light in ("led17", "led18"):
        er.async_get(hass).async_update_entity(rig.entity_id(light), area_id=area.id)
    await use(rig, area="hall", effect="off", brightness=33)
    assert rig.codes() == [0] * 16 + [21, 0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"name": None}, "name or an area"),
        ({"name": "LTC3220 LED 18"}, "No entities matched"),
        ({"name": "LTC3220 LED 4", "effect": "rainbow"}, "does not have that effect"),
        ({"name": None, "effect": "stop"}, "name or an area"),
        ({"alert": "leak"}, "only with clear_alerts"),
        ({"effect": "disco"}, "effect"),
        ({"color": "reddish"}, "not a CSS color"),
        ({"cycles": 2, "duration": 5}, "duration"),
    ],
)
async def test_errors_name_the_cause(rig, arguments, cause):
    result = await use(rig, **{"name": "Status", "effect": "blink"} | arguments)
    assert result.error
    assert cause in result.data["error"]
    assert rig.traffic() == []


async def test_causes_and_darkness_are_listed(hass, rig):
    await report(rig, CELLAR, "on")
    await report(rig, KITCHEN, "on")
    async_expose_entity(hass, "conversation", CELLAR, True)
    await add_rule(rig, EITHER, lights=["Status"])
    await report(rig, CELLAR, "unavailable")
    await rig.call("set_value", "dimmer", value=0)
    result = await use(rig, effect="list_alerts", name="Status")
    assert result.data["result"] == (
        "Status has one alert: Leak, from the cellar and one more sensor."
        " Leak is not being shown, because the dimmer is at 0."
        " Leak gets no value from the cellar."
    )


async def test_the_user_is_credited_with_a_dismissal(rig, hass_admin_user):
    await report(rig, CELLAR, "on")
    await add_rule(rig, lights=["Status"])
    await use(rig, Context(user_id=hass_admin_user.id), effect="clear_alerts")
    assert rig.state("Leak").state == "dismissed"
    assert rig.state("Leak").context.user_id == hass_admin_user.id


async def test_the_name_that_the_card_shows(rig):
    await change(rig, "led4", name="Mailbox", aliases=["LTC3220 Mailbox"])
    await use(rig, name="mailbox", effect="off")
    await use(rig, name="LED 5", effect="off")
    assert (await use(rig, name="LED 18", effect="off")).error
    assert rig.codes(4, 5, 6, 18) == [63, 63, 0, 0]
