"""Templates and groups, which do not say which of their entities matters."""

from unittest.mock import patch

import pytest

from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.template import Template
from tests.support.rules import (
    ACTIVE,
    ANY_WET,
    CELLAR,
    DISMISSED,
    IDLE,
    KITCHEN,
    LEVEL,
    LOOPS,
    add_leak_group,
    add_leak_sensor,
    add_rule,
    begin_start,
    causes,
    finish_start,
    is_above,
    is_on,
    repairs,
    report,
    seen,
    without_value,
)

pytestmark = pytest.mark.usefixtures("sensors")
EITHER_WET = f"{{{{ is_state('{CELLAR}', 'on') or is_state('{KITCHEN}', 'on') }}}}"


def counting_renders():
    render = Template.async_render_to_info
    return patch.object(
        Template, "async_render_to_info", autospec=True, side_effect=render
    )


async def test_a_sensor_that_an_or_has_skipped_holds(rig):
    await report(rig, CELLAR, "on")
    await add_rule(rig, EITHER_WET)
    await report(rig, KITCHEN, "on", "unavailable")
    await report(rig, CELLAR, "off")
    assert (await seen(rig), without_value(rig)) == (ACTIVE, [KITCHEN])
    await rig.restart()
    assert await seen(rig) == ACTIVE
    await report(rig, KITCHEN, "off")
    assert await seen(rig) == IDLE


async def test_a_sensor_that_was_dead_before_the_alarm_does_not_hold(rig):
    await add_rule(rig, EITHER_WET)
    await report(rig, KITCHEN, "unavailable")
    await report(rig, CELLAR, "on", "off")
    assert await seen(rig) == IDLE


@pytest.mark.parametrize(("first", "outcome"), [(CELLAR, DISMISSED), (KITCHEN, ACTIVE)])
async def test_after_an_outage_only_the_same_sensor_is_the_same_alarm(
    rig, first, outcome
):
    await add_rule(rig, EITHER_WET)
    await report(rig, CELLAR, "on")
    await rig.clear("led1")
    for sensor in (CELLAR, KITCHEN):
        await report(rig, sensor, "unavailable")
    await report(rig, first, "on")
    assert await seen(rig) == outcome


async def test_a_template_names_its_entity_only_if_it_reads_one(rig):
    await add_rule(rig, EITHER_WET)
    await add_rule(rig, f"{{{{ states.{CELLAR}.state == 'on' }}}}", name="One")
    await report(rig, CELLAR, "on")
    assert (await seen(rig), causes(rig), causes(rig, "One")) == (ACTIVE, [], [CELLAR])


async def test_a_default_can_raise_a_template(rig):
    await report(rig, LEVEL, "50")
    await add_rule(rig, f"{{{{ states('{LEVEL}') | float(0) < 10 }}}}")
    await report(rig, LEVEL, "unavailable")
    assert await seen(rig) == ACTIVE
    await report(rig, LEVEL, "50")
    assert await seen(rig) == IDLE


@pytest.mark.parametrize("loop", LOOPS, ids=["domain", "all"])
async def test_a_loop_that_was_true_from_its_first_look_outlasts_a_start(rig, loop):
    await report(rig, CELLAR, "on")
    await add_rule(rig, loop)
    await rig.clear("led1")
    await begin_start(rig, CELLAR)
    await finish_start(rig)
    await rig.clock.advance(50)
    assert await seen(rig) == DISMISSED
    await report(rig, CELLAR, "on")
    assert await seen(rig) == DISMISSED
    await report(rig, CELLAR, "off")
    assert await seen(rig) == IDLE


async def test_a_loop_for_dead_sensors_is_not_raised_by_a_start(rig):
    await add_rule(rig, ANY_WET.replace("'on'", "'unavailable'"), latch=True)
    await begin_start(rig, CELLAR, KITCHEN)
    for sensor in (CELLAR, KITCHEN):
        await report(rig, sensor, "off")
    await finish_start(rig)
    assert await seen(rig) == IDLE


async def test_a_leak_raises_a_loop_during_a_start(rig):
    await add_rule(rig, ANY_WET)
    await begin_start(rig, CELLAR, KITCHEN)
    await report(rig, CELLAR, "on")
    assert await seen(rig) == ACTIVE


async def test_a_loop_follows_other_entities_once_a_second(rig, clock):
    await add_rule(
        rig, "{{ states.sensor | selectattr('state', 'eq', '99') | list != [] }}"
    )
    with counting_renders() as renders:
        await report(rig, LEVEL, *map(str, range(1, 100)))
        await clock.advance(0.1)
        assert (rig.state("Leak").state, renders.call_count) == ("active", 1)


