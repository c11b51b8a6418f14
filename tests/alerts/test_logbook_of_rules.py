"""How the logbook words what happens to a rule."""

import pytest

from tests.support.alerts import Logbook
from tests.support.rules import CELLAR, EITHER, KITCHEN, add_rule, is_on, report


@pytest.fixture
async def logbook(hass, rig):
    await report(rig, CELLAR, "off", friendly_name="Cellar {floor}")
    await report(rig, KITCHEN, "off", friendly_name="Kitchen")
    return Logbook(hass)


async def test_causes_by_their_friendly_names(rig, logbook):
    await add_rule(rig, EITHER)
    await report(rig, CELLAR, "on", friendly_name="Cellar {floor}")
    await rig.clear("led1")
    await report(rig, KITCHEN, "on", friendly_name="Kitchen")
    assert logbook.messages() == [
        "Alert “Leak” raised by Cellar {floor}",
        "Alert “Leak” dismissed",
        "Alert “Leak” raised by Kitchen, Cellar {floor}",
    ]


async def test_a_long_list_of_causes_is_cut(hass, rig, logbook):
    doors = [f"binary_sensor.door_{number}" for number in range(7)]
    for door in doors:
        await report(rig, door, "on", friendly_name="Door")
    await add_rule(rig, is_on(doors, match="any"))
    assert logbook.messages() == [f"Alert “Leak” raised by {'Door, ' * 5}…"]


async def test_a_cause_that_has_gone_since_is_named_by_its_id(hass, rig, logbook):
    await add_rule(rig)
    await report(rig, CELLAR, "on")
    hass.states.async_remove(CELLAR)
    assert logbook.messages() == [f"Alert “Leak” raised by {CELLAR}"]


@pytest.mark.parametrize("reason", ["paused", "edited", "deleted", None])
async def test_why_a_rule_has_ended(hass, rig, logbook, reason):
    await add_rule(rig)
    await report(rig, CELLAR, "on")
    key = rig.subentry_id("Leak")
    if reason == "paused":
        await rig.off(f"{key}_enabled")
    elif reason == "edited":
        await add_rule(rig, is_on(KITCHEN), edit="Leak")
    elif reason == "deleted":
        hass.config_entries.async_remove_subentry(rig.entry, key)
    else:
        await report(rig, CELLAR, "off")
    await rig.rest()
    because = f" because its rule was {reason}" if reason else ""
    assert logbook.messages()[1:] == [f"Alert “Leak” ended{because}"]
    assert rig.chip.code(1) == 0
