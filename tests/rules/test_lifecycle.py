"""Rules that are disabled, deleted, or edited outside their form."""

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.helpers import entity_registry as er
from tests.support.rules import (
    CELLAR,
    KITCHEN,
    SUMP,
    add_rule,
    is_on,
    look,
    repairs,
    report,
)

pytestmark = pytest.mark.usefixtures("sensors")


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


async def test_a_chip_without_rules_does_not_listen_to_states(hass, rig):
    def listeners():
        return hass.bus.async_listeners().get("state_changed", 0)

    before = listeners()
    await add_rule(rig)
    assert listeners() == before + 1
    hass.config_entries.async_remove_subentry(rig.entry, rig.subentry_id("Leak"))
    assert listeners() == before
