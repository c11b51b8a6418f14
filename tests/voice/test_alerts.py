"""Asking Assist about alerts, and dismissing them."""

from pathlib import Path
from unittest.mock import patch

import pytest

from custom_components.ltc32xx.voice import alert_names, trigger
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.core import Context
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from tests.support.effects import assert_plays
from tests.support.rules import CELLAR, add_rule
from tests.support.voice import NAMES_FOLLOW, change, is_ours, move, say

SENTENCES = Path(__file__).with_name("alert_sentences.txt")
# Each alert's light, its id, and what an answer calls it.
ALERTS = {
    "leak": ("Status", "Cellar leak (0cc175)", "Cellar leak"),
    "door": ("Status", "front_door", "Front door"),
    "mail": ("led4", "mail", "Mail"),
    "washer": ("led5", "Washer done", "Washer done"),
}


def ids(rig, light="Status"):
    return rig.state(light).attributes["alerts"]


async def outcome(rig, sentence):
    """Return what a sentence does, in the notation of alert_sentences.txt."""
    for light, alert_id, _ in ALERTS.values():
        await rig.alert(light, alert_id=alert_id)
    if not await is_ours(rig, sentence):
        return "not ours | -"
    answer = await say(rig, sentence)
    if gone := [k for k, (x, id_, _) in ALERTS.items() if id_ not in ids(rig, x)]:
        return f"cleared | {' '.join(gone)}"
    return f"told | {' '.join(k for k, (*_, x) in ALERTS.items() if x in answer)}"


async def test_natural_sentences(rig):
    await move(rig, "Status", "Hall")
    await change(rig, "led4", aliases=["Mailbox"])
    await change(rig, "led5", area="Workshop")
    await change(rig, "led6", area="Workshop")
    wrong = {}
    for line in SENTENCES.read_text().splitlines()[1:]:
        sentence, expected = line.split(" | ", 1)
        if (found := await outcome(rig, sentence)) != expected:
            wrong[sentence] = found
    assert wrong == {}


async def test_answers(rig):
    why = "Why is the status light blinking?"
    assert await say(rig, "Are there any alerts?") == "The lights have no alerts."
    await rig.on("Status", effect="blink_fast")
    assert await say(rig, why) == "Status has no alerts. Blinking is its own effect."
    await rig.alert("Status", alert_id="Cellar leak (0cc175)", priority=90)
    await rig.alert(["Status", "led4"], alert_id="front_door")
    await rig.alert("Status", alert_id="brief", duration=0.5)
    assert await say(rig, why) == "Status has 2 alerts: Cellar leak and Front door."
    await rig.alert("led5", priority=10)
    assert await say(rig, "any alerts") == (
        "The lights have 3 alerts: Cellar leak on Status, Front door on 2 lights"
        " and Unnamed alert on LTC3220 LED 5."
    )


async def test_one_is_dismissed_and_the_next_shows(rig):
    await rig.alert(["Status", "led4"], alert_id="Cellar leak", priority=90)
    await rig.alert("Status", alert_id="Roof leak", effect="gradation")
    for unclear in ("dismiss the leak alert", "dismiss the alert"):
        answer = await say(rig, unclear)
        assert answer == "Sorry. Say which alert: Cellar leak or Roof leak."
    answer = await say(rig, "dismiss the roof leak alert on LTC3220 LED 4")
    assert answer == "LTC3220 LED 4 has no alert called roof leak."
    assert await say(rig, "dismiss the cellar leak") == "Dismissed Cellar leak."
    assert_plays("gradation", await rig.watch(4), 63)
    assert set(await rig.watch(2, lambda: rig.chip.code(4))) == {0}
    answer = await say(rig, "dismiss the cellar leak")
    assert answer == "The lights have no alert called cellar leak."
    assert await say(rig, "dismiss the alert") == "Dismissed Roof leak."


async def test_a_whole_name_goes_before_a_part_of_another(rig):
    await rig.alert("Status", alert_id="Leak")
    await rig.alert("led4", alert_id="Cellar leak", effect="off")
    assert await say(rig, "dismiss the leak alert") == "Dismissed Leak."
    assert (ids(rig), rig.chip.code(4)) == ([], 63)


