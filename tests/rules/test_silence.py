"""With `without_value_for`, a sensor that has had no value for too long is a cause."""

import pytest

from tests.support.rules import (
    ACTIVE,
    CELLAR,
    DISMISSED,
    EITHER,
    IDLE,
    KITCHEN,
    add_rule,
    begin_start,
    causes,
    finish_start,
    is_on,
    report,
    seen,
    without_value,
)

pytestmark = pytest.mark.usefixtures("sensors")
AN_HOUR = {"without_value_for": {"hours": 1}}


@pytest.mark.parametrize(
    "condition",
    [EITHER, f"{{{{ is_state('{CELLAR}', 'on') }}}}"],
    ids=["or", "template"],
)
async def test_a_silent_sensor_is_a_cause_until_it_is_back(rig, clock, condition):
    await add_rule(rig, condition, **AN_HOUR)
    await report(rig, CELLAR, "unavailable")
    await clock.advance(1800)
    await report(rig, CELLAR, "unknown")
    await rig.reload()
    await clock.advance(1790)
    assert await seen(rig) == IDLE
    await clock.advance(10)
    assert (await seen(rig), causes(rig)) == (ACTIVE, [CELLAR])
    await report(rig, CELLAR, "off")
    assert await seen(rig) == IDLE


async def test_a_value_starts_the_time_again(rig, clock):
    await add_rule(rig, **AN_HOUR)
    for _ in range(2):
        await report(rig, CELLAR, "off", "unavailable")
        await clock.advance(3000)
    assert await seen(rig) == IDLE


async def test_the_time_of_a_restart_does_not_count(rig, clock):
    await add_rule(rig, **AN_HOUR)
    await report(rig, CELLAR, "unavailable")
    await clock.advance(3000)
    await begin_start(rig, down=86400)
    await finish_start(rig)
    await clock.advance(590)
    assert await seen(rig) == IDLE
    await clock.advance(10)
    assert await seen(rig) == ACTIVE


@pytest.mark.parametrize("saves", [True, False], ids=["restart", "crash"])
async def test_the_cause_outlasts_a_restart(rig, clock, saves):
    await add_rule(rig, **AN_HOUR)
    await report(rig, CELLAR, "unavailable")
    await clock.advance(3601)
    await rig.clear("led1")
    await clock.advance(6)
    await begin_start(rig, saves=saves)
    assert await seen(rig) == DISMISSED
    await finish_start(rig)
    await clock.advance(100)
    assert await seen(rig) == DISMISSED


async def test_a_slow_start_is_no_silence(rig, clock):
    await add_rule(rig, latch=True, without_value_for={"seconds": 5})
    await begin_start(rig, CELLAR)
    await clock.advance(100)
    await finish_start(rig)
    await clock.advance(55)
    assert await seen(rig) == IDLE
    await clock.advance(5)
    assert await seen(rig) == ACTIVE


async def test_a_leak_is_news_after_a_dismissed_silence(rig, clock):
    await add_rule(rig, **AN_HOUR)
    await report(rig, CELLAR, "unavailable")
    await clock.advance(3601)
    await rig.clear("led1")
    await report(rig, CELLAR, "on")
    assert await seen(rig) == ACTIVE


async def test_a_sensor_of_until_is_never_a_cause(rig, clock):
    await add_rule(rig, until=[is_on(KITCHEN)], **AN_HOUR)
    await report(rig, KITCHEN, "unavailable")
    await clock.advance(3601)
    assert (await seen(rig), without_value(rig)) == (IDLE, [KITCHEN])


async def test_a_silent_sensor_that_is_edited_out_takes_its_latch_along(rig, clock):
    await add_rule(rig, EITHER, latch=True, **AN_HOUR)
    await report(rig, KITCHEN, "unavailable")
    await clock.advance(3601)
    await add_rule(rig, is_on(CELLAR), latch=True, edit="Leak", **AN_HOUR)
    assert await seen(rig) == IDLE
