"""Chips that lose their registers unseen, and the refresh that mends that."""

import pytest

from custom_components.ltc32xx.simulator.ltc3220 import Readings
from homeassistant.setup import async_setup_component
from tests.support.bench import LEDS, MODELS
from tests.support.effects import assert_plays
from tests.support.outages import first_output

pytestmark = pytest.mark.both_readings


@pytest.mark.parametrize("model", MODELS)
async def test_a_silent_reset(hass, bench, clock, model):
    await async_setup_component(hass, "homeassistant", {})
    rig = await bench.add(model)
    output = first_output(rig)
    await rig.on(output, brightness=85)
    level = rig.milliamps(output)
    rig.chip.power_cycle()
    await clock.advance(59)
    assert rig.milliamps(output) == 0
    await clock.advance(1.1)
    assert rig.milliamps(output) == level

    rig.chip.power_cycle()
    await rig.call("update_entity", output, domain="homeassistant")
    assert rig.milliamps(output) == level

    bench.host.unplug(rig.device)
    await clock.advance(60.1)
    assert rig.state(output).state == "unavailable"


async def test_a_power_cut_while_all_is_off(rig, clock):
    await rig.on(LEDS)
    await rig.off(LEDS)
    rig.chip.power_cycle()
    await clock.advance(600)
    await rig.on(LEDS)
    assert rig.codes() == [63] * 18


@pytest.mark.parametrize("effect", ["blink_short_slow", "gradation_slow"])
@pytest.mark.parametrize("first", [[], ["led2"]], ids=["at_once", "after_a_steady_one"])
async def test_the_timers_after_a_power_cut_while_all_is_off(rig, clock, effect, first):
    await rig.on("led1", effect=effect)
    await rig.off("led1")
    await rig.rest()
    rig.chip.power_cycle()
    for led in first:
        await rig.on(led)
    await rig.on("led1", effect=effect)
    await clock.advance(3.5)
    assert_plays(effect, await rig.watch(5.5), 63)


async def test_a_fade_out_after_a_power_cut_while_all_is_off(rig):
    await rig.on("led2")
    await rig.rest()
    # This leaves the ramp counter at the top, until the power cut.
    await rig.on("led1", transition=0.96)
    await rig.rest()
    await rig.off(["led1", "led2"])
    rig.chip.power_cycle()
    await rig.on("led1")
    await rig.rest()
    await rig.off("led1", transition=0.96)
    readings = await rig.watch(1)
    assert readings == sorted(readings, reverse=True)
    assert readings[0] > 60


async def test_a_power_cut_in_standby(rig):
    await rig.on(["led1", "led2"])
    await rig.on("standby")
    rig.chip.power_cycle()
    await rig.on("led3")
    assert not any(rig.codes())
    rig.chip.power_cycle()
    await rig.off("standby")
    assert rig.codes(1, 2, 3) == [63] * 3


@pytest.mark.parametrize("after", [0, 0.1])
async def test_a_fade_after_all_went_off_in_mid_ramp(bench, clock, after):
    rig = await bench.add(readings=Readings(counter_stops=True))
    await rig.on("led1", effect="gradation_slow")
    await clock.advance(1.64 + 0.1)
    await rig.off("led1")
    await clock.advance(10)
    if after:
        await rig.on("led2")
        await clock.advance(after)
    await rig.on("led1", transition=0.96)
    readings = await rig.watch(1)
    assert readings == sorted(readings)
    assert (readings[0] < 3, readings[-1]) == (True, 63)


async def test_no_refresh_when_dark_or_turned_off(rig, clock):
    await clock.advance(300)
    assert rig.traffic() == []
    await rig.options(refresh_interval=0)
    await rig.on("led1")
    await clock.advance(300)
    assert rig.cost() == (1, 3)


@pytest.mark.parametrize("motion", ["gradation_slow", "blink_short", 0.96, 3])
async def test_the_refresh_disturbs_nothing(hass, rig, motion):
    await async_setup_component(hass, "homeassistant", {})
    is_effect = isinstance(motion, str)
    await rig.on("led1", **{"effect" if is_effect else "transition": motion})
    readings = []
    for _ in range(50):
        readings += await rig.watch(0.13)
        await rig.call("update_entity", "led2", domain="homeassistant")
    if is_effect:
        assert_plays(motion, readings, 63)
    else:
        assert readings == sorted(readings)
    assert rig.chip.gambles == 0


@pytest.mark.parametrize("seconds", [0.3, 2], ids=["rising", "falling"])
async def test_a_refresh_in_mid_ramp_restores_the_timers_later(
    hass, rig, clock, seconds
):
    """With the ramp left disabled, the next output to join it would flash in full."""
    await async_setup_component(hass, "homeassistant", {})
    await rig.on("led2")
    await rig.rest()
    await rig.on("led1", effect="gradation_slow")
    await clock.advance(seconds)
    rig.chip.power_cycle()
    await rig.call("update_entity", "led1", "homeassistant")
    await rig.off("led1")
    assert rig.chip.registers[19] & 0x06
