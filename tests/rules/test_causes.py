"""Each sensor is a cause by itself, with a dismissal of its own."""

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.helpers import device_registry as dr, entity_registry as er
from tests.support.rules import (
    ACTIVE,
    CELLAR,
    DISMISSED,
    EITHER,
    HUMIDITY,
    IDLE,
    KITCHEN,
    LEVEL,
    MOISTURE,
    add_area,
    add_leak_group,
    add_leak_sensor,
    add_rule,
    begin_start,
    causes,
    delete_entity,
    device_condition,
    events_of,
    finish_start,
    is_above,
    is_below,
    is_humid,
    is_on,
    is_wet,
    repairs,
    report,
    seen,
    without_value,
)

pytestmark = pytest.mark.usefixtures("sensors")

A_LIST = is_on([CELLAR, KITCHEN], match="any")


async def either(rig, how):
    """Return "the cellar or the kitchen is wet" in one of its notations."""
    if how == "area":
        return is_wet(area_id=add_area(rig.hass, CELLAR, KITCHEN))
    if how == "group":
        await add_leak_group(rig)
        return is_on("binary_sensor.leaks")
    if how == "devices":
        return {"or": [device_condition(rig.hass, each) for each in (CELLAR, KITCHEN)]}
    return {
        "or": EITHER,
        "list": A_LIST,
        "target": is_wet(entity_id=[CELLAR, KITCHEN]),
        "not all dry": {"not": [is_on([CELLAR, KITCHEN], state="off")]},
    }[how]


NOTATIONS = ["or", "list", "target", "not all dry", "area", "group", "devices"]


@pytest.mark.parametrize("how", NOTATIONS)
async def test_a_second_sensor_raises_a_dismissed_rule(rig, how):
    await add_rule(rig, await either(rig, how))
    await report(rig, CELLAR, "on", **MOISTURE)
    await rig.clear("led1")
    assert (await seen(rig), causes(rig)) == (DISMISSED, [CELLAR])
    await report(rig, KITCHEN, "on", **MOISTURE)
    assert (await seen(rig), causes(rig)) == (ACTIVE, [KITCHEN, CELLAR])
    await report(rig, CELLAR, "off", **MOISTURE)
    assert (await seen(rig), causes(rig)) == (ACTIVE, [KITCHEN])
    await rig.restart()
    assert (await seen(rig), causes(rig)) == (ACTIVE, [KITCHEN])
    await report(rig, KITCHEN, "off", **MOISTURE)
    assert (await seen(rig), causes(rig)) == (IDLE, [])


@pytest.mark.parametrize("how", NOTATIONS)
async def test_a_dry_sensor_that_dies_neither_raises_nor_holds(rig, how):
    await add_rule(rig, await either(rig, how))
    await report(rig, KITCHEN, "unavailable", **MOISTURE)
    assert (await seen(rig), without_value(rig)) == (IDLE, [KITCHEN])
    await report(rig, KITCHEN, "off", **MOISTURE)
    await report(rig, CELLAR, "on", **MOISTURE)
    await report(rig, KITCHEN, "unavailable", **MOISTURE)
    assert await seen(rig) == ACTIVE
    await report(rig, CELLAR, "off", **MOISTURE)
    assert await seen(rig) == IDLE


@pytest.mark.parametrize("how", NOTATIONS)
async def test_a_wet_sensor_that_dies_holds_over_a_restart(rig, how):
    await add_rule(rig, await either(rig, how))
    await report(rig, CELLAR, "on", "unavailable", **MOISTURE)
    await begin_start(rig, KITCHEN)
    await report(rig, KITCHEN, "off", **MOISTURE)
    await finish_start(rig)
    await rig.clock.advance(100)
    assert await seen(rig) == ACTIVE
    assert (causes(rig), without_value(rig)) == ([CELLAR], [CELLAR])


async def test_a_part_of_an_and_ends_while_the_other_has_no_value(rig):
    await add_rule(rig, is_on(CELLAR), is_on(KITCHEN))
    await report(rig, CELLAR, "on")
    await report(rig, KITCHEN, "on")
    await rig.clear("led1")
    await report(rig, KITCHEN, "unavailable")
    await report(rig, CELLAR, "off")
    assert await seen(rig) == IDLE
    await rig.clock.advance(3600)
    await report(rig, CELLAR, "on")
    await report(rig, KITCHEN, "on")
    assert await seen(rig) == ACTIVE


async def test_dry_and_wet_again_during_a_start_is_a_new_alarm(rig):
    await add_rule(rig)
    await report(rig, CELLAR, "on")
    await rig.clear("led1")
    await begin_start(rig, CELLAR)
    await report(rig, CELLAR, "off", "on")
    assert await seen(rig) == ACTIVE


