"""How often a row's Fill number is written. Each new state is a row in the logbook."""

from datetime import timedelta

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.setup import async_setup_component
from tests.support.rows import add_row, bar, number, report, set_number

TANK = "sensor.tank"


def fill(rig):
    return rig.state(number(rig, "fill")).state


def logbook(rig):
    """Return a function that lists the Fill number's states from now on."""
    events = async_capture_events(rig.hass, "state_changed")
    entity_id = rig.entity_id(number(rig, "fill"))
    return lambda: [
        event.data["new_state"].state
        for event in events
        if event.data["entity_id"] == entity_id
    ]


@pytest.mark.usefixtures("utcnow")
@pytest.mark.parametrize("seconds", [120, 3600])
async def test_a_timer_is_reported_in_tenths(hass, rig, clock, seconds):
    config = {"timer": {"tea": {"duration": seconds}}}
    await async_setup_component(hass, "timer", config)
    await add_row(rig, source="timer.tea")
    await rig.options(refresh_interval=0)
    rows = logbook(rig)
    await hass.services.async_call("timer", "start", {"entity_id": "timer.tea"})
    await clock.advance(seconds + 60)
    assert [round(float(row)) for row in rows()] == list(range(100, -1, -10))
    assert fill(rig) == "0.0"


async def test_a_time_is_reported_in_tenths_after_a_reload(rig, clock, utcnow):
    await report(rig, (utcnow() + timedelta(seconds=200)).isoformat())
    await add_row(rig, source=TANK)
    await clock.advance(105)
    await rig.reload()
    await rig.rest()
    rows = logbook(rig)
    await clock.advance(200)
    assert [round(float(row)) for row in rows()] == [40, 30, 20, 10, 0]


@pytest.fixture
async def restless(rig):
    """Change the source 200 times in two minutes, and return the logbook's rows."""
    await report(rig, 0)
    await add_row(rig, source=TANK)
    rows = logbook(rig)
    for count in range(1, 201):
        await report(rig, count / 4)
    return rows()


async def test_a_restless_source_is_reported_twice_a_minute(rig, clock, restless):
    assert restless[:3] == ["0.2", "0.5", "0.8"]
    assert 12 <= len(restless) <= 14
    assert rig.codes() == bar(9), "the LEDs are not held back"
    await clock.advance(30)
    assert fill(rig) == "50.0", "the last value is not lost"


@pytest.mark.usefixtures("restless")
async def test_a_lost_value_is_never_held_back(rig, clock):
    await report(rig, "unavailable")
    await clock.advance(2)
    assert fill(rig) == "unknown"
    await report(rig, 20)
    assert fill(rig) == "20.0"

    rig.device.chips.clear()
    await report(rig, 70)
    assert fill(rig) == "unavailable"


async def test_a_fill_that_the_user_sets_is_never_held_back(rig):
    await add_row(rig)
    for value in range(30):
        await set_number(rig, "fill", value)
        assert float(fill(rig)) == value


async def test_a_gauge_goes_on_at_a_dimmer_of_0(rig):
    await report(rig, 50)
    await add_row(rig, source=TANK)
    await rig.call("set_value", "dimmer", value=0)
    dimmer = rig.state("dimmer")
    assert (float(dimmer.state), dimmer.attributes["min"]) == (0, 0)
    await report(rig, 100)
    assert (rig.codes(), fill(rig)) == (bar(0), "100.0")
    await rig.call("set_value", "dimmer", value=100)
    await rig.rest()
    assert rig.codes() == bar(18)
