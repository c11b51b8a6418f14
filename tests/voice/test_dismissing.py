"""A dismissal acts when only one alert can be meant, and asks when several can."""

from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.core import Context, callback
from homeassistant.helpers import area_registry as ar
from tests.support.effects import assert_plays
from tests.support.rules import CELLAR, add_rule, add_status, look, report
from tests.support.voice import change, is_ours, move, say


def ids(rig, light="Status"):
    return rig.state(light).attributes["alerts"]


async def test_the_alert_of_a_light_that_has_several(rig):
    await move(rig, "Status", "Hall")
    for name in ("mail", "door", "leak"):
        await rig.alert("Status", alert_id=name)
    for sentence in (
        "dismiss the alert on the status light",
        "turn off the alert on the status light",
        "clear the status light alert",
        "disable the status notification",
        "dismiss the alert in the hall",
        "dismiss the alert on all the hall lights",
        "dismiss this alert",
        "dismiss it",
        "stop the blinking",
    ):
        answer = await say(rig, sentence)
        assert answer == "Sorry. Say which alert: Leak, Door or Mail.", sentence
        assert len(ids(rig)) == 3
    assert await say(rig, "dismiss the alerts on the status light") == "Cleared."
    assert await look(rig) == "dark"


async def test_the_only_alert(rig):
    for sentence in (
        "dismiss this alert",
        "Acknowledge that alert.",
        "dismiss it",
        "dismiss the leak alarm",
        "turn off the leak alarm",
        "stop the blinking",
        "stop flashing",
        "make the light stop blinking",
        "turn off the blinking red light",
        "I've seen the leak",
    ):
        await rig.alert("Status", alert_id="leak", color_name="red")
        assert await say(rig, sentence) == "Dismissed Leak.", sentence
        assert await look(rig) == "dark"


async def test_a_look_or_a_remark_tells_which(rig):
    await change(rig, "led4", aliases=["Mailbox"])
    gone = {
        "stop the blinking": "Leak",
        "dismiss the red alert": "Leak",
        "I know about the leak, stop blinking": "Leak",
        "I've got the mail, dismiss the leak alert": "Leak",
        "I got the mail, clear it": "Mail",
        "clear the mail light": "Mail",
        "Yes, I've checked the mailbox, dismiss it": "Mail",
        "I've checked the mailbox, dismiss the leak alert": "Leak",
        "I've picked up the mail, turn off LED 4": "Mail",
    }
    for sentence, name in gone.items():
        await rig.alert("Status", alert_id="Leak", color_name="red")
        await rig.alert("led4", alert_id="Mail", effect="off")
        assert await say(rig, sentence) == f"Dismissed {name}.", sentence
        assert {*ids(rig), *ids(rig, "led4")} == {"Leak", "Mail"} - {name}

    await rig.alert("led4", alert_id="Mail", effect="off")
    for sentence in ("dismiss the blue alert", "I got the mail, stop the blinking"):
        assert "Say which" in await say(rig, sentence)
    assert (await look(rig), await look(rig, 4)) == ("blinking", "steady")


async def test_the_blinking_may_be_a_lights_own(rig):
    await rig.on(["Status", "led4"], effect="blink")
    answer = await say(rig, "stop the blinking")
    assert answer == "Sorry. Say which light: LTC3220 LED 4 or Status."
    await rig.off("led4")
    assert_plays("blink", await rig.watch(4), 63)
    assert await say(rig, "stop the blinking") == "Stopped."
    assert await look(rig) == "steady"


async def test_vague_sentences_are_ours_only_while_something_shows(hass, rig):
    vague = ["stop the blinking", "dismiss it", "what set it off", "what's wrong"]

    async def taken():
        return [sentence for sentence in vague if await is_ours(rig, sentence)]

    async_expose_entity(hass, "conversation", rig.entity_id("led4"), False)
    await rig.alert("led4")
    assert await taken() == []
    await rig.alert("Status", duration=30)
    assert await taken() == vague
    assert not await is_ours(rig, "why is the light blinking on my router")
    await rig.clock.advance(30)
    assert await taken() == []


async def test_other_alarms_keep_their_sentences(hass, rig):
    ar.async_get(hass).async_create("Kitchen")
    await change(rig, "led4", aliases=["Timer", "Weather", "Oven"])
    for entity_id in (
        "alarm_control_panel.house",
        "siren.smoke_alarm",
        "light.smoke_light",
    ):
        hass.states.async_set(entity_id, "on")
        async_expose_entity(hass, "conversation", entity_id, True)
    for name in ("Kitchen leak", "House door", "Smoke", "Car charged"):
        await rig.alert("Status", alert_id=name)
    theirs = [
        "stop the alarm",
        "what set off the alarm",
        "why is the smoke light on",
        "stop the kitchen alarm",
        "cancel the house alarm",
        "turn off the smoke alarm",
        "stop the alarm on the oven",
        "dismiss the timer",
        "what is the weather for today",
        "where is the car",
        "I saw the car",
        "don't dismiss the leak alert",
        "dismiss all alerts except the leak",
    ]
    assert [sentence for sentence in theirs if await is_ours(rig, sentence)] == []
    assert await say(rig, "stop the leak alarm") == "Dismissed Kitchen leak."


async def test_a_status_cannot_be_dismissed(rig):
    await report(rig, CELLAR, "off")
    await add_status(rig, name="All dry", lights=["Status"], rgb_color=[255, 0, 0])
    stays = "A status cannot be dismissed: All dry."
    assert await say(rig, "stop the status light") == stays
    assert await say(rig, "clear the status light") == f"There is no alert. {stays}"
    answer = await say(rig, "blink the status light")
    assert answer == "Blinking. A status is showing over it."
    assert await look(rig) == "steady"


async def test_the_speaker_is_credited(hass, rig, hass_admin_user):
    users = []

    @callback
    def note(event):
        if event.data["type"] == "dismissed":
            users.append(event.context.user_id)

    hass.bus.async_listen("ltc32xx_alert", note)
    await report(rig, CELLAR, "off")
    await add_rule(rig, lights=["Status"])
    for sentence in (
        "dismiss all alerts",
        "stop the status light",
        "silence status LED",
    ):
        await report(rig, CELLAR, "off", "on")
        await rig.alert("Status", alert_id="mail")
        users.clear()
        await say(rig, sentence, Context(user_id=hass_admin_user.id))
        assert users == [hass_admin_user.id] * 2, sentence
        assert rig.state("Leak").context.user_id == hass_admin_user.id
