"""Glitches, outages and hangs."""

import asyncio
import errno

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.config_entries import ConfigEntryState
from homeassistant.exceptions import HomeAssistantError
from tests.support.bench import LEDS, MODELS, RST, WITH_RESET_LINE
from tests.support.effects import assert_plays
from tests.support.fake_i2c import ERRNOS
from tests.support.outages import USB, first_output, issue, our_warnings, replug

pytestmark = pytest.mark.both_readings


@pytest.mark.parametrize("code", ERRNOS, ids=errno.errorcode.get)
@pytest.mark.parametrize("arrived", [0, 1, 2])
async def test_a_glitch_is_never_seen(hass, rig, caplog, code, arrived):
    await rig.on(LEDS, brightness=85)
    events = async_capture_events(hass, "state_changed")
    rig.device.faults.append((code, arrived))
    await rig.on(["led1", "led2"], brightness=255)
    assert rig.codes() == [63, 63] + [21] * 16
    assert all(e.data["new_state"].state != "unavailable" for e in events)
    assert our_warnings(caplog) == []


async def test_a_glitch_after_a_slow_opening_is_retried(bench, clock):
    rig = await bench.add(device=bench.adapter(profile="ft260"))
    bench.host.unplug(rig.device)
    await clock.advance(10)
    replug(rig, 1)
    rig.device.faults.append((errno.EIO, 0))
    await clock.run(rig.on("led1"))
    assert (rig.state("led1").state, rig.chip.code(1)) == ("on", 63)


async def test_an_adapter_that_cannot_write_at_all(bench):
    rig = await bench.add("ltc3206", bench.adapter(profile="i801"))
    rig.device.faults += [(errno.EOPNOTSUPP, 0)] * 3
    with pytest.raises(HomeAssistantError, match="Use another adapter"):
        await rig.on("main")


@pytest.mark.parametrize("model", MODELS)
async def test_an_outage(bench, clock, caplog, model):
    rig = await bench.add(model)
    output = first_output(rig)
    await rig.on(output, brightness=85)
    level = rig.milliamps(output)
    await rig.on(output, effect="blink")
    bench.host.unplug(rig.device)
    rig.chip.power_cycle()

    with pytest.raises(HomeAssistantError, match="does not exist") as raised:
        await rig.on(output, brightness=255, effect="off")
    assert raised.value.translation_key == "no_device"
    assert rig.state(output).state == rig.state("total_current").state == "unavailable"
    assert issue(rig) == "no_device"
    await clock.advance(100)
    clock.wakeups = 0
    await clock.advance(600)
    assert clock.wakeups < 65

    replug(rig, 5)
    await clock.advance(15)
    assert rig.state(output).attributes["brightness"] == 85
    assert_plays("blink", await rig.watch(4, lambda: rig.milliamps(output)), level)
    assert issue(rig) is None
    assert bench.host.path(rig.device) in rig.entry.data.values()
    assert our_warnings(caplog) == []
    assert caplog.text.count("is unavailable") == caplog.text.count("is back") == 1


async def test_a_failed_call_is_undone_even_if_it_landed(rig, clock):
    await rig.on("led1", brightness=85)
    rig.device.faults += [(errno.ETIMEDOUT, 9)] * 3
    with pytest.raises(HomeAssistantError, match="Nothing answers at 0x1C"):
        await rig.on("led1", brightness=255)
    assert issue(rig) is None
    await clock.advance(1)
    assert (rig.chip.code(1), rig.state("led1").attributes["brightness"]) == (21, 85)


async def test_a_chip_missing_at_start(rig, clock):
    await rig.on("led1", brightness=85)
    await rig.restart(rig.device.chips.clear)
    assert rig.entry.state is ConfigEntryState.SETUP_RETRY
    assert rig.state("led1").state == "unavailable"
    await clock.advance(1234)
    rig.chip.power_cycle()
    rig.device.chips[0x1C] = rig.chip
    await clock.advance(15)
    assert (rig.state("led1").state, rig.chip.code(1)) == ("on", 21)


async def test_a_hanging_chip_delays_nothing(hass, bench, clock):
    rig = await bench.add()
    other = await bench.add(device=bench.adapter(2, **USB))
    rig.device.gate.clear()
    call = asyncio.create_task(rig.on("led1"))
    await clock.idle()
    await other.on("led1")
    assert other.chip.code(1) == 63

    await clock.advance(5.1)
    with pytest.raises(HomeAssistantError, match="stopped responding"):
        await call
    await rig.reload()
    await clock.advance(60)
    assert len(rig.device.gate.hanging) == 1, (
        "one write in flight, however often we retry"
    )

    rig.device.gate.set()
    await clock.advance(15)
    assert (rig.state("led1").state, rig.chip.code(1)) == ("off", 0)


async def test_a_hanging_chip_does_not_hold_up_an_unload(hass, rig, clock):
    rig.device.gate.clear()
    call = asyncio.create_task(rig.on("led1"))
    await clock.idle()
    unload = asyncio.create_task(hass.config_entries.async_unload(rig.entry.entry_id))
    await clock.advance(1)
    assert unload.result()
    await clock.advance(4.1)
    assert "stopped responding" in str(call.exception())
    (thread,) = (t for t in rig.device.threads if t.name.startswith("ltc32xx"))
    assert thread.daemon
    rig.device.gate.set()
    await clock.advance(10.1)
    thread.join()
    assert not rig.bench.i2c.descriptors


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"owned": {0x1C}}, "address_busy"),
        ({"readable": {0x1C}}, "answers_reads"),
        ({"open_error": errno.EACCES}, "no_permission"),
    ],
)
async def test_safety_is_checked_at_every_open(rig, clock, change, key):
    before = {name: getattr(rig.device, name) for name in change}
    await rig.restart(lambda: vars(rig.device).update(change))
    await clock.advance(30)
    assert (issue(rig), rig.traffic()) == (key, [])
    vars(rig.device).update(before)
    await clock.advance(15)
    assert (issue(rig), rig.state("led1").state) == (None, "off")


async def test_a_closed_player_writes_nothing_at_the_stop(hass, rig, clock):
    await rig.on("led1")
    # It lives on like this until the garbage collector finds it.
    closed = rig.entry.runtime_data
    await rig.restart()
    await rig.off("led1")
    await clock.advance(61)
    await clock.run(hass.async_stop(force=True))
    assert (bool(closed.left), rig.chip.code(1)) == (True, 0)


async def test_a_reset_frees_a_stuck_bus(bench, clock):
    gpio_chip = bench.gpio_chip()
    rig = await bench.add(fields=WITH_RESET_LINE)
    await rig.on("led1")
    # Until the pulse, even the check that precedes a write fails.
    rig.device.chips.clear()
    rig.device.nack = errno.EAGAIN

    def pulse(high):
        if not high:
            rig.chip.power_cycle()
            rig.device.chips[0x1C], rig.device.nack = rig.chip, errno.ENXIO

    gpio_chip.wires[RST] = pulse
    rig.device.gate.clear()
    failing = asyncio.create_task(rig.on("led2"))
    await clock.idle()
    reset = asyncio.create_task(rig.call("press", "reset"))
    await clock.idle()
    rig.device.gate.set()
    with pytest.raises(HomeAssistantError):
        await failing
    await reset
    assert (rig.state("led1").state, rig.codes(1, 2)) == ("on", [63, 0])
