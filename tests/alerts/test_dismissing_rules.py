"""Clear alert with a rule's sensor or device as its target."""

import pytest

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError, Unauthorized
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
    label_registry as lr,
)
from homeassistant.helpers.config_validation import ensure_list
from tests.support.alerts import Logbook, call
from tests.support.outages import SITUATIONS, our_warnings
from tests.support.rules import (
    ACTIVE,
    CELLAR,
    DISMISSED,
    IDLE,
    add_rule,
    add_status,
    is_on,
    look,
    report,
    seen,
)


@pytest.fixture(autouse=True)
async def leak(rig):
    """Raise the rule Leak on LED 1."""
    await report(rig, CELLAR, "off", friendly_name="Cellar")
    await add_rule(rig)
    await report(rig, CELLAR, "on", friendly_name="Cellar")


def device_of(rig, name):
    return er.async_get(rig.hass).async_get(rig.entity_id(name)).device_id


def naming(rig, kind, name="Leak"):
    return {
        "sensor": {"entity_id": rig.entity_id(name)},
        "switch": {"entity_id": rig.entity_id(f"{rig.subentry_id(name)}_enabled")},
        "device": {"device_id": device_of(rig, name)},
    }[kind]


each_way = pytest.mark.parametrize("kind", ["sensor", "switch", "device"])


@each_way
async def test_only_that_rule_is_dismissed(hass, rig, kind, caplog, hass_admin_user):
    await add_rule(rig, name="Flood", lights=["led2"])
    await rig.alert("led1", alert_id="mail", priority=0, effect="off", brightness=85)
    logbook, context = Logbook(hass), Context(hass_admin_user.id)
    await call(rig, "clear_alert", context, **naming(rig, kind))
    assert rig.chip.code(1) == 21, "shown by the time that the call returns"
    assert rig.state("led1").attributes["alerts"] == ["mail", "Leak"]
    assert [rig.state(name).state for name in ("Leak", "Flood")] == [
        "dismissed",
        "active",
    ]
    assert [event.context for event in logbook.events] == [context]
    assert logbook.messages() == ["Alert “Leak” dismissed"]
    assert our_warnings(caplog) == []


@pytest.mark.parametrize("situation", SITUATIONS[:4])
async def test_while_the_chip_is_away(rig, clock, situation):
    async with situation(rig):
        await call(rig, "clear_alert", **naming(rig, "device"))
    await clock.advance(20)
    assert await seen(rig) == DISMISSED


async def test_a_hidden_sensor_is_still_reached_by_its_device(hass, rig):
    hidden = er.RegistryEntryHider.USER
    er.async_get(hass).async_update_entity(rig.entity_id("Leak"), hidden_by=hidden)
    await call(rig, "clear_alert", **naming(rig, "device"))
    assert await seen(rig) == DISMISSED


async def test_with_lights_in_the_same_target(rig):
    await rig.alert("led2", effect="off")
    await rig.clear(["Leak", "led2"])
    assert (await seen(rig), rig.chip.code(2)) == (DISMISSED, 0)


async def test_a_late_dismissal_does_not_cover_the_next_alarm(rig):
    await report(rig, CELLAR, "off")
    await rig.clear("Leak")
    assert await seen(rig) == IDLE
    await report(rig, CELLAR, "on")
    assert await seen(rig) == ACTIVE


async def test_an_area_or_label_does_not_reach_a_rule(hass, rig, caplog):
    area = ar.async_get(hass).async_create("Cellar").id
    label = lr.async_get(hass).async_create("Water").label_id
    devices = dr.async_get(hass)
    devices.async_update_device(device_of(rig, "Leak"), area_id=area, labels={label})
    await call(rig, "clear_alert", area_id=area, label_id=label)
    assert await seen(rig) == ACTIVE
    assert "ltc32xx.clear_alert has no LTC32xx light" in caplog.text


@each_way
async def test_it_takes_permission_for_the_sensor(rig, kind, hass_read_only_user):
    context = Context(hass_read_only_user.id)
    with pytest.raises(Unauthorized):
        await call(rig, "clear_alert", context, **naming(rig, kind))
    assert await seen(rig) == ACTIVE
    allowed = {rig.entity_id("Leak"): True}
    hass_read_only_user.mock_policy({"entities": {"entity_ids": allowed}})
    await call(rig, "clear_alert", context, **naming(rig, kind))
    assert await seen(rig) == DISMISSED


async def test_an_id_picks_among_the_rules_or_is_refused(rig):
    await add_rule(rig, name="Flood", lights=["led2"])
    with pytest.raises(
        ServiceValidationError, match="“mail” is not the name of a rule"
    ):
        await rig.clear(["Leak", "Flood"], alert_id="mail")
    await rig.clear(["Leak", "Flood"], alert_id="flood")
    assert (await seen(rig), await look(rig, 2)) == (ACTIVE, "steady")


@each_way
async def test_a_status_is_refused_and_nothing_changes(rig, kind):
    await add_status(rig, is_on(CELLAR), name="Wet", lights=["led2"])
    target = naming(rig, kind, "Wet")
    target["entity_id"] = [rig.entity_id("Leak"), *ensure_list(target.get("entity_id"))]
    with pytest.raises(ServiceValidationError, match="“Wet” is a status"):
        await call(rig, "clear_alert", **target)
    assert (await seen(rig), await look(rig, 2)) == (ACTIVE, "steady")


async def test_a_rule_of_a_disabled_chip_is_refused(hass, rig, clock):
    entries, user = hass.config_entries, ConfigEntryDisabler.USER
    await clock.run(entries.async_set_disabled_by(rig.entry.entry_id, user))
    with pytest.raises(ServiceValidationError, match="is not running"):
        await rig.clear("Leak")
