"""Disabled entities, and the area of a new light."""

import asyncio
from unittest.mock import patch

import pytest

from homeassistant.config_entries import ConfigEntryDisabler, ConfigEntryState
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from tests.support.bench import LEDS


async def disable(rig, *names, by=er.RegistryEntryDisabler.USER):
    for name in names:
        er.async_get(rig.hass).async_update_entity(rig.entity_id(name), disabled_by=by)
    await rig.clock.advance(0.5)


async def test_what_is_disabled_is_not_driven(rig):
    await rig.switch("Fan", "led3")
    await rig.on("Fan")
    await rig.on(["led1", "led4"], brightness=85)
    await rig.alert("led2", effect="off")
    await rig.call("select_option", "pump_mode", option="2x")
    await rig.call("set_value", "dimmer", value=1)
    await rig.on("standby")
    await disable(rig, "led1", "led2", "Fan", "pump_mode", "dimmer", "standby")
    assert (rig.codes(1, 2, 3, 4), rig.chip.pump) == ([0, 0, 0, 21], "auto")
    await rig.restart()
    assert (rig.codes(1, 2, 3, 4), rig.chip.pump) == ([0, 0, 0, 21], "auto")

    await disable(rig, "led1", by=None)
    await rig.clock.advance(31)
    assert rig.state("led1").state == "off"
    await rig.on("led1")
    assert rig.chip.code(1) == 21


async def test_a_rows_disabled_numbers_have_their_defaults(rig):
    await rig.subentry("row", {"name": "Row", "kind": "single", "outputs": LEDS[:2]})
    fill, period = (f"{rig.subentry_id('Row')}_{n}" for n in ("fill", "period"))
    await rig.call("set_value", fill, value=10)
    await rig.call("set_value", period, value=100)
    await disable(rig, fill, period)
    await rig.on("Row", effect="alternate")
    await rig.clock.advance(1)
    assert rig.codes(1, 2) == [0, 63]


@pytest.mark.parametrize("away", ["unloaded", "unreachable"])
async def test_disabling_while_the_chip_is_away(hass, rig, away):
    await rig.on("led1")
    if away == "unloaded":
        await rig.leave("unload")
        await disable(rig, "led1")
        await rig.restart()
    else:
        rig.device.chips.clear()
        await disable(rig, "led1")
        rig.device.chips[0x1C] = rig.chip
        await rig.clock.advance(5)
    assert (rig.chip.code(1), rig.state("led2").state) == (0, "off")


async def test_a_disabled_chip_is_dark_until_it_is_enabled(hass, rig):
    await rig.on("led1")
    for by, code in ((ConfigEntryDisabler.USER, 0), (None, 63)):
        await hass.config_entries.async_set_disabled_by(rig.entry.entry_id, by)
        await rig.clock.idle()
        assert rig.chip.code(1) == code


async def disable_the_chip(rig):
    await rig.clock.run(
        rig.hass.config_entries.async_set_disabled_by(
            rig.entry.entry_id, ConfigEntryDisabler.USER
        )
    )


async def test_disabling_a_chip_during_a_slow_write(rig, clock):
    await rig.on("led1")
    await rig.on("led2", transition=30)
    rig.device.gate.clear()
    await clock.advance(1)
    await disable_the_chip(rig)
    rig.device.gate.set()
    await clock.advance(60)
    assert rig.codes() == [0] * 18


async def test_disabling_a_chip_whose_set_up_failed(hass, rig):
    await rig.on("led1")
    entries = hass.config_entries
    with patch.object(entries, "async_forward_entry_setups", side_effect=RuntimeError):
        await rig.reload()
    assert (rig.entry.state, rig.chip.code(1)) == (ConfigEntryState.SETUP_ERROR, 63)
    await disable_the_chip(rig)
    await rig.rest()
    assert rig.chip.code(1) == 0


async def test_disabling_a_light_during_set_up(hass, rig, clock):
    await rig.on("led1")
    await rig.leave("unload")
    rig.device.gate.clear()
    set_up = asyncio.create_task(hass.config_entries.async_setup(rig.entry.entry_id))
    await clock.advance(1)
    await disable(rig, "led1")
    rig.device.gate.set()
    await clock.run(set_up)
    await clock.advance(1)
    assert rig.chip.code(1) == 0


async def test_a_new_light_starts_in_its_outputs_area(hass, rig):
    hall, porch = (
        ar.async_get(hass).async_create(name).id for name in ("Hall", "Porch")
    )
    entities, devices = er.async_get(hass), dr.async_get(hass)
    chip = entities.async_get(rig.entity_id("led1")).device_id
    devices.async_update_device(chip, area_id=hall)
    for led in ("led5", "led6"):
        entities.async_update_entity(rig.entity_id(led), area_id=porch)
    await rig.rgb("One")
    await rig.rgb("Two", first=4)
    await rig.on(["One", "Two"])
    await hass.services.async_call("light", "turn_off", {"area_id": hall}, True)
    assert rig.codes(1, 4) == [0, 63]

    device = entities.async_get(rig.entity_id("Two")).device_id
    assert devices.async_get(device).area_id == porch
    devices.async_update_device(device, area_id=None)
    await rig.reload()
    assert devices.async_get(device).area_id is None, "the user's choice stays"
