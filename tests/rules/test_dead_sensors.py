"""Rules whose sensors lose their value or are deleted."""

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from homeassistant.helpers import entity_registry as er, label_registry as lr
from tests.support.rules import (
    ACTIVE,
    ANY_WET,
    BETWEEN,
    CELLAR,
    DISMISSED,
    IDLE,
    KITCHEN,
    LEVEL,
    LOOPS,
    add_rule,
    is_on,
    repairs,
    report,
    seen,
)

pytestmark = pytest.mark.usefixtures("sensors")


async def test_a_group_holds_when_its_wet_member_drowns(hass, rig):
    options = {
        "group_type": "binary_sensor",
        "name": "leaks",
        "entities": [CELLAR, KITCHEN],
        "all": False,
    }
    group = MockConfigEntry(domain="group", title="leaks", options=options)
    group.add_to_hass(hass)
    await rig.clock.run(hass.config_entries.async_setup(group.entry_id))
    await add_rule(rig, is_on("binary_sensor.leaks"))
    await report(rig, CELLAR, "on")
    assert await seen(rig) == ACTIVE
    await report(rig, CELLAR, "unavailable")
    assert await seen(rig) == ACTIVE
    await report(rig, CELLAR, "off")
    await rig.clock.advance(0.1)
    assert await seen(rig) == IDLE


async def test_a_dead_sensor_silences_no_other_in_a_template(rig):
    await add_rule(
        rig, f"{{{{ is_state('{KITCHEN}', 'on') or is_state('{CELLAR}', 'on') }}}}"
    )
    await report(rig, CELLAR, "on", "unavailable")
    await rig.clear("led1")
    assert await seen(rig) == DISMISSED
    await report(rig, KITCHEN, "on")
    assert await seen(rig) == ACTIVE


async def test_a_dead_sensor_silences_no_attribute(rig):
    await report(rig, "sensor.pump", "ok", leak=False)
    pump = is_on("sensor.pump", attribute="leak", state=True)
    await add_rule(rig, {"or": [is_on(CELLAR), pump]})
    await report(rig, CELLAR, "on", "unavailable")
    await rig.clear("led1")
    await report(rig, "sensor.pump", "ok", leak=True)
    assert await seen(rig) == ACTIVE


async def test_an_error_holds_although_another_sensor_is_dead(hass, rig):
    await report(rig, KITCHEN, "unavailable")
    await add_rule(rig, {"or": [BETWEEN, is_on(KITCHEN)]})
    await report(rig, LEVEL, "15", "error")
    assert (await seen(rig), list(repairs(hass))) == (ACTIVE, ["rule_broken"])


async def test_a_numeric_conditions_template_holds_too(rig):
    await report(rig, "sensor.other", "15")
    template = "{{ states('sensor.other') | float(0) }}"
    await add_rule(rig, BETWEEN | {"value_template": template})
    assert await seen(rig) == ACTIVE
    await report(rig, "sensor.other", "unavailable")
    await rig.rest()
    assert await seen(rig) == ACTIVE


@pytest.mark.parametrize("loop", LOOPS, ids=["domain", "all"])
@pytest.mark.parametrize("gap", ["none", "reload", "restart"])
async def test_a_loop_holds_for_the_sensor_that_raised_it(hass, rig, loop, gap):
    await add_rule(rig, loop)
    await report(rig, CELLAR, "on")
    await rig.rest()
    assert await seen(rig) == ACTIVE
    if gap == "restart":
        await rig.restart(lambda: hass.states.async_set(CELLAR, "unavailable"))
    await report(rig, CELLAR, "unavailable")
    if gap == "reload":
        await rig.reload()
    await rig.rest()
    assert await seen(rig) == ACTIVE
    await report(rig, CELLAR, "off")
    await rig.rest()
    assert await seen(rig) == IDLE


@pytest.mark.parametrize("loop", LOOPS, ids=["domain", "all"])
async def test_a_loop_holds_for_a_second_sensor_that_drowns(rig, loop):
    await add_rule(rig, loop)
    for change in (CELLAR, "on"), (KITCHEN, "on"), (CELLAR, "off"):
        await report(rig, *change)
        await rig.rest()
    await report(rig, KITCHEN, "unavailable")
    await rig.rest()
    assert await seen(rig) == ACTIVE


async def test_a_loop_is_not_held_by_a_bystander(rig):
    await add_rule(rig, ANY_WET)
    await report(rig, CELLAR, "on")
    await report(rig, KITCHEN, "unavailable")
    await report(rig, CELLAR, "off")
    assert await seen(rig) == IDLE


async def test_a_dead_sensor_silences_no_other_in_a_loop(rig):
    await add_rule(rig, ANY_WET)
    await report(rig, CELLAR, "on", "unavailable")
    await rig.clear("led1")
    assert await seen(rig) == DISMISSED
    await report(rig, KITCHEN, "on")
    assert await seen(rig) == ACTIVE
    await report(rig, KITCHEN, "off")
    assert await seen(rig) == DISMISSED


async def test_a_loop_lets_go_of_a_deleted_sensor(hass, rig):
    await add_rule(rig, ANY_WET)
    await report(rig, CELLAR, "on", "unavailable")
    hass.states.async_remove(CELLAR)
    er.async_get(hass).async_remove(CELLAR)
    await rig.rest()
    assert (await seen(rig), repairs(hass)) == (IDLE, {})


async def test_a_template_lets_go_of_a_sensor_that_loses_its_label(hass, rig):
    label, entities = lr.async_get(hass).async_create("leak"), er.async_get(hass)
    entities.async_update_entity(CELLAR, labels={label.label_id})
    wet = "{{ label_entities('leak') | select('is_state', 'on') | list != [] }}"
    await add_rule(rig, wet)
    await report(rig, CELLAR, "on", "unavailable")
    assert await seen(rig) == ACTIVE
    entities.async_update_entity(CELLAR, labels=set())
    await rig.rest()
    assert await seen(rig) == IDLE


async def test_a_loop_is_not_held_by_what_never_had_a_value(rig):
    await report(rig, "button.identify", "unknown")
    await add_rule(rig, LOOPS[1])
    for step in "unknown on", "unavailable unavailable", "unknown on", "unknown off":
        for change in zip(("button.identify", CELLAR), step.split(), strict=True):
            await report(rig, *change)
        await rig.rest()
    assert await seen(rig) == IDLE
