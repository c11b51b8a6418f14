"""What the card is told of rules, their causes and statuses."""

import pytest

from homeassistant.config_entries import ConfigEntryDisabler
from tests.support.rules import (
    CELLAR,
    EITHER,
    KITCHEN,
    add_rule,
    add_status,
    is_on,
    pause,
    report,
    switch_of,
)


@pytest.fixture
async def leak(rig):
    """Add the rule Leak on LED 1, with two dry sensors."""
    for sensor in (CELLAR, KITCHEN):
        await report(rig, sensor, "off")
    await add_rule(rig, EITHER)


async def only_rule(card):
    await card.look()
    (rule,) = card.picture["rules"]
    return rule


async def test_a_rule_names_its_causes_and_those_without_a_value(rig, leak, card):
    await card.subscribe()
    await report(rig, CELLAR, "on")
    await report(rig, KITCHEN, "on")
    await report(rig, CELLAR, "unavailable")
    assert await only_rule(card) == {
        "key": rig.subentry_id("Leak"),
        "name": "Leak",
        "is_status": False,
        "sensor": "sensor.leak",
        "switch": switch_of(rig),
        "lights": [rig.entity_id("led1")],
        "state": "active",
        "is_paused": False,
        "causes": [KITCHEN, CELLAR],
        "without_value": [CELLAR],
    }
    assert card.picture["alerts"][0]["rule"] == rig.subentry_id("Leak")


@pytest.mark.parametrize("mishap", [None, "reload", "restart"])
async def test_an_idle_rule_reports_a_sensor_that_dies(rig, leak, card, mishap):
    """Nothing is written to the chip for this, so only the rule can tell the stream."""
    await card.subscribe()
    if mishap:
        await getattr(rig, mishap)()
    await card.look(20)
    await report(rig, KITCHEN, "unavailable")
    rule = await only_rule(card)
    assert rule["state"] == "idle"
    assert rule["without_value"] == [KITCHEN]


async def test_a_rule_is_followed_as_it_is_added_paused_and_deleted(hass, rig, card):
    await report(rig, CELLAR, "on")
    await card.subscribe()
    await add_rule(rig)
    assert (await only_rule(card))["causes"] == [CELLAR]

    await pause(rig)
    assert (await only_rule(card))["is_paused"]
    assert card.picture["alerts"] == []

    hass.config_entries.async_remove_subentry(rig.entry, rig.subentry_id("Leak"))
    await card.look(1)
    assert card.picture["rules"] == []


async def test_a_disabled_chip_has_no_rules(hass, rig, leak, card, clock):
    await card.subscribe()
    await clock.run(
        hass.config_entries.async_set_disabled_by(
            rig.entry.entry_id, ConfigEntryDisabler.USER
        )
    )
    await card.look()
    assert card.picture["rules"] == []


async def test_only_readable_entities_are_named(rig, leak, card, allow_only):
    for sensor in (CELLAR, KITCHEN):
        await report(rig, sensor, "on", "unavailable")
    allow_only(rig.entity_id("led1"), KITCHEN)
    await card.subscribe()
    rule = await only_rule(card)
    assert rule["causes"] == rule["without_value"] == [KITCHEN]
    assert rule["sensor"] is None
    assert rule["switch"] is None
    assert CELLAR not in str(card.picture)


@pytest.mark.parametrize("readable", ["light.ltc3220_led_1", "sensor.leak"])
async def test_an_idle_rule_needs_its_light_and_its_sensor_to_be_readable(
    rig, leak, card, allow_only, readable
):
    allow_only(readable, CELLAR, KITCHEN)
    await card.subscribe()
    await card.look()
    assert card.picture["rules"] == []


async def test_a_user_who_loses_a_permission_loses_the_rules(
    hass, rig, leak, card, hass_admin_user
):
    await card.subscribe()
    await card.look(20)
    assert len(card.picture["rules"]) == 1
    await hass.auth.async_update_user(hass_admin_user, group_ids=[])
    await card.look()
    assert card.picture["rules"] == []


async def test_a_status_is_no_alert(rig, card):
    await report(rig, CELLAR, "on")
    await add_status(rig, is_on(CELLAR), name="all_is_well")
    await card.subscribe()
    assert (await only_rule(card))["is_status"]
    assert [status["name"] for status in card.picture["statuses"]] == ["All is well"]
    assert card.picture["alerts"] == []

    await rig.call("set_value", "dimmer", value=0)
    await card.look()
    assert card.picture["hidden"] == {rig.entity_id("led1"): "dimmer"}

    await report(rig, CELLAR, "unavailable")
    assert (await only_rule(card))["without_value"] == [CELLAR]
    assert card.picture["statuses"] == []
