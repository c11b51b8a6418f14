"""Assist says why a light is lit, and what a dark light does not tell."""

from pathlib import Path

import pytest

from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from tests.support.rules import add_rule, add_status, is_on, look, pause, report
from tests.support.voice import change, is_ours, say

QUESTIONS = Path(__file__).with_name("questions.txt")
ATTIC = "binary_sensor.attic_sensor"
WHY = "why is the status light blinking"


async def add_sensor(rig, entity_id, state="off", *, exposed=True, **attributes):
    await report(rig, entity_id, state, **attributes)
    async_expose_entity(rig.hass, "conversation", entity_id, exposed)


@pytest.fixture
async def leak(rig):
    """Add the rule Leak, which is idle."""
    await add_sensor(rig, ATTIC)
    await add_rule(rig, is_on(ATTIC), lights=["Status"], rgb_color=[255, 0, 0])


async def test_natural_questions(rig, leak):
    await change(rig, "led4", name="Mailbox")
    await report(rig, ATTIC, "on")
    await rig.alert("led4", alert_id="mail", effect="off")
    wrong = {}
    for line in QUESTIONS.read_text().splitlines()[1:]:
        question, expected = line.split(" | ")
        answer = await say(rig, question)
        told = {
            "leak": "Leak" in answer and ", from the attic sensor" in answer,
            "mail": "Mail" in answer.replace("Mailbox", ""),
        }
        if [name for name in told if told[name]] != expected.split():
            wrong[question] = answer
    assert wrong == {}
    assert (await look(rig), await look(rig, 4)) == ("blinking", "steady")


async def test_the_cause_is_named(rig, leak):
    await report(rig, ATTIC, "on")
    assert await say(rig, WHY) == "Status has one alert: Leak, from the attic sensor."
    await rig.alert("led4", alert_id="front_door_open", priority=10)
    await change(rig, "led4", name="Door")
    assert await say(rig, "is anything wrong") == (
        "The lights have 2 alerts: Leak on Status, from the attic sensor;"
        " and Front door open on Door."
    )


async def test_only_exposed_sensors_are_named(rig):
    names = [
        "Safe",
        "CO2 meter",
        "Ann's door",
        "The shed",
        "Back Door",
        "Hatch",
        "Gate",
    ]
    sensors = [f"binary_sensor.s{number}" for number in range(len(names))]
    for entity_id, name in zip(sensors, names, strict=True):
        await add_sensor(rig, entity_id, exposed=name != "Safe", friendly_name=name)
    condition = is_on(sensors, match="any")
    await add_rule(rig, condition, name="Open", lights=["Status"])

    answers = []
    for entity_id, name in zip(sensors, names, strict=True):
        await report(rig, entity_id, "on", friendly_name=name)
        answer = await say(rig, WHY)
        answers.append(answer.removeprefix("Status has one alert: Open, from "))
    assert answers[0] == "a sensor that is not exposed."
    assert answers[2] == "Ann's door, the CO2 meter and one more sensor."
    assert answers[6] == (
        "the gate, the hatch, the Back Door, the shed, Ann's door and 2 more sensors."
    )
    await report(rig, sensors[0], "unavailable", friendly_name="Safe")
    answer = await say(rig, WHY)
    assert answer.endswith("Open gets no value from a sensor that is not exposed.")


async def test_a_sensor_without_a_value(rig, leak):
    dead = " Leak gets no value from the attic sensor."
    assert await say(rig, "is anything wrong") == "The lights have no alerts."
    await report(rig, ATTIC, "unavailable")
    assert await say(rig, "is anything wrong") == "The lights have no alerts." + dead
    answer = await say(rig, "is the leak alert active")
    assert answer == "The lights have no alert called leak." + dead
    assert await say(rig, "why is LED 4 on") == "LTC3220 LED 4 has no alerts."
    await report(rig, ATTIC, "on", "unavailable")
    answer = await say(rig, WHY)
    assert answer == "Status has one alert: Leak, from the attic sensor." + dead


async def test_a_rule_on_hidden_lights_is_not_mentioned(hass, rig, leak):
    async_expose_entity(hass, "conversation", rig.entity_id("Status"), False)
    await report(rig, ATTIC, "on", "unavailable")
    assert await say(rig, "is anything wrong") == "The lights have no alerts."
    assert not await is_ours(rig, "what does the leak alert mean")


async def test_a_rule_that_is_dark_although_its_sensor_is_wet(rig):
    await add_sensor(rig, ATTIC, "on")
    await add_rule(rig, is_on(ATTIC), lights=["Status"], when_dismissed="hidden")
    assert await say(rig, "dismiss the leak") == "Dismissed Leak."
    assert await look(rig) == "dark"
    assert await say(rig, "is anything wrong") == (
        "The lights have no alerts."
        " Dismissed, but not over: Leak, from the attic sensor."
    )
    await pause(rig)
    answer = await say(rig, "is anything wrong")
    assert answer == "The lights have no alerts. Leak is paused."


async def test_a_status_is_named(rig, leak):
    green = "what does the green light mean"
    assert not await is_ours(rig, green)
    await add_status(rig, is_on(ATTIC, state="off"), name="All dry", lights=["Status"])
    await rig.on("Status", effect="blink")
    for question in (green, "why is the status light green"):
        answer = await say(rig, question)
        assert answer == "Status has no alerts. The status is All dry."
    answer = await say(rig, "is anything wrong")
    assert answer == "The lights have no alerts. The status on Status is All dry."
    assert not await is_ours(rig, "stop the blinking")


@pytest.mark.parametrize(
    ("control", "service", "data", "because"),
    [
        ("dimmer", "set_value", {"value": 0}, "because the dimmer is at 0."),
        ("standby", "turn_on", {}, "because the chip is in standby."),
    ],
)
async def test_what_is_kept_dark(rig, leak, control, service, data, because):
    await rig.call(service, control, **data)
    not_shown = f"It is not being shown, {because}"
    assert await say(rig, "blink the status light") == f"Blinking. {not_shown}"
    assert await say(rig, "why is the status light dark") == (
        f"Status has no alerts. Blinking is its own effect. {not_shown}"
    )
    await report(rig, ATTIC, "on")
    assert await say(rig, WHY) == (
        "Status has one alert: Leak, from the attic sensor."
        f" Leak is not being shown, {because}"
    )
    assert await say(rig, "dismiss the leak") == "Dismissed Leak."
    assert max(await rig.watch(2, lambda: rig.milliamps("led1"))) == 0


async def test_an_alert_that_ignores_the_dimmer_is_shown(rig):
    await rig.call("set_value", "dimmer", value=0)
    await rig.alert("Status", alert_id="smoke", priority=10, ignore_dimmer=True)
    await rig.alert("Status", alert_id="mail", effect="off")
    assert await say(rig, WHY) == (
        "Status has 2 alerts: Mail and Smoke."
        " Mail is not being shown, because the dimmer is at 0."
    )
    assert await look(rig) == "blinking"
