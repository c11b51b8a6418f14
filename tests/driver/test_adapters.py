"""What real I²C adapters and GPIO expanders do to the driver."""

import asyncio
import errno

import pytest

from homeassistant.config_entries import ConfigEntryState
from homeassistant.exceptions import HomeAssistantError
from tests.support.bench import RST, WITH_RESET_LINE


async def test_an_ft260_loads_and_is_read_only_once(bench, clock):
    rig = await bench.add(device=bench.adapter(profile="ft260"))
    await rig.restart()
    assert rig.entry.state is ConfigEntryState.LOADED
    rig.device.reads = 0

    await clock.advance(15)
    assert not bench.i2c.descriptors
    await clock.run(rig.on("led1"))
    rig.device.faults.append((errno.EIO, 0))
    await clock.run(rig.on("led2"))
    await rig.reload()
    assert (rig.codes(1, 2), rig.device.reads) == ([63, 63], 0)


async def test_a_missing_chip_does_not_keep_an_ft260_busy(bench, clock):
    rig = await bench.add(device=bench.adapter(profile="ft260"))
    rig.device.reads = 0
    await rig.restart(rig.device.chips.clear)
    await clock.advance(60)
    assert rig.entry.state is ConfigEntryState.SETUP_RETRY
    rig.device.chips[0x1C] = rig.chip
    await clock.advance(15)
    assert (rig.entry.state, rig.device.reads) == (ConfigEntryState.LOADED, 1)


async def test_a_read_that_hangs_is_reported_within_ten_seconds(bench, rig, clock):
    bench.host.unplug(rig.device)
    rig.device.unanswered_read = 12
    bench.i2c.plug(1, rig.device)
    call = asyncio.create_task(rig.on("led1"))
    await clock.advance(10)
    assert "stopped responding" in str(call.exception())
    await clock.advance(5)
    assert (rig.state("led1").state, rig.chip.code(1)) == ("off", 0)


@pytest.mark.parametrize("number", [1, 2])
async def test_a_replugged_adapter_is_checked_again(bench, rig, clock, number):
    await clock.advance(15)
    bench.host.unplug(rig.device)
    rig.device.readable.add(0x1C)
    bench.i2c.plug(number, rig.device)
    with pytest.raises(HomeAssistantError) as raised:
        await rig.on("led1")
    assert (raised.value.translation_key, rig.traffic()) == ("answers_reads", [])


async def test_a_kernel_driver_that_arrives_while_the_port_rests(rig, clock):
    await clock.advance(15)
    rig.device.owned.add(0x1C)
    with pytest.raises(HomeAssistantError) as raised:
        await rig.on("led1")
    assert raised.value.translation_key == "address_busy"


async def test_an_adapter_that_mishandles_combined_writes(bench):
    rig = await bench.add(device=bench.adapter(mishandles_repeated_start=True))
    await rig.on(["led1", "led2"], brightness=85)
    assert rig.codes(1, 2, 3) == [21, 21, 0]
    rig.traffic()
    await rig.on(["led1", "led2"], brightness=255)
    assert rig.traffic() == [["013f"], ["023f"]], "a retry would send every register"


async def test_combined_writes_return_after_a_loose_wire(rig, clock):
    rig.device.faults += [(errno.EREMOTEIO, 0)] * 2
    await rig.on(["led1", "led2"], brightness=85)
    await rig.on("led3", effect="blink_fast")
    await clock.advance(11)
    rig.traffic()
    await rig.on(["led1", "led2"], brightness=255)
    assert rig.traffic() == [["013f", "023f"]]


async def test_a_wire_that_is_often_loose_heals_as_fast_each_time(rig, clock):
    for _ in range(3):
        rig.device.faults += [(errno.EREMOTEIO, 0)] * 2
        await rig.on(["led1", "led2"], brightness=85)
        await clock.advance(11)
        rig.traffic()
        await rig.on(["led1", "led2"], brightness=255)
        assert rig.traffic() == [["013f", "023f"]]


async def test_an_adapter_that_never_combines_is_asked_less_and_less(bench, clock):
    rig = await bench.add(device=bench.adapter(mishandles_repeated_start=True))
    writer = rig.entry.runtime_data.player.writer
    for minute in range(120):
        await rig.on(["led1", "led2"], brightness=[85, 255][minute % 2])
        assert rig.codes(1, 2) == [[21, 63][minute % 2]] * 2
        await clock.advance(60)
    assert writer.describe()["counters"]["failures"] <= 22


async def test_an_outage_is_no_reason_for_single_writes(rig, clock):
    rig.device.chips.clear()
    with pytest.raises(HomeAssistantError):
        await rig.on(["led1", "led2"])
    rig.device.chips[0x1C] = rig.chip
    await rig.rest()
    await rig.on(["led1", "led2"])
    assert rig.traffic() == [["013f", "023f"]]


@pytest.mark.parametrize(
    "look", [None, {}, {"effect": "blink"}, {"transition": 3600}], ids=str
)
async def test_an_idle_bridge_can_be_unplugged(bench, rig, clock, look):
    await (rig.off("led1") if look is None else rig.on("led1", **look))
    bench.host.unplug(rig.device)
    assert bench.i2c.removals_waiting() == [rig.device]
    await clock.advance(15)
    assert bench.i2c.removals_waiting() == []


async def test_a_reopen_does_not_take_another_adapter_for_ours(bench, rig, clock):
    await clock.advance(15)
    bench.host.unplug(rig.device)
    stranger = bench.wire(device=bench.adapter(1, name="other", place="usb1/1-2"))
    with pytest.raises(HomeAssistantError) as raised:
        await rig.on("led1")
    assert (raised.value.translation_key, stranger.traffic()) == ("device_moved", [])


async def test_a_slow_reset_line_does_not_freeze_home_assistant(bench, clock):
    gpio_chip = bench.gpio_chip()
    rig = await bench.add(fields=WITH_RESET_LINE)
    gpio_chip.seconds_per_set = 1
    await clock.run(rig.call("press", "reset"))
    await clock.advance(15)
    await clock.run(rig.on("led1"))
    assert gpio_chip.edges[-2:] == [(RST, False), (RST, True)]
    assert (rig.chip.code(1), bench.gpio.frozen) == (63, 0)


async def test_an_adapter_that_fails_slowly_is_reported_within_10_s(rig, clock):
    rig.device.on_stop = lambda: clock.sleep(4.5)
    rig.device.faults += [(errno.ETIMEDOUT, 0)] * 3
    began = clock.now
    with pytest.raises(HomeAssistantError):
        await clock.run(rig.on("led1"))
    rig.device.on_stop = None
    assert (clock.now - began <= 10, rig.state("led1").state) == (True, "unavailable")
