"""Rows that follow a sensor, a number or a timer."""

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import CoreState
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from tests.support.bench import LEDS
from tests.support.rows import ENDS, add_row, bar, number, repairs, report, set_number


async def test_a_volume_over_a_tank(rig, clock):
    await report(rig, "50")
    await add_row(rig, source="sensor.tank")
    await rig.alert("Row", effect="off", fill=100 / 6, duration=2)
    await report(rig, "100")
    assert rig.codes() == bar(3)
    await clock.advance(1.5)
    assert rig.codes() == bar(18)
    await set_number(rig, "period", 1)
    await rig.alert("Row", effect="wipe", cycles=2)
    totals = await rig.watch(2.1, lambda: sum(rig.codes()), step=0.25)
    assert [round(total / 567) for total in totals[:7]] == [1, 2, 1, 0, 1, 2, 1]
    await clock.advance(0.03)
    assert rig.state("Row").attributes["alert"] is None


async def test_a_source(rig):
    await report(rig, "10")
    await add_row(rig, source="sensor.tank", minimum=-10, maximum=30)
    assert rig.codes() == bar(9), "from the moment it is saved"
    for state, codes, fill in (
        ("1e3", bar(18), "100.0"),
        ("-11", bar(0), "0.0"),
        *((bad, ENDS, "unknown") for bad in ("unavailable", "nan", "inf", "full", "")),
        ("0", bar(4.5 + 0.001), "25.0"),
    ):
        await report(rig, state)
        await rig.clock.advance(2)
        assert (rig.codes(), rig.state(number(rig, "fill")).state) == (codes, fill)
    with pytest.raises(ServiceValidationError, match="follows the row's source"):
        await set_number(rig, "fill", 1)


@pytest.mark.parametrize(
    ("own", "given"),
    [
        ({"min": 2, "max": 8}, {}),
        ({"minimum": 2, "maximum": 8}, {}),
        ({"maximum": 12}, {}),
        ({"min": -50, "max": 8}, {"minimum": 2}),
        ({"min": 2, "max": 50}, {"maximum": 8}),
    ],
)
async def test_a_source_with_a_range_of_its_own(rig, own, given):
    await report(rig, "4", "number.level", **own)
    await add_row(rig, source="number.level", **given)
    assert rig.codes() == bar(6)


async def test_a_source_is_followed_through_an_outage(rig, clock):
    await add_row(rig, source="sensor.tank")
    rig.device.chips.clear()
    await report(rig, "50")
    rig.device.chips[0x1C] = rig.chip
    await clock.advance(5)
    assert rig.codes() == bar(9)

    rig.device.gate.clear()
    for value in range(20, 0, -1):
        await report(rig, value * 100 / 6)
    rig.device.gate.set()
    await clock.advance(1)
    assert rig.codes() == bar(3)


async def test_a_value_that_waits_behind_a_hanging_write_is_kept(rig, clock):
    await add_row(rig, source="sensor.tank")
    rig.device.gate.clear()
    await report(rig, "100")
    await report(rig, "50")
    await clock.advance(10)
    rig.device.gate.set()
    await clock.advance(1)
    assert rig.codes() == bar(9)


async def test_a_source_is_followed_without_the_fill_number(hass, rig):
    await report(rig, "50")
    await add_row(rig, source="sensor.tank")
    er.async_get(hass).async_update_entity(
        rig.entity_id(number(rig, "fill")), disabled_by=er.RegistryEntryDisabler.USER
    )
    assert set(await rig.watch(1, lambda: sum(rig.codes()))) == {9 * 63}
    await rig.restart()
    assert rig.codes() == bar(9)


async def test_a_busy_source_does_not_hurry_the_retries(hass, rig, clock):
    await add_row(rig, source="sensor.tank")
    rig.device.chips.clear()
    for n in range(600):
        hass.states.async_set("sensor.tank", n % 100)
        await clock.advance(0.1)
    counters = rig.entry.runtime_data.player.writer.describe()["counters"]
    assert 10 < counters["failures"] < 60


async def test_a_gauge_holds_while_its_source_leaves_first(hass, rig):
    await report(rig, "50")
    await add_row(rig, source="sensor.tank")
    hass.set_state(CoreState.stopping)
    await report(rig, "unavailable")
    assert rig.codes() == bar(9)
    hass.set_state(CoreState.running)


async def test_a_gauge_holds_until_its_source_has_loaded(hass, rig, clock):
    await report(rig, "50")
    await add_row(rig, source="sensor.tank")
    hass.set_state(CoreState.not_running)
    await rig.restart(lambda: hass.states.async_remove("sensor.tank"))
    await clock.advance(1)
    assert rig.codes() == bar(9)

    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await clock.advance(2.1)
    assert rig.codes() == ENDS


