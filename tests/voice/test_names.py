"""Which sentences are about our lights, and which are left to other handlers."""

from unittest.mock import patch

import pytest

from custom_components.ltc32xx.voice import name_tracker, trigger
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.setup import async_setup_component
from tests.support.bench import LEDS
from tests.support.rules import look
from tests.support.voice import change, is_ours, move, say

# From 2026.12 on, Assist itself puts the chip's name before that of a renamed LED.
RENAMED = {"name": "Mailbox", "aliases": ["LTC3220 Mailbox"]}


async def test_other_sentences_are_left_alone(hass, rig):
    for light, name in enumerate(("Vacuum", "Network", "Door", "Desk", "Strip"), 4):
        await change(rig, f"led{light}", name=name, aliases=[name], area="Study")
    async_expose_entity(hass, "conversation", rig.entity_id("led18"), False)
    ar.async_get(hass).async_create("Garage")
    for other in ("light.desk_lamp", "light.rainbow_strip", "switch.door_alert"):
        hass.states.async_set(other, "on")
    await rig.clock.idle()
    theirs = [
        "make the porch light blink",
        "make the desk lamp blink",
        "blink the desk lamp in the study",
        "blink the garage lights",
        "blink the lights",
        "blink LTC3220 LED 18",
        "blink LTC3220 LED 99",
        "blink the statuses",
        "stop",
        "stop blinking",
        "stop the vacuum",
        "tell the vacuum to stop",
        "scan the network",
        "play Breathe on the desk",
        "turn off the door alert",
        "turn on the rainbow strip",
        "turn on the status light",
        "turn off the status light",
        "turn off the blinking status light",
        "set the status light to red",
        "is the status light blinking",
        "add blink the status light to my list",
    ]
    assert [sentence for sentence in theirs if await is_ours(rig, sentence)] == []
    assert await is_ours(rig, "stop the vacuum light")


async def test_names_are_text(rig):
    names = ["{name}", "Tank (top", "a|b", "[x] <y>", "C:\\", "50% full; St. Ann's"]
    names += ["Door", "Door red", "Stop", "Slow cooker", "Küche", "TARGET", "?!"]
    for light, name in zip(LEDS[3:], names, strict=False):
        await change(rig, light, aliases=[name])
    for light, name in zip(LEDS[3:], names[:-1], strict=False):
        assert await say(rig, f"make the {name} blink") == "Blinking.", name
        assert rig.state(light).attributes["effect"] == "blink", name
    for sentence in ("make anything blink", "make a blink", "make y blink"):
        assert not await is_ours(rig, sentence)


async def test_changes_are_followed(hass, rig):
    devices, areas = dr.async_get(hass), ar.async_get(hass)
    device_id = er.async_get(hass).async_get(rig.entity_id("Status")).device_id
    area = areas.async_create("Hall")

    async def understood():
        await rig.clock.idle()
        names = ("status", "beacon", "hall lights", "lobby lights")
        return [name for name in names if await is_ours(rig, f"blink the {name}")]

    assert await understood() == ["status"]
    devices.async_update_device(device_id, name_by_user="Beacon", area_id=area.id)
    assert await understood() == ["beacon", "hall lights"]
    areas.async_update(area.id, aliases={"Lobby"})
    assert await understood() == ["beacon", "hall lights", "lobby lights"]
    async_expose_entity(hass, "conversation", rig.entity_id("Status"), False)
    assert await understood() == []
    assert await is_ours(rig, "blink LTC3220 LED 4")
    await rig.clock.run(hass.config_entries.async_remove(rig.entry.entry_id))
    assert not await is_ours(rig, "blink LTC3220 LED 4")


async def test_other_entities_take_a_name_and_give_it_up(hass, rig):
    entities, devices = er.async_get(hass), dr.async_get(hass)
    hass.states.async_set("light.plain", "on", {"friendly_name": "Status lamp"})
    assert not await is_ours(rig, "blink the status lamp")
    hass.states.async_set("light.plain", "on", {"friendly_name": "Floor lamp"})
    assert await is_ours(rig, "blink the status lamp")

    hass.states.async_set("switch.status_lamp", "on")
    assert not await is_ours(rig, "blink the status lamp")
    async_expose_entity(hass, "conversation", "switch.status_lamp", False)
    assert await is_ours(rig, "blink the status lamp")

    device = devices.async_get_or_create(
        config_entry_id=rig.entry.entry_id, identifiers={("other", "1")}, name="Floor"
    )
    bulb = entities.async_get_or_create(
        "light",
        "other",
        "1",
        device_id=device.id,
        has_entity_name=True,
        original_name="lamp",
    )
    hass.states.async_set(bulb.entity_id, "on")
    assert await is_ours(rig, "blink the status lamp")
    devices.async_update_device(device.id, name_by_user="Status")
    assert not await is_ours(rig, "blink the status lamp")
    hass.states.async_remove(bulb.entity_id)
    assert await is_ours(rig, "blink the status lamp")


