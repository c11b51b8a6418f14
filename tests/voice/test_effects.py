"""Assist, through its real sentence matching."""

from itertools import groupby
from pathlib import Path

import pytest

from homeassistant.components.homeassistant.exposed_entities import (
    async_expose_entity,
    async_should_expose,
)
from homeassistant.const import EVENT_CALL_SERVICE
from homeassistant.core import Context, callback
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.setup import async_setup_component
from tests.support.bench import LEDS
from tests.support.blueprints import automate
from tests.support.effects import assert_plays
from tests.support.voice import change, move, say

SENTENCES = Path(__file__).with_name("sentences.txt")


@pytest.fixture
async def blueprint(rig):
    await automate(rig, "voice_effects")


async def test_by_name(rig):
    await say(rig, "turn on status")
    assert rig.codes(1, 2, 3) == [63, 63, 63]
    await say(rig, "set status to red")
    assert rig.codes(1, 2, 3) == [63, 0, 0]
    await say(rig, "set status brightness to 33%")
    assert rig.codes(1, 2, 3) == [21, 0, 0]
    await say(rig, "turn off status")
    await say(rig, "turn on LTC3220 LED 12")
    assert rig.codes() == [0] * 11 + [63] + [0] * 6


async def test_an_area_is_one_write(hass, rig):
    area, devices = ar.async_get(hass).async_create("Workshop"), dr.async_get(hass)
    for device in dr.async_entries_for_config_entry(devices, rig.entry.entry_id):
        devices.async_update_device(device.id, area_id=area.id)
    await rig.on("led4", brightness=85)
    await rig.off("led4")
    await rig.rest()

    await say(rig, "turn on the lights in the workshop")
    assert rig.codes() == [63, 63, 63, 21] + [63] * 14
    assert rig.cost() == (1, 54)
    await say(rig, "set the workshop lights to blue")
    assert (rig.codes(1, 2, 3), rig.cost()) == ([0, 0, 63], (1, 6))
    await say(rig, "set the workshop brightness to 67%")
    assert (rig.codes(), rig.cost()) == ([0, 0] + [43] * 16, (1, 48))
    await say(rig, "turn off the lights in the workshop")
    assert (rig.codes(), rig.cost()) == ([0] * 18, (2, 6))


@pytest.mark.parametrize("assistant", ["conversation", "cloud.alexa"])
async def test_configuration_entities_are_not_exposed(hass, rig, assistant):
    hass.data["homeassistant.exposed_entities"].async_set_expose_new_entities(
        assistant, True
    )
    names = ["Status", "led4", "standby", "pump_mode", "total_current"]
    exposed = [
        n for n in names if async_should_expose(hass, assistant, rig.entity_id(n))
    ]
    assert exposed == ["Status", "led4"]


@pytest.mark.parametrize(
    "stop",
    [
        "stop blinking the status light",
        "Stop the status light from blinking.",
        "make status stop breathing",
    ],
)
async def test_effects(rig, blueprint, stop):
    assert await say(rig, "Make the status light blink") == "Blinking."
    assert_plays("blink", await rig.watch(4), 63)
    assert await say(rig, "make status breathe") == "Breathing."
    assert_plays("gradation", await rig.watch(4), 63)
    assert await say(rig, stop) == "Stopped."
    assert set(await rig.watch(2)) == {63}


async def test_an_alias(hass, rig, blueprint):
    er.async_get(hass).async_update_entity(
        rig.entity_id("led4"), aliases=["desk light"]
    )
    await rig.rest()
    assert await say(rig, "make my desk light blink") == "Blinking."
    assert_plays("blink", await rig.watch(4, lambda: rig.chip.code(4)), 63)


@pytest.mark.parametrize(
    ("sentence", "answer"),
    [
        ("make the porch light blink", "I don't know one light called porch light."),
        ("make 7 blink", "I don't know one light called 7."),
        ("make the lights blink", "I don't know one light called lights."),
        ("make LTC3220 LED 4 blink", "exposed to Assist"),
        ("make the plain bulb blink", "plain bulb does not have that effect"),
        ("make the lost bulb blink", "lost bulb is unavailable"),
        ("stop blinking the status light", "already off"),
    ],
)
async def test_helpful_refusals(hass, rig, blueprint, sentence, answer):
    async_expose_entity(hass, "conversation", rig.entity_id("led4"), False)
    hass.states.async_set("light.plain_bulb", "on")
    hass.states.async_set("light.lost_bulb", "unavailable")
    assert answer in await say(rig, sentence)
    assert rig.traffic() == []


@pytest.fixture
def calls(hass):
    """Return the growing list of the light and alert actions that are performed."""
    made = []

    @callback
    def record(event):
        if event.data["domain"] in ("light", "ltc32xx"):
            made.append(event)

    hass.bus.async_listen(EVENT_CALL_SERVICE, record)
    return made


def summary(calls):
    """Return the entities and the deed, in the notation of sentences.txt."""
    first = calls[0].data["service_data"]
    deeds = [call.data["service"] for call in calls]
    if deeds[-1] == "clear_alert" and "alert_id" not in calls[-1].data["service_data"]:
        return first["entity_id"], "stop" if first.get("effect") == "off" else "clear"
    units = {"color_name": "", "cycles": "x", "duration": "s", "brightness_pct": "%"}
    details = [f"{first[key]}{unit}" for key, unit in units.items() if key in first]
    assert (deeds[0] == "alert") == ("cycles" in first or "duration" in first)
    return first["entity_id"], " ".join([first["effect"], *details])


