"""From which moment a row counts down to a time."""

from datetime import timedelta

from tests.support.rows import add_row, report

WASHER = "sensor.washer"
HOUR = timedelta(hours=1)


def percent(rig):
    return round(100 * sum(rig.codes()) / (18 * 63))


async def test_a_change_of_another_attribute_is_no_new_start(rig, clock, utcnow):
    end = (utcnow() + HOUR).isoformat()
    await report(rig, end, WASHER, phase="washing")
    await clock.advance(1800)
    await report(rig, end, WASHER, phase="rinsing")
    await add_row(rig, source=WASHER)
    assert percent(rig) == 50


async def test_a_state_from_before_the_clock_was_set_back(hass, rig, clock, utcnow):
    """Such a state seems to have been set in the future. It counts from now."""
    end = (utcnow() + 2 * HOUR).isoformat()
    set_at = utcnow() + HOUR
    hass.states.async_set(WASHER, end, timestamp=set_at.timestamp())
    await add_row(rig, source=WASHER)
    await clock.advance(1800)
    assert percent(rig) == 75
