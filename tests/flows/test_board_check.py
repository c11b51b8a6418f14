"""The board check, answered by someone who looks at the simulated pins."""

import asyncio
from contextlib import suppress

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.ltc32xx.simulator import SIMULATORS
from custom_components.ltc32xx.simulator.ltc3220 import SimulatedLTC3220
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.data_entry_flow import UnknownFlow
from homeassistant.helpers import entity_registry as er
from tests.support.bench import LEDS
from tests.support.board_check import ALL_WORK, TEXTS, Dialog

DEFAULTS = {"single_writes": False, "quick_write": True, "hardware_effects": True}

pytestmark = pytest.mark.both_readings


class KeepsLastMessage(SimulatedLTC3220):
    def latch(self, message):
        self._latches = {}
        super().latch(message)


class IgnoresQuickWrite(SimulatedLTC3220):
    def latch(self, message):
        super().latch(bytes((0, message[1] & ~1)) if message[0] == 0 else message)


class ForgetsQuickWrite(SimulatedLTC3220):
    def stop(self):
        is_used = 1 in self._latches
        super().stop()
        if is_used:
            self.registers[0] &= ~1


class NeverBlinks(SimulatedLTC3220):
    def _blink_is_lit(self, pin):
        return True


class JumpsForRamps(SimulatedLTC3220):
    def _counter(self):
        return self.registers[19] & 1


class AllWrong(KeepsLastMessage, IgnoresQuickWrite, NeverBlinks, JumpsForRamps):
    pass


class DeadLED(SimulatedLTC3220):
    def code(self, pin):
        return 0 if pin == 5 else super().code(pin)


@pytest.fixture
def add(bench, monkeypatch):
    async def add(simulator=SimulatedLTC3220, device=None):
        monkeypatch.setitem(SIMULATORS, "ltc3220", simulator)
        return await bench.add(device=device)

    return add


def changed(rig):
    return {key for key, value in DEFAULTS.items() if rig.entry.options[key] != value}


async def assert_as_before(rig):
    """Check that the lights show, and are written in all three of the fast ways."""
    await rig.rest()
    assert rig.codes() == [0, 63, *[0] * 16]
    assert not changed(rig)
    assert "board_check" not in rig.entry.options
    await rig.on(LEDS, brightness=255)
    assert rig.traffic() == [["0001"], ["013f"]]
    await rig.on(LEDS[:2], effect="blink")
    assert rig.traffic()[-1][:2] == ["017f", "027f"]


async def test_a_good_board_changes_no_option_and_no_light(hass, rig):
    await rig.on("led2", effect="blink_slow")
    await rig.on("led3", effect="breathe")
    await rig.on("led4", brightness=85)
    dialog = await Dialog(rig).open()
    before = dict(rig.entry.options), [rig.state(led).attributes for led in LEDS]
    events = async_capture_events(hass, EVENT_STATE_CHANGED)
    await dialog.go_to("ramp")
    assert [e for e in events if e.data["entity_id"].startswith("light.")] == []
    assert await dialog.finish() == ALL_WORK
    assert rig.entry.options == before[0] | {"board_check": ALL_WORK}
    assert [rig.state(led).attributes for led in LEDS] == before[1]
    assert rig.codes(1, 4, 5) == [0, 21, 0]


@pytest.mark.parametrize(
    ("simulator", "cured", "options"),
    [
        (SimulatedLTC3220, [], set()),
        (KeepsLastMessage, ["combined"], {"single_writes"}),
        (IgnoresQuickWrite, ["quick"], {"quick_write"}),
        (NeverBlinks, ["blink"], {"hardware_effects"}),
        (JumpsForRamps, ["ramp"], {"hardware_effects"}),
        (AllWrong, list(ALL_WORK), set(DEFAULTS)),
    ],
)
@pytest.mark.parametrize("count", [18, 5])
async def test_true_answers_set_the_right_option(add, simulator, cured, options, count):
    rig = await add(simulator)
    dialog = Dialog(rig, range(1, count + 1))
    await dialog.open(outputs=LEDS[:count], limits={"led3": 8})
    assert await dialog.finish() == ALL_WORK | dict.fromkeys(cured, "cured")
    assert changed(rig) == options
    assert rig.codes() == [0] * 18
    await rig.on(["led1", "led2"])
    assert rig.codes(1, 2, 3) == [63, 63, 0]


