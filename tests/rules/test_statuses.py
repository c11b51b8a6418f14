"""A status says how things are, beneath every alert, and goes dark in doubt."""

import pytest

from homeassistant.core import CoreState
from tests.support.forms import as_shown, error_text
from tests.support.rules import (
    ANY_WET,
    CELLAR,
    EITHER,
    IDLE,
    KITCHEN,
    MOISTURE,
    add_leak_group,
    add_rule,
    add_status,
    begin_start,
    events_of,
    finish_start,
    is_on,
    look,
    pause,
    repairs,
    report,
    seen,
    without_value,
)

pytestmark = pytest.mark.usefixtures("sensors")
LIT = ("active", "steady")
ALL_DRY = {
    "condition": "moisture.is_not_detected",
    "target": {"entity_id": [CELLAR, KITCHEN]},
    "options": {"behavior": "all"},
}


async def test_three_fields_make_a_steady_green(rig):
    await rig.rgb()
    await add_status(rig, lights=["RGB"])
    assert [await look(rig, pin) for pin in (1, 2, 3)] == ["dark", "steady", "dark"]
    assert rig.state("Safe").attributes["options"] == ["idle", "active"]
    shown = as_shown((await rig.subentry("status"))["data_schema"])
    assert (shown["rgb_color"], shown["effect"]) == ([0, 255, 0], "off")


@pytest.mark.parametrize("meanwhile", [None, "reload", "restart"])
async def test_it_shows_over_the_look_and_beneath_every_alert(rig, meanwhile):
    async def code():
        if meanwhile:
            await getattr(rig, meanwhile)()
        await rig.rest()
        return rig.chip.code(1)

    await rig.on("led1", brightness=85)
    await add_status(rig, priority=100, brightness_pct=50)
    await add_rule(rig, is_on(KITCHEN), priority=0, effect="off")
    assert await code() == 32
    await report(rig, KITCHEN, "on")
    await rig.clear("led1")
    assert await code() == 63
    await report(rig, KITCHEN, "off")
    assert await code() == 32
    await report(rig, CELLAR, "on")
    assert await code() == 21


async def test_it_is_no_alert(hass, rig):
    events = events_of(hass)
    await add_status(rig)
    await rig.clear("led1")
    await rig.call("press", "clear_alerts")
    await rig.off("led1")
    assert (await seen(rig, "Safe"), rig.state("led1").attributes["alerts"]) == (
        LIT,
        [],
    )
    await report(rig, CELLAR, "on")
    assert (await seen(rig, "Safe"), events) == (IDLE, [])


async def test_the_highest_of_two_shows(rig):
    await add_status(rig, name="High", priority=60, brightness_pct=50)
    await add_status(rig, is_on(KITCHEN, state="off"), name="Low")
    assert (rig.chip.code(1), rig.state("led1").attributes["status"]) == (32, "High")
    await report(rig, CELLAR, "on")
    assert (rig.chip.code(1), rig.state("led1").attributes["status"]) == (63, "Low")


@pytest.mark.parametrize("kind", ["list", "all", "not", "template", "group"])
async def test_it_goes_dark_while_a_sensor_has_no_value(rig, kind):
    await add_leak_group(rig)
    condition = {
        "list": is_on([CELLAR, KITCHEN], state="off"),
        "all": ALL_DRY,
        "not": {"not": [EITHER]},
        "template": f"{{{{ 'on' not in [states('{CELLAR}'), states('{KITCHEN}')] }}}}",
        "group": is_on("binary_sensor.leaks", state="off"),
    }[kind]
    await add_status(rig, condition)
    assert await seen(rig, "Safe") == LIT
    await report(rig, CELLAR, "unavailable", **MOISTURE)
    assert (await seen(rig, "Safe"), without_value(rig, "Safe")) == (IDLE, [CELLAR])
    await rig.restart()
    assert await seen(rig, "Safe") == IDLE
    await report(rig, CELLAR, "off", **MOISTURE)
    assert await seen(rig, "Safe") == LIT


