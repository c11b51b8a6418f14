"""What shows at a dimmer of 0 and in standby, and what comes back afterwards."""

import pytest

from homeassistant.exceptions import ServiceValidationError
from tests.support.bench import LEDS, MODELS
from tests.support.outages import first_output
from tests.support.preview import Dialog
from tests.support.rows import ENDS, add_row, bar, report, set_number

DARK = [0] * 18


async def dim(rig, percent):
    await rig.call("set_value", "dimmer", value=percent)


async def codes_seen(rig, seconds=3):
    """Return, for each LED, all the codes that it shows in some seconds."""
    readings = await rig.watch(seconds, rig.codes, step=0.02)
    return [set(codes) for codes in zip(*readings, strict=True)]


@pytest.fixture(params=["at once", "reload", "restart"])
def then(request, rig):
    """Return what happens between setting the lights up and looking at them."""

    async def happen():
        if request.param == "reload":
            await rig.reload()
        elif request.param == "restart":
            await rig.restart()

    return happen


@pytest.fixture
async def dialog(hass, hass_ws_client, rig):
    dialog = Dialog(await hass_ws_client(hass), rig)
    yield dialog
    await dialog.client.close()


async def test_only_switches_and_alerts_that_ignore_the_dimmer_show(rig, then):
    await rig.rgb()
    await rig.switch("Fan", "led4")
    await rig.on("Fan")
    await rig.on("RGB", effect="rainbow")
    await rig.on("led5", brightness=1)
    await rig.on("led6", effect="blink")
    await rig.on("led7", effect="gradation")
    await rig.alert("led8")
    await rig.alert("led9", ignore_dimmer=True)
    state = rig.state("led5")
    await dim(rig, 0)
    assert rig.state("led5") is state

    await then()
    assert await codes_seen(rig) == [*[{0}] * 3, {63}, *[{0}] * 4, {0, 63}, *[{0}] * 9]
    assert float(rig.state("dimmer").state) == 0
    assert float(rig.state("total_current").state) == 40
    assert rig.state("led8").attributes["alert"] == "alert"

    await dim(rig, 100)
    seen = await codes_seen(rig, 10)
    assert all({0, 63} < codes for codes in (*seen[:3], seen[6]))
    assert [seen[4], seen[5], seen[7]] == [{1}, {0, 63}, {0, 63}]


async def test_standby_darkens_even_those(rig, then):
    await rig.switch("Fan", "led4")
    await rig.on("Fan")
    await rig.alert("led9", ignore_dimmer=True)
    await dim(rig, 0)
    await rig.on("standby")
    await then()
    assert await codes_seen(rig) == [{0}] * 18
    assert float(rig.state("total_current").state) == 0


async def test_an_alert_that_cannot_be_seen_does_not_cover_one_that_can(rig, then):
    await rig.alert("led1", alert_id="leak", priority=10, ignore_dimmer=True)
    await rig.alert("led1", alert_id="mail", priority=90, effect="off")
    await dim(rig, 0)
    await then()
    assert set(await rig.watch(2)) == {0, 63}
    assert rig.state("led1").attributes["alerts"] == ["mail", "leak"]
    await dim(rig, 25)
    assert set(await rig.watch(2)) == {16}


async def test_a_light_s_flash_neither_shows_nor_covers(rig):
    await rig.alert("led1", effect="off", ignore_dimmer=True)
    await dim(rig, 0)
    await rig.on(["led1", "led2"], flash="long")
    assert (await codes_seen(rig))[:2] == [{63}, {0}]


async def test_a_timed_alert_runs_out_unseen(rig, clock):
    await dim(rig, 0)
    await rig.alert("led1", duration=2)
    await rig.alert("led2", duration=2, effect="off", ignore_dimmer=True)
    assert rig.codes(1, 2) == [0, 63]
    await clock.advance(2.1)
    assert rig.codes() == DARK
    await dim(rig, 100)
    assert await codes_seen(rig) == [{0}] * 18


async def test_a_fade_keeps_its_course_in_the_dark(rig, clock, then):
    await dim(rig, 0)
    await rig.on("led1", transition=100)
    await then()
    assert set(await rig.watch(50, step=1)) == {0}
    await dim(rig, 100)
    assert rig.chip.code(1) == 32


async def test_a_fade_starts_from_the_light_s_own_brightness(rig, clock):
    await rig.on("led1", effect="blink")
    await dim(rig, 0)
    await rig.off("led1", transition=100)
    await clock.advance(25)
    await dim(rig, 100)
    assert rig.chip.code(1) == 47


