"""How long a player lives, and when an entry is reloaded."""

import asyncio
import errno
from unittest.mock import patch

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.config_entries import ConfigEntryDisabler, ConfigEntryState
from homeassistant.helpers import device_registry as dr


def count_set_ups(rig):
    states = []
    rig.entry.async_on_state_change(lambda: states.append(rig.entry.state))
    return lambda: states.count(ConfigEntryState.SETUP_IN_PROGRESS)


async def test_nothing_is_written_after_a_failed_set_up_is_deleted(hass, rig, clock):
    await rig.on("led1", effect="gradation")
    entries = hass.config_entries
    with patch.object(entries, "async_forward_entry_setups", side_effect=RuntimeError):
        await rig.reload()
    assert rig.entry.state is ConfigEntryState.SETUP_ERROR
    rig.traffic()
    await clock.advance(100)
    assert rig.traffic() == []

    await entries.async_remove(rig.entry.entry_id)
    rig.traffic()
    await clock.advance(600)
    assert (rig.traffic(), rig.codes()) == ([], [0] * 18)
    assert not rig.bench.i2c.descriptors


async def test_renaming_the_chip_is_no_reload(hass, rig, clock):
    await rig.on("led1", transition=10)
    events, set_ups = async_capture_events(hass, "state_changed"), count_set_ups(rig)
    hass.config_entries.async_update_entry(rig.entry, title="Hallway")
    await clock.advance(5)
    assert (set_ups(), rig.chip.code(1) in (31, 32)) == (0, True)
    assert "unavailable" not in {event.data["new_state"].state for event in events}
    (device,) = dr.async_entries_for_config_entry(
        dr.async_get(hass), rig.entry.entry_id
    )
    assert (device.name, rig.state("led1").name) == ("Hallway", "Hallway LED 1")


async def test_a_missing_chip_leaves_core_its_own_back_off(rig, clock):
    await rig.on("led1")
    set_ups = count_set_ups(rig)
    await rig.restart(rig.device.chips.clear)
    await clock.advance(600)
    assert set_ups() <= 8
    rig.device.chips[0x1C] = rig.chip
    await clock.advance(15)
    assert rig.state("led1").state == "on"


async def test_a_disabled_entry_stops_looking_for_its_chip(hass, rig, clock):
    await rig.on("led1")
    await rig.restart(rig.device.chips.clear)
    await hass.config_entries.async_set_disabled_by(
        rig.entry.entry_id, ConfigEntryDisabler.USER
    )
    await clock.idle()
    rig.device.chips[0x1C] = rig.chip
    rig.traffic()
    await clock.advance(60)
    assert (rig.traffic(), rig.entry.state) == ([], ConfigEntryState.NOT_LOADED)


async def test_reconfiguring_is_not_a_start(bench, rig):
    await rig.options(startup="off")
    await rig.on("led1", brightness=85)
    moved = bench.wire(device=bench.adapter(3, name="other", place="other"))
    await rig.reconfigure({"bus": "3"})
    assert (moved.chip.code(1), rig.state("led1").state) == (21, "on")


async def test_a_chip_that_comes_late_still_starts_off(rig, clock):
    await rig.options(startup="off")
    await rig.on("led1")
    await rig.restart(rig.device.chips.clear)
    rig.device.chips[0x1C] = rig.chip
    await clock.advance(15)
    assert (rig.chip.code(1), rig.state("led1").state) == (0, "off")


async def test_starting_off_ends_the_effect(rig):
    await rig.options(startup="off")
    await rig.on("led1", effect="blink")
    await rig.restart()
    await rig.on("led1")
    assert set(await rig.watch(2)) == {63}
    assert rig.state("led1").attributes["effect"] == "off"


async def test_a_retry_sends_everything(rig):
    await rig.on(["led1", "led2"], brightness=85)
    # A brown-out both fails the write and clears the registers.
    rig.chip.power_cycle()
    rig.device.faults.append((errno.EREMOTEIO, 0))
    await rig.on("led3", brightness=85)
    assert rig.codes(1, 2, 3) == [21, 21, 21]


async def test_the_back_off_starts_anew_after_a_recovery(rig, clock):
    await rig.on("led1")
    for away, back_within in ((100, 10), (0, 0.3)):
        rig.device.chips.clear()
        while rig.state("led1").state == "on":
            await clock.advance(0.1)
        await clock.advance(away)
        rig.device.chips[0x1C] = rig.chip
        await clock.advance(back_within)
        assert rig.state("led1").state == "on"


async def test_a_call_made_just_before_a_reload_is_kept(hass, rig, clock):
    call = hass.async_create_task(rig.on("led1"))
    await rig.reload()
    await call
    assert (rig.chip.code(1), rig.state("led1").state) == (63, "on")


async def test_a_stop_during_a_slow_write_leaves_the_lasting_alert(rig, clock):
    await rig.alert("led1", alert_id="alarm", priority=10, effect="off")
    await rig.alert("led1", alert_id="bell", duration=20)
    await clock.advance(0.3)
    rig.device.gate.clear()
    await clock.advance(0.4)
    await rig.leave("stop")
    await clock.advance(1.2)
    rig.device.gate.set()
    await clock.advance(30)
    assert set(await rig.watch(2)) == {63}


async def test_a_chip_that_is_left_behind_on_another_bus_goes_dark(bench, rig, clock):
    await rig.alert("led1")
    moved = bench.wire(device=bench.adapter(3, name="other", place="other"))
    await rig.reconfigure({"bus": "3"})
    await clock.advance(30)
    assert (any(await moved.watch(2)), any(await rig.watch(2))) == (True, False)


@pytest.mark.parametrize("how", ["moved", "removed"])
async def test_a_chip_that_is_left_in_a_hang_goes_dark(hass, bench, rig, clock, how):
    await rig.alert("led1", effect="off")
    other = bench.wire(device=bench.adapter(2))
    rig.device.gate.clear()
    call = asyncio.create_task(rig.alert("led2", effect="off"))
    await clock.advance(0.1)
    if how == "moved":
        await rig.reconfigure({"bus": bench.host.path(other.device)})
    else:
        await clock.run(hass.config_entries.async_remove(rig.entry.entry_id))
    await clock.advance(10)
    call.result()
    assert other.codes(1, 2) == [63 * (how == "moved")] * 2
    rig.device.gate.set()
    await clock.advance(30)
    assert rig.codes(1, 2) == [0, 0]
