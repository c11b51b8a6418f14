"""The blueprints, run as automations."""

import json
from pathlib import Path
import shutil

import pytest

from homeassistant.core import CoreState
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from tests.support.bench import LEDS
from tests.support.effects import assert_plays

BLUEPRINTS = Path(__file__).parents[2] / "blueprints"
SOURCE = "sensor.source"


@pytest.fixture
async def rig(bench):
    return await bench.add()


def use(blueprint, automation_id, **inputs):
    if blueprint in ("status_led", "alert_while"):
        inputs.setdefault("source", SOURCE)
    path = f"ltc32xx/{blueprint}.yaml"
    return {"id": automation_id, "use_blueprint": {"path": path, "input": inputs}}


async def save(rig, *automations):
    """Make these the only automations, and reload as the editor does."""
    hass = rig.hass
    folder = rig.bench.host.dev.parent / "config"
    if not folder.exists():
        hass.config.config_dir = str(folder)
        shutil.copytree(BLUEPRINTS, folder / "blueprints")
        for component in ("homeassistant", "scene", "automation"):
            await async_setup_component(hass, component, {})
    (folder / "configuration.yaml").write_text(json.dumps({"automation": automations}))
    await rig.clock.run(hass.services.async_call("automation", "reload", blocking=True))
    await rig.clock.advance(2)
    states = [automation.state for automation in hass.states.async_all("automation")]
    assert states.count("on") == len(automations)


async def automate(rig, blueprint, **inputs):
    await save(rig, use(blueprint, blueprint, **inputs))
    await rig.rest()


async def report(rig, state, entity_id=SOURCE):
    rig.hass.states.async_set(entity_id, state)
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
    lights = [rig.entity_id(led) for led in reversed(LEDS[:4])]
    await automate(rig, "level_bar", sensor="sensor.source", lights=lights, **inputs)
    await rig.on(LEDS[:4], effect="blink")
    await rig.rest()
    await report(rig, value)
    assert rig.codes(4, 3, 2, 1) == codes
    assert rig.cost() == ((1, 12) if any(codes) else (2, 6))


async def test_status_led_colors(rig):
    await rig.rgb("Status")
    looks = [
        {"state": "alarm", "color": [255, 0, 0]},
        {"state": "plain"},
        {"state": "party", "effect": "rainbow"},
    ]
    await save(
        rig,
        *(
            use("status_led", light, light=rig.entity_id(light), looks=looks)
            for light in ("Status", "led4")
        ),
    )
    for state in ("alarm", "plain"):
        await report(rig, state)
        assert rig.codes(1, 2, 3, 4) == [63, 0, 0, 63]
    await report(rig, "party")
    assert len(set(await rig.watch(5, step=0.1))) > 5
    assert rig.chip.code(4) == 63


@pytest.mark.parametrize("blueprint", ["status_led", "level_bar", "alert_while"])
async def test_shown_as_soon_as_it_is_saved_or_turned_on(hass, rig, blueprint):
    def automation(brightness):
        light = rig.entity_id("led1")
        inputs = {
            "status_led": {
                "light": light,
                "looks": [{"state": "100", "brightness": brightness}],
            },
            "level_bar": {"sensor": SOURCE, "lights": [light]},
            "alert_while": {"lights": [light], "states": ["100"], "effect": "off"},
        }
        return use(blueprint, "a", brightness=brightness, **inputs[blueprint])

    async def turn(way):
        target = {"entity_id": "all"}
        await hass.services.async_call("automation", f"turn_{way}", target, True)
        await rig.rest()

    await report(rig, "100")
    await save(rig, automation(100))
    assert rig.chip.code(1) == 63
    await save(rig, automation(33))
    assert rig.chip.code(1) == 21
    await turn("off")
    await report(rig, "0")
    await turn("on")
    assert rig.chip.code(1) == 0


