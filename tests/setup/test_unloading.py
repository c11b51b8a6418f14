"""What a stop, a reload and a removal do to the LEDs."""

import asyncio
import threading

import pytest

from tests.support.bench import LEDS, MODELS, RST, WITH_RESET_LINE
from tests.support.effects import assert_plays
from tests.support.outages import first_output, our_warnings

pytestmark = pytest.mark.both_readings


@pytest.mark.parametrize("how", ["unload", "stop"])
async def test_leds_are_left_lit(rig, clock, how):
    await rig.on("led1", effect="blink")
    await rig.on("led2", effect="blink_slow", brightness=85)
    await rig.on("led3", effect="gradation", brightness=170)
    await rig.on("led4", transition=10)
    await rig.on("led6", transition=63)
    await rig.on("led5", flash="long")
    await clock.advance(0.9)
    await rig.leave(how)
    rig.traffic()
    blinking, *others = zip(
        *await rig.watch(4, lambda: rig.codes(1, 2, 3, 4, 5, 6)), strict=True
    )
    assert_plays("blink", blinking, 63)
    assert [set(readings) for readings in others] == [{21}, {42}, {63}, {0}, {1}]
    assert rig.traffic() == []


@pytest.mark.parametrize("model", [*MODELS, "reset line"])
async def test_fifty_reloads_leak_nothing_and_never_blink(hass, bench, clock, model):
    if model == "reset line":
        gpio_chip = bench.gpio_chip()
        rig = await bench.add(fields=WITH_RESET_LINE)
        gpio_chip.wires[RST] = lambda high: high or rig.chip.power_cycle()
    else:
        rig = await bench.add(model)
    output = first_output(rig)
    await rig.on(output, brightness=85)
    seen = {rig.milliamps(output)}
    rig.device.on_stop = lambda: seen.add(rig.milliamps(output))
    bench.gpio.on_elapse = lambda _: seen.add(rig.milliamps(output))

    async def resources():
        await clock.advance(20)
        return (
            len(bench.i2c.descriptors) + len(bench.gpio.requests),
            len(asyncio.all_tasks()),
            len(clock.timers()),
            sum(t.name.startswith("ltc32xx") for t in threading.enumerate()),
            hass.bus.async_listeners(),
        )

    await rig.reload()
    before = await resources()
    for _ in range(50):
        await rig.reload()
    assert await resources() == before
    assert len(seen) == 1

    await hass.config_entries.async_unload(rig.entry.entry_id)
    descriptors, _, _, threads, _ = await resources()
    assert (descriptors, threads) == (0, 0)


@pytest.mark.parametrize("model", MODELS)
async def test_removal_turns_everything_off(hass, hass_storage, bench, model):
    rig = await bench.add(model)
    await hass.services.async_call("light", "turn_on", {"entity_id": "all"}, True)
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert not any(rig.chip.currents().values())
    assert f"ltc32xx.{rig.entry.entry_id}" not in hass_storage


async def test_removing_a_dead_chip(hass, rig, caplog):
    rig.device.chips.clear()
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert "Could not turn LTC3220 off: Nothing answers" in caplog.text
    assert not hass.config_entries.async_entries("ltc32xx")


async def test_removing_a_chip_that_is_being_retried(hass, bench, rig, caplog):
    await rig.restart(lambda: bench.host.unplug(rig.device))
    await hass.config_entries.async_remove(rig.entry.entry_id)
    (warning,) = our_warnings(caplog)
    assert "does not exist" in warning


async def test_a_neighbour_on_the_bus_is_untouched(hass, bench, rig):
    await rig.on(LEDS[:3], brightness=85)
    received = []
    rig.chip.receive = received.append
    neighbour = await bench.add("ltc3220_1", rig.device)
    await neighbour.on(LEDS)
    await hass.config_entries.async_remove(neighbour.entry.entry_id)
    assert received == []
    assert rig.codes(1, 4) == [21, 0]


async def test_options_never_let_go_of_a_line(bench):
    strobed = await bench.add("ltc3210_1")
    rig = await bench.add(fields=WITH_RESET_LINE)
    await strobed.on("main")
    holders = set(bench.gpio.requests)
    await strobed.options(circuit={"r_c": 25})
    await rig.options(single_writes=True)
    assert set(bench.gpio.requests) == holders
    await rig.on(["led1", "led2"])
    assert rig.cost() == (2, 6)
