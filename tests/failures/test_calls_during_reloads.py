"""Every call returns, at whatever moment of a reload it is made."""

import asyncio
from contextlib import suppress
from random import Random

import pytest

from homeassistant.exceptions import HomeAssistantError
from tests.support.bench import LEDS
from tests.support.fake_i2c import ERRNOS


@pytest.mark.parametrize("delay", range(8))
@pytest.mark.parametrize("action", ["on", "alert"])
async def test_a_call_that_starts_with_a_reload_returns(
    hass, rig, clock, action, delay
):
    async def reload():
        for _ in range(delay):
            await asyncio.sleep(0)
        await hass.config_entries.async_reload(rig.entry.entry_id)

    call = getattr(rig, action)(["led1", "led2"], effect="off")
    both = asyncio.gather(call, reload())
    await clock.advance(0.1)
    assert both.done()
    assert rig.codes(1, 2) == [63, 63]


async def test_300_reloads_leave_no_call_waiting(hass, rig, clock):
    random, calls = Random(0), []

    async def call(delay):
        for _ in range(delay):
            await asyncio.sleep(0)
        action = random.choice([rig.on, rig.off, rig.alert, rig.clear])
        with suppress(HomeAssistantError):
            await action(random.sample(LEDS[:4], 2))

    await rig.options(outputs=LEDS[:4])
    for _ in range(300):
        rig.device.faults += [(random.choice(ERRNOS), 0)] * random.choice([0, 0, 1, 3])
        if hangs := random.random() < 0.1:
            rig.device.gate.clear()
        calls += [asyncio.create_task(call(random.randrange(40))) for _ in range(6)]
        await rig.reload()
        await clock.advance(random.choice([0, 0.3, 7 * hangs]))
        rig.device.gate.set()
    rig.device.faults.clear()
    await clock.advance(15)
    assert [call.result() for call in calls] == [None] * 1800
    await rig.clear(LEDS[:4])
    await rig.on(LEDS[:4], brightness=85)
    assert rig.codes(1, 2, 3, 4) == [21] * 4
