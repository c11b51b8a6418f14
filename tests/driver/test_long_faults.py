"""What stays bounded when a fault lasts for long, and what follows its end."""

import errno

import pytest

from custom_components.ltc32xx.diagnostics import async_get_config_entry_diagnostics
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from tests.support.outages import failing

HOUR = 3600


async def test_combined_writes_are_tried_again_within_an_hour(bench, clock):
    rig = await bench.add(device=bench.adapter(mishandles_repeated_start=True))
    await rig.options(refresh_interval=0)
    # Each write fails combined and succeeds singly, which doubles the time for which
    # single writes are used: ten times from 10 s would be nearly three hours.
    for brightness in [85, 255] * 6:
        await clock.advance(24 * HOUR)
        await rig.on(["led1", "led2"], brightness=brightness)
    rig.device.mishandles_repeated_start = False

    await clock.advance(HOUR - 10)
    rig.traffic()
    await rig.on(["led1", "led2"], brightness=85)
    assert rig.traffic() == [["0115"], ["0215"]]
    await clock.advance(20)
    await rig.on(["led1", "led2"], brightness=255)
    assert rig.traffic() == [["013f", "023f"]]


async def test_only_the_latest_errors_are_kept(hass, rig, clock):
    await rig.on("led1")
    rig.device.chips.clear()
    await clock.advance(600)
    report = await async_get_config_entry_diagnostics(hass, rig.entry)
    assert report["counters"]["failures"] > 100
    assert len(report["errors"]) == 10


async def test_the_rest_after_a_flash_that_could_not_be_ended(bench, clock):
    """However long it burned, it rests as after the longest rated flash, of 10 s."""
    rig = await bench.add("ltc3209_1")

    async def flash():
        await rig.call("camera_flash", "cam", "ltc32xx", duration=1)

    await flash()
    rig.device.faults += [(errno.EIO, 0)] * 10_000
    await clock.advance(30)
    rig.device.faults.clear()
    await clock.advance(1)
    assert rig.milliamps("cam") == 0

    await clock.advance(87)
    with pytest.raises(ServiceValidationError):
        await flash()
    await clock.advance(4)
    await flash()
    assert rig.milliamps("cam") > 390


async def test_the_write_that_ends_an_outage_counts_as_a_refresh(rig, clock):
    await rig.options(refresh_interval=60)
    await rig.on("led1")
    await clock.advance(40)
    async with failing(rig):
        with pytest.raises(HomeAssistantError):
            await rig.on("led2")
    await rig.rest()
    await clock.advance(55)
    assert rig.traffic() == []
    await clock.advance(5)
    assert rig.traffic() != []
