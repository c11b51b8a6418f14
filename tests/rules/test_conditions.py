"""The conditions that a rule can follow."""

import pytest

from homeassistant.core import CoreState
from homeassistant.helpers import area_registry as ar, entity_registry as er
from tests.support.rules import (
    ACTIVE,
    BETWEEN,
    CELLAR,
    DISMISSED,
    EITHER,
    HUMIDITY,
    IDLE,
    KITCHEN,
    LEVEL,
    LOOPS,
    MOISTURE,
    add_rule,
    finish_start,
    is_humid,
    is_on,
    is_wet,
    repairs,
    report,
    restart_with_late_sensors,
    seen,
)

WET = f"{{{{ is_state('{CELLAR}', 'on') }}}}"


pytestmark = pytest.mark.usefixtures("sensors")


@pytest.mark.parametrize(
    ("condition", "entity_id", "true", "false"),
    [
        (is_on(CELLAR), CELLAR, "on", "off"),
        (BETWEEN, LEVEL, "15", "25"),
        (WET, CELLAR, "on", "off"),
        (
            {
                "condition": "template",
                "value_template": f"{{{{ states('{LEVEL}') | float > 5 }}}}",
            },
            LEVEL,
            "6",
            "4",
        ),
        ({"or": [is_on(KITCHEN), {"and": [is_on(CELLAR)]}]}, CELLAR, "on", "off"),
        ({"not": [is_on(CELLAR, state=["off", "unavailable"])]}, CELLAR, "on", "off"),
        (is_wet(entity_id=CELLAR), CELLAR, "on", "off"),
    ],
    ids=["state", "numeric", "shorthand", "template", "or", "not", "target"],
)
async def test_each_kind_follows_and_holds(
    hass, rig, condition, entity_id, true, false
):
    await add_rule(rig, condition)
    assert await seen(rig) == IDLE
    for state, outcome in ((true, ACTIVE), ("unavailable", ACTIVE), (false, IDLE)):
        await report(rig, entity_id, state, **MOISTURE)
        assert (rig.state("Leak").state, repairs(hass)) == (outcome[0], {})
        assert await seen(rig) == outcome


async def test_an_area_is_held_only_by_the_sensors_that_count(hass, rig):
    area, entities = ar.async_get(hass).async_create("Cellar"), er.async_get(hass)
    bulb = entities.async_get_or_create("light", "test", "bulb").entity_id
    entities.async_update_entity(bulb, area_id=area.id)
    await report(rig, bulb, "on")
    await add_rule(rig, is_wet(area_id=area.id))
    assert repairs(hass) == {"rule_missing": "cellar"}, "it has no moisture sensor"
    entities.async_update_entity(CELLAR, area_id=area.id)
    await report(rig, CELLAR, "on", "unavailable", **MOISTURE)
    await report(rig, bulb, "unavailable")
    assert await seen(rig) == ACTIVE
    await report(rig, CELLAR, "off", **MOISTURE)
    assert await seen(rig) == IDLE
    assert repairs(hass) == {}
    ar.async_get(hass).async_delete(area.id)
    await rig.rest()
    assert repairs(hass) == {"rule_missing": "cellar"}


@pytest.mark.parametrize(("bound", "limit"), [("above", "5"), ("below", "7")])
async def test_a_bound_that_is_an_entity_holds_too(rig, bound, limit):
    await report(rig, "sensor.limit", limit)
    await add_rule(
        rig, {"condition": "numeric_state", "entity_id": LEVEL, bound: "sensor.limit"}
    )
    await report(rig, LEVEL, "6")
    await report(rig, "sensor.limit", "unavailable")
    assert await seen(rig) == ACTIVE


@pytest.mark.parametrize(
    ("condition", "entity_id", "value"),
    [
        (is_humid("sensor.damp", {"entity": "sensor.limit"}), "sensor.limit", "60"),
        (is_on(CELLAR, state="input_select.wanted"), "input_select.wanted", "off"),
    ],
    ids=["threshold", "state"],
)
async def test_what_is_compared_with_counts_too(hass, rig, condition, entity_id, value):
    await report(rig, "sensor.damp", "90", **HUMIDITY)
    await add_rule(rig, condition)
    assert list(repairs(hass)) == ["rule_missing"]
    await report(rig, entity_id, value, "unavailable", **HUMIDITY)
    assert (await seen(rig), repairs(hass)) == (ACTIVE, {})


async def test_a_template_that_goes_on_raising_is_a_repair(hass, rig, clock):
    await add_rule(rig, f"{{{{ states('{LEVEL}') | float > 5 or {WET[2:]}")
    await report(rig, LEVEL, "unavailable")
    await clock.advance(55)
    assert repairs(hass) == {}
    await clock.advance(10)
    assert "unavailable" in repairs(hass)["rule_broken"]
    await report(rig, LEVEL, "1")
    assert repairs(hass) == {}


async def test_is_unavailable_as_a_condition(rig):
    await add_rule(rig, is_on(CELLAR, state="unavailable"))
    await report(rig, CELLAR, "unavailable")
    assert await seen(rig) == ACTIVE
    await report(rig, CELLAR, "off")
    assert await seen(rig) == IDLE


async def test_a_disabled_condition_holds_nothing(rig):
    await add_rule(rig, is_on(CELLAR), is_on(KITCHEN, enabled=False))
    await report(rig, CELLAR, "on")
    await report(rig, KITCHEN, "unavailable")
    await report(rig, CELLAR, "off")
    assert await seen(rig) == IDLE


