"""How a status is drawn: on rows and combined lights, with effects, and over fades.

When a status is active is tested with the rules.
"""

import pytest

from homeassistant.exceptions import HomeAssistantError
from tests.support.bench import LEDS
from tests.support.effects import assert_plays
from tests.support.outages import our_warnings
from tests.support.rows import add_row, bar, set_number
from tests.support.rules import CELLAR, add_status, report
from tests.support.storage import saved

GREEN = [0, 63, 0]


@pytest.fixture(autouse=True)
async def _dry_cellar(rig):
    """Make the condition of every status true."""
    await report(rig, CELLAR, "off")


async def end_statuses(rig):
    await report(rig, CELLAR, "on")


def record(rig, read):
    """Return a list that gets a reading at every STOP from now on."""
    readings = []
    rig.device.on_stop = lambda: readings.append(read())
    return readings


async def test_a_combined_light_shows_the_status_s_colour(rig):
    await rig.rgb()
    await rig.on("RGB", rgb_color=(255, 0, 0), effect="blink")
    await add_status(rig, lights=["RGB"], rgb_color=[0, 255, 0])
    assert await rig.watch(2, lambda: rig.codes(1, 2, 3), step=0.5) == [GREEN] * 4
    await rig.on("RGB", rgb_color=(0, 0, 255), effect="off")
    assert rig.codes(1, 2, 3) == GREEN
    await end_statuses(rig)
    assert rig.codes(1, 2, 3) == [0, 0, 63]


async def test_it_fills_a_row_and_leaves_the_row_s_own_fill(rig, clock):
    await add_row(rig)
    await add_status(rig, lights=["Row"], brightness_pct=25)
    await set_number(rig, "fill", 50)
    await clock.advance(1)
    assert rig.codes() == [16] * 18
    await end_statuses(rig)
    assert rig.codes() == bar(9)


async def test_a_row_s_colour_scale_does_not_colour_it(rig):
    await add_row(rig, "rgb", LEDS[:6], color_scale="green_to_red")
    assert rig.codes()[:6] == [63, 0, 0] * 2
    await add_status(rig, lights=["Row"], rgb_color=[0, 255, 0])
    assert rig.codes()[:6] == GREEN * 2


async def test_its_blink_is_left_to_the_chip(rig):
    await add_status(rig, effect="blink_slow")
    assert_plays("blink_slow", await rig.watch(8), 63)
    assert rig.traffic() == []


async def test_its_gradation_goes_on_after_an_alert(rig, clock):
    await add_status(rig, effect="gradation")
    await rig.alert("led1", effect="off", brightness_pct=25, duration=1)
    assert set(await rig.watch(0.9)) == {16}
    await clock.advance(2)
    assert_plays("gradation", await rig.watch(4), 63)


@pytest.mark.parametrize(("effect", "codes"), [("off", {16}), ("blink", {0, 16})])
async def test_a_fade_runs_on_beneath_it(rig, effect, codes):
    await rig.on("led1")
    await add_status(rig, brightness_pct=25, effect=effect)
    await rig.off("led1", transition=100)
    assert set(await rig.watch(25, step=0.5)) == codes
    await end_statuses(rig)
    # The fade began from the light's own brightness, and not from the status's.
    assert rig.chip.code(1) == 47


async def test_a_light_s_flash_shows_over_it_and_begins_dark(rig, clock):
    await add_status(rig, brightness_pct=25)
    await rig.on("led1", flash="short")
    readings = await rig.watch(0.9)
    assert (readings[0], set(readings)) == (0, {0, 63})
    await clock.advance(0.2)
    assert rig.chip.code(1) == 16


async def test_it_follows_the_dimmer(rig):
    await add_status(rig)
    for percent, code in ((25, 16), (0, 0), (100, 63)):
        await rig.call("set_value", "dimmer", value=percent)
        assert rig.chip.code(1) == code


async def test_a_reload_never_darkens_it(rig, clock):
    await add_status(rig)
    codes = record(rig, lambda: rig.chip.code(1))
    await rig.reload()
    await clock.advance(15)
    assert set(codes) == {63}


async def test_it_stays_on_a_light_that_loses_its_colours(rig, caplog):
    await rig.rgb()
    await add_status(rig, lights=["RGB"], rgb_color=[0, 255, 0])
    await rig.combine("RGB", "single", edit="RGB", outputs=LEDS[:2])
    assert rig.codes(1, 2, 3) == [63, 63, 0]
    assert our_warnings(caplog) == []


async def test_it_is_not_saved_and_adds_no_field_to_an_alert(hass_storage, rig, clock):
    await add_status(rig)
    await rig.alert("led1", alert_id="bell")
    await clock.advance(6)
    (alert,) = saved(hass_storage, rig)["data"]["fixtures"]["led1"]["alerts"]
    assert alert["id"] == "bell"
    assert "is_status" not in alert


@pytest.mark.parametrize("effect", ["off", "blink", "gradation"])
async def test_a_stop_leaves_the_light_s_own_look(rig, effect):
    await rig.on("led1", brightness=85)
    await add_status(rig, lights=["led1", "led2"], effect=effect)
    await rig.leave("stop")
    assert await rig.watch(3, lambda: rig.codes(1, 2), step=0.25) == [[21, 0]] * 12


async def test_a_stop_ends_it_on_a_chip_that_has_just_come_back(rig, clock):
    await add_status(rig)
    rig.device.chips.clear()
    with pytest.raises(HomeAssistantError):
        await rig.on("led2")
    rig.device.chips[0x1C] = rig.chip
    assert rig.chip.code(1) == 63
    await rig.leave("stop")
    assert rig.chip.code(1) == 0


async def test_a_stop_writes_an_end_that_was_waiting_for_a_retry(rig, clock):
    await add_status(rig)
    rig.device.chips.clear()
    await end_statuses(rig)
    rig.device.chips[0x1C] = rig.chip
    assert rig.chip.code(1) == 63
    await rig.leave("stop")
    assert rig.chip.code(1) == 0


async def test_it_does_not_end_identify(rig):
    await end_statuses(rig)
    await add_status(rig, lights=["led9"])
    await rig.call("press", "identify")
    await report(rig, CELLAR, "off")
    assert rig.codes(1, 9) == [63, 0]