async def test_saving_another_automation_changes_nothing(rig):
    first = use("status_led", "a", light=rig.entity_id("led1"))
    await save(rig, first)
    await rig.on("led1")
    await save(rig, first, use("status_led", "b", light=rig.entity_id("led2")))
    assert rig.chip.code(1) == 63


def alert_while(rig, automation_id="a", lights=("led1",), **inputs):
    lights = [rig.entity_id(light) for light in lights]
    return use("alert_while", automation_id, lights=lights, **inputs)


async def test_alerts_share_a_light(rig):
    await rig.rgb("Status")
    await rig.on("Status", rgb_color=[0, 255, 0])
    mail = {"source": "sensor.mail", "color": [0, 0, 255], "effect": False}
    await save(
        rig,
        alert_while(rig, "alarm " * 20, ["Status"], states=["Triggered"], priority=90),
        alert_while(rig, "mail", ["Status"], states=[True], **mail),
    )
    await report(rig, "triggered")
    for state in ("on", "off", "on"):
        await report(rig, state, "sensor.mail")
        assert_plays("blink", await rig.watch(4), 63)
    await report(rig, "disarmed")
    assert rig.codes(1, 2, 3) == [0, 0, 63]
    await report(rig, "off", "sensor.mail")
    assert rig.codes(1, 2, 3) == [0, 63, 0]


@pytest.mark.parametrize(
    ("limits", "alerting"),
    [
        ({"above": 0}, ["5", "30.5"]),
        ({"below": 5}, ["-1", "0"]),
        (
            {"below": 0, "above": 30, "states": "unavailable"},
            ["-1", "30.5", "unavailable"],
        ),
    ],
)
async def test_alert_while_a_number_is_beyond_a_threshold(rig, limits, alerting):
    await save(rig, alert_while(rig, effect="off", **limits))
    for state in ("-1", "0", "5", "nan", "30.5", "unavailable", "{{ 1 / 0 }}"):
        await report(rig, state)
        assert rig.chip.code(1) == 63 * (state in alerting), state


async def test_a_dismissed_alert_waits_for_the_next_crossing(rig):
    await save(rig, alert_while(rig, above=10, effect="off"))
    await report(rig, "11")
    await rig.call("clear_alert", "led1", "ltc32xx")
    for state, code in (("12", 0), ("9", 0), ("11", 63)):
        await report(rig, state)
        assert rig.chip.code(1) == code


async def test_alert_while_follows_an_edit_and_a_rename(hass, rig):
    await report(rig, "on")
    await save(rig, alert_while(rig, effect="off"))
    (entity_id,) = hass.states.async_entity_ids("automation")
    er.async_get(hass).async_update_entity(entity_id, new_entity_id="automation.new")
    await rig.rest()
    # One LED has no rainbow, so it blinks.
    await save(rig, alert_while(rig, lights=["led2"], effect="rainbow"))
    assert set(await rig.watch(2)) == {0}
    assert_plays("blink", await rig.watch(4, lambda: rig.chip.code(2)), 63)


@pytest.mark.parametrize(("before", "after"), [("on", "off"), ("off", "on")])
async def test_alert_while_catches_up_after_an_outage(rig, clock, before, after):
    await report(rig, before)
    await save(rig, alert_while(rig, effect="off"))
    rig.device.chips.clear()
    await report(rig, after)
    await clock.advance(2)
    assert rig.state("led1").state == "unavailable"
    rig.device.chips[0x1C] = rig.chip
    await clock.advance(15)
    assert rig.chip.code(1) == 63 * (after == "on")


async def test_a_saved_alert_that_ended_during_a_restart_is_cleared(hass, rig):
    await report(rig, "on")
    await save(rig, alert_while(rig, effect="off"))
    await save(rig)
    await rig.restart()
    assert rig.chip.code(1) == 63
    await report(rig, "off")
    hass.set_state(CoreState.not_running)
    await save(rig, alert_while(rig, effect="off"))
    await hass.async_start()
    await rig.rest()
    assert rig.chip.code(1) == 0