async def test_a_wet_sensor_that_dies_does_not_light_a_loops_status(rig):
    await add_status(rig, ANY_WET.replace("> 0", "== 0"))
    await report(rig, CELLAR, "on", "unavailable")
    assert await seen(rig, "Safe") == IDLE
    await report(rig, CELLAR, "off")
    assert await seen(rig, "Safe") == LIT


async def test_it_is_dark_after_a_clean_stop(hass, rig):
    await add_status(rig)
    hass.set_state(CoreState.stopping)
    await rig.leave("stop")
    assert await look(rig) == "dark"


async def test_it_is_dark_after_a_crash_until_its_sensor_has_loaded(rig):
    await add_status(rig)
    await rig.clock.advance(10)
    await begin_start(rig, CELLAR, saves=False)
    assert await seen(rig, "Safe") == IDLE
    await report(rig, CELLAR, "off")
    assert await seen(rig, "Safe") == LIT


async def test_a_reload_leaves_no_dark_moment(rig):
    await add_status(rig)
    codes = set()
    rig.device.on_stop = lambda: codes.add(rig.chip.code(1))
    await rig.reload()
    await rig.rest()
    assert codes == {63}


async def test_a_status_that_flips_without_end_goes_dark(hass, rig):
    light = rig.entity_id("led1")
    await add_status(rig, f"{{{{ not state_attr('{light}', 'status') }}}}")
    assert (await seen(rig, "Safe"), list(repairs(hass))) == (IDLE, ["rule_flapping"])


async def test_it_can_be_paused_and_deleted(hass, rig):
    await add_status(rig)
    await pause(rig, "Safe")
    assert await seen(rig, "Safe") == IDLE
    await pause(rig, "Safe", resume=True)
    assert await seen(rig, "Safe") == LIT
    hass.config_entries.async_remove_subentry(rig.entry, rig.subentry_id("Safe"))
    assert await look(rig) == "dark"


@pytest.mark.parametrize("dies", ["before", "during"])
async def test_a_loop_stays_dark_over_a_restart_and_an_edit(rig, dies):
    none_is_wet = ANY_WET.replace("> 0", "== 0")
    await add_status(rig, none_is_wet)
    await report(rig, CELLAR, "on")
    if dies == "before":
        await report(rig, CELLAR, "unavailable")
    await begin_start(rig, CELLAR)
    await finish_start(rig)
    assert await seen(rig, "Safe") == IDLE
    await rig.clock.advance(100)
    await add_status(rig, none_is_wet, edit="Safe", priority=60)
    assert await seen(rig, "Safe") == IDLE
    await report(rig, CELLAR, "off")
    assert await seen(rig, "Safe") == LIT


async def test_a_templates_dead_sensor_darkens_the_other_branches_too(rig):
    is_dry = f"{{{{ is_state('{CELLAR}', 'off') }}}}"
    await add_status(rig, {"or": [is_dry, is_on(KITCHEN, state="off")]})
    await report(rig, CELLAR, "unavailable")
    assert await seen(rig, "Safe") == IDLE
    await report(rig, CELLAR, "on")
    assert await seen(rig, "Safe") == LIT


async def test_it_shows_after_a_start_that_turns_everything_off(rig):
    await rig.options(startup="off")
    await add_status(rig)
    await rig.restart()
    assert await seen(rig, "Safe") == LIT


async def test_it_stays_on_a_chip_that_cannot_be_reached(rig):
    await add_status(rig)
    rig.device.chips.clear()
    await report(rig, CELLAR, "on")
    assert await seen(rig, "Safe") == ("idle", "steady")
    rig.device.chips[0x1C] = rig.chip
    await rig.clock.advance(11)
    assert await seen(rig, "Safe") == IDLE


async def test_it_cannot_have_a_rules_name(rig):
    await add_rule(rig)
    form = await add_status(rig, name="leak")
    assert "already has a rule" in error_text(form, "config_subentries", "status")