async def test_natural_sentences(rig, calls):
    row = {"name": "Shelf", "kind": "rgb", "outputs": LEDS[6:12]}
    await rig.subentry("row", row)
    await move(rig, "Status", "Hall")
    await change(rig, "led4", aliases=["Mailbox"])
    await change(rig, "led5", area="Workshop", aliases=["desk lamp"])
    await change(rig, "led6", area="Workshop")
    wrong = {}
    for line in SENTENCES.read_text().splitlines()[1:]:
        sentence, who, deed = line.split(" | ")
        lights = ["led5", "led6"] if who == "Workshop" else [who]
        await rig.on(lights)
        calls.clear()
        answer = await say(rig, sentence)
        expected = [rig.entity_id(light) for light in lights], deed
        if "Sorry" in answer or summary(calls) != expected:
            wrong[sentence] = answer, [call.data for call in calls]
    assert wrong == {}


async def test_an_effect_in_a_color(rig):
    assert await say(rig, "Make the status light blink red") == "Blinking."
    assert_plays("blink", await rig.watch(4), 63)
    assert set(await rig.watch(2, lambda: sum(rig.codes(2, 3)))) == {0}
    answer = await say(rig, "slowly pulse LTC3220 LED 4 in blue")
    assert answer == "Breathing. It cannot change color."
    assert_plays("gradation_slow", await rig.watch(8, lambda: rig.chip.code(4)), 63)


async def test_a_number_of_times(rig):
    await say(rig, "flash the status light three times please")
    assert sum(lit for lit, _ in groupby(await rig.watch(8), bool)) == 3
    assert rig.state("Status").state == "off"


async def test_an_alert_by_that_name_lasts_until_it_is_cleared(rig):
    await rig.on("Status", rgb_color=(0, 255, 0))
    assert await say(rig, "Show a red alert on the status light") == "Blinking."
    await rig.clock.advance(60)
    assert_plays("blink", await rig.watch(4), 63)
    assert await say(rig, "Clear the alert on the status light") == "Cleared."
    assert rig.codes(1, 2, 3) == [0, 63, 0]


async def test_a_new_effect_replaces_a_spoken_alert_but_no_other(rig):
    await say(rig, "blink the status light for ten minutes")
    assert await say(rig, "make the status light breathe") == "Breathing."
    assert_plays("gradation", await rig.watch(4), 63)
    await rig.call("alert", "Status", "ltc32xx", alert_id="alarm", priority=90)
    answer = await say(rig, "flash the status light twice")
    assert answer == "Blinking. An alert is showing over it."


async def test_stopping_clears_alerts_and_turns_nothing_on(rig):
    for light in ("led4", "led5"):
        await change(rig, light, area="Workshop")
    await rig.on("led4", effect="blink")
    await rig.call("alert", ["led4", "led5"], "ltc32xx", effect="gradation")
    assert await say(rig, "clear the alerts in the workshop") == "Cleared."
    assert_plays("blink", await rig.watch(4, lambda: rig.chip.code(4)), 63)
    await rig.call("alert", ["led4", "led5"], "ltc32xx")
    assert await say(rig, "make the workshop lights steady") == "Stopped."
    assert set(await rig.watch(2, lambda: tuple(rig.codes(4, 5)))) == {(63, 0)}
    assert rig.state("led5").state == "off"


async def test_the_caller_is_the_cause(rig, hass_admin_user, hass_read_only_user):
    guest = Context(user_id=hass_read_only_user.id)
    assert "Sorry" in await say(rig, "blink the status light", guest)
    assert rig.traffic() == []
    owner = Context(user_id=hass_admin_user.id)
    await say(rig, "blink the status light", owner)
    assert rig.state("Status").context.as_dict() == owner.as_dict()


async def test_refusals(rig):
    answer = await say(rig, "show a rainbow on LTC3220 LED 4")
    assert answer == "Sorry. LTC3220 LED 4 does not have that effect."
    assert "Sorry" in await say(rig, "blink status twice for a minute")
    assert rig.traffic() == []
    await rig.leave("unload")
    assert await say(rig, "blink status") == "Sorry. Status is unavailable."


async def test_assist_may_load_later(hass, bench):
    rig = await bench.add()
    assert "conversation" not in hass.config.components
    await async_setup_component(hass, "homeassistant", {})
    await async_setup_component(hass, "conversation", {})
    await rig.rest()
    await say(rig, "blink LTC3220 LED 1")
    assert_plays("blink", await rig.watch(4), 63)


@pytest.mark.parametrize(
    ("start", "stop"),
    [
        ("make the status light blink", "stop the status light from blinking"),
        ("make the status light blink red", "stop blinking the status light"),
        ("make the hall lights blink", "make the hall lights stop blinking"),
    ],
)
async def test_the_blueprint_and_the_integration_act_once(
    rig, blueprint, calls, start, stop
):
    # This also puts our trigger behind the blueprint's, as it is after a start.
    await move(rig, "Status", "Hall")
    # Assist speaks whichever answer is ready first, so only the deeds are certain.
    await say(rig, start)
    await rig.clock.idle()
    assert [call.data["service"] for call in calls] == ["turn_on"]
    await rig.call("alert", "Status", "ltc32xx")
    calls.clear()
    await say(rig, stop)
    await rig.clock.idle()
    assert sorted(call.data["service"] for call in calls) == ["clear_alert", "turn_on"]
    assert set(await rig.watch(2)) == {63}