async def test_a_source_renamed_while_the_chip_is_missing(hass, rig, clock):
    registry = er.async_get(hass)
    registry.async_get_or_create("sensor", "test", "1", suggested_object_id="tank")
    await add_row(rig, source="sensor.tank")
    await rig.restart(rig.device.chips.clear)
    registry.async_update_entity("sensor.tank", new_entity_id="sensor.cistern")
    await report(rig, "50", "sensor.cistern")
    rig.device.chips[0x1C] = rig.chip
    await clock.advance(15)
    assert rig.codes() == bar(9)


async def test_a_restless_source(hass, hass_storage, rig, clock):
    await add_row(rig, source="sensor.tank")
    await clock.advance(6)
    del hass_storage[f"ltc32xx.{rig.entry.entry_id}"]
    times, events = [], async_capture_events(hass, "state_changed")
    rig.device.on_stop = lambda: times.append(clock.now)
    for n in range(1000):
        hass.states.async_set("sensor.tank", n * 37 % 90)
        await clock.advance(0.01)
    frames = [int(time / 0.02) for time in times]
    assert 300 < len(frames) == len(set(frames))
    assert len(events) - 1000 <= 2 * 41, (
        "the fill and the total current, 4 times a second"
    )
    await report(rig, "50")
    assert rig.codes() == bar(9)
    await clock.advance(10)
    assert not any(key.startswith("ltc32xx") for key in hass_storage)


@pytest.fixture
async def timer(hass, rig, clock, utcnow):
    await async_setup_component(hass, "timer", {"timer": {"tea": {"duration": 3600}}})
    await add_row(rig, source="timer.tea")
    await rig.options(refresh_interval=0)

    async def act(action, **data):
        data["entity_id"] = "timer.tea"
        await hass.services.async_call("timer", action, data, blocking=True)
        await clock.advance(0.6)

    return act


async def test_a_countdown(rig, clock, timer):
    assert rig.codes() == bar(0)
    await timer("start")
    assert rig.codes() == bar(18)
    totals = [18 * 63]
    rig.device.on_stop = lambda: totals.append(sum(rig.codes()))
    await clock.advance(1800)
    assert rig.codes() == bar(9)
    assert float(rig.state(number(rig, "fill")).state) == pytest.approx(50, abs=1)
    await clock.advance(1801)
    assert totals == list(range(18 * 63, -1, -1))
    assert rig.state(number(rig, "fill")).state == "0.0"


async def test_a_paused_and_a_cancelled_timer(rig, clock, timer):
    await timer("start", duration=180)
    await clock.advance(59.5)
    await timer("pause")
    assert rig.codes() == bar(12)
    await rig.restart()
    await clock.advance(100)
    assert rig.codes() == bar(12)
    await timer("start")
    await clock.advance(59.4)
    assert sum(rig.codes()) == pytest.approx(6 * 63, abs=7)
    await timer("cancel")
    assert rig.codes() == bar(0)


async def test_a_renamed_and_a_removed_source(hass, rig, clock):
    registry = er.async_get(hass)
    registry.async_get_or_create("sensor", "test", "1", suggested_object_id="tank")
    await add_row(rig, source="sensor.tank")
    registry.async_update_entity("sensor.tank", new_entity_id="sensor.cistern")
    await report(rig, "50", "sensor.cistern")
    assert (rig.codes(), repairs(hass)) == (bar(9), [])

    registry.async_remove("sensor.cistern")
    hass.states.async_remove("sensor.cistern")
    await clock.advance(2.5)
    assert (rig.codes(), repairs(hass)) == (ENDS, ["source_missing"])
    hass.config_entries.async_remove_subentry(rig.entry, rig.subentry_id("Row"))
    await rig.rest()
    assert repairs(hass) == []


async def test_a_hang_keeps_the_newest_fact_and_no_backlog(hass, rig, clock):
    row = {"name": "Row", "kind": "single", "outputs": LEDS[:4], "source": "sensor.a"}
    await rig.subentry("row", row)
    await rig.on("Row")
    rig.device.gate.clear()
    for value in [*range(100), 50]:
        hass.states.async_set("sensor.a", value)
        await clock.advance(0.3)
    rig.traffic()
    rig.device.gate.set()
    await clock.advance(1)
    assert rig.codes(1, 2, 3, 4) == [63, 63, 0, 0]
    assert len(rig.traffic()) <= 6, "the write that hung, a refresh, and the fill"
