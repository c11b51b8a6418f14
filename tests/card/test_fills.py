"""What the card is told of a row's fill, and of the time that a countdown has left."""

from datetime import timedelta

from homeassistant.util import dt as dt_util
from tests.support.rows import add_row, report, set_number


def fill(card):
    return card.picture["fills"].get("light.row")


async def count_down(rig, seconds):
    """Make a row follow a time that is so far ahead. 0.6 s of that have passed."""
    await report(rig, dt_util.utcnow().isoformat(), device_class="timestamp")
    await add_row(rig, source="sensor.tank")
    await report(rig, "unknown")
    await rig.clock.advance(5)
    ends = dt_util.utcnow() + timedelta(seconds=seconds)
    await report(rig, ends.isoformat(), device_class="timestamp")


async def test_a_countdown_gives_the_seconds_left(rig, card):
    await count_down(rig, 200)
    await card.subscribe()
    await card.look()
    assert fill(card) == {"percent": 100, "seconds_left": 200}
    await card.look(54)
    assert fill(card) == {"percent": 73, "seconds_left": 146}
    await card.look(1)
    assert fill(card)["seconds_left"] == 145
    # In steps, because the server closes a connection that is silent for long.
    for _ in range(5):
        await card.look(29)
    assert fill(card) == {"percent": 0, "seconds_left": None}


async def test_a_long_countdown_goes_by_minutes(rig, card):
    await count_down(rig, 7230)
    await card.subscribe()
    await card.look()
    assert fill(card)["seconds_left"] == 7260
    await card.look(31)
    assert fill(card)["seconds_left"] == 7200


async def test_a_fill_that_stands_still_has_no_time_left(rig, card):
    await add_row(rig)
    await card.subscribe()
    await set_number(rig, "fill", 40)
    await card.look()
    assert fill(card) == {"percent": 40, "seconds_left": None}


async def test_a_source_without_a_value_gives_no_fill(rig, card):
    await count_down(rig, 200)
    await card.subscribe()
    await report(rig, "unavailable")
    await card.look(3)
    assert fill(card) is None


async def test_a_fill_is_for_those_who_may_read_its_entities(rig, card, allow_only):
    await count_down(rig, 200)
    allow_only("light.row")
    await card.subscribe()
    await card.look()
    assert fill(card) == {"percent": None, "seconds_left": None}
