"""Edits and stops that come while a set-up waits for the chip."""

import asyncio
from contextlib import asynccontextmanager

import pytest

from homeassistant.core import CoreState
from tests.support.bench import LEDS

pytestmark = pytest.mark.both_readings


@asynccontextmanager
async def during_set_up(rig):
    entries = rig.hass.config_entries
    await entries.async_unload(rig.entry.entry_id)
    rig.device.gate.clear()
    set_up = asyncio.create_task(entries.async_setup(rig.entry.entry_id))
    await rig.clock.idle()
    yield
    rig.device.gate.set()
    await set_up
    await rig.rest()


async def test_a_limit_saved_during_set_up_is_applied(rig):
    await rig.on("led1")
    async with during_set_up(rig):
        await rig.options(limits={"led1": 2})
    assert 1.7 < rig.milliamps("led1") <= 2


async def test_rewiring_during_set_up(hass, rig, caplog):
    row = {"name": "Row", "kind": "single", "outputs": LEDS[3:], "source": "sensor.a"}
    await rig.subentry("row", row)
    async with during_set_up(rig):
        hass.config_entries.async_remove_subentry(rig.entry, rig.subentry_id("Row"))
        await rig.rgb()
    await rig.on(["RGB", "led4"])
    assert rig.codes(1, 4, 5) == [63, 63, 0]
    assert [r.message for r in caplog.records if r.levelname == "ERROR"] == []


async def test_stopping_during_set_up(hass, rig):
    await rig.on("led1", effect="gradation")
    async with during_set_up(rig):
        hass.set_state(CoreState.stopping)
    assert set(await rig.watch(3)) == {63}
    hass.set_state(CoreState.running)
