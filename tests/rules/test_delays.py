"""A rule counts every `for` itself: a condition's own, and the rule's."""

from datetime import timedelta

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.core import Context
from homeassistant.util import dt as dt_util
from tests.support.rules import (
    ACTIVE,
    CELLAR,
    DISMISSED,
    EITHER,
    IDLE,
    KITCHEN,
    LEVEL,
    MOISTURE,
    add_leak_group,
    add_rule,
    begin_start,
    causes,
    device_condition,
    finish_start,
    is_above,
    is_on,
    is_wet,
    report,
    seen,
)

pytestmark = pytest.mark.usefixtures("sensors")
KINDS = ["state", "target", "device", "rule", "template", "group"]


async def add_delayed(rig, kind, seconds, **fields):
    """Add "the cellar has been wet for some time", with the `for` in some place."""
    delay = {"for": {"seconds": seconds}}
    if kind == "group":
        await add_leak_group(rig)
    if kind == "rule":
        await add_rule(rig, **delay, **fields)
    elif kind == "template":
        await add_rule(rig, f"{{{{ is_state('{CELLAR}', 'on') }}}}", **delay, **fields)
    elif kind == "device":
        await add_rule(rig, device_condition(rig.hass, CELLAR) | delay, **fields)
    elif kind == "target":
        await add_rule(rig, is_wet(entity_id=CELLAR) | {"options": delay}, **fields)
    else:
        entity_id = "binary_sensor.leaks" if kind == "group" else CELLAR
        await add_rule(rig, is_on(entity_id, **delay), **fields)


async def raised_at(rig, when):
    """Assert that the rule is idle until just before a time, and active from then."""
    await rig.clock.advance(when - rig.clock.now - 0.05)
    assert (rig.state("Leak").state, rig.chip.code(1)) == ("idle", 0)
    await rig.clock.advance(0.1)
    assert await seen(rig) == ACTIVE


@pytest.mark.parametrize("kind", KINDS)
async def test_short_gaps_do_not_start_a_delay_again(rig, clock, kind):
    await add_delayed(rig, kind, 4)
    began = clock.now
    await report(rig, CELLAR, "on", **MOISTURE)
    await clock.advance(3)
    await report(rig, CELLAR, "unavailable", **MOISTURE)
    await clock.advance(0.4)
    await report(rig, CELLAR, "on", **MOISTURE)
    await raised_at(rig, began + 4)


@pytest.mark.parametrize("kind", KINDS)
async def test_a_sensor_that_drowns_within_its_delay_raises(rig, clock, kind):
    await add_delayed(rig, kind, 4)
    began = clock.now
    await report(rig, CELLAR, "on", "unavailable", **MOISTURE)
    await raised_at(rig, began + 4)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("meanwhile", ["reload", "restart", "crash", "edit"])
async def test_a_delay_runs_on(rig, clock, kind, meanwhile):
    await add_delayed(rig, kind, 100)
    began = clock.now
    await report(rig, CELLAR, "on", **MOISTURE)
    await clock.advance(30)
    if meanwhile == "reload":
        await rig.reload()
    elif meanwhile == "edit":
        rule = rig.entry.subentries[rig.subentry_id("Leak")]
        data = rule.data | {"priority": 70}
        rig.hass.config_entries.async_update_subentry(rig.entry, rule, data=data)
    else:
        await begin_start(rig, CELLAR, down=20, saves=meanwhile == "restart")
        await report(rig, CELLAR, "on", **MOISTURE)
        await finish_start(rig)
    await raised_at(rig, began + 100)


async def test_a_move_between_two_states_that_pass(rig, clock):
    await report(rig, "lock.door", "locked")
    wait = {"for": {"seconds": 4}}
    await add_rule(rig, is_on("lock.door", state=["unlocked", "open"], **wait))
    began = clock.now
    await report(rig, "lock.door", "unlocked")
    await clock.advance(3)
    await report(rig, "lock.door", "open")
    await raised_at(rig, began + 4)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("pulse", "outcome"), [(0.9, IDLE), (1.1, ACTIVE)])
async def test_a_latch_takes_every_pulse_that_is_long_enough(rig, kind, pulse, outcome):
    await add_delayed(rig, kind, 1, latch=True)
    for _ in range(5):
        await report(rig, CELLAR, "on", **MOISTURE)
        await rig.clock.advance(pulse)
        await report(rig, CELLAR, "off", **MOISTURE)
        assert await seen(rig) == outcome
        await rig.clear("led1")
        await rig.clock.advance(0.13)


@pytest.mark.parametrize("step", [-3600, 3600])
async def test_a_step_of_the_wall_clock_changes_nothing(rig, clock, monkeypatch, step):
    await add_delayed(rig, "state", 10)
    began = clock.now
    await report(rig, CELLAR, "on")
    before = dt_util.utcnow
    monkeypatch.setattr(dt_util, "utcnow", lambda: before() + timedelta(seconds=step))
    await rig.reload()
    await raised_at(rig, began + 10)
    monkeypatch.setattr(dt_util, "utcnow", lambda: before() - timedelta(days=1))
    await rig.reload()
    assert await seen(rig) == ACTIVE


async def test_a_clock_that_is_set_back_during_a_restart(rig, clock, monkeypatch):
    await add_delayed(rig, "state", 10)
    await report(rig, CELLAR, "on")
    await clock.advance(11)
    before = dt_util.utcnow

    def set_back():
        monkeypatch.setattr(dt_util, "utcnow", lambda: before() - timedelta(days=1))

    await rig.restart(set_back)
    assert await seen(rig) == ACTIVE