@pytest.mark.parametrize(
    "condition",
    [
        is_on(CELLAR, **{"for": {"seconds": 5}}),
        is_wet(entity_id=CELLAR) | {"options": {"for": {"seconds": 5}}},
    ],
    ids=["state", "target"],
)
async def test_for_waits_once_and_not_again_after_a_gap(rig, clock, condition):
    await add_rule(rig, condition)
    await report(rig, CELLAR, "on", **MOISTURE)
    await clock.advance(4.9)
    assert rig.state("Leak").state == "idle"
    await clock.advance(1.2)
    await report(rig, CELLAR, "unavailable", "on", **MOISTURE)
    assert await seen(rig) == ACTIVE
    await rig.clear("led1")
    await restart_with_late_sensors(rig)
    await clock.advance(10)
    assert await seen(rig) == DISMISSED
    await report(rig, CELLAR, "off", "on", **MOISTURE)
    assert await seen(rig) == IDLE


async def test_the_time_of_day(rig, clock):
    await add_rule(
        rig, {"condition": "time", "after": "12:01:00", "before": "12:02:00"}
    )
    for outcome in (IDLE, ACTIVE, IDLE):
        assert await seen(rig) == outcome
        await clock.advance(60)


async def test_a_rule_that_reads_no_entity_stays_dismissed(rig):
    await add_rule(rig, {"condition": "time", "after": "11:00:00"})
    await rig.clear("led1")
    await rig.restart()
    assert await seen(rig) == DISMISSED


async def test_the_sun(rig):
    await add_rule(rig, {"condition": "sun", "after": "sunrise", "before": "sunset"})
    assert await seen(rig) == ACTIVE


async def test_plain_conditions_are_never_polled(rig, clock):
    from_the_editor = is_wet(entity_id=CELLAR) | {"options": {"for": "00:00:00"}}
    await add_rule(rig, EITHER, BETWEEN, from_the_editor)
    await clock.advance(200)
    clock.wakeups = 0
    await clock.advance(100)
    assert clock.wakeups == 0


async def test_a_template_over_a_domain_waits_for_the_start(hass, rig):
    await add_rule(
        rig, "{{ states.lock | selectattr('state', 'eq', 'open') | list != [] }}"
    )
    await report(rig, "lock.door", "open")
    await rig.rest()
    assert await seen(rig) == ACTIVE
    hass.set_state(CoreState.starting)
    await rig.restart(lambda: hass.states.async_remove("lock.door"))
    assert await seen(rig) == ACTIVE
    await finish_start(rig)
    await rig.clock.advance(55)
    assert await seen(rig) == ACTIVE
    await rig.clock.advance(5)
    assert await seen(rig) == IDLE


async def test_a_condition_that_raises_holds_and_harms_no_other(hass, rig):
    await add_rule(rig, BETWEEN)
    await add_rule(rig, name="Other", lights=["led2"])
    await report(rig, LEVEL, "15", "<b>high</b>")
    await report(rig, CELLAR, "on")
    assert (await seen(rig), rig.state("Other").state) == (ACTIVE, "active")
    assert r"\<b\>high" in repairs(hass)["rule_broken"]
    await report(rig, LEVEL, "0")
    assert (await seen(rig), repairs(hass)) == (IDLE, {})


async def test_a_condition_that_no_longer_builds(hass, rig):
    await add_rule(rig)
    await add_rule(rig, name="Other", lights=["led2"])
    rule = rig.entry.subentries[rig.subentry_id("Other")]
    data = rule.data | {"condition": [{"condition": "gone.is_true"}]}
    hass.config_entries.async_update_subentry(rig.entry, rule, data=data)
    await rig.rest()
    await report(rig, CELLAR, "on")
    assert (await seen(rig), list(repairs(hass))) == (ACTIVE, ["rule_broken"])


@pytest.mark.parametrize("condition", [is_on(CELLAR), WET, is_wet(entity_id=[CELLAR])])
async def test_a_renamed_entity_is_followed(hass, rig, condition):
    await add_rule(rig, condition)
    await report(rig, CELLAR, "on", **MOISTURE)
    await rig.clear("led1")
    er.async_get(hass).async_update_entity(CELLAR, new_entity_id="binary_sensor.sump")
    hass.states.async_remove(CELLAR)
    await rig.rest()
    assert (await seen(rig), repairs(hass)) == (DISMISSED, {})
    await report(rig, "binary_sensor.sump", "off", **MOISTURE)
    assert await seen(rig) == IDLE


async def test_a_deleted_entity_is_a_repair_and_silences_no_other(hass, rig):
    await add_rule(rig, EITHER)
    hass.states.async_remove(CELLAR)
    er.async_get(hass).async_remove(CELLAR)
    await rig.clock.idle()
    assert repairs(hass) == {"rule_missing": r"binary\_sensor\.cellar"}
    for state, outcome in (("on", ACTIVE), ("off", IDLE)):
        await report(rig, KITCHEN, state)
        assert await seen(rig) == outcome
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert repairs(hass) == {}


@pytest.mark.parametrize("loop", LOOPS, ids=["domain", "all"])
async def test_a_loop_latches_on_a_pulse(rig, loop):
    await add_rule(rig, loop, latch=True)
    await rig.clock.advance(0.3)
    await report(rig, CELLAR, "on", "off")
    assert await seen(rig) == ACTIVE
