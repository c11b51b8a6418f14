"""A rule on an area, floor, device or label reads the entities that core would."""

import pytest

from homeassistant.const import EntityCategory
from homeassistant.helpers import (
    area_registry as ar,
    entity_registry as er,
    floor_registry as fr,
    label_registry as lr,
)
from tests.support.rules import (
    ACTIVE,
    CELLAR,
    DISMISSED,
    IDLE,
    KITCHEN,
    MOISTURE,
    SUMP,
    add_area,
    add_leak_sensor,
    add_rule,
    causes,
    device_condition,
    events_of,
    is_wet,
    repairs,
    report,
    seen,
    without_value,
)

pytestmark = pytest.mark.usefixtures("sensors")
SKIPPED = [
    {"entity_category": EntityCategory.DIAGNOSTIC},
    {"hidden_by": er.RegistryEntryHider.USER},
]


@pytest.mark.parametrize("changes", SKIPPED, ids=["diagnostic", "hidden"])
async def test_a_sensor_that_core_skips_neither_raises_nor_holds(hass, rig, changes):
    area = add_area(hass, CELLAR)
    skipped = add_leak_sensor(hass, "skipped", "on", area_id=area, **changes)
    await add_rule(rig, is_wet(area_id=area))
    assert await seen(rig) == IDLE
    await report(rig, CELLAR, "on", **MOISTURE)
    await report(rig, skipped, "unavailable", **MOISTURE)
    await report(rig, CELLAR, "off", **MOISTURE)
    assert (await seen(rig), without_value(rig)) == (IDLE, [])


@pytest.mark.parametrize("changes", SKIPPED, ids=["diagnostic", "hidden"])
async def test_an_area_with_only_skipped_sensors_is_a_repair(hass, rig, changes):
    area = add_area(hass)
    add_leak_sensor(hass, "skipped", area_id=area, **changes)
    await add_rule(rig, is_wet(area_id=area))
    assert repairs(hass) == {"rule_missing": r"ground\_floor"}


async def test_a_disabled_sensor_in_an_area_is_no_repair(hass, rig):
    area = add_area(hass, CELLAR, KITCHEN)
    await add_rule(rig, is_wet(area_id=area))
    user = er.RegistryEntryDisabler.USER
    er.async_get(hass).async_update_entity(KITCHEN, disabled_by=user)
    hass.states.async_remove(KITCHEN)
    await rig.rest()
    assert (repairs(hass), without_value(rig)) == ({}, [])


async def test_a_batterys_condition_reads_diagnostic_sensors(hass, rig):
    registry = er.async_get(hass)
    battery = registry.async_get_or_create(
        "binary_sensor",
        "test",
        "battery",
        entity_category=EntityCategory.DIAGNOSTIC,
        original_device_class="battery",
    ).entity_id
    area = add_area(hass, battery)
    await add_rule(rig, {"condition": "battery.is_low", "target": {"area_id": area}})
    await report(rig, battery, "on", device_class="battery")
    assert (await seen(rig), causes(rig)) == (ACTIVE, [battery])


@pytest.mark.parametrize(("latch", "outcome"), [(False, IDLE), (True, ACTIVE)])
async def test_a_sensor_that_leaves_takes_its_point_along(hass, rig, latch, outcome):
    label = lr.async_get(hass).async_create("Leak").label_id
    registry = er.async_get(hass)
    registry.async_update_entity(KITCHEN, labels={label})
    await add_rule(rig, is_wet(label_id=label), latch=latch)
    await report(rig, CELLAR, "on", **MOISTURE)
    assert await seen(rig) == IDLE
    registry.async_update_entity(CELLAR, labels={label})
    await report(rig, CELLAR, "unavailable", **MOISTURE)
    assert await seen(rig) == ACTIVE
    registry.async_update_entity(CELLAR, labels=set())
    await rig.rest()
    assert (await seen(rig), without_value(rig)) == (outcome, [])


async def test_an_area_that_joins_a_floor_brings_its_sensors(hass, rig):
    floor = fr.async_get(hass).async_create("Downstairs").floor_id
    area = add_area(hass, CELLAR)
    await report(rig, CELLAR, "on", **MOISTURE)
    await add_rule(rig, is_wet(floor_id=floor))
    assert (await seen(rig), list(repairs(hass))) == (IDLE, ["rule_missing"])
    ar.async_get(hass).async_update(area, floor_id=floor)
    await rig.rest()
    assert (await seen(rig), repairs(hass)) == (ACTIVE, {})


async def test_a_renamed_sensor_of_an_area_keeps_its_dismissal(hass, rig):
    await add_rule(rig, is_wet(area_id=add_area(hass, CELLAR)))
    await report(rig, CELLAR, "on", "unavailable", **MOISTURE)
    await rig.clear("led1")
    events = events_of(hass)
    er.async_get(hass).async_update_entity(CELLAR, new_entity_id=SUMP)
    hass.states.async_remove(CELLAR)
    await report(rig, SUMP, "unavailable", **MOISTURE)
    assert (await seen(rig), causes(rig), events) == (DISMISSED, [SUMP], [])


async def test_each_person_in_a_zones_condition_is_a_point(rig):
    await report(rig, "zone.home", "0", latitude=0, longitude=0, radius=100)
    people = ["person.a", "person.b"]
    for person in people:
        await report(rig, person, "home", in_zones=["zone.home"])
    at_home = {"condition": "zone", "entity_id": people, "zone": "zone.home"}
    await add_rule(rig, {"not": [at_home]})
    await report(rig, "person.a", "unavailable")
    assert await seen(rig) == IDLE
    await report(rig, "person.b", "not_home", in_zones=[])
    assert (await seen(rig), causes(rig)) == (ACTIVE, ["person.b"])


async def test_a_device_class_that_comes_only_with_the_state(hass, rig):
    late = er.async_get(hass).async_get_or_create("binary_sensor", "test", "late")
    await add_rule(rig, is_wet(area_id=add_area(hass, late.entity_id, CELLAR)))
    await report(rig, late.entity_id, "on", **MOISTURE)
    assert await seen(rig) == ACTIVE
    await rig.restart(lambda: hass.states.async_set(late.entity_id, "unavailable"))
    assert await seen(rig) == ACTIVE


async def test_a_device_as_the_target(hass, rig):
    await add_rule(rig, is_wet(device_id=device_condition(hass, CELLAR)["device_id"]))
    await report(rig, KITCHEN, "on", **MOISTURE)
    assert await seen(rig) == IDLE
    await report(rig, CELLAR, "on", **MOISTURE)
    assert (await seen(rig), causes(rig)) == (ACTIVE, [CELLAR])