async def test_two_numbers_that_drift_during_a_restart_stay_dismissed(rig):
    fridges = ["sensor.fridge", "sensor.freezer"]
    for fridge in fridges:
        await report(rig, fridge, "9.0")
    await add_rule(rig, {"or": [is_above(fridge, 8) for fridge in fridges]})
    await rig.clear("led1")
    await begin_start(rig, *fridges)
    for fridge in fridges:
        await report(rig, fridge, "9.1")
    await finish_start(rig)
    assert await seen(rig) == DISMISSED


async def test_a_latch_says_what_has_happened(rig):
    await add_rule(rig, EITHER, latch=True)
    await report(rig, CELLAR, "on", "off")
    await report(rig, KITCHEN, "on")
    await rig.restart()
    assert (await seen(rig), causes(rig)) == (ACTIVE, [KITCHEN, CELLAR])
    await rig.clear("led1")
    assert (await seen(rig), causes(rig)) == (DISMISSED, [KITCHEN])


async def test_one_change_is_judged_whole(rig):
    await add_rule(rig, is_above(LEVEL, 10), is_below(LEVEL, 20), latch=True)
    await report(rig, LEVEL, "25", "5")
    assert await seen(rig) == IDLE
    await report(rig, LEVEL, "15")
    assert (await seen(rig), causes(rig)) == (ACTIVE, [LEVEL])


async def test_a_time_is_a_cause_without_an_entity(rig):
    await add_rule(rig, {"condition": "time", "after": "11:00:00"})
    assert (await seen(rig), causes(rig), without_value(rig)) == (ACTIVE, [], [])


async def test_the_events_name_the_causes(hass, rig):
    await add_rule(rig, EITHER)
    events = async_capture_events(hass, "ltc32xx_alert")
    await report(rig, CELLAR, "on")
    await rig.clear("led1")
    await report(rig, KITCHEN, "on", "off")
    await report(rig, CELLAR, "off")
    assert [(event.data["type"], event.data["causes"]) for event in events] == [
        ("raised", [CELLAR]),
        ("dismissed", [CELLAR]),
        ("raised", [KITCHEN, CELLAR]),
        ("ended", [CELLAR]),
    ]


async def test_a_burst_is_one_event_and_one_state(hass, rig):
    sensors = [add_leak_sensor(hass, f"leak{number}") for number in range(20)]
    await add_rule(rig, is_on([CELLAR, *sensors], match="any"))
    await report(rig, CELLAR, "on")
    events = events_of(hass)
    changes = async_capture_events(hass, "state_changed")
    for state in ("on", "unavailable"):
        for sensor in sensors:
            hass.states.async_set(sensor, state)
        await rig.rest()
    rule = rig.entity_id("Leak")
    assert events == [("raised", "Leak", "led_1")]
    assert sum(change.data["entity_id"] == rule for change in changes) == 2
    assert (len(causes(rig)), without_value(rig)) == (21, sorted(sensors))


async def test_the_entities_without_a_value_are_not_recorded(rig):
    await add_rule(rig)
    unrecorded = rig.state("Leak").state_info["unrecorded_attributes"]
    assert "without_value" in unrecorded
    assert "causes" not in unrecorded


@pytest.mark.parametrize("kind", ["not", "all", "device"])
async def test_a_sensor_that_dies_proves_nothing(hass, rig, kind):
    await report(rig, KITCHEN, "on", **MOISTURE)
    options = {"behavior": "all", "for": {"seconds": 1}}
    condition = {
        "not": {"not": [is_on(CELLAR, state="off")]},
        "all": is_wet(entity_id=[CELLAR, KITCHEN]) | {"options": options},
        "device": {"not": [device_condition(hass, CELLAR, "is_not_moist")]},
    }[kind]
    await add_rule(rig, condition, latch=True)
    await report(rig, CELLAR, "unavailable", **MOISTURE)
    await rig.restart()
    await rig.rest()
    assert await seen(rig) == IDLE


async def test_a_sensor_that_has_never_had_a_value_proves_nothing_under_not(rig):
    await report(rig, CELLAR, "unavailable")
    await add_rule(rig, {"not": [is_on(CELLAR, state="off")]})
    assert await seen(rig) == IDLE


async def test_all_leaves_out_an_unknown_sensor_but_needs_one(hass, rig):
    for sensor in (CELLAR, KITCHEN):
        await report(rig, sensor, "unavailable", **MOISTURE)
    area = add_area(hass, CELLAR, KITCHEN)
    await add_rule(rig, is_wet(area_id=area) | {"options": {"behavior": "all"}})
    assert await seen(rig) == IDLE
    await report(rig, CELLAR, "on", **MOISTURE)
    assert (await seen(rig), causes(rig)) == (ACTIVE, [CELLAR])
    await report(rig, KITCHEN, "off", **MOISTURE)
    assert await seen(rig) == IDLE