async def test_names_are_text(rig):
    await rig.alert("Status", alert_id="kept")
    names = ["{slot}", "Tank (top", "a|b", "[x] <y>", "C:\\", "50% full; St. Ann's"]
    names += [
        "front_door",
        "Küche",
        "TARGET",
        "NAME",
        "BODY",
        "{{ 7 }}",
        "Wi-Fi",
        "💧 wet",
    ]
    for name in [*names, "?!", "💧 alert"]:
        await rig.alert("Status", alert_id=name)
    for sentence in ("dismiss the anything alert", "dismiss the 💧 alert"):
        assert not await is_ours(rig, sentence)
    assert "{{ 7 }}" in await say(rig, "any alerts")
    for name in names:
        assert "Dismissed" in await say(rig, f"dismiss the {name} alert"), name
        assert name not in ids(rig)
    assert ids(rig) == ["💧 alert", "?!", "kept"]


async def test_an_answer_has_no_markup(rig):
    await rig.alert("Status", alert_id="<b>![a](b)*c* & d > 3")
    answer = await say(rig, "why is status blinking")
    assert answer == "Status has one alert: < b>![a] (b) c  & d > 3."


async def test_a_light_and_an_alert_that_share_a_name(rig):
    await change(rig, "led4", aliases=["Mail"])
    await rig.alert("led4", alert_id="mail")
    await rig.alert("led4", alert_id="parcel")
    await rig.alert("Status", alert_id="front_door")
    for left in (["parcel", "front_door"], ["front_door"]):
        await say(rig, "dismiss the mail alert")
        assert ids(rig, "led4") + ids(rig) == left
    await change(rig, "led5", aliases=["Door"])
    await rig.alert("led5")
    assert await say(rig, "dismiss the door alert") == "Cleared."
    assert await say(rig, "dismiss the door alert") == "Dismissed Front door."


async def test_only_exposed_lights(hass, rig):
    async_expose_entity(hass, "conversation", rig.entity_id("led4"), False)
    await rig.alert("led4", alert_id="safe", effect="off")
    await rig.alert(["Status", "led4"], alert_id="leak")
    assert not await is_ours(rig, "dismiss the safe alert")
    assert await say(rig, "any alerts") == "The lights have one alert: Leak on Status."
    assert await say(rig, "clear all alerts") == "Dismissed Leak."
    assert ids(rig, "led4") == ["leak", "safe"]
    async_expose_entity(hass, "conversation", rig.entity_id("led4"), True)
    assert await say(rig, "dismiss the safe alert") == "Dismissed Safe."
    await rig.clock.run(hass.config_entries.async_remove(rig.entry.entry_id))
    assert not await is_ours(rig, "any alerts")


async def test_the_caller_needs_permission(rig, hass_read_only_user):
    await rig.alert("Status", alert_id="leak")
    guest = Context(user_id=hass_read_only_user.id)
    assert "Sorry" in await say(rig, "dismiss the leak alert", guest)
    assert ids(rig) == ["leak"]


@pytest.mark.parametrize(
    ("entity_id", "theirs", "ours"),
    [
        ("alert.door", "dismiss the door alert", "dismiss the front door alert"),
        ("alert.garage", "are there any alerts", "are there any alerts on the lights"),
        ("alert.garage", "clear all alerts", "clear all alerts on the lights"),
        ("sensor.alerts", "what are the alerts", "why is status blinking"),
        ("switch.door_alert", "stop the door alert", "clear all alerts"),
        ("switch.door_alert", "turn off the front door alert", "dismiss front door"),
        ("switch.door_warning", "turn off the door warning", "dismiss front door"),
    ],
)
async def test_other_alerts_keep_their_sentences(hass, rig, entity_id, theirs, ours):
    await rig.alert("Status", alert_id="front_door")
    hass.states.async_set(entity_id, "on")
    async_expose_entity(hass, "conversation", entity_id, True)
    assert not await is_ours(rig, theirs)
    assert await is_ours(rig, ours)
    hass.states.async_remove(entity_id)
    assert await is_ours(rig, theirs)


