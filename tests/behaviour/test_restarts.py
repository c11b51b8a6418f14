"""Saved state, reloads, stopping and removal."""

import asyncio
from contextlib import asynccontextmanager
from copy import deepcopy
import json
from pathlib import Path
import threading
from unittest.mock import patch

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import CoreState
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.storage import Store
from tests.support.bench import LEDS, MODELS, RST, WITH_RESET_LINE
from tests.support.effects import assert_plays

from .test_faults import first_output, our_warnings

FIXTURES = sorted((Path(__file__).parents[1] / "fixtures").glob("*.json"))


def saved(hass_storage, rig):
    return hass_storage[f"ltc32xx.{rig.entry.entry_id}"]


async def test_saved_soon_even_while_commands_keep_coming(hass_storage, rig, clock):
    for brightness in range(1, 13):
        await rig.on("led1", brightness=brightness)
        await clock.advance(1)
    assert saved(hass_storage, rig)["data"]["fixtures"]["led1"]["brightness"] == 10


async def test_frames_are_never_saved(hass_storage, rig, clock):
    await rig.on("led1", effect="gradation", transition=60)
    await clock.advance(6)
    hass_storage.clear()
    await clock.advance(120)
    assert not any(key.startswith("ltc32xx") for key in hass_storage)


async def test_the_first_write_is_the_restored_state(rig):
    await rig.rgb()
    await rig.on("RGB", rgb_color=(0, 255, 0), brightness=85)
    await rig.off("RGB")
    await rig.on("led4", brightness=170)
    await rig.on("led5", effect="gradation")
    await rig.call("select_option", "pump_mode", option="2x")

    def crash_left_quick_write_set():
        rig.chip.registers[0] = 1
        rig.traffic()

    await rig.restart(crash_left_quick_write_set)
    command, outputs = rig.traffic()
    assert (command, outputs[3:5]) == (["0004"], ["042a", "05bf"])
    await rig.rest()
    assert_plays("gradation", await rig.watch(4, lambda: rig.chip.code(5)), 63)
    await rig.on("RGB")
    assert rig.codes(1, 2, 3) == [0, 21, 0]


async def test_off_after_a_start_but_not_after_a_reload(rig):
    await rig.on("led1", brightness=85)
    await rig.options(startup="off")
    assert rig.chip.code(1) == 21
    await rig.restart()
    assert rig.chip.code(1) == 0
    await rig.reload()
    assert rig.state("led1").state == "off"
    await rig.on("led1")
    assert rig.chip.code(1) == 21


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


@pytest.mark.parametrize(
    ("damage", "named", "codes"),
    [
        (
            lambda d: d["fixtures"]["led1"].update(brightness=999),
            "led1 brightness",
            [63, 21],
        ),
        (lambda d: d["fixtures"]["led1"].update(effect=["x"]), "led1 effect", [21, 21]),
        (lambda d: d["fixtures"]["led1"].update(color=[1, 2]), "led1 color", [21, 21]),
        (
            lambda d: d["fixtures"]["led1"].update(
                brightness_fade={"start": 0, "began": 500, "seconds": 60}
            ),
            "led1 brightness_fade",
            [21, 21],
        ),
        (lambda d: d["fixtures"].update(led1="?"), "led1", [0, 21]),
        (lambda d: d["fixtures"].update(led99={}), "led99", [21, 21]),
        (lambda d: d["controls"].update(pump_mode="9x"), "pump_mode", [21, 21]),
        (lambda d: d.update(controls=7), "controls", [21, 21]),
        (lambda d: d.update(fixtures=[]), "fixtures", [0, 0]),
    ],
)
async def test_damage_costs_only_its_part(
    hass_storage, rig, caplog, damage, named, codes
):
    await rig.on(["led1", "led2"], brightness=85)
    await rig.restart(lambda: damage(saved(hass_storage, rig)["data"]))
    assert rig.codes(1, 2) == codes
    await rig.restart()
    (warning,) = our_warnings(caplog)
    assert warning.endswith(f": {named}")


