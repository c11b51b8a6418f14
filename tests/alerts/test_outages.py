"""Alerts that are raised and cleared while the chip cannot show them."""

import asyncio

import pytest

from homeassistant.exceptions import HomeAssistantError
from tests.support.alerts import call, target
from tests.support.outages import SITUATIONS, unplugged


@pytest.mark.parametrize("crashes", [False, True], ids=["no restart", "crash"])
@pytest.mark.parametrize(
    "kind",
    ["entity_id", "device_id", "area_id", "floor_id", "label_id", "group label_id"],
)
@pytest.mark.parametrize("situation", SITUATIONS)
async def test_raising_and_clearing(rig, clock, situation, kind, crashes):
    lights = await target(rig, kind)
    await call(rig, "alert", alert_id="mail", priority=90, effect="off", **lights)
    async with situation(rig):
        leak = {"alert_id": "leak", "effect": "off", "brightness": 85}
        await call(rig, "alert", **leak, **lights)
        await call(rig, "clear_alert", alert_id="mail", **lights)
        await clock.advance(5.1)
        if crashes:
            await rig.restart(saves=False)
    await clock.advance(15)
    assert (rig.chip.code(1), rig.state("led1").attributes["alerts"]) == (21, ["leak"])


@pytest.mark.parametrize("situation", SITUATIONS)
async def test_a_doorbell_that_is_over_is_not_shown_late(rig, clock, situation):
    async with situation(rig):
        await clock.run(rig.alert("led1", cycles=3))
        await clock.run(rig.alert("led2", effect="off", duration=60))
        await clock.advance(20)
    first, second = zip(*await rig.watch(42, lambda: rig.codes(1, 2), 0.2), strict=True)
    assert (set(first), second[75], second[-1]) == ({0}, 63, 0)


@pytest.mark.parametrize("delay", range(0, 60, 3))
async def test_no_moment_of_a_reload_loses_an_alert(rig, delay):
    reload = asyncio.create_task(rig.reload())
    for _ in range(delay):
        await asyncio.sleep(0)
    await rig.alert("led1", effect="off")
    assert rig.chip.code(1) == 63, "the call returns only once the LEDs show it"
    await reload
    assert (rig.chip.code(1), rig.state("led1").attributes["alert"]) == (63, "alert")


async def test_a_chip_that_never_set_up_refuses_and_spares_the_others(bench, rig):
    other = await bench.add("ltc3206", rig.device)
    broken = {"limits": {"led1": 999}}
    await rig.restart(
        lambda: rig.hass.config_entries.async_update_entry(rig.entry, options=broken)
    )
    lights = [rig.entity_id("led1"), other.entity_id("main")]
    with pytest.raises(HomeAssistantError, match="led_1 could not be set up"):
        await call(rig, "alert", entity_id=lights, effect="off")
    assert other.milliamps("main") == pytest.approx(20)


async def test_the_button_clears_alerts_in_an_outage(rig, clock):
    await rig.alert("led1", effect="off")
    async with unplugged(rig):
        await rig.call("press", "clear_alerts")
    await clock.advance(15)
    assert rig.chip.code(1) == 0
