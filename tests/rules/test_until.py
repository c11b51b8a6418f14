"""With `until`, a cause that has ended stays until that is true."""

import pytest

from homeassistant.helpers import entity_registry as er
from tests.support.rules import (
    ACTIVE,
    CELLAR,
    DISMISSED,
    IDLE,
    KITCHEN,
    LEVEL,
    SUMP,
    add_rule,
    begin_start,
    causes,
    delete_entity,
    events_of,
    finish_start,
    is_above,
    is_below,
    is_on,
    repairs,
    report,
    seen,
    without_value,
)

pytestmark = pytest.mark.usefixtures("sensors")
MAILBOX, DOOR = CELLAR, KITCHEN


async def add_stale_air(rig, **fields):
    await add_rule(rig, is_above(LEVEL, 1000), until=[is_below(LEVEL, 800)], **fields)


@pytest.mark.parametrize("meanwhile", [None, "reload", "restart"])
async def test_hysteresis(hass, rig, meanwhile):
    await add_stale_air(rig)
    events = events_of(hass)
    steps = [("900", IDLE), ("1001", ACTIVE), ("999", ACTIVE), ("1001", ACTIVE)]
    for level, outcome in [*steps, ("801", ACTIVE), ("799", IDLE), ("999", IDLE)]:
        await report(rig, LEVEL, level)
        if meanwhile:
            await getattr(rig, meanwhile)()
        assert await seen(rig) == outcome
    assert [kind for kind, *_ in events] == ["raised", "ended"]


async def test_a_dismissal_lasts_while_the_value_hovers(rig):
    await add_stale_air(rig)
    await report(rig, LEVEL, "1001", "999")
    await rig.clear("led1")
    await report(rig, LEVEL, "1001", "999", "1001")
    assert await seen(rig) == DISMISSED
    await report(rig, LEVEL, "700", "1001")
    assert await seen(rig) == ACTIVE


async def test_the_mail_stays_until_the_door_opens(hass, rig):
    await add_rule(rig, is_on(MAILBOX), until=[is_on(DOOR)])
    await report(rig, MAILBOX, "on", "off")
    await begin_start(rig, MAILBOX, DOOR)
    await finish_start(rig)
    assert (await seen(rig), causes(rig)) == (ACTIVE, [MAILBOX])
    hass.states.async_set(DOOR, "on")
    hass.states.async_set(DOOR, "off")
    await rig.clock.idle()
    assert await seen(rig) == IDLE


async def test_until_ends_no_cause_that_is_present(rig):
    await add_rule(rig, is_on(MAILBOX), until=[is_on(DOOR)])
    await report(rig, MAILBOX, "on")
    await report(rig, DOOR, "on")
    assert (await seen(rig), causes(rig)) == (ACTIVE, [MAILBOX])


async def test_until_keeps_no_last_result(rig):
    await add_rule(rig, is_on(MAILBOX), until=[is_on(DOOR)])
    await report(rig, DOOR, "on", "unavailable")
    await report(rig, MAILBOX, "on", "off")
    assert (await seen(rig), without_value(rig)) == (ACTIVE, [DOOR])


@pytest.mark.parametrize(("door", "outcome"), [("off", DISMISSED), ("unknown", IDLE)])
async def test_a_dismissal_ends_what_waits_for_a_dead_sensor(rig, door, outcome):
    await add_rule(rig, is_on(MAILBOX), until=[is_on(DOOR)])
    await report(rig, MAILBOX, "on", "off")
    await report(rig, DOOR, door)
    await rig.clear("led1")
    assert await seen(rig) == outcome
    await report(rig, DOOR, "unavailable")
    await rig.clear("led1")
    assert await seen(rig) == IDLE


async def test_the_rules_delay_does_not_apply_to_until(rig):
    await add_stale_air(rig, **{"for": {"seconds": 10}})
    await report(rig, LEVEL, "1001")
    await rig.clock.advance(11)
    assert await seen(rig) == ACTIVE
    await report(rig, LEVEL, "700")
    assert await seen(rig) == IDLE


async def test_until_counts_a_delay_of_its_own(rig):
    await add_rule(rig, until=[is_on(CELLAR, state="off", **{"for": {"seconds": 5}})])
    await report(rig, CELLAR, "on", "off")
    assert await seen(rig) == ACTIVE
    await rig.clock.advance(4)
    assert await seen(rig) == IDLE


async def test_a_latch_takes_over_from_until(rig):
    await add_stale_air(rig, latch=True)
    await report(rig, LEVEL, "1001", "700", "900")
    assert await seen(rig) == ACTIVE
    await rig.clear("led1")
    assert await seen(rig) == IDLE


async def test_until_follows_a_rename(hass, rig):
    await add_rule(rig, is_on(MAILBOX), until=[is_on(DOOR)])
    await report(rig, MAILBOX, "on", "off")
    er.async_get(hass).async_update_entity(DOOR, new_entity_id=SUMP)
    hass.states.async_remove(DOOR)
    assert await seen(rig) == ACTIVE
    await report(rig, SUMP, "on")
    assert (await seen(rig), repairs(hass)) == (IDLE, {})


async def test_a_crash_does_not_forget_that_the_cause_has_ended(rig, clock):
    await add_rule(rig, is_on(MAILBOX), until=[is_on(DOOR)])
    for state in ("on", "off"):
        await report(rig, MAILBOX, state)
        await clock.advance(100)
    await begin_start(rig, MAILBOX, saves=False)
    await finish_start(rig)
    await report(rig, DOOR, "on")
    assert await seen(rig) == IDLE


async def test_until_outlasts_a_deleted_cause(hass, rig):
    await add_rule(rig, is_on(MAILBOX), until=[is_on(DOOR)])
    await report(rig, MAILBOX, "on")
    delete_entity(hass, MAILBOX)
    await rig.rest()
    assert await seen(rig) == ACTIVE
    await report(rig, DOOR, "on")
    assert await seen(rig) == IDLE