async def test_quick_write_has_to_stay_set_whatever_the_limits(add):
    rig = await add(ForgetsQuickWrite)
    dialog = await Dialog(rig).open(limits={"led3": 8})
    assert await dialog.finish() == ALL_WORK | {"quick": "cured"}
    assert changed(rig) == {"quick_write"}


async def test_a_fault_that_no_fallback_cures_changes_no_option(add):
    rig = await add(DeadLED)
    assert await (await Dialog(rig).open()).finish() == dict.fromkeys(ALL_WORK, "fails")
    assert not changed(rig)


async def test_the_timer_is_tried_even_if_the_host_was_playing_the_same_blink(add):
    rig = await add(NeverBlinks)
    dialog = await Dialog(rig).open(single_writes=True, quick_write=False)
    await rig.on("led1", effect="blink_slow")
    await rig.on("led2", effect="blink")
    assert (await dialog.finish())["blink"] == "cured"


async def test_a_fallback_that_is_on_stays_on_and_keeps_its_answer(add):
    rig = await add(IgnoresQuickWrite)
    await (await Dialog(rig).open()).finish()
    await rig.options(dimming="perceptual")
    dialog = await Dialog(rig).open()
    assert await dialog.finish() == ALL_WORK | {"quick": "cured"}
    assert dialog.asked == ["combined", "blink", "ramp"]
    assert changed(rig) == {"quick_write"}


async def test_limits_switches_and_outputs_without_a_light_are_respected(hass, rig):
    await rig.switch("Fan", "led15", drive="pull_down")
    await rig.switch("Pump", "led16", drive="pull_down")
    await rig.on("Fan")
    er.async_get(hass).async_update_entity(
        rig.entity_id("led17"), disabled_by=er.RegistryEntryDisabler.USER
    )
    await rig.clock.advance(60)
    dialog = Dialog(rig, range(1, 15))
    await dialog.open(outputs=LEDS[:17], limits={"all": 5})
    others, currents = set(), set()

    def look():
        others.add(tuple(rig.chip.registers[15:19]))
        currents.update(map(rig.milliamps, LEDS))

    rig.device.on_stop = look
    assert await dialog.finish() == ALL_WORK | {"quick": "untestable"}
    assert others == {(0xC0, 0, 0, 0)}
    assert 2 < max(currents) <= 5


async def test_one_led_can_show_only_the_timers(rig):
    dialog = await Dialog(rig, [7]).open(outputs=["led7"])
    skipped = {"combined": "untestable", "quick": "untestable"}
    assert await dialog.finish() == ALL_WORK | skipped


@pytest.mark.parametrize(
    "adapter",
    [{"profile": "i801"}, {"profile": "cp2112"}, {"mishandles_repeated_start": True}],
)
async def test_an_adapter_that_cannot_combine_is_no_evidence(bench, add, adapter):
    rig = await add(device=bench.adapter(**adapter))
    dialog = await Dialog(rig).open()
    assert await dialog.finish() == ALL_WORK | {"combined": "untestable"}


async def test_only_the_ltc3220_offers_it_and_only_when_asked(hass, bench, rig):
    assert (await rig.options())["type"] == "create_entry"
    assert "check" not in rig.entry.options
    other = await bench.add("ltc3206", rig.device)
    form = await hass.config_entries.options.async_init(other.entry.entry_id)
    assert "check" not in form["data_schema"].schema


@pytest.mark.parametrize("step", ["combined", "combined_again", "quick", "ramp"])
@pytest.mark.parametrize("how", ["closed", "forgotten", "reloaded", "restarted"])
async def test_nothing_is_left_behind(add, step, how):
    rig = await add()
    await rig.on("led2")
    dialog = await Dialog(rig).open()
    await dialog.go_to(step)
    if how == "closed":
        dialog.close()
    elif how == "forgotten":
        await rig.clock.advance(120)
    else:
        await (rig.reload() if how == "reloaded" else rig.restart())
    await assert_as_before(rig)


