"""Adding, editing, renaming or deleting a rule changes that rule and nothing else."""

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import (
    device_registry as dr,
    entity_registry as er,
    issue_registry as ir,
)
from tests.support.rules import (
    ACTIVE,
    CELLAR,
    EITHER,
    IDLE,
    KITCHEN,
    SUMP,
    add_rule,
    add_status,
    causes,
    events_of,
    is_on,
    look,
    repairs,
    report,
    seen,
)

pytestmark = pytest.mark.usefixtures("sensors")


def rename(rig, old, new):
    """Use the Rename of core's own menu, which does not ask our form."""
    rule = rig.entry.subentries[rig.subentry_id(old)]
    rig.hass.config_entries.async_update_subentry(rig.entry, rule, title=new)


def delete(rig, name="Leak"):
    rig.hass.config_entries.async_remove_subentry(rig.entry, rig.subentry_id(name))


async def test_no_other_entity_notices(hass, rig):
    await add_rule(rig)
    await report(rig, CELLAR, "on")
    untouched = set(hass.states.async_entity_ids())
    changes = async_capture_events(hass, "state_changed")
    await add_rule(rig, is_on(KITCHEN), name="Sink", lights=["led2"])
    await add_rule(rig, is_on(KITCHEN), name="Tap", lights=["led3"], edit="Sink")
    await add_status(rig, is_on(KITCHEN), lights=["led4"])
    rename(rig, "Tap", "Drain")
    assert rig.state("Drain").state == "idle"
    sensor = rig.entity_id("Drain")
    delete(rig, "Drain")
    await rig.rest()
    assert untouched.isdisjoint(change.data["entity_id"] for change in changes)
    assert (await seen(rig), hass.states.get(sensor)) == (ACTIVE, None)


async def test_a_rename_renames_the_device(hass, rig):
    await add_rule(rig)
    rename(rig, "Leak", "Flood")
    await rig.rest()
    device_id = er.async_get(hass).async_get(rig.entity_id("Flood")).device_id
    assert dr.async_get(hass).async_get(device_id).name == "Flood"
    assert rig.state("Flood").name == "Flood"


@pytest.mark.parametrize(
    "edited",
    [
        is_on(CELLAR, alias="Wet", note="Under the stairs"),
        is_on([CELLAR], state=["on"], enabled=True),
        is_on([KITCHEN, CELLAR], match="any"),
        {"or": [is_on(KITCHEN), {"and": [is_on(CELLAR)]}], "alias": "Either"},
    ],
    ids=["alias", "lists", "another entity", "nested"],
)
async def test_a_point_with_the_same_test_keeps_its_latch(rig, edited):
    await add_rule(rig, latch=True)
    await report(rig, CELLAR, "on", "off")
    await add_rule(rig, edited, latch=True, edit="Leak")
    assert (await seen(rig), causes(rig)) == (ACTIVE, [CELLAR])


async def test_a_dead_sensor_keeps_its_result_through_an_edit(rig):
    await add_rule(rig)
    await report(rig, CELLAR, "on", "unavailable")
    await add_rule(rig, EITHER, edit="Leak")
    assert await seen(rig) == ACTIVE


async def test_a_point_that_is_edited_away_takes_its_latch_along(hass, rig):
    await add_rule(rig, EITHER, latch=True)
    await report(rig, CELLAR, "on")
    events = async_capture_events(hass, "ltc32xx_alert")
    await add_rule(rig, is_on(KITCHEN), latch=True, edit="Leak")
    assert await seen(rig) == IDLE
    assert [(e.data["type"], e.data["reason"]) for e in events] == [("ended", "edited")]


async def test_every_raise_has_its_end(hass, rig):
    events = events_of(hass)
    await add_rule(rig, lights=["led1", "led2"])
    await report(rig, CELLAR, "on")
    await add_rule(rig, lights=["led2", "led3"], edit="Leak")
    assert events[2:] == [("ended", "Leak", "led_1"), ("raised", "Leak", "led_3")]
    rename(rig, "Leak", "Flood")
    await report(rig, CELLAR, "off")
    for kind in ("raised", "ended"):
        assert sorted(event[1:] for event in events if event[0] == kind) == [
            ("Flood", "led_2"),
            ("Flood", "led_3"),
            ("Leak", "led_1"),
            ("Leak", "led_2"),
            ("Leak", "led_3"),
        ]


