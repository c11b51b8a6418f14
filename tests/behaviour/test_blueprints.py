"""The blueprints, run as automations."""

from pathlib import Path
import shutil

import pytest

from homeassistant.core import CoreState
from homeassistant.setup import async_setup_component
from tests.support.bench import LEDS
from tests.support.effects import assert_plays

BLUEPRINTS = Path(__file__).parents[2] / "blueprints"


@pytest.fixture
async def rig(bench):
    return await bench.add()


async def automate(rig, blueprint, **inputs):
    hass = rig.hass
    hass.config.config_dir = str(rig.bench.host.dev.parent / "config")
    shutil.copytree(BLUEPRINTS, hass.config.path("blueprints"))
    use = {"path": f"ltc32xx/{blueprint}.yaml", "input": inputs}
    await async_setup_component(hass, "homeassistant", {})
    await async_setup_component(hass, "scene", {})
    await async_setup_component(
        hass, "automation", {"automation": {"use_blueprint": use}}
    )
    await rig.rest()
    (automation,) = hass.states.async_all("automation")
    assert automation.state == "on"


async def report(rig, state):
    rig.hass.states.async_set("sensor.source", state)
    await rig.clock.idle()


async def test_status_led(rig):
    looks = [
        {"state": "Washing ", "effect": "gradation", "brightness": 33},
        {"state": "done", "effect": "blink"},
        {"state": True, "effect": False, "brightness": 33},
        {"state": 3},
    ]
    light = rig.entity_id("led1")
    await automate(rig, "status_led", source="sensor.source", light=light, looks=looks)
    await report(rig, "washing")
    assert_plays("gradation", await rig.watch(4), 21)
    await report(rig, "done")
    assert_plays("blink", await rig.watch(4), 63)
    for state, code in (("on", 21), ("3", 63), ("{{ 1 / 0 }}", 0)):
        await report(rig, state)
        assert set(await rig.watch(2)) == {code}


async def test_status_led_catches_up_after_an_outage(rig, clock):
    await automate(
        rig, "status_led", source="sensor.source", light=rig.entity_id("led1")
    )
    rig.device.chips.clear()
    await report(rig, "on")
    assert rig.state("led1").state == "unavailable"
    rig.device.chips[0x1C] = rig.chip
    await clock.advance(15)
    assert rig.chip.code(1) == 63


async def test_status_led_starts_with_the_present_state(hass, rig, clock):
    await report(rig, "on")
    hass.set_state(CoreState.not_running)
    await automate(
        rig, "status_led", source="sensor.source", light=rig.entity_id("led1")
    )
    await hass.async_start()
    await clock.idle()
    assert rig.chip.code(1) == 63


@pytest.mark.parametrize(
    ("inputs", "value", "codes"),
    [
        ({}, "62.5", [63, 63, 32, 0]),
        ({}, "1000", [63, 63, 63, 63]),
        ({}, "-5", [0, 0, 0, 0]),
        ({}, "unavailable", [0, 0, 0, 0]),
        ({}, "nan", [0, 0, 0, 0]),
        ({"minimum": -10, "maximum": 30, "brightness": 33}, "10", [21, 21, 0, 0]),
        ({"minimum": 100, "maximum": 0}, "75", [63, 0, 0, 0]),
        ({"minimum": 5, "maximum": 5}, "5", [63, 63, 63, 63]),
    ],
)
async def test_level_bar(rig, inputs, value, codes):
    await rig.on(LEDS[:4], effect="blink")
    lights = [rig.entity_id(led) for led in reversed(LEDS[:4])]
    await automate(rig, "level_bar", sensor="sensor.source", lights=lights, **inputs)
    await report(rig, value)
    assert rig.codes(4, 3, 2, 1) == codes
    assert rig.cost() == ((1, 12) if any(codes) else (2, 6))