async def test_closing_while_a_pattern_is_on_its_way(add):
    rig = await add()
    await rig.on("led2")
    dialog = await Dialog(rig).open()
    rig.device.gate.clear()
    sent = asyncio.ensure_future(
        dialog.flows.async_configure(dialog.step["flow_id"], {})
    )
    await rig.clock.idle()
    dialog.close()
    rig.device.gate.set()
    with suppress(UnknownFlow):
        await rig.clock.run(sent)
    await assert_as_before(rig)


@pytest.mark.parametrize("how", ["close", "unload", "stop"])
async def test_a_chip_that_garbles_the_pattern_is_left_dark(add, how):
    rig = await add(AllWrong)
    dialog = await Dialog(rig).open()
    await dialog.go_to("blink_again")
    await rig.clock.advance(0.1)
    assert all(rig.codes())
    if how == "close":
        dialog.close()
    else:
        await rig.leave(how)
    await rig.rest()
    assert rig.codes() == [0] * 18


async def test_an_alert_ends_the_pattern_at_once(rig):
    dialog = await Dialog(rig).open()
    await dialog.go_to("quick")
    await rig.alert("led9", effect="off")
    assert await rig.watch(3, rig.codes, 0.1) == [[0] * 8 + [63] + [0] * 9] * 30
    for _ in range(2):
        await (dialog.answer("no") if dialog.step["type"] == "menu" else dialog.send())
        assert "has an alert" in dialog.error
    await rig.clear("led9")
    assert await dialog.finish() == ALL_WORK
    assert dialog.asked == ["combined", "quick", "quick", "blink", "ramp"]


async def test_an_answer_to_a_pattern_that_ran_out_does_not_count(rig):
    dialog = await Dialog(rig).open()
    await dialog.go_to("combined_again")
    await rig.clock.advance(121)
    await dialog.answer("yes")
    assert "does not count" in dialog.error
    await dialog.send()
    assert dialog.step["step_id"] == "combined_again"


async def test_a_switch_that_comes_on_spoils_the_quick_write_question(rig):
    await rig.switch("Fan", "led18")
    dialog = await Dialog(rig, range(1, 18)).open()
    await dialog.go_to("quick")
    await rig.on("Fan")
    await dialog.answer("yes")
    assert await dialog.finish() == ALL_WORK | {"quick": "untestable"}


async def test_it_says_why_it_cannot_run(rig):
    dialog = await Dialog(rig).open()

    async def refusal():
        await dialog.send()
        return dialog.error

    await rig.on("standby")
    assert "in standby" in await refusal()
    await rig.off("standby")
    await rig.call("set_value", "dimmer", value=0)
    assert "dimmer is at 0" in await refusal()
    await rig.call("set_value", "dimmer", value=100)
    await rig.call("press", "identify")
    assert "Identify or a form's preview" in await refusal()
    await rig.clock.advance(30)
    rig.device.chips.clear()
    assert "does not answer" in await refusal()
    await rig.reload()
    assert "does not answer" in await refusal()
    rig.device.chips[0x1C] = rig.chip
    await rig.clock.advance(30)
    assert await dialog.finish() == ALL_WORK


@pytest.mark.parametrize("how", ["missing", "hanging"])
async def test_an_outage_leaves_nothing_behind(add, how):
    rig = await add()
    await rig.on("led2")
    dialog = await Dialog(rig).open()
    await dialog.go_to("quick")
    (rig.device.chips if how == "missing" else rig.device.gate).clear()
    await rig.clock.advance(10)
    await dialog.answer("no")
    assert "does not answer" in dialog.error
    rig.device.chips[0x1C] = rig.chip
    rig.device.gate.set()
    await rig.clock.advance(15)
    await assert_as_before(rig)


async def test_removing_the_chip_in_mid_check_turns_it_off(hass, rig, caplog):
    await rig.on("led2")
    dialog = await Dialog(rig).open()
    await dialog.go_to("blink")
    await rig.clock.run(hass.config_entries.async_remove(rig.entry.entry_id))
    await rig.rest()
    assert rig.chip.registers[1:19] == [0] * 18
    assert "Could not turn" not in caplog.text
    await dialog.answer("yes")
    assert "does not answer" in dialog.error


