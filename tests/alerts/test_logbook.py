"""What the logbook says of an action's alerts, and whom it credits."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError
from tests.support.alerts import Logbook, call
from tests.support.outages import unplugged


@pytest.fixture
def logbook(hass, rig):
    return Logbook(hass)


async def together(rig, *calls):
    """Make calls on LED 1 in one write, each with a context. Return those contexts."""
    contexts = [Context() for _ in calls]
    light = {"entity_id": rig.entity_id("led1")}
    pending = [
        rig.hass.services.async_call(*action.split("."), light | data, True, context)
        for (action, data), context in zip(calls, contexts, strict=True)
    ]
    await rig.clock.run(all_of(pending))
    return contexts


async def all_of(pending):
    results = await asyncio.gather(*pending, return_exceptions=True)
    assert all(x is None or isinstance(x, ServiceValidationError) for x in results)


def show(alert_id):
    return "ltc32xx.alert", {"alert_id": alert_id, "effect": "off"}


def clear(alert_id=None):
    return "ltc32xx.clear_alert", {"alert_id": alert_id}


def credited(logbook):
    rows = {(e.data["alert_id"], e.data["type"]): e.context for e in logbook.events}
    logbook.events.clear()
    return rows


async def test_a_row_has_the_readable_name_and_the_event_the_id(rig, logbook):
    await rig.alert("led1", alert_id="front_door_open")
    assert logbook.events[0].data["alert_id"] == "front_door_open"
    assert logbook.messages() == ["Alert “Front door open” raised"]


async def test_a_person_dismisses_and_an_automation_clears(
    rig, logbook, hass_admin_user
):
    light = rig.entity_id("led1")
    for context in (Context(hass_admin_user.id), Context(parent_id="trigger")):
        await rig.alert("led1", alert_id="mail")
        await call(rig, "clear_alert", context, entity_id=light)
    assert [event.data["type"] for event in logbook.events[1::2]] == ["dismissed"] * 2
    assert logbook.messages()[1::2] == [
        "Alert “Mail” dismissed",
        "Alert “Mail” cleared",
    ]


async def test_the_systems_language(hass, rig, logbook):
    hass.config.language = "de"
    await rig.alert("led1")
    assert logbook.messages() == ["Meldung „Unbenannte Meldung“ ausgelöst"]


async def test_each_alert_of_one_write_is_credited_to_its_own_call(rig, logbook):
    mail, bell, leak = await together(rig, show("mail"), show("bell"), show("leak"))
    assert len(rig.traffic()) == 1
    assert credited(logbook) == {
        ("mail", "raised"): mail,
        ("bell", "raised"): bell,
        ("leak", "raised"): leak,
    }
    mail, rest, door, _ = await together(
        rig, clear("MAIL"), clear(), show("door"), clear("absent")
    )
    assert credited(logbook) == {
        ("mail", "dismissed"): mail,
        ("bell", "dismissed"): rest,
        ("leak", "dismissed"): rest,
        ("door", "raised"): door,
    }


async def test_a_call_that_only_renews_an_alert_is_not_credited(rig, logbook):
    first, _ = await together(rig, show("mail"), show("mail"))
    assert credited(logbook) == {("mail", "raised"): first}


async def test_a_refused_call_is_not_credited(rig, logbook):
    for number in range(31):
        await rig.alert("led1", alert_id=number, effect="off")
    logbook.events.clear()
    last, _ = await together(rig, show("last"), show("one too many"))
    assert credited(logbook) == {("last", "raised"): last}


async def test_each_call_is_credited_while_the_chip_is_away(rig, logbook):
    async with unplugged(rig):
        mail, bell = await together(rig, show("mail"), show("bell"))
    assert credited(logbook) == {("mail", "raised"): mail, ("bell", "raised"): bell}


@pytest.mark.parametrize("order", [1, -1])
async def test_a_command_and_an_alert_in_one_write(hass, rig, logbook, order):
    changes = async_capture_events(hass, "state_changed")
    calls = [("light.turn_on", {}), show("mail")][::order]
    command, mail = (await together(rig, *calls))[::order]
    turned_on = [e for e in changes if e.data["entity_id"] == rig.entity_id("led1")]
    assert [event.context for event in turned_on] == [command]
    assert credited(logbook) == {("mail", "raised"): mail}
