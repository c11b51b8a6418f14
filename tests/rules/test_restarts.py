"""What rules save, and what a restart or a crash makes of them."""

import asyncio

import pytest

from homeassistant.const import EVENT_HOMEASSISTANT_STARTED, EVENT_HOMEASSISTANT_STOP
from homeassistant.core import CoreState
from tests.support.rules import (
    ACTIVE,
    BETWEEN,
    CELLAR,
    DISMISSED,
    EITHER,
    IDLE,
    KITCHEN,
    LEVEL,
    add_rule,
    is_on,
    look,
    report,
    restart_with_late_sensors,
    seen,
)

pytestmark = pytest.mark.usefixtures("sensors")


@pytest.mark.parametrize("more", [{}, {"for": {"seconds": 60}}], ids=["plain", "for"])
async def test_an_offline_rule_survives_a_restart(hass, rig, more):
    await add_rule(rig, is_on(CELLAR, state="unavailable", **more))
    await report(rig, CELLAR, "unavailable")
    await rig.clock.advance(62)
    await rig.clear("led1")
    assert await seen(rig) == DISMISSED
    hass.set_state(CoreState.starting)
    await restart_with_late_sensors(rig)
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    assert await seen(rig) == DISMISSED


async def test_a_sensor_that_goes_with_a_stop_is_no_alarm(hass, rig):
    await add_rule(rig, is_on(CELLAR, state="unavailable"), latch=True)
    hass.set_state(CoreState.stopping)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await rig.clock.idle()
    await report(rig, CELLAR, "unavailable")
    assert await look(rig) == "dark"
    hass.set_state(CoreState.running)
    await rig.restart(lambda: hass.states.async_set(CELLAR, "off"))
    assert await seen(rig) == IDLE


@pytest.mark.parametrize("step", ["dismissal", "pulse"])
async def test_rules_run_while_a_start_waits_for_the_chip(hass, rig, clock, step):
    await add_rule(rig, latch=True)
    if step == "dismissal":
        await report(rig, CELLAR, "on")
    tasks = []

    async def meanwhile():
        await asyncio.sleep(1)
        if step == "dismissal":
            await rig.clear("led1")
        else:
            hass.states.async_set(CELLAR, "on")
            hass.states.async_set(CELLAR, "off")

    def hang():
        rig.device.gate.clear()
        tasks.append(asyncio.create_task(meanwhile()))

    await rig.restart(hang)
    rig.device.gate.set()
    await clock.advance(11)
    tasks[0].result()
    assert await seen(rig) == (DISMISSED if step == "dismissal" else ACTIVE)


async def test_a_crash_does_not_forget_which_sensors_hold(hass, rig, clock):
    await report(rig, KITCHEN, "unavailable")
    await add_rule(rig, EITHER)
    await report(rig, CELLAR, "on")
    await clock.advance(60)
    await report(rig, KITCHEN, "on")
    await report(rig, CELLAR, "off")
    await report(rig, KITCHEN, "unavailable")
    await clock.advance(600)
    assert await seen(rig) == ACTIVE
    await rig.restart(saves=False)
    assert await seen(rig) == ACTIVE


async def test_a_dismissal_survives_a_restart_in_which_a_number_moves(hass, rig):
    await add_rule(rig, {"or": [BETWEEN, is_on(KITCHEN)]})
    await report(rig, LEVEL, "15")
    await rig.clear("led1")
    hass.set_state(CoreState.starting)
    await rig.restart(lambda: [hass.states.async_remove(x) for x in (LEVEL, KITCHEN)])
    await report(rig, LEVEL, "15.1")
    await report(rig, KITCHEN, "off")
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    assert await seen(rig) == DISMISSED


@pytest.mark.parametrize(
    ("condition", "states", "outcome"),
    [
        (is_on(CELLAR, state="unavailable"), ["unavailable", "off"], IDLE),
        (f"{{{{ not is_state('{CELLAR}', 'off') }}}}", ["off"], IDLE),
        (EITHER, ["off", "on", "off"], ACTIVE),
        (EITHER, ["on", "unavailable"], ACTIVE),
    ],
    ids=["unavailable", "template", "pulse", "drowns"],
)
async def test_a_start_latches_no_late_sensor(hass, rig, condition, states, outcome):
    await add_rule(rig, condition, latch=True)
    hass.set_state(CoreState.starting)
    await rig.restart(lambda: [hass.states.async_remove(x) for x in (CELLAR, KITCHEN)])
    await report(rig, CELLAR, *states)
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    assert await seen(rig) == outcome


async def test_a_value_that_hovers_under_a_latch_spares_the_disk(rig, hass_storage):
    await add_rule(rig, BETWEEN, latch=True)
    await report(rig, LEVEL, "15")
    await rig.clock.advance(10)
    del hass_storage[f"ltc32xx.{rig.entry.entry_id}"]
    await report(rig, LEVEL, "9.9", "10.1", "9.9")
    await rig.clock.advance(10)
    assert f"ltc32xx.{rig.entry.entry_id}" not in hass_storage