def finding(dialog, feature):
    return dialog.step["description_placeholders"][feature]


def retest(dialog):
    return dialog.step["description_placeholders"]["retest"]


def changes(dialog):
    return dialog.step["description_placeholders"]["changes"]


@pytest.mark.parametrize(
    ("answers", "turned"),
    [
        ("yes  yes  yes  yes", {}),
        ("no no  no no  no no  no no", {}),
        (
            "no no  no yes  no no  no yes",
            {"quick_write": "off", "hardware_effects": "off"},
        ),
        (
            "no yes  yes  no yes  yes",
            {"single_writes": "on", "hardware_effects": "off"},
        ),
        ("yes  yes  no yes  no yes", {"hardware_effects": "off"}),
    ],
)
async def test_the_summary_names_each_changed_option_once(rig, answers, turned):
    dialog = await Dialog(rig).open()
    await dialog.answer_all(answers)
    assert changed(rig) == turned.keys()
    for option in DEFAULTS:
        label = TEXTS["step"]["init"]["data"][option]
        assert changes(dialog).count(f"“{label}”") == (option in turned)
        assert retest(dialog).count(f"“{label}”") == (option in turned)
        if option in turned:
            assert f"“{label}” was turned **{turned[option]}**" in changes(dialog)
            back = "on" if DEFAULTS[option] else "off"
            assert f"turn {back} “{label}”" in retest(dialog)
    assert ("No option was changed" in dialog.summary) == (not turned)


async def test_the_summary_says_what_works(rig):
    dialog = await Dialog(rig).open()
    await dialog.answer_all("yes  no no  no no  no yes")
    assert finding(dialog, "combined").startswith("Works.")
    assert "wrong both with and without" in finding(dialog, "quick")
    assert "option" not in finding(dialog, "blink"), "the ramp's answer turned it off"
    assert finding(dialog, "ramp").startswith("Does not work")
    assert "both the blink timer and the ramp timer" in changes(dialog)


async def test_the_summary_says_why_something_was_not_tested(rig):
    dialog = Dialog(rig)
    await dialog.open(outputs=LEDS[:2], single_writes=True, hardware_effects=False)
    await dialog.send()
    assert finding(dialog, "combined") == (
        "Not tested, because the option “One register per transaction” was already on."
    )
    assert "needs three LEDs" in finding(dialog, "quick")
    assert "was already off" in finding(dialog, "blink")
    assert "turn off “One register per transaction”" in retest(dialog)
    assert "turn on “Use the chip's blink and ramp timers”" in retest(dialog)
    assert changes(dialog) == "No option was changed."


async def test_the_summary_is_in_the_systems_language(hass, rig):
    hass.config.language = "de"
    dialog = await Dialog(rig).open()
    await dialog.answer_all("yes  no yes  yes  yes")
    assert "„Quick Write nutzen“ wurde **ausgeschaltet**" in changes(dialog)


@pytest.mark.parametrize("old_dialog", ["stays", "closes later", "closes at once"])
async def test_a_new_check_takes_over_from_a_reloaded_page(add, old_dialog):
    rig = await add(AllWrong)
    old = await Dialog(rig).open()
    await old.go_to("blink")
    new = await Dialog(rig).open()
    begun = asyncio.ensure_future(new.flows.async_configure(new.step["flow_id"], {}))
    if old_dialog == "closes at once":
        await asyncio.sleep(0)
        old.close()
    new.step = await rig.clock.run(begun)
    await new.answer("no")
    if old_dialog == "closes later":
        old.close()
    # This chip shows the second try rightly only while the new check's options hold.
    assert await new.finish() == dict.fromkeys(ALL_WORK, "cured")


async def test_an_answer_in_the_dialog_that_was_taken_over_does_not_count(rig):
    await rig.on("led2")
    old = await Dialog(rig).open()
    await old.go_to("quick")
    new = await Dialog(rig).open()
    await new.send()
    await old.answer("yes")
    assert "does not count" in old.error
    assert await new.sees_it()
    new.close()
    await assert_as_before(rig)