@pytest.mark.both_readings
async def test_a_ramp_of_the_chip_s_is_cut_off(rig, clock):
    await rig.on("led2")
    await rig.rest()
    await rig.on("led1", transition=0.96)
    await clock.advance(0.4)
    assert rig.chip.registers[1] >> 6 == 2
    await dim(rig, 0)
    assert await codes_seen(rig) == [{0}] * 18
    await dim(rig, 100)
    assert set(await rig.watch(2)) == {63}
    assert not rig.chip.gambles


async def test_the_dark_needs_no_writes(rig, clock):
    await add_row(rig, outputs=LEDS[:9])
    await rig.on("Row", effect="chase")
    await rig.on("led10", effect="gradation")
    await rig.on("led11", effect="blink_fast")
    await dim(rig, 0)
    await rig.rest()
    await clock.advance(200)
    assert rig.traffic() == []


async def test_a_power_cut_in_the_dark_loses_nothing(rig):
    await rig.on("led1", effect="blink_slow")
    await dim(rig, 0)
    rig.chip.power_cycle()
    await dim(rig, 100)
    readings = await rig.watch(5)
    assert readings.count(63) == pytest.approx(125, abs=3)


async def test_a_row_shows_the_fill_that_it_got_in_the_dark(rig, clock, then):
    await add_row(rig)
    await dim(rig, 0)
    await set_number(rig, "fill", 50)
    await then()
    assert await codes_seen(rig) == [{0}] * 18
    await dim(rig, 100)
    assert rig.codes() == bar(9)


@pytest.mark.parametrize("count", [2, 18])
async def test_a_row_without_a_value_is_dark_too(rig, clock, count):
    await report(rig, "50")
    await add_row(rig, outputs=LEDS[:count], source="sensor.tank")
    await dim(rig, 0)
    await report(rig, "unavailable")
    assert await codes_seen(rig, 5) == [{0}] * 18
    await dim(rig, 100)
    if count == 2:
        assert (await codes_seen(rig))[:2] == [{0, 63}, {63}]
    else:
        assert rig.codes() == ENDS


@pytest.mark.parametrize("how", ["unload", "stop"])
async def test_the_chip_is_left_dark(rig, how):
    await rig.on("led1", effect="gradation")
    await rig.alert("led2", effect="off")
    await rig.alert("led3", ignore_dimmer=True)
    await dim(rig, 0)
    await rig.leave(how)
    assert (await codes_seen(rig))[:3] == [{0}, {0}, {0, 63}]


@pytest.mark.parametrize("model", MODELS)
async def test_every_model_goes_dark(bench, model):
    rig = await bench.add(model)
    await rig.on(first_output(rig), brightness=1)
    lit = rig.chip.currents()
    assert any(lit.values())
    await dim(rig, 0)
    assert not any(rig.chip.currents().values())
    await dim(rig, 100)
    assert rig.chip.currents() == lit


@pytest.mark.parametrize("model", ["ltc3209_1", "ltc3210_1"])
async def test_the_camera_flash_shows(bench, clock, model):
    rig = await bench.add(model)
    await rig.on("cam")
    await dim(rig, 0)
    await rig.call("camera_flash", "cam", "ltc32xx", duration=0.5)
    assert rig.milliamps("cam") > 370
    await clock.advance(0.51)
    assert rig.milliamps("cam") == 0


async def test_identify_is_refused(rig):
    await dim(rig, 0)
    with pytest.raises(ServiceValidationError, match="dimmer is at 0"):
        await rig.call("press", "identify")
    await dim(rig, 100)
    assert await codes_seen(rig) == [{0}] * 18


async def test_identify_goes_dark_and_uncovers_an_alert(rig):
    await rig.alert("led9", effect="off", ignore_dimmer=True)
    await rig.call("press", "identify")
    assert rig.codes(1, 9) == [63, 0]
    await dim(rig, 0)
    assert await codes_seen(rig) == [*[{0}] * 8, {63}, *[{0}] * 9]


async def test_a_preview_of_outputs_is_dark(rig, dialog):
    await dialog.open("row")
    await dialog.choose(outputs=LEDS[:4])
    assert rig.codes()[:4] == [63, 1, 1, 1]
    await dim(rig, 0)
    assert await codes_seen(rig) == [{0}] * 18
    await dialog.choose(outputs=LEDS[:5])
    assert await codes_seen(rig) == [{0}] * 18


@pytest.mark.parametrize(("ignores", "codes"), [(False, {0}), (True, {0, 63})])
async def test_a_preview_of_an_alert_shows_as_that_alert_would(
    rig, dialog, ignores, codes
):
    await dim(rig, 0)
    await dialog.open("alert")
    await dialog.choose(lights=[rig.entity_id("led1")], ignore_dimmer=ignores)
    assert set(await rig.watch(2)) == codes
