"""A sentence about an effect is carried out whole, or answered with what cannot be."""

from itertools import groupby

import pytest

from homeassistant.setup import async_setup_component
from tests.support.bench import LEDS
from tests.support.effects import assert_plays
from tests.support.voice import change, is_ours, move, say

SECONDS = {
    "make the status light blink for 1 hour and 5 minutes": 3900,
    "blink the status light for 2 minutes 30 seconds": 150,
    "blink the status light for half a minute": 30,
    "For half a minute, make the status light blink.": 30,
    "blink status for 120 seconds": 120,
    "blink status for a hundred and twenty seconds": 120,
    "blink the status light for twenty-five seconds, please": 25,
    "blink the status light for a minute and a half": 90,
    "blink the status light for two and a half minutes": 150,
    "blink the status light for 1.5 minutes": 90,
    "blink the status light for .5 minutes": 30,
    "blink the status light for a quarter of an hour": 900,
    "BLINK THE STATUS LIGHT FOR 1H30M!": 5400,
    "blink  the status light for 90s": 90,
    "blink the status light for 1,000\N{NO-BREAK SPACE}sec": 1000,
    "show an alert on the status light for 1 min, 10 secs": 70,
}
# The codes of red, green and blue while the light is lit.
LOOKS = {
    "blink the status light red at half brightness": [32, 0, 0],
    "at half brightness, blink the status light red": [32, 0, 0],
    "blink the status light blue at thirty three percent": [0, 0, 21],
    "make the status light blink light blue": [43, 53, 57],
    "make status blink light-blue": [43, 53, 57],
    "blink light blue on the status light": [43, 53, 57],
    "make the status light dark red and blinking": [34, 0, 0],
    "set the status light to blue and make it blink": [0, 0, 63],
    "turn the status light red and blink it": [63, 0, 0],
    "blink the status light red at once": [63, 0, 0],
}
REFUSALS = {
    "blink the status light in 5 minutes": 'begin the sentence with "in 5 minutes"',
    "blink status in half an hour": "done later",
    "stop blinking the status light in 5 minutes": "done later",
    "stop the status light blinking for half a minute": "only stop it now",
    "blink the status light red and blue": "one color",
    "give the status light a red pulse in blue": "one color",
    "slowly blink the status light fast": "one speed",
    "blink status for 5 minutes and 10 minutes": "one duration",
    "blink status twice 3 times": "one number of times",
    "blink status twice for a minute": "not both",
    "blink status at 150%": "from 1 to 100",
    "blink status at 0%": "from 1 to 100",
    "blink status for 50 days": "30 days",
    "blink status for 0 seconds": '"for 0 seconds"',
    "blink status for -5 seconds": '"for -5 seconds"',
    "blink status for 1,5 minutes": '"for 1,5 minutes"',
    "blink status for 1.000 seconds": '"for 1.000 seconds"',
    "make the status light stop and blink": "either to stop or to start",
    "blink status for 1:30": '"for 1:30"',
    "blink the status light 5-10 times": '"5-10 times"',
    "blink the status light ten times a second": '"10 times a second"',
    "blink the status light every 2 seconds": '"every 2 seconds"',
    "blink the status light red until the door shuts": '"until the door shuts"',
    "make the status light blink warm white": '"warm white"',
    "make status blink red and then stop": '"then stop"',
    "make the status light blink at half speed": "cannot do",
    "turn on the status light and flash the porch light": '"the porch light"',
    "tomorrow make the status light blink red": '"tomorrow"',
    "don't make the status light blink red": '"don\'t"',
    "blink the status light " + "9" * 5000 + " times": "too long",
}


async def test_durations(rig):
    for sentence, seconds in SECONDS.items():
        assert await say(rig, sentence) == "Blinking.", sentence
        await rig.clock.advance(seconds - 3)
        assert set(await rig.watch(2, step=0.1)) == {0, 63}, sentence
        await rig.clock.advance(1.1)
        assert set(await rig.watch(2, step=0.1)) == {0}, sentence


async def test_colors_and_brightnesses(rig):
    for sentence, codes in LOOKS.items():
        await rig.on("Status", brightness=255, rgb_color=(0, 255, 0), effect="off")
        assert await say(rig, sentence) == "Blinking.", sentence
        seen = await rig.watch(3, lambda: tuple(rig.codes(1, 2, 3)), step=0.1)
        assert min(seen) == (0, 0, 0), sentence
        assert max(seen) == pytest.approx(codes, abs=1), sentence


async def test_a_number_of_two_words(rig):
    await say(rig, "flash the status light twenty one times")
    assert sum(lit for lit, _ in groupby(await rig.watch(40, step=0.1), bool)) == 21


async def test_what_cannot_be_done_is_named_and_nothing_changes(rig):
    await rig.on("Status", effect="off")
    await rig.rest()
    for sentence, cause in REFUSALS.items():
        answer = await say(rig, sentence)
        assert answer.startswith("Sorry."), sentence
        assert cause in answer
        assert rig.traffic() == [], sentence


async def test_a_sentence_that_begins_with_a_delay_is_put_off_by_assist(rig):
    await say(rig, "in 5 minutes make the status light blink")
    await rig.clock.advance(290)
    assert set(await rig.watch(2)) == {0}
    await rig.clock.advance(20)
    assert_plays("blink", await rig.watch(4), 63)


async def test_what_an_effect_or_a_light_lacks_is_said(rig):
    await rig.subentry("row", {"name": "Shelf", "kind": "rgb", "outputs": LEDS[6:12]})
    await move(rig, "Status", "Hall")
    await change(rig, "led4", area="Hall")
    answers = {
        "make the shelf chase slowly": "Chasing. That effect has no slow form.",
        "give the shelf a short pulse": "Breathing. That effect has no short form.",
        "show a red rainbow on the shelf": "Showing a rainbow."
        " A rainbow has its own colors.",
        "blink the hall lights red": "Blinking. LED 4 cannot change color.",
        "show a rainbow on the hall lights": "Showing a rainbow."
        " LED 4 does not have that effect.",
    }
    for sentence, answer in answers.items():
        assert (await say(rig, sentence)).replace("LTC3220 ", "") == answer


async def test_no_wildcard_takes_the_name_of_something_else(hass, rig):
    await change(rig, "led4", aliases=["Desk"])
    await change(rig, "led5", aliases=["Night light"], area="Hall")
    await change(rig, "led6", aliases=["Kitchen"], area="Kitchen")
    for other in ("desk_2", "desk_rainbow_lamp", "night_light", "ceiling_light"):
        hass.states.async_set(f"light.{other}", "on")
    theirs = [
        "flash the desk 2",
        "turn on the desk rainbow lamp",
        "turn on the desk 2 and make it blink",
        "flash the night light in the bedroom",
        "flash the kitchen ceiling light",
        "flash the status firmware",
        "tomorrow turn on the status light",
        "for how long has the status light been on",
    ]
    assert [sentence for sentence in theirs if await is_ours(rig, sentence)] == []
    assert await say(rig, "flash the desk for half a minute") == "Blinking."


@pytest.mark.parametrize(
    "sentence", ["blink the status light", "why is the status light blinking"]
)
async def test_a_users_own_sentence_runs_although_ours_fits_twice(hass, rig, sentence):
    await rig.rest()
    automation = {
        "triggers": {"trigger": "conversation", "command": sentence},
        "actions": {"event": "heard"},
    }
    await async_setup_component(hass, "automation", {"automation": automation})
    await say(rig, sentence)
    assert hass.states.get("automation.automation_0").attributes["last_triggered"]
