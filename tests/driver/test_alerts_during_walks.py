"""An alert without an end must not stay hidden under Identify or a form's preview."""

import pytest

from tests.support.bench import LEDS
from tests.support.outages import failing
from tests.support.preview import Dialog
from tests.support.rules import CELLAR, EITHER, KITCHEN, add_rule, report


@pytest.fixture(params=["identify", "row form", "rule form"])
async def cover(request, hass, hass_ws_client, rig):
    """Return a function that keeps LED 1 lit for a moment, and others after it."""
    dialog = Dialog(await hass_ws_client(hass), rig)

    async def start():
        if request.param == "identify":
            await rig.call("press", "identify")
        elif request.param == "row form":
            await dialog.open("row")
            await dialog.choose(outputs=LEDS[:9])
        else:
            await dialog.open("alert")
            lights = [rig.entity_id("led1"), rig.entity_id("led9")]
            await dialog.choose(lights=lights, effect="off")
        assert rig.chip.code(1) == 63

    yield start
    await dialog.client.close()


async def lit(rig):
    """Return the LEDs that light during three seconds, each with its highest code."""
    readings = await rig.watch(3, rig.codes, step=0.1)
    highest = map(max, zip(*readings, strict=True))
    return {pin: code for pin, code in enumerate(highest, 1) if code}


@pytest.mark.parametrize("pin", [9, 18])
async def test_an_alert_on_any_light_ends_them(rig, cover, pin):
    await cover()
    await rig.alert(f"led{pin}", brightness_pct=25)
    assert await lit(rig) == {pin: 16}


@pytest.mark.parametrize("after", ["nothing", "reload", "restart"])
async def test_a_rule_s_alert_ends_them(rig, cover, after):
    await report(rig, CELLAR, "off")
    await add_rule(rig, lights=["led9"], brightness_pct=25)
    if after != "nothing":
        await getattr(rig, after)()
    await cover()
    await report(rig, CELLAR, "on")
    assert await lit(rig) == {9: 16}
    await report(rig, CELLAR, "off")
    assert await lit(rig) == {}


async def test_a_new_cause_of_an_active_rule_ends_them(rig, cover):
    await report(rig, CELLAR, "on")
    await report(rig, KITCHEN, "off")
    await add_rule(rig, EITHER, lights=["led9"], brightness_pct=25)
    await cover()
    await report(rig, KITCHEN, "on")
    assert await lit(rig) == {9: 16}


async def test_they_end_even_if_the_chip_cannot_be_written(rig, clock, cover):
    await cover()
    async with failing(rig):
        await rig.alert("led9", brightness_pct=25)
    await clock.advance(0.3)
    assert await lit(rig) == {9: 16}


@pytest.mark.parametrize("end", [{"duration": 9}, {"cycles": 9}])
async def test_an_alert_with_an_end_leaves_them(rig, cover, end):
    await cover()
    await rig.alert("led9", brightness_pct=25, **end)
    assert rig.chip.code(1) == 63


async def test_an_alert_that_is_only_repeated_leaves_them(rig, cover):
    await rig.alert("led9")
    await cover()
    await rig.alert("led9")
    assert rig.chip.code(1) == 63


async def test_a_light_s_flash_is_no_preview(rig):
    await rig.on("led1", flash="long")
    await rig.alert("led9")
    assert await lit(rig) == {1: 63, 9: 63}
