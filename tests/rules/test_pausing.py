"""A rule's switch pauses it."""

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.helpers import device_registry as dr, entity_registry as er
from tests.support.rules import (
    ACTIVE,
    CELLAR,
    EITHER,
    IDLE,
    add_area,
    add_rule,
    look,
    pause,
    report,
    seen,
    switch_of,
)

pytestmark = pytest.mark.usefixtures("sensors")


async def test_a_pause_ends_the_alert_and_says_so(hass, rig):
    await add_rule(rig, latch=True)
    events = async_capture_events(hass, "ltc32xx_alert")
    await report(rig, CELLAR, "on")
    await pause(rig)
    assert await seen(rig) == IDLE
    await pause(rig, resume=True)
    assert await seen(rig) == ACTIVE
    heard = [(event.data["type"], event.data.get("reason")) for event in events]
    assert heard == [("raised", None), ("ended", "paused"), ("raised", None)]


@pytest.mark.parametrize("meanwhile", ["reload", "restart", "crash", "edit"])
async def test_a_pause_is_kept(hass, rig, meanwhile):
    await add_rule(rig)
    await rig.clock.advance(10)
    await pause(rig)
    await rig.clock.advance(0.1)
    if meanwhile == "reload":
        await rig.reload()
    elif meanwhile == "edit":
        await add_rule(rig, EITHER, edit="Leak")
    else:
        await rig.restart(saves=meanwhile == "restart")
    await report(rig, CELLAR, "on")
    assert (await seen(rig), hass.states.get(switch_of(rig)).state) == (IDLE, "off")


async def test_what_came_and_went_during_a_pause_is_not_latched(rig):
    await add_rule(rig, latch=True)
    await pause(rig)
    await report(rig, CELLAR, "on", "off")
    await pause(rig, resume=True)
    assert await seen(rig) == IDLE


async def test_a_sensor_that_drowned_during_a_pause_raises_afterwards(rig):
    await add_rule(rig)
    await pause(rig)
    await report(rig, CELLAR, "on", "unavailable")
    await pause(rig, resume=True)
    assert await seen(rig) == ACTIVE


async def test_turning_an_area_off_spares_the_switch(hass, rig):
    await add_rule(rig)
    area = add_area(hass)
    device_id = er.async_get(hass).async_get(switch_of(rig)).device_id
    dr.async_get(hass).async_update_device(device_id, area_id=area)
    await hass.services.async_call("switch", "turn_off", {"area_id": area}, True)
    await report(rig, CELLAR, "on")
    assert await seen(rig) == ACTIVE


async def test_the_switch_works_while_the_chip_is_missing(rig):
    await add_rule(rig)
    await report(rig, CELLAR, "on")
    await rig.restart(rig.device.chips.clear)
    await pause(rig)
    rig.device.chips[0x1C] = rig.chip
    await rig.clock.advance(11)
    assert await seen(rig) == IDLE


async def test_disabling_the_rules_sensor_ends_the_alert_and_says_so(hass, rig):
    await add_rule(rig)
    await report(rig, CELLAR, "on")
    events = async_capture_events(hass, "ltc32xx_alert")
    user = er.RegistryEntryDisabler.USER
    er.async_get(hass).async_update_entity(rig.entity_id("Leak"), disabled_by=user)
    assert await look(rig) == "dark"
    assert [(e.data["type"], e.data["reason"]) for e in events] == [
        ("ended", "disabled")
    ]
