"""Assist, through its real sentence matching."""

import pytest

from homeassistant.components import conversation
from homeassistant.components.homeassistant.exposed_entities import (
    async_expose_entity,
    async_should_expose,
)
from homeassistant.core import Context
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.setup import async_setup_component
from tests.support.effects import assert_plays

from .test_blueprints import automate


@pytest.fixture
async def rig(hass, bench):
    await async_setup_component(hass, "homeassistant", {})
    await async_setup_component(hass, "conversation", {})
    rig = await bench.add()
    await rig.rgb("Status")
    await automate(rig, "voice_effects")
    return rig


async def say(rig, text):
    result = await conversation.async_converse(rig.hass, text, None, Context())
    return result.response.speech["plain"]["speech"]


async def test_by_name(rig):
    await say(rig, "turn on status")
    assert rig.codes(1, 2, 3) == [63, 63, 63]
    await say(rig, "set status to red")
    assert rig.codes(1, 2, 3) == [63, 0, 0]
    await say(rig, "set status brightness to 33%")
    assert rig.codes(1, 2, 3) == [21, 0, 0]
    await say(rig, "turn off status")
    await say(rig, "turn on LTC3220 LED 12")
    assert rig.codes() == [0] * 11 + [63] + [0] * 6


async def test_an_area_is_one_write(hass, rig):
    area, devices = ar.async_get(hass).async_create("Workshop"), dr.async_get(hass)
    for device in dr.async_entries_for_config_entry(devices, rig.entry.entry_id):
        devices.async_update_device(device.id, area_id=area.id)
    await rig.on("led4", brightness=85)
    await rig.off("led4")
    await rig.rest()

    await say(rig, "turn on the lights in the workshop")
    assert rig.codes() == [63, 63, 63, 21] + [63] * 14
    assert rig.cost() == (1, 54)
    await say(rig, "set the workshop lights to blue")
    assert (rig.codes(1, 2, 3), rig.cost()) == ([0, 0, 63], (1, 6))
    await say(rig, "set the workshop brightness to 67%")
    assert (rig.codes(), rig.cost()) == ([0, 0] + [43] * 16, (1, 48))
    await say(rig, "turn off the lights in the workshop")
    assert (rig.codes(), rig.cost()) == ([0] * 18, (2, 6))


@pytest.mark.parametrize("assistant", ["conversation", "cloud.alexa"])
async def test_configuration_entities_are_not_exposed(hass, rig, assistant):
    hass.data["homeassistant.exposed_entities"].async_set_expose_new_entities(
        assistant, True
    )
    names = ["Status", "led4", "standby", "pump_mode", "total_current"]
    exposed = [
        n for n in names if async_should_expose(hass, assistant, rig.entity_id(n))
    ]
    assert exposed == ["Status", "led4"]


@pytest.mark.parametrize(
    "stop",
    [
        "stop blinking the status light",
        "Stop the status light from blinking.",
        "make status stop breathing",
    ],
)
async def test_effects(rig, stop):
    assert await say(rig, "Make the status light blink") == "Blinking."
    assert_plays("blink", await rig.watch(4), 63)
    assert await say(rig, "make status breathe") == "Breathing."
    assert_plays("gradation", await rig.watch(4), 63)
    assert await say(rig, stop) == "Stopped."
    assert set(await rig.watch(2)) == {63}


async def test_an_alias(hass, rig):
    er.async_get(hass).async_update_entity(
        rig.entity_id("led4"), aliases=["desk light"]
    )
    await rig.rest()
    assert await say(rig, "make my desk light blink") == "Blinking."
    assert_plays("blink", await rig.watch(4, lambda: rig.chip.code(4)), 63)


@pytest.mark.parametrize(
    ("sentence", "answer"),
    [
        ("make the porch light blink", "I don't know one light called porch light."),
        ("make 7 blink", "I don't know one light called 7."),
        ("make the lights blink", "I don't know one light called lights."),
        ("make LTC3220 LED 4 blink", "exposed to Assist"),
        ("make the plain bulb blink", "plain bulb does not have that effect"),
        ("make the lost bulb blink", "lost bulb is unavailable"),
        ("stop blinking the status light", "already off"),
    ],
)
async def test_helpful_refusals(hass, rig, sentence, answer):
    async_expose_entity(hass, "conversation", rig.entity_id("led4"), False)
    hass.states.async_set("light.plain_bulb", "on")
    hass.states.async_set("light.lost_bulb", "unavailable")
    assert answer in await say(rig, sentence)
    assert rig.traffic() == []