async def test_a_burst_of_binary_sensors_is_not_rendered_one_by_one(hass, rig):
    sensors = [add_leak_sensor(hass, f"leak{number}") for number in range(100)]
    await add_rule(rig, ANY_WET)
    await report(rig, sensors[50], "on")
    with counting_renders() as renders:
        for sensor in sensors:
            hass.states.async_set(sensor, "unavailable")
        assert (await seen(rig), renders.call_count) == (ACTIVE, 2)


async def test_a_template_with_the_time_is_polled(rig, clock):
    await add_rule(rig, "{{ now().minute == 1 and now().second >= 30 }}")
    await clock.advance(1089 - clock.now)
    assert rig.state("Leak").state == "idle"
    await clock.advance(2.1)
    assert await seen(rig) == ACTIVE


async def test_a_numbers_template_gets_the_state(hass, rig, clock, caplog):
    await report(rig, LEVEL, "ok", level=5)
    level = {"value_template": "{{ state.attributes.level }}"}
    await add_rule(rig, is_above(LEVEL, 10) | level)
    await report(rig, LEVEL, "ok", level=15)
    await report(rig, LEVEL, "unavailable")
    await clock.advance(100)
    assert (await seen(rig), causes(rig), repairs(hass)) == (ACTIVE, [LEVEL], {})
    assert [each for each in caplog.records if each.levelname == "ERROR"] == []
    assert "Template variable" not in caplog.text


async def test_a_group_is_the_cause_if_no_member_passes(rig):
    members = ["sensor.oven", "sensor.kettle"]

    async def draw(*watts, total):
        for member, value in zip(members, watts, strict=True):
            await report(rig, member, value)
        rig.hass.states.async_set("sensor.total", total, {"entity_id": members})
        await rig.clock.idle()

    await draw("0", "0", total="0")
    await add_rule(rig, is_above("sensor.total", 100))
    await draw("60", "60", total="120")
    assert (await seen(rig), causes(rig)) == (ACTIVE, ["sensor.total"])
    await draw("60", "unavailable", total="60")
    assert await seen(rig) == ACTIVE
    await draw("60", "0", total="60")
    await rig.rest()
    assert await seen(rig) == IDLE


async def test_a_group_that_loads_after_the_rule_has_members_too(rig):
    await add_rule(rig, is_on("binary_sensor.leaks"))
    await add_leak_group(rig)
    await rig.rest()
    await report(rig, CELLAR, "on", "unavailable")
    assert (await seen(rig), causes(rig)) == (ACTIVE, [CELLAR])


async def test_a_member_that_is_taken_out_of_its_group_lets_go(hass, rig):
    group = await add_leak_group(rig)
    await add_rule(rig, is_on("binary_sensor.leaks"))
    await report(rig, CELLAR, "on", "unavailable")
    options = group.options | {"entities": [KITCHEN]}
    hass.config_entries.async_update_entry(group, options=options)
    await rig.clock.run(hass.config_entries.async_reload(group.entry_id))
    await rig.rest()
    assert await seen(rig) == IDLE


async def test_a_member_of_a_group_in_a_template_holds(hass, rig):
    await add_leak_group(rig)
    await add_rule(rig, "{{ is_state('binary_sensor.leaks', 'on') }}")
    await report(rig, CELLAR, "on")
    await rig.clear("led1")
    for state in ("unavailable", "on"):
        await report(rig, CELLAR, state)
        assert await seen(rig) == DISMISSED
    user = er.RegistryEntryDisabler.USER
    er.async_get(hass).async_update_entity(CELLAR, disabled_by=user)
    hass.states.async_remove(CELLAR)
    await rig.rest()
    assert await seen(rig) == IDLE


async def test_a_leak_raises_a_template_whose_other_sensor_is_still_loading(rig):
    await add_rule(rig, EITHER_WET)
    await begin_start(rig, KITCHEN)
    await report(rig, CELLAR, "on", "unavailable")
    assert await seen(rig) == ACTIVE
    await report(rig, KITCHEN, "off")
    await finish_start(rig)
    assert await seen(rig) == ACTIVE


async def test_a_groups_delay_is_not_counted_again_for_a_second_member(rig):
    await add_leak_group(rig)
    await add_rule(rig, is_on("binary_sensor.leaks"), **{"for": {"seconds": 10}})
    await report(rig, CELLAR, "on")
    await rig.clock.advance(11)
    await rig.clear("led1")
    await report(rig, KITCHEN, "on")
    assert await seen(rig) == ACTIVE


async def test_a_second_sensor_does_not_raise_a_template_that_is_true(rig):
    await add_rule(rig, EITHER_WET)
    await report(rig, CELLAR, "on")
    await rig.clear("led1")
    await report(rig, KITCHEN, "on")
    assert await seen(rig) == DISMISSED
