"""A chip keeps its own time, whatever the event loop does."""

import asyncio
from itertools import pairwise

import pytest

from homeassistant.exceptions import HomeAssistantError

CAMERAS = ["ltc3209_1", "ltc3210_1"]


@pytest.mark.parametrize("model", CAMERAS)
async def test_a_flash_ends_while_the_loop_is_blocked(bench, clock, model):
    rig = await bench.add(model)
    await rig.call("camera_flash", "cam", "ltc32xx", duration=0.2)
    await clock.idle()
    clock.block_loop(0.199)
    assert rig.milliamps("cam") > 370
    clock.block_loop(0.002)
    assert rig.milliamps("cam") == 0


@pytest.mark.parametrize("failures", [1, 7])
@pytest.mark.parametrize("kind", [ValueError, MemoryError])
async def test_a_flash_ends_despite_any_exception(bench, clock, caplog, kind, failures):
    rig = await bench.add("ltc3209_1")
    await rig.call("camera_flash", "cam", "ltc32xx", duration=0.2)
    receive, left = rig.chip.receive, [kind("boom") for _ in range(failures)]

    def raising(message):
        if left:
            raise left.pop()
        receive(message)

    rig.chip.receive = raising
    await clock.advance(0.201)
    assert (rig.state("cam").state == "unavailable") == (failures > 2)
    await clock.advance(0.2)
    assert (rig.milliamps("cam"), rig.state("cam").state) == (0, "off")
    assert caplog.text.count("Unexpected error while writing") == 1


async def test_a_fade_goes_on_while_the_loop_is_blocked(bench, clock):
    rig = await bench.add()
    await rig.on("led1", transition=0.8)
    await clock.idle()
    times = [clock.now]
    rig.device.on_stop = lambda: times.append(clock.now)
    clock.block_loop(0.5)
    assert max(b - a for a, b in pairwise([*times, clock.now])) < 0.021


async def test_the_watchdog_only_looks_at_a_player_that_is_on_time(bench, clock):
    rig = await bench.add()
    await rig.on("led1", transition=1.1)
    clock.looks = 0
    await clock.advance(1)
    assert (clock.looks <= 11, clock.pauses) == (True, 0)
    await clock.advance(6)
    clock.looks = 0
    await clock.advance(50)
    assert clock.looks == 0


async def test_the_watchdog_pauses_the_loop_for_a_late_player(bench, clock):
    rig = await bench.add()
    await rig.on("led1", transition=3)
    rig.device.gate.clear()
    await clock.advance(0.15)
    assert clock.pauses
    rig.device.gate.set()
    await clock.advance(0.1)
    clock.pauses = 0
    await clock.advance(2)
    assert (clock.pauses, rig.state("led1").state) == (0, "on")


async def test_a_frame_that_hangs_is_reported(bench, clock):
    rig = await bench.add()
    await rig.on("led1", effect="gradation", brightness=85)
    rig.device.gate.clear()
    await clock.advance(1)
    queued = asyncio.create_task(rig.on("led2"))
    await clock.advance(6)
    assert rig.state("led1").state == "unavailable"
    with pytest.raises(HomeAssistantError, match="stopped responding"):
        await queued
    rig.device.on_stop = lambda: lit.append(rig.chip.code(2))
    lit = []
    rig.device.gate.set()
    await clock.advance(1)
    assert (rig.state("led1").state, rig.state("led2").state) == ("on", "off")
    assert set(lit) == {0}, "a call that has failed is never carried out"


async def test_a_hanging_adapter_does_not_hold_up_a_shutdown(hass, bench, clock):
    rig = await bench.add()
    await rig.on("led1", effect="gradation")
    rig.device.gate.clear()
    await clock.advance(1)
    began = clock.now
    await rig.leave("stop")
    await clock.run(hass.async_block_till_done())
    hass.bus.async_fire("homeassistant_close")
    await clock.run(hass.async_block_till_done())
    assert clock.now - began < 1.1
    rig.device.gate.set()
    await clock.idle()