@pytest.mark.parametrize("damage", [{"version": 99}, {"version": 0}, {"data": [1]}])
async def test_an_unreadable_file(hass_storage, rig, caplog, damage):
    await rig.on("led1")
    await rig.restart(lambda: saved(hass_storage, rig).update(damage))
    assert rig.state("led1").state == "off"
    assert "the whole file" in caplog.text


@pytest.mark.parametrize("path", FIXTURES, ids=lambda path: path.stem)
async def test_stored_formats_open_whole(hass, hass_storage, bench, caplog, path):
    """Never edit a sample: add one for each new version of a format."""
    sample = json.loads(path.read_text())
    entry = MockConfigEntry(domain="ltc32xx", **sample["entry"])
    if "reset_line" in entry.data:
        bench.gpio_chip()
    rig = bench.wire(entry.data["model"], **entry.options.get("circuit", {}))
    rig.entry = entry
    entry.add_to_hass(hass)
    hass_storage[sample["store"]["key"]] = sample["store"]
    await hass.config_entries.async_setup(entry.entry_id)
    assert entry.state is ConfigEntryState.LOADED
    lit = {pin: round(ma, 1) for pin, ma in rig.chip.currents().items() if ma}
    assert lit == sample["lit_pins"]
    assert {key: rig.state(key).state for key in sample["states"]} == sample["states"]
    assert our_warnings(caplog) == []


async def test_damage_is_reported_once_while_the_chip_is_missing(
    hass_storage, rig, caplog
):
    await rig.on("led1")

    def meanwhile():
        saved(hass_storage, rig)["data"]["controls"] = 7
        rig.device.chips.clear()

    await rig.restart(meanwhile)
    await rig.clock.advance(60)
    rig.device.chips[0x1C] = rig.chip
    await rig.clock.advance(15)
    assert caplog.text.count("Ignoring unusable") == 1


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


@pytest.mark.parametrize(
    ("newer", "code"), [({"version": 2}, 0), ({"minor_version": 9}, 63)]
)
async def test_a_newer_file_is_kept(hass, hass_storage, rig, clock, newer, code):
    await rig.on("led1")
    await rig.restart(lambda: saved(hass_storage, rig).update(newer))
    kept = deepcopy(saved(hass_storage, rig))
    assert (rig.chip.code(1), kept | newer) == (code, kept)
    await rig.on("led2")
    await clock.advance(10)
    await rig.reload()
    assert saved(hass_storage, rig) == kept
    (issue,) = ir.async_get(hass).issues.values()
    assert issue.translation_key == "newer_state"


async def test_a_file_that_cannot_be_read_just_now_is_kept(rig, clock):
    await rig.on("led1", brightness=85)
    with patch.object(Store, "async_load", side_effect=HomeAssistantError("busy")):
        await rig.restart()
        await clock.advance(8)
    assert "could not be read: busy" in rig.entry.reason
    assert rig.chip.code(1) == 21
    await clock.advance(30)
    assert (rig.chip.code(1), rig.state("led1").state) == (21, "on")


@pytest.mark.parametrize(
    "damage",
    [{"priority": "high"}, {"effect": "disco"}, {"until": "soon"}, {"period": 0}],
)
async def test_a_damaged_alert_costs_no_other(hass_storage, rig, caplog, damage):
    await rig.alert("led1", alert_id="low", effect="off", brightness_pct=33)
    await rig.alert("led1", alert_id="high", effect="off")

    def meanwhile():
        saved(hass_storage, rig)["data"]["fixtures"]["led1"]["alerts"][1] |= damage

    await rig.restart(meanwhile)
    assert (rig.chip.code(1), "led1 alert" in caplog.text) == (21, True)


async def test_a_stop_saves_at_once(hass_storage, rig):
    await rig.on("led1", brightness=85)
    await rig.leave("stop")
    assert saved(hass_storage, rig)["data"]["fixtures"]["led1"]["brightness"] == 85
