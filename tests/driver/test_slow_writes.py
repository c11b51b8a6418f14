"""What happens while a write takes seconds to return."""

import asyncio
import errno

from tests.support.clock import Gate
from tests.support.outages import hanging


async def test_an_alert_that_ran_out_during_a_failed_attempt_is_not_shown(rig, clock):
    seen = []
    rig.device.on_stop = lambda: seen.append(rig.chip.code(1))
    rig.device.faults.append((errno.ETIMEDOUT, 0))
    async with hanging(rig):
        call = asyncio.create_task(rig.alert("led1", effect="off", duration=1))
        await clock.advance(2)
    await clock.advance(1)
    call.result()
    assert set(seen) == {0}


async def test_a_blocked_loop_is_not_taken_for_a_hanging_adapter(rig, clock):
    """Code that keeps the GIL stops the chip's thread too, in the middle of a write."""
    async with hanging(rig):
        call = asyncio.create_task(rig.on("led1"))
        await clock.idle()
        clock.block_loop(30)
        # The watchdog gets its turn before the thread does.
        await clock.advance(0.001)
    await clock.advance(1)
    call.result()
    assert rig.chip.code(1) == 63


async def test_options_that_are_saved_during_a_hang_take_effect(rig, clock):
    async with hanging(rig):
        call = asyncio.create_task(rig.alert("led9"))
        await clock.advance(6)
        await rig.options(single_writes=True)
    await clock.advance(30)
    call.result()
    rig.traffic()
    await rig.on(["led1", "led2"])
    assert rig.traffic() == [["013f"], ["023f"]]


async def test_a_closed_player_does_not_repeat_a_write_that_hung(rig, clock):
    """Another player has the chip by then, and would not know what was overwritten."""
    await rig.on("led1", transition=3)
    await clock.advance(1)
    old_gate = rig.device.gate
    old_gate.clear()

    def let_only_the_old_write_hang():
        rig.device.gate = Gate(clock)

    await rig.restart(let_only_the_old_write_hang)
    await clock.advance(15)
    await rig.on("led2")
    old_gate.set()
    await clock.advance(1)
    assert rig.chip.code(2) == 63
