"""After a gap in its sensors, a dismissed rule tells a new alarm from the old one."""

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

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
    add_rule,
    is_humid,
    is_on,
    report,
    restart_with_late_sensors,
    seen,
)

pytestmark = pytest.mark.usefixtures("sensors")
BATH = "climate.bath"
STEAMY = [
    f"{{{{ (state_attr('{BATH}', 'current_humidity') or 0) > 80 }}}}",
    is_humid(BATH, {"number": 80}),
]


@pytest.mark.parametrize(
    "other",
    [*STEAMY, {"condition": "time", "after": "12:05:00", "before": "12:06:00"}],
    ids=["template", "target", "time"],
)
async def test_a_dead_sensor_silences_no_other_branch(rig, clock, other):
    await report(rig, BATH, "heat", current_humidity=40)
    await add_rule(rig, {"or": [is_on(CELLAR), other]})
    await report(rig, CELLAR, "on", "unavailable")
    await rig.clear("led1")
    await clock.advance(200)
    assert await seen(rig) == DISMISSED
    await report(rig, BATH, "heat", current_humidity=95)
    await clock.advance(110)
    assert await seen(rig) == ACTIVE


@pytest.mark.parametrize("meanwhile", ["reload", "restart", "crash", "return"])
async def test_a_new_alarm_outlasts_its_for(rig, clock, meanwhile):
    wait = {"for": {"seconds": 20}}
    await add_rule(rig, {"or": [is_on(CELLAR, **wait), is_on(KITCHEN, **wait)]})
    await report(rig, CELLAR, "on")
    await clock.advance(22)
    await rig.clear("led1")
    await report(rig, CELLAR, "unavailable")
    await report(rig, KITCHEN, "on")
    await clock.advance(6)
    if meanwhile == "reload":
        await rig.reload()
    elif meanwhile == "return":
        await report(rig, CELLAR, "off")
    else:
        await rig.restart(saves=meanwhile == "restart")
    assert await seen(rig) == (IDLE if meanwhile == "return" else DISMISSED)
    await clock.advance(13)
    assert await seen(rig) == ACTIVE


@pytest.mark.parametrize("order", [1, -1])
async def test_a_number_may_drift_during_a_gap(rig, order):
    await add_rule(rig, {"or": [BETWEEN, is_on(KITCHEN)]})
    await report(rig, LEVEL, "15")
    await rig.clear("led1")
    for sensor in (LEVEL, KITCHEN)[::order]:
        await report(rig, sensor, "unavailable")
    await report(rig, LEVEL, "15.1")
    await report(rig, KITCHEN, "off")
    assert await seen(rig) == DISMISSED


async def test_a_reload_does_not_wait_for_a_for_again(rig, clock):
    await report(rig, "sensor.damp", "90", **HUMIDITY)
    wait = {"for": {"seconds": 60}}
    await add_rule(rig, is_humid("sensor.damp", {"number": 80}, **wait))
    await clock.advance(62)
    await report(rig, "sensor.damp", "91", **HUMIDITY)
    await rig.clear("led1")
    await rig.reload()
    assert await seen(rig) == DISMISSED


@pytest.mark.parametrize("restarts", [False, True])
async def test_a_groups_member_returns_with_the_same_leak(hass, rig, restarts):
    members = {"entities": [CELLAR, KITCHEN], "all": False}
    options = {"group_type": "binary_sensor", "name": "leaks", **members}
    group = MockConfigEntry(domain="group", title="leaks", options=options)
    group.add_to_hass(hass)
    await rig.clock.run(hass.config_entries.async_setup(group.entry_id))
    await add_rule(rig, is_on("binary_sensor.leaks"))
    await report(rig, CELLAR, "on")
    await rig.clear("led1")
    for state, outcome in ("unavailable", DISMISSED), ("on", DISMISSED), ("off", IDLE):
        await report(rig, CELLAR, state)
        assert await seen(rig) == outcome
        if restarts:
            await restart_with_late_sensors(rig)


@pytest.mark.parametrize("other", STEAMY, ids=["template", "target"])
async def test_another_branch_returns_with_an_attribute_that_alarms(rig, other):
    await report(rig, BATH, "heat", current_humidity=40)
    await add_rule(rig, {"or": [is_on(CELLAR), other]})
    await report(rig, CELLAR, "on", "unavailable")
    await rig.clear("led1")
    await report(rig, BATH, "unavailable")
    assert await seen(rig) == DISMISSED
    await report(rig, BATH, "heat", current_humidity=95)
    assert await seen(rig) == ACTIVE


@pytest.mark.parametrize(
    ("cellar", "outcome"), [("unavailable", ACTIVE), ("off", ACTIVE), ("on", ACTIVE)]
)
async def test_another_sensor_takes_over_during_a_restart(hass, rig, cellar, outcome):
    await add_rule(rig, EITHER)
    await report(rig, CELLAR, "on")
    await rig.clear("led1")
    states = {CELLAR: cellar, KITCHEN: "on"}
    await rig.restart(lambda: [hass.states.async_set(*x) for x in states.items()])
    assert await seen(rig) == outcome


@pytest.mark.parametrize("returns", [1, -1])
@pytest.mark.parametrize("drops", [1, -1])
async def test_both_parts_of_an_and_return(rig, drops, returns):
    await add_rule(rig, BETWEEN, is_on(KITCHEN))
    await report(rig, LEVEL, "15")
    await report(rig, KITCHEN, "on")
    await rig.clear("led1")
    for sensor in (LEVEL, KITCHEN)[::drops]:
        await report(rig, sensor, "unavailable")
    for change in [(LEVEL, "15.1"), (KITCHEN, "on")][::returns]:
        await report(rig, *change)
    assert await seen(rig) == DISMISSED


async def test_dismissing_a_rule_spares_an_alert_in_another_case(rig):
    await add_rule(rig, when_dismissed="hidden")
    await report(rig, CELLAR, "on")
    await rig.alert("led1", alert_id="leak", priority=0)
    await rig.clear("led1", alert_id="Leak")
    assert rig.state("led1").attributes["alerts"] == ["leak"]