@pytest.mark.parametrize("when", ["loaded", "unloaded", "down"])
@pytest.mark.parametrize("is_hidden", [False, True])
async def test_a_deleted_rule_ends(hass, rig, clock, when, is_hidden):
    await add_rule(rig, when_dismissed="hidden")
    await report(rig, CELLAR, "on")
    if is_hidden:
        await rig.clear("led1")
    events = events_of(hass)
    if when == "unloaded":
        await rig.leave("unload")
        await clock.advance(60)
    if when == "down":
        await rig.restart(lambda: delete(rig))
    else:
        delete(rig)
    assert (await look(rig), events) == ("dark", [("ended", "Leak", "led_1")])


async def test_a_disabled_light_gets_no_events(hass, rig):
    await add_rule(rig, lights=["led1", "led2"])
    user = er.RegistryEntryDisabler.USER
    er.async_get(hass).async_update_entity(rig.entity_id("led2"), disabled_by=user)
    events = events_of(hass)
    await report(rig, CELLAR, "on", "off")
    assert events == [("raised", "Leak", "led_1"), ("ended", "Leak", "led_1")]


async def test_a_rename_to_another_rules_name_is_taken_back(hass, rig):
    await add_rule(rig)
    await add_rule(rig, name="Sink", lights=["led2"])
    rename(rig, "Sink", "leak")
    await report(rig, CELLAR, "on")
    assert rig.state("led2").attributes["alerts"] == ["Sink"]
    assert [rule.title for rule in rig.entry.subentries.values()] == ["Leak", "Sink"]
    assert repairs(hass) == {"rule_name_taken": "leak"}
    rename(rig, "Sink", "Tap")
    await rig.rest()
    assert repairs(hass) == {}


async def test_the_first_rule_loads_an_entry_whose_chip_is_missing(rig):
    await rig.restart(rig.device.chips.clear)
    assert rig.entry.state is ConfigEntryState.SETUP_RETRY
    await add_rule(rig)
    await report(rig, CELLAR, "on")
    assert rig.state("Leak").state == "active"


async def test_a_repair_names_the_chip_and_links_to_it(hass, rig):
    await add_rule(rig, is_on(SUMP))
    (issue,) = ir.async_get(hass).issues.values()
    placeholders = issue.translation_placeholders
    assert placeholders["chip"] == "LTC3220"
    assert placeholders["link"].endswith(f"ltc32xx#config_entry={rig.entry.entry_id}")
    delete(rig)
    assert repairs(hass) == {}


def after(entity_id, seconds):
    return is_on(entity_id, **{"for": {"seconds": seconds}})


@pytest.mark.parametrize(
    "edited",
    [
        [after(KITCHEN, 2)],
        [after(KITCHEN, 2), is_on(CELLAR)],
        [after(CELLAR, 2), after(KITCHEN, 2)],
    ],
    ids=["removed", "reordered", "delayed"],
)
async def test_an_edit_of_one_sensor_spares_anothers_alarm(rig, edited):
    await add_rule(rig, {"or": [is_on(CELLAR), after(KITCHEN, 2)]})
    await report(rig, KITCHEN, "on", "unavailable")
    await rig.clock.advance(3)
    await add_rule(rig, {"or": edited}, edit="Leak")
    assert await seen(rig) == ACTIVE


async def test_a_light_that_was_disabled_at_the_raise_hears_no_end(hass, rig):
    await add_rule(rig, lights=["led1", "led2"])
    registry, light = er.async_get(hass), rig.entity_id("led2")
    registry.async_update_entity(light, disabled_by=er.RegistryEntryDisabler.USER)
    events = events_of(hass)
    await report(rig, CELLAR, "on")
    registry.async_update_entity(light, disabled_by=None)
    await rig.clock.advance(35)
    assert await look(rig, 2) == "blinking"
    await report(rig, CELLAR, "off")
    assert events == [("raised", "Leak", "led_1"), ("ended", "Leak", "led_1")]
