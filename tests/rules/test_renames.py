"""Rules that are renamed, or whose sensors are."""

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.helpers import device_registry as dr, entity_registry as er
from tests.support.rules import (
    ACTIVE,
    CELLAR,
    MOISTURE,
    SUMP,
    add_rule,
    causes,
    look,
    repairs,
    report,
    seen,
)

pytestmark = pytest.mark.usefixtures("sensors")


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


async def test_a_new_id_that_jinja_cannot_read_after_a_dot(hass, rig):
    await add_rule(rig, f"{{{{ states.{CELLAR}.state == 'on' }}}}")
    rename(hass, CELLAR, "binary_sensor.1st_floor")
    await report(rig, "binary_sensor.1st_floor", "on")
    assert (await seen(rig), repairs(hass)) == (ACTIVE, {})


async def test_a_rename_before_the_chip_is_set_up(hass, rig):
    await add_rule(rig)
    await report(rig, CELLAR, "on", "unavailable")
    await rig.restart(lambda: rename(hass, CELLAR, SUMP))
    assert (await seen(rig), causes(rig)) == (ACTIVE, [SUMP])
