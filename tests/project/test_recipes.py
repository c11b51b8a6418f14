"""The manual's YAML, run as it is printed."""

from itertools import groupby
from pathlib import Path
import re

import pytest

from homeassistant.core import Context, CoreState
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import parse_yaml
from tests.support.bench import LEDS
from tests.support.effects import assert_plays

ROOT = Path(__file__).parents[2]
DARK, RED, GREEN = (0, 0, 0), (63, 0, 0), (0, 63, 0)
BACKLIGHT, TANK = 4, range(9, 19)


def blocks(page):
    text = (ROOT / "docs" / page).read_text()
    return [parse_yaml(b) for b in re.findall(r"```yaml\n(.*?)```", text, re.DOTALL)]


@pytest.fixture
async def rig(bench):
    """Return a chip with the lights that the manual speaks of."""
    rig = await bench.add()
    await rig.rgb("Status")
    await rig.combine("Backlight", "single", outputs=["led4"])
    row = {"name": "Tank", "kind": "single", "outputs": LEDS[8:]}
    await rig.subentry("row", row | {"source": "sensor.tank"})
    return rig


@pytest.fixture
async def report(hass, rig, clock, caplog):
    """Load every recipe, and return a function that sets an entity's state."""
    recipes = blocks("recipes.md")
    for sensor in ("doorbell", "mailbox", "front_door", "dim_button"):
        hass.states.async_set(f"binary_sensor.{sensor}", "off")
    await async_setup_component(hass, "automation", {"automation": recipes})
    await rig.rest()

    async def report(entity_id, *states, **attributes):
        for state in states:
            hass.states.async_set(entity_id, state, attributes)
        await clock.idle()

    yield report
    ran = hass.states.async_all("automation")
    assert [automation.state for automation in ran] == ["on"] * len(recipes)
    assert [r.message for r in caplog.get_records("call") if r.levelno >= 30] == []


async def looks(rig, seconds):
    """Return each colour that the status light goes through."""
    readings = await rig.watch(seconds, lambda: tuple(rig.codes(1, 2, 3)), step=0.05)
    return [look for look, _ in groupby(readings)]


async def blue(rig):
    return await rig.watch(4, lambda: rig.chip.code(3))


async def test_doorbell_mail_and_alarm(rig, clock, report):
    await rig.on("Status", color_name="lime")
    await report("binary_sensor.doorbell", "on", "off")
    assert await looks(rig, 6) == [DARK, *[RED, DARK] * 3, GREEN]

    await report("binary_sensor.mailbox", "on", "off")
    await clock.advance(2)
    assert_plays("gradation", await blue(rig), 63)
    await report("binary_sensor.doorbell", "on", "off")
    assert (await looks(rig, 6)).count(RED) == 3

    await rig.alert("Status", effect="blink_fast", color_name="red", priority=90)
    await report("binary_sensor.doorbell", "on", "off")
    assert (await looks(rig, 3.9)).count(RED) == 10
    await rig.clear("Status", alert_id="alert")
    await clock.advance(2)
    assert_plays("gradation", await blue(rig), 63)

    await report("binary_sensor.front_door", "on")
    assert await looks(rig, 2) == [GREEN]


async def test_night(rig, report):
    await rig.on("Backlight")
    for sun, code in (("below_horizon", 7), ("above_horizon", 63)):
        await report("sun.sun", sun)
        assert rig.chip.code(BACKLIGHT) == code


@pytest.mark.parametrize("gap", [["unavailable"], ["unavailable", "unknown"]])
async def test_a_sensor_that_returns_is_no_event(rig, clock, report, gap):
    await rig.on("Backlight")
    for sensor in ("mailbox", "doorbell", "dim_button"):
        await report(f"binary_sensor.{sensor}", *gap, "on")
    assert await looks(rig, 4) == [DARK]
    assert rig.chip.code(BACKLIGHT) == 63

    await report("binary_sensor.mailbox", "off", "on")
    await report("binary_sensor.front_door", *gap, "on")
    await clock.advance(2)
    assert_plays("gradation", await blue(rig), 63)


@pytest.mark.parametrize("away", ["chip", "entry", "home assistant"])
@pytest.mark.parametrize(
    ("entity_id", "state", "code"),
    [("sun.sun", "below_horizon", 7), ("sensor.hall_illuminance", "100", 13)],
)
async def test_catching_up(hass, rig, report, caplog, away, entity_id, state, code):
    await rig.on("Backlight")
    if away == "chip":
        rig.device.chips.clear()
        with pytest.raises(HomeAssistantError):
            await rig.on("Status")
        await rig.rest()
        await report(entity_id, state)
        rig.device.chips[0x1C] = rig.chip
    elif away == "entry":
        await rig.restart(lambda: hass.states.async_set(entity_id, state))
    else:
        every = {"entity_id": "all"}
        await hass.services.async_call("automation", "turn_off", every, True)
        await report(entity_id, state)
        hass.set_state(CoreState.not_running)
        await hass.services.async_call("automation", "turn_on", every, True)
        await hass.async_start()
    await rig.clock.advance(20)
    assert rig.chip.code(BACKLIGHT) == code
    # The outage is logged.
    caplog.clear()


async def test_volume(rig, clock, report):
    await report("sensor.tank", "80")
    await rig.on("Tank")
    # A player that comes back has not had its volume changed.
    await report("media_player.kitchen", "unavailable")
    await report("media_player.kitchen", "playing", volume_level=0.5)
    assert rig.codes(*TANK) == [63] * 8 + [0] * 2
    await report("media_player.kitchen", "playing", volume_level=0.3)
    await clock.advance(1.9)
    assert rig.codes(*TANK) == [63] * 3 + [0] * 7
    await report("media_player.kitchen", "off")
    await clock.advance(0.2)
    assert rig.codes(*TANK) == [63] * 8 + [0] * 2


async def test_backlight(rig, clock, report):
    for lux, code in (("0", 4), ("2000", 63), ("100", 13), ("unavailable", 13)):
        await report("sensor.hall_illuminance", lux)
        await clock.advance(3.1)
        assert rig.chip.code(BACKLIGHT) == code


async def test_quick_presses_all_count(rig, report):
    await rig.on("Backlight")
    await report("binary_sensor.dim_button", *["on", "off"] * 3)
    assert rig.chip.code(BACKLIGHT) == 26


async def perform(hass, action):
    await Script(hass, cv.SCRIPT_SCHEMA(action), "Manual", "test").async_run(
        context=Context()
    )


async def test_the_examples_of_alerts(hass, rig):
    show, clear = blocks("alerts.md")
    await perform(hass, show)
    assert await looks(rig, 1.5) == [RED, DARK, RED]
    await perform(hass, clear)
    assert await looks(rig, 3) == [DARK]


async def test_the_examples_of_lights(hass, bench, rig, clock):
    breathe, flash = blocks("lights.md")
    await perform(hass, breathe)
    await clock.advance(2)
    assert_plays("gradation", await rig.watch(4), 32)

    camera = await bench.add("ltc3209_1", rig.device)
    flashing = hass.async_create_task(perform(hass, flash))
    readings = await camera.watch(1, lambda: camera.milliamps("cam"))
    await flashing
    assert (max(readings), readings[-1]) == (pytest.approx(400, abs=1), 0)
    assert sum(map(bool, readings)) == pytest.approx(50, abs=1)