async def test_the_rules_delay_comes_after_the_conditions_own(rig, clock):
    await add_rule(rig, is_on(CELLAR, **{"for": "00:00:04"}), **{"for": {"seconds": 6}})
    began = clock.now
    await report(rig, CELLAR, "on")
    await raised_at(rig, began + 10)


async def test_a_longer_delay_on_the_same_sensor_raises_again(rig, clock):
    waits = [is_on(CELLAR, **{"for": {"seconds": seconds}}) for seconds in (5, 60)]
    await add_rule(rig, {"or": waits})
    await report(rig, CELLAR, "on")
    await clock.advance(10)
    await rig.clear("led1")
    await clock.advance(45)
    assert await seen(rig) == DISMISSED
    await clock.advance(5)
    assert (await seen(rig), causes(rig)) == (ACTIVE, [CELLAR])


async def test_each_sensor_has_its_own_delay(rig, clock):
    await add_rule(rig, EITHER, **{"for": {"seconds": 10}})
    await report(rig, CELLAR, "on")
    await clock.advance(8)
    began = clock.now
    await report(rig, KITCHEN, "on")
    await report(rig, CELLAR, "off")
    await raised_at(rig, began + 10)


async def test_a_number_is_delayed_while_it_drifts(rig, clock):
    await add_rule(rig, is_above(LEVEL, 10), **{"for": {"seconds": 10}})
    began = clock.now
    for level in ("11", "12", "13"):
        await report(rig, LEVEL, level)
        await clock.advance(2)
    await raised_at(rig, began + 10)


async def test_a_delay_under_not(rig, clock):
    """The alarm is "not dry for 5 seconds", so a short dry spell does not end it."""
    dry = is_on(CELLAR, state="off", **{"for": {"seconds": 5}})
    await clock.advance(10)
    await add_rule(rig, {"not": [dry]}, **{"for": {"seconds": 10}})
    began = clock.now
    await report(rig, CELLAR, "on", "off")
    await clock.advance(4)
    await report(rig, CELLAR, "on")
    await raised_at(rig, began + 10)
    await report(rig, CELLAR, "off")
    await clock.advance(3)
    assert await seen(rig) == ACTIVE
    await clock.advance(1)
    assert await seen(rig) == IDLE


async def test_a_delay_from_a_template_follows_its_helper(rig, clock):
    await report(rig, "input_number.wait", "100")
    wait = {"for": {"seconds": "{{ states('input_number.wait') | int }}"}}
    await add_rule(rig, is_on(CELLAR, **wait))
    began = clock.now
    await report(rig, CELLAR, "on")
    await report(rig, "input_number.wait", "5")
    await raised_at(rig, began + 5)


async def test_a_new_rule_counts_the_time_that_has_passed(rig, clock):
    began = clock.now
    await report(rig, CELLAR, "on")
    await clock.advance(50)
    await add_delayed(rig, "state", 60)
    await raised_at(rig, began + 60)


@pytest.mark.parametrize(("state", "outcome"), [("off", IDLE), ("on", ACTIVE)])
async def test_no_delay_passes_until_the_sensor_has_loaded(rig, state, outcome):
    await add_delayed(rig, "state", 10, latch=True)
    await report(rig, CELLAR, "on")
    await begin_start(rig, CELLAR, down=100)
    await finish_start(rig)
    await rig.clock.advance(50)
    assert await seen(rig) == IDLE
    await report(rig, CELLAR, state)
    assert await seen(rig) == outcome


async def test_a_delay_passes_a_minute_after_the_start(rig, clock):
    await add_delayed(rig, "state", 10)
    await report(rig, CELLAR, "on")
    await begin_start(rig, CELLAR)
    await clock.advance(100)
    started = clock.now
    await finish_start(rig)
    await raised_at(rig, started + 60)


async def test_a_test_for_unavailable_does_not_wait_for_that_minute(rig, clock):
    await add_rule(rig, is_on(CELLAR, state="unavailable", **{"for": {"seconds": 5}}))
    await begin_start(rig, CELLAR)
    await clock.advance(100)
    started = clock.now
    await finish_start(rig)
    await raised_at(rig, started + 5)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "group"])
async def test_a_delayed_raise_has_the_context_of_its_cause(rig, clock, kind):
    await add_delayed(rig, kind, 5)
    events = async_capture_events(rig.hass, "ltc32xx_alert")
    wet = Context()
    await report(rig, CELLAR, "on", context=wet, **MOISTURE)
    await clock.advance(6)
    assert [(each.context, each.data["causes"]) for each in events] == [(wet, [CELLAR])]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("state", ["off", "on"])
async def test_nothing_is_polled(rig, clock, kind, state):
    await rig.options(refresh_interval=0)
    await add_delayed(rig, kind, 1000, effect="off")
    await report(rig, CELLAR, state, **MOISTURE)
    await clock.advance(400)
    clock.wakeups = 0
    await clock.advance(100)
    assert clock.wakeups == 0


async def test_a_second_restart_lets_no_delay_pass_either(rig):
    await add_delayed(rig, "rule", 30, latch=True)
    await report(rig, CELLAR, "on")
    for _ in range(2):
        await begin_start(rig, CELLAR, down=60)
        await finish_start(rig)
        assert await seen(rig) == IDLE