async def test_only_what_has_changed_is_read(hass, rig):
    for number in range(20):
        hass.states.async_set(f"switch.pump_{number}", "on")
    await rig.rest()
    with (
        patch.object(
            name_tracker, "async_should_expose", wraps=name_tracker.async_should_expose
        ) as read,
        patch.object(trigger, "Grammar", wraps=trigger.Grammar) as write,
    ):
        hass.states.async_set("switch.pump_1", "off")
        hass.states.async_set("switch.pump_2", "on", {"friendly_name": "Well"})
        await rig.rest()
        assert {call.args[2] for call in read.mock_calls} == {"switch.pump_2"}
        assert write.call_count == 0
        await change(rig, "led4", aliases=["Well"])
        await rig.rest()
        assert (read.call_count, write.call_count) == (2, 1)


async def test_lights_that_share_a_name(rig):
    await change(rig, "led4", aliases=["Mail"], area="Hall")
    await change(rig, "led5", aliases=["Mail"], area="Study")
    assert "several lights" in await say(rig, "blink the mail light")
    await say(rig, "pulse the mail light in the study")
    satellite = await move(rig, "Status", "Hall")
    await say(rig, "blink the mail light", device_id=satellite)
    effects = [rig.state(light).attributes["effect"] for light in ("led4", "led5")]
    assert effects == ["blink", "gradation"]


@pytest.mark.parametrize(
    ("name", "sentence"),
    [
        ("Door alert", "turn off the door alert"),
        ("Notification", "turn off the notification in the hall"),
    ],
)
async def test_a_light_that_is_called_alert_can_be_turned_off(rig, name, sentence):
    await change(rig, "led4", name="Door", aliases=["Door"], area="Hall")
    await change(rig, "led5", name=name, aliases=[name], area="Hall")
    await rig.on("led5")
    await say(rig, sentence)
    assert rig.codes(5) == [0]


@pytest.mark.parametrize(
    ("name", "sentence"),
    [
        ("Notifications", "turn off notifications in the hall"),
        ("Effects", "turn off the effects in the hall"),
        ("Hall lights effect", "turn off the hall lights effect"),
    ],
)
async def test_a_switch_that_is_called_effect_can_be_too(hass, rig, name, sentence):
    await change(rig, "led4", area="Hall")
    switch = {"theirs": {"name": name, "initial": True}}
    await async_setup_component(hass, "input_boolean", {"input_boolean": switch})
    hall = ar.async_get(hass).async_get_area_by_name("Hall")
    er.async_get(hass).async_update_entity("input_boolean.theirs", area_id=hall.id)
    async_expose_entity(hass, "conversation", "input_boolean.theirs", True)
    await say(rig, sentence)
    assert hass.states.get("input_boolean.theirs").state == "off"


async def test_the_name_that_the_card_shows(rig):
    await change(rig, "led4", **RENAMED)
    lights = {
        "blink Mailbox": 4,
        "make the mailbox light blink": 4,
        "blink LTC3220 Mailbox": 4,
        "blink LED 18": 18,
        "blink LED eighteen": 18,
        "blink LED 5 5 times": 5,
    }
    for sentence, pin in lights.items():
        assert await say(rig, sentence) == "Blinking.", sentence
        assert await look(rig, pin) == "blinking", sentence
        await rig.off(f"led{pin}")
    await rig.alert("led4", alert_id="mail")
    assert await say(rig, "why is the mailbox lit") == "Mailbox has one alert: Mail."


async def test_the_cards_name_gives_way_to_any_other(hass, bench, rig):
    await change(rig, "led4", **RENAMED)
    hass.states.async_set("switch.mailbox", "on")
    assert not await is_ours(rig, "flash the mailbox")
    assert await is_ours(rig, "flash the mailbox light")

    await change(rig, "led5", aliases=["LED 6"])
    await say(rig, "blink LED 6")
    assert (await look(rig, 5), await look(rig, 6)) == ("blinking", "dark")

    other = await bench.add("ltc3220_1", rig.device)
    assert "several lights" in await say(rig, "blink LED 18")
    assert (await look(rig, 18), await look(other, 18)) == ("dark", "dark")


async def test_accents_may_be_typed_as_separate_characters(rig):
    await change(rig, "led4", aliases=["Küche"])
    assert await say(rig, "blink the Ku\N{COMBINING DIAERESIS}che light") == "Blinking."
    assert await look(rig, 4) == "blinking"
