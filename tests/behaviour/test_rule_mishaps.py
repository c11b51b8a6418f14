"""Rules among renames, slow starts, crashes, groups and edits past the form."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    async_capture_events,
)

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.const import EVENT_HOMEASSISTANT_STARTED, EVENT_HOMEASSISTANT_STOP
from homeassistant.core import CoreState
from homeassistant.helpers import (
    device_registry as dr,
    entity_registry as er,
    label_registry as lr,
)
from tests.support.rules import (
    CELLAR,
    KITCHEN,
    add_rule,
    is_on,
    look,
    repairs,
    report,
    seen,
)

from .test_rule_conditions import BETWEEN, LEVEL, MOISTURE
from .test_rules import ACTIVE, DISMISSED, EITHER, IDLE, restart_with_late_sensors

SUMP = "binary_sensor.sump"
ANY_WET = (
    "{{ states.binary_sensor | selectattr('state', 'eq', 'on') | list | count > 0 }}"
)
LOOPS = [ANY_WET, ANY_WET.replace("states.binary_sensor", "states")]
pytestmark = pytest.mark.usefixtures("sensors")


@pytest.fixture
async def rig(bench):
    return await bench.add()


def rename(hass, old, new):
    state = hass.states.get(old)
    er.async_get(hass).async_update_entity(old, new_entity_id=new)
    hass.states.async_remove(old)
    hass.states.async_set(new, state.state, state.attributes)


async def test_a_device_condition_follows_a_rename(hass, rig):
    owner = MockConfigEntry(domain="test")
    owner.add_to_hass(hass)
    device = dr.async_get(hass).async_get_or_create(
        config_entry_id=owner.entry_id, identifiers={("test", "cellar")}
    )
    entity = er.async_get(hass).async_update_entity(CELLAR, device_id=device.id)
    moist = {
        "condition": "device",
        "device_id": device.id,
        "domain": "binary_sensor",
        "entity_id": entity.id,
        "type": "is_moist",
    }
    await add_rule(rig, moist)
    await report(rig, CELLAR, "on", **MOISTURE)
    assert await seen(rig) == ACTIVE
    await report(rig, CELLAR, "off", **MOISTURE)
    rename(hass, CELLAR, SUMP)
    await rig.rest()
    await report(rig, SUMP, "on", **MOISTURE)
    assert (await seen(rig), repairs(hass)) == (ACTIVE, {})


@pytest.mark.parametrize("old", ["sensor.cellar", "binary_sensor.cell"])
async def test_a_rename_spares_an_id_that_contains_the_old_one(hass, rig, old):
    domain, name = old.split(".")
    er.async_get(hass).async_get_or_create(
        domain, "test", old, suggested_object_id=name
    )
    await report(rig, old, "off")
    await add_rule(rig)
    rename(hass, old, f"{domain}.sump")
    await rig.rest()
    await report(rig, CELLAR, "on")
    assert (await seen(rig), repairs(hass)) == (ACTIVE, {})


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


@pytest.mark.parametrize("loop", LOOPS, ids=["domain", "all"])
async def test_a_loop_latches_on_a_pulse(rig, loop):
    await add_rule(rig, loop, latch=True)
    await rig.clock.advance(0.3)
    await report(rig, CELLAR, "on", "off")
    assert await seen(rig) == ACTIVE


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


@pytest.mark.parametrize("more", [{}, {"for": {"seconds": 60}}], ids=["plain", "for"])
async def test_an_offline_rule_survives_a_restart(hass, rig, more):
    await add_rule(rig, is_on(CELLAR, state="unavailable", **more))
    await report(rig, CELLAR, "unavailable")
    await rig.clock.advance(62)
    await rig.clear("led1")
    assert await seen(rig) == DISMISSED
    hass.set_state(CoreState.starting)
    await restart_with_late_sensors(rig)
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    assert await seen(rig) == DISMISSED


async def test_a_sensor_that_goes_with_a_stop_is_no_alarm(hass, rig):
    await add_rule(rig, is_on(CELLAR, state="unavailable"), latch=True)
    hass.set_state(CoreState.stopping)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await rig.clock.idle()
    await report(rig, CELLAR, "unavailable")
    assert await look(rig) == "dark"
    hass.set_state(CoreState.running)
    await rig.restart(lambda: hass.states.async_set(CELLAR, "off"))
    assert await seen(rig) == IDLE


async def test_an_error_holds_although_another_sensor_is_dead(hass, rig):
    await report(rig, KITCHEN, "unavailable")
    await add_rule(rig, {"or": [BETWEEN, is_on(KITCHEN)]})
    await report(rig, LEVEL, "15", "error")
    assert (await seen(rig), list(repairs(hass))) == (ACTIVE, ["rule_broken"])


async def test_a_latch_survives_a_rename_while_the_chip_is_disabled(hass, rig, clock):
    await add_rule(rig, latch=True)
    await report(rig, CELLAR, "on", "off")
    entries, entry_id = hass.config_entries, rig.entry.entry_id
    await clock.run(entries.async_set_disabled_by(entry_id, ConfigEntryDisabler.USER))
    rename(hass, CELLAR, SUMP)
    await clock.run(entries.async_set_disabled_by(entry_id, None))
    assert await seen(rig) == ACTIVE


@pytest.mark.parametrize("title", ["Flood ", "x" * 65], ids=["space", "long"])
async def test_a_renamed_rule_can_be_dismissed_by_its_id(hass, rig, title):
    await add_rule(rig)
    await report(rig, CELLAR, "on")
    rule = rig.entry.subentries[rig.subentry_id("Leak")]
    hass.config_entries.async_update_subentry(rig.entry, rule, title=title)
    await rig.rest()
    await rig.clear("led1", alert_id=rig.state("led1").attributes["alert"])
    assert await look(rig) == "steady"


async def test_dismissing_a_rule_spares_an_alert_in_another_case(rig):
    await add_rule(rig, when_dismissed="hidden")
    await report(rig, CELLAR, "on")
    await rig.alert("led1", alert_id="leak", priority=0)
    await rig.clear("led1", alert_id="Leak")
    assert rig.state("led1").attributes["alerts"] == ["leak"]


async def test_a_new_rule_works_where_new_entities_start_disabled(hass, rig):
    hass.config_entries.async_update_entry(rig.entry, pref_disable_new_entities=True)
    await add_rule(rig)
    await report(rig, CELLAR, "on")
    assert await look(rig) == "blinking"


async def test_a_hand_edited_rule_harms_no_other(hass, rig):
    await add_rule(rig, name="Other", lights=["led2"])
    await add_rule(rig)
    rule = rig.entry.subentries[rig.subentry_id("Other")]
    data = rule.data | {"lights": None}
    hass.config_entries.async_update_subentry(rig.entry, rule, data=data)
    await rig.rest()
    await report(rig, CELLAR, "on")
    assert (rig.entry.state.value, await look(rig)) == ("loaded", "blinking")


@pytest.mark.parametrize("how", ["deleted", "edited"])
async def test_the_logbook_hears_that_a_rules_alert_has_gone(hass, rig, how):
    await add_rule(rig)
    events = async_capture_events(hass, "ltc32xx_alert")
    await report(rig, CELLAR, "on")
    if how == "deleted":
        hass.config_entries.async_remove_subentry(rig.entry, rig.subentry_id("Leak"))
    else:
        await add_rule(rig, is_on(KITCHEN), edit="Leak")
    assert await look(rig) == "dark"
    assert [event.data["type"] for event in events] == ["raised", "ended"]


@pytest.mark.parametrize("step", ["dismissal", "pulse"])
async def test_rules_run_while_a_start_waits_for_the_chip(hass, rig, clock, step):
    await add_rule(rig, latch=True)
    if step == "dismissal":
        await report(rig, CELLAR, "on")
    tasks = []

    async def meanwhile():
        await asyncio.sleep(1)
        if step == "dismissal":
            await rig.clear("led1")
        else:
            hass.states.async_set(CELLAR, "on")
            hass.states.async_set(CELLAR, "off")

    def hang():
        rig.device.gate.clear()
        tasks.append(asyncio.create_task(meanwhile()))

    await rig.restart(hang)
    rig.device.gate.set()
    await clock.advance(11)
    tasks[0].result()
    assert await seen(rig) == (DISMISSED if step == "dismissal" else ACTIVE)


async def test_a_crash_does_not_forget_which_sensors_hold(hass, rig, clock):
    await report(rig, KITCHEN, "unavailable")
    await add_rule(rig, EITHER)
    await report(rig, CELLAR, "on")
    await clock.advance(60)
    await report(rig, KITCHEN, "on")
    await report(rig, CELLAR, "off")
    await report(rig, KITCHEN, "unavailable")
    await clock.advance(600)
    assert await seen(rig) == ACTIVE
    await rig.restart(saves=False)
    assert await seen(rig) == ACTIVE


async def test_a_dismissal_survives_a_restart_in_which_a_number_moves(hass, rig):
    await add_rule(rig, {"or": [BETWEEN, is_on(KITCHEN)]})
    await report(rig, LEVEL, "15")
    await rig.clear("led1")
    hass.set_state(CoreState.starting)
    await rig.restart(lambda: [hass.states.async_remove(x) for x in (LEVEL, KITCHEN)])
    await report(rig, LEVEL, "15.1")
    await report(rig, KITCHEN, "off")
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    assert await seen(rig) == DISMISSED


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
    assert await seen(rig) == IDLE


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


@pytest.mark.parametrize(
    ("condition", "states", "outcome"),
    [
        (is_on(CELLAR, state="unavailable"), ["unavailable", "off"], IDLE),
        (f"{{{{ not is_state('{CELLAR}', 'off') }}}}", ["off"], IDLE),
        (EITHER, ["off", "on", "off"], ACTIVE),
        (EITHER, ["on", "unavailable"], ACTIVE),
    ],
    ids=["unavailable", "template", "pulse", "drowns"],
)
async def test_a_start_latches_no_late_sensor(hass, rig, condition, states, outcome):
    await add_rule(rig, condition, latch=True)
    hass.set_state(CoreState.starting)
    await rig.restart(lambda: [hass.states.async_remove(x) for x in (CELLAR, KITCHEN)])
    await report(rig, CELLAR, *states)
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    assert await seen(rig) == outcome


async def test_a_loop_is_not_held_by_what_never_had_a_value(rig):
    await report(rig, "button.identify", "unknown")
    await add_rule(rig, LOOPS[1])
    for step in "unknown on", "unavailable unavailable", "unknown on", "unknown off":
        for change in zip(("button.identify", CELLAR), step.split(), strict=True):
            await report(rig, *change)
        await rig.rest()
    assert await seen(rig) == IDLE


async def test_a_value_that_hovers_under_a_latch_spares_the_disk(rig, hass_storage):
    await add_rule(rig, BETWEEN, latch=True)
    await report(rig, LEVEL, "15")
    await rig.clock.advance(10)
    del hass_storage[f"ltc32xx.{rig.entry.entry_id}"]
    await report(rig, LEVEL, "9.9", "10.1", "9.9")
    await rig.clock.advance(10)
    assert f"ltc32xx.{rig.entry.entry_id}" not in hass_storage


async def test_one_disabled_light_of_two_is_no_repair(hass, rig):
    await add_rule(rig, lights=["led1", "led2"])
    er.async_get(hass).async_update_entity(
        rig.entity_id("led2"), disabled_by=er.RegistryEntryDisabler.USER
    )
    await report(rig, CELLAR, "on")
    assert (await look(rig, 1), await look(rig, 2)) == ("blinking", "dark")
    assert repairs(hass) == {}


async def test_a_removed_chip_takes_its_rules_along(hass, rig):
    await add_rule(rig, is_on(SUMP))
    assert list(repairs(hass)) == ["rule_missing"]
    await rig.clock.run(hass.config_entries.async_remove(rig.entry.entry_id))
    assert repairs(hass) == {}
    turns = async_capture_events(hass, "ltc32xx_alert")
    await report(rig, SUMP, "on")
    assert (await look(rig), turns, repairs(hass)) == ("dark", [], {})