async def test_all_leaves_out_what_core_leaves_out(rig):
    await report(rig, "climate.bare", "heat")
    await report(rig, "sensor.damp", "50", **HUMIDITY)
    targets = ["climate.bare", "sensor.damp"]
    await add_rule(rig, is_humid(targets, {"number": 80}, behavior="all"))
    assert await seen(rig) == IDLE
    await report(rig, "sensor.damp", "90", **HUMIDITY)
    assert (await seen(rig), causes(rig)) == (ACTIVE, ["sensor.damp"])


async def test_disarming_ends_the_alarm_of_a_door_that_has_died(rig):
    await report(rig, "input_boolean.armed", "on")
    await add_rule(rig, is_on("input_boolean.armed"), is_on(CELLAR))
    await report(rig, CELLAR, "on", "unavailable")
    assert await seen(rig) == ACTIVE
    await report(rig, "input_boolean.armed", "off")
    assert await seen(rig) == IDLE


async def test_a_warning_that_rests_at_unknown(rig):
    warning = "sensor.warning"
    await report(rig, warning, "unknown")
    await add_rule(rig, {"not": [is_on(warning, state=["unknown", "unavailable"])]})
    for _ in range(2):
        assert await seen(rig) == IDLE
        await report(rig, warning, "storm")
        assert await seen(rig) == ACTIVE
        await rig.clear("led1")
        await begin_start(rig, warning)
        assert await seen(rig) == DISMISSED
        await report(rig, warning, "storm")
        await finish_start(rig)
        await report(rig, warning, "unknown")


async def test_a_test_that_also_names_a_value_is_not_ended_by_a_missing_one(rig):
    await add_rule(rig, is_on(CELLAR, state=["on", "unavailable"]))
    await report(rig, CELLAR, "unavailable")
    assert await seen(rig) == ACTIVE
    await report(rig, CELLAR, "unknown")
    assert await seen(rig) == ACTIVE


@pytest.mark.parametrize("how", ["list", "devices", "target"])
@pytest.mark.parametrize("fate", ["deleted", "disabled"])
async def test_a_sensor_that_is_gone_silences_no_other(hass, rig, how, fate):
    await add_rule(rig, await either(rig, how))
    await report(rig, CELLAR, "on", **MOISTURE)
    if fate == "deleted":
        delete_entity(hass, CELLAR)
    else:
        user = er.RegistryEntryDisabler.USER
        er.async_get(hass).async_update_entity(CELLAR, disabled_by=user)
        hass.states.async_remove(CELLAR)
    await rig.rest()
    assert (await seen(rig), list(repairs(hass))) == (IDLE, ["rule_missing"])
    await rig.restart()
    await report(rig, KITCHEN, "on", **MOISTURE)
    assert (await seen(rig), list(repairs(hass))) == (ACTIVE, ["rule_missing"])


async def test_a_deleted_device_silences_no_other(hass, rig):
    condition = await either(rig, "devices")
    await add_rule(rig, condition)
    dr.async_get(hass).async_remove_device(condition["or"][0]["device_id"])
    hass.states.async_remove(CELLAR)
    await rig.restart()
    await report(rig, KITCHEN, "on", **MOISTURE)
    assert (await seen(rig), list(repairs(hass))) == (ACTIVE, ["rule_missing"])


@pytest.mark.parametrize(
    "condition",
    [
        is_on([CELLAR, KITCHEN]),
        is_wet(entity_id=[CELLAR, KITCHEN]) | {"options": {"behavior": "all"}},
    ],
    ids=["list", "target"],
)
async def test_a_deleted_sensor_widens_no_and(hass, rig, condition):
    await add_rule(rig, condition)
    delete_entity(hass, CELLAR)
    await report(rig, KITCHEN, "on", **MOISTURE)
    assert await seen(rig) == IDLE


async def test_a_latched_cause_outlasts_its_sensor(hass, rig):
    await add_rule(rig, EITHER, latch=True)
    await report(rig, CELLAR, "on")
    delete_entity(hass, CELLAR)
    await rig.restart()
    assert (await seen(rig), causes(rig)) == (ACTIVE, [CELLAR])
    await rig.clear("led1")
    assert await seen(rig) == IDLE


async def test_a_sensor_that_is_deleted_while_the_chip_is_disabled(hass, rig, clock):
    await add_rule(rig, EITHER)
    await report(rig, CELLAR, "on")
    entries, entry_id = hass.config_entries, rig.entry.entry_id
    await clock.run(entries.async_set_disabled_by(entry_id, ConfigEntryDisabler.USER))
    delete_entity(hass, CELLAR)
    await clock.run(entries.async_set_disabled_by(entry_id, None))
    assert await seen(rig) == IDLE