async def test_timers_and_lights_keep_theirs(rig):
    await change(rig, "led4", name="Leak alert", aliases=["Leak alert"])
    await rig.alert("Status", alert_id="Oven timer")
    await rig.alert("Status", alert_id="Leak alert")
    for verb in ("dismiss", "stop", "cancel"):
        assert not await is_ours(rig, f"{verb} the oven timer")
    await rig.on("led4")
    await say(rig, "turn off the leak alert")
    assert (rig.codes(4), len(ids(rig))) == ([0], 2)
    assert await say(rig, "dismiss the leak alert") == "Dismissed Leak alert."
    assert await say(rig, "dismiss the oven timer alert") == "Dismissed Oven timer."


@pytest.mark.parametrize("sentence", ["clear all alerts", "are there any alerts"])
async def test_a_users_own_sentence_still_runs(hass, rig, sentence):
    await rig.rest()
    automation = {
        "triggers": {"trigger": "conversation", "command": sentence},
        "actions": {"event": "heard"},
    }
    await async_setup_component(hass, "automation", {"automation": automation})
    await say(rig, sentence)
    assert hass.states.get("automation.automation_0").attributes["last_triggered"]


@pytest.mark.parametrize("at_start", [False, True])
async def test_while_the_chip_is_away(rig, at_start):
    for name in ("leak", "door", "mail"):
        await rig.alert("Status", alert_id=name)
    chips = rig.device.chips.copy()
    if at_start:
        await rig.restart(rig.device.chips.clear)
    rig.device.chips.clear()
    await rig.alert("Status", alert_id="smoke", effect="off", color_name="red")
    assert rig.state("Status").state == "unavailable"
    assert await say(rig, "dismiss the smoke alert") == "Dismissed Smoke."
    assert await say(rig, "what is the status light telling me") == (
        "Status has 3 alerts: Mail, Door and Leak. Status is unavailable."
    )
    stop = "stop the status light"
    assert await say(rig, stop) == "Cleared. Status is unavailable."
    assert await say(rig, stop) == "Sorry. Status is unavailable."
    rig.device.chips.update(chips)
    await rig.clock.advance(120)
    assert (ids(rig), set(await rig.watch(2))) == ([], {0})


STAYS = " The light stays on for Leak alert, until that is over."


@pytest.mark.parametrize(
    ("sentence", "answer"),
    [
        ("dismiss the leak alert", "Dismissed Leak alert."),
        ("clear all alerts", "Dismissed Leak alert."),
        ("clear the alert on the status light", "Cleared."),
        ("stop blinking the status light", "Stopped."),
    ],
)
async def test_a_dismissed_rule_stays_lit(hass, rig, sentence, answer):
    hass.states.async_set(CELLAR, "off")
    await add_rule(rig, name="Leak alert", lights=["Status"])
    # Its sensor is called Leak alert too.
    er.async_get(hass).async_update_entity(
        sensor := rig.entity_id("Leak alert"), aliases=["Leak alert"]
    )
    async_expose_entity(hass, "conversation", sensor, True)
    await rig.rest()
    hass.states.async_set(CELLAR, "on")
    assert await say(rig, sentence) == answer + STAYS
    assert set(await rig.watch(2)) == {63}
    assert await say(rig, "dismiss the leak") == "Already dismissed." + STAYS
    await rig.alert("Status", alert_id="door", priority=1)
    assert await say(rig, "why is the status light on") == (
        "Status has 2 alerts: Door; and Leak alert (dismissed, but not over),"
        " from a sensor that is not exposed."
    )
    assert await say(rig, "dismiss the alert") == "Dismissed Door." + STAYS
    hass.states.async_set(CELLAR, "off")
    answer = await say(rig, "is the leak alert still active")
    assert answer == "The lights have no alert called leak."


async def test_alerts_that_come_again_change_no_sentence(rig, monkeypatch):
    async def come_and_go(*names):
        for name in names:
            await rig.alert("Status", alert_id=name, duration=2)
            await rig.clock.advance(2 + NAMES_FOLLOW)

    await come_and_go("door", "message_1766570000")
    with patch.object(trigger, "Grammar", wraps=trigger.Grammar) as write:
        await come_and_go("door", "message_1766570001", "Door", "message_1766570002")
    assert write.call_count == 0

    await rig.alert("Status", alert_id="leak")
    monkeypatch.setattr(alert_names, "REMEMBERED_NAMES", 2)
    await come_and_go("one", "two", "three")
    assert not await is_ours(rig, "dismiss the door alert")
    assert await say(rig, "dismiss the leak alert") == "Dismissed Leak."
