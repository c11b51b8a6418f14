"""Alerts that are raised and cleared while the chip cannot show them."""

import asyncio
from contextlib import asynccontextmanager
import errno

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from homeassistant.config_entries import ConfigEntryDisabler, ConfigEntryState
from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError, Unauthorized, UnknownUser
from homeassistant.helpers import (
    area_registry as ar,
    entity_registry as er,
    floor_registry as fr,
    label_registry as lr,
)
from homeassistant.setup import async_setup_component


@pytest.fixture
async def rig(bench):
    return await bench.add()


@asynccontextmanager
async def unplugged(rig):
    await async_setup_component(rig.hass, "homeassistant", {})
    rig.device.chips.clear()
    await rig.call("update_entity", "led9", "homeassistant")
    assert rig.state("led1").state == "unavailable"
    yield
    rig.device.chips[0x1C] = rig.chip


@asynccontextmanager
async def failing(rig):
    rig.device.faults += [(errno.EIO, 0)] * 1000
    yield
    rig.device.faults.clear()


@asynccontextmanager
async def hanging(rig):
    rig.device.gate.clear()
    yield
    rig.device.gate.set()


@asynccontextmanager
async def reloading(rig):
    entries = rig.hass.config_entries
    await entries.async_unload(rig.entry.entry_id)
    yield
    if rig.entry.state is ConfigEntryState.NOT_LOADED:
        await entries.async_setup(rig.entry.entry_id)


@asynccontextmanager
async def retrying(rig):
    await rig.restart(rig.device.chips.clear)
    assert rig.entry.state is ConfigEntryState.SETUP_RETRY
    yield
    rig.device.chips[0x1C] = rig.chip


SITUATIONS = [unplugged, failing, hanging, reloading, retrying]


async def add_group(rig, name, members):
    options = {"group_type": "light", "name": name, "entities": members}
    entry = MockConfigEntry(domain="group", title=name, options=options)
    entry.add_to_hass(rig.hass)
    await rig.clock.run(rig.hass.config_entries.async_setup(entry.entry_id))
    return f"light.{name}"


async def target(rig, kind):
    """Return a target that has LED 1, directly or by way of two nested groups."""
    hass, entity_id = rig.hass, rig.entity_id("led1")
    entities = er.async_get(hass)
    if kind.startswith("group"):
        inner = await add_group(rig, "inner", [entity_id])
        entity_id = await add_group(rig, "outer", [inner])
    floor = fr.async_get(hass).async_create("Ground")
    area = ar.async_get(hass).async_create("Hall", floor_id=floor.floor_id)
    label = lr.async_get(hass).async_create("Status")
    entity = entities.async_update_entity(
        entity_id, area_id=area.id, labels={label.label_id}
    )
    field = kind.removeprefix("group ")
    ids = {
        "entity_id": entity_id,
        "device_id": entity.device_id,
        "area_id": area.id,
        "floor_id": floor.floor_id,
        "label_id": label.label_id,
    }
    return {field: ids[field]}


async def call(rig, action, context=None, **data):
    await rig.clock.run(
        rig.hass.services.async_call("ltc32xx", action, data, True, context)
    )


@pytest.mark.parametrize("crashes", [False, True], ids=["no restart", "crash"])
@pytest.mark.parametrize(
    "kind",
    ["entity_id", "device_id", "area_id", "floor_id", "label_id", "group label_id"],
)
@pytest.mark.parametrize("situation", SITUATIONS)
async def test_raising_and_clearing(rig, clock, situation, kind, crashes):
    lights = await target(rig, kind)
    await call(rig, "alert", alert_id="mail", priority=90, effect="off", **lights)
    async with situation(rig):
        leak = {"alert_id": "leak", "effect": "off", "brightness": 85}
        await call(rig, "alert", **leak, **lights)
        await call(rig, "clear_alert", alert_id="mail", **lights)
        await clock.advance(5.1)
        if crashes:
            await rig.restart(saves=False)
    await clock.advance(15)
    assert (rig.chip.code(1), rig.state("led1").attributes["alerts"]) == (21, ["leak"])


@pytest.mark.parametrize("situation", SITUATIONS)
async def test_a_doorbell_that_is_over_is_not_shown_late(rig, clock, situation):
    async with situation(rig):
        await clock.run(rig.alert("led1", cycles=3))
        await clock.run(rig.alert("led2", effect="off", duration=60))
        await clock.advance(20)
    first, second = zip(*await rig.watch(42, lambda: rig.codes(1, 2), 0.2), strict=True)
    assert (set(first), second[75], second[-1]) == ({0}, 63, 0)


@pytest.mark.parametrize("delay", range(0, 60, 3))
async def test_no_moment_of_a_reload_loses_an_alert(rig, delay):
    reload = asyncio.create_task(rig.reload())
    for _ in range(delay):
        await asyncio.sleep(0)
    await rig.alert("led1", effect="off")
    assert rig.chip.code(1) == 63, "the call returns only once the LEDs show it"
    await reload
    assert (rig.chip.code(1), rig.state("led1").attributes["alert"]) == (63, "alert")


@pytest.mark.parametrize("kind", ["entity_id", "area_id", "group entity_id"])
async def test_a_user_without_permission_changes_nothing(
    rig, hass_read_only_user, kind
):
    lights, context = await target(rig, kind), Context(hass_read_only_user.id)
    await call(rig, "alert", alert_id="leak", effect="off", **lights)
    for action in ("alert", "clear_alert", "camera_flash"):
        with pytest.raises(Unauthorized):
            await call(rig, action, context, **lights)
        with pytest.raises(UnknownUser):
            await call(rig, action, Context("nobody"), **lights)
        await call(rig, action, context, entity_id="all")
    assert (rig.codes(1, 2), rig.state("led1").attributes["alerts"]) == (
        [63, 0],
        ["leak"],
    )


async def test_all_means_the_lights_that_a_user_may_control(rig, hass_read_only_user):
    allowed = {rig.entity_id("led2"): True}
    hass_read_only_user.mock_policy({"entities": {"entity_ids": allowed}})
    await call(
        rig, "alert", Context(hass_read_only_user.id), entity_id="all", effect="off"
    )
    assert rig.codes(1, 2, 3) == [0, 63, 0]


async def test_what_is_disabled_takes_no_alerts(hass, rig, clock, caplog):
    entities, user = er.async_get(hass), er.RegistryEntryDisabler.USER
    entities.async_update_entity(rig.entity_id("led1"), disabled_by=user)
    await rig.alert(["led1", "led2"], effect="off")
    assert rig.codes(1, 2) == [0, 63]
    assert "light.ltc3220_led_1 are missing" in caplog.text

    entries, entry_id = hass.config_entries, rig.entry.entry_id
    await clock.run(entries.async_set_disabled_by(entry_id, ConfigEntryDisabler.USER))
    await rig.alert("led3", effect="off")
    await clock.run(entries.async_set_disabled_by(entry_id, None))
    assert rig.codes(1, 2, 3) == [0, 63, 0]


async def test_a_target_without_our_lights_is_logged(hass, rig, caplog):
    await call(rig, "alert", area_id=ar.async_get(hass).async_create("Attic").id)
    assert "ltc32xx.alert has no LTC32xx light" in caplog.text


async def test_a_chip_that_never_set_up_refuses_and_spares_the_others(bench, rig):
    other = await bench.add("ltc3206", rig.device)
    broken = {"limits": {"led1": 999}}
    await rig.restart(
        lambda: rig.hass.config_entries.async_update_entry(rig.entry, options=broken)
    )
    lights = [rig.entity_id("led1"), other.entity_id("main")]
    with pytest.raises(HomeAssistantError, match="led_1 could not be set up"):
        await call(rig, "alert", entity_id=lights, effect="off")
    assert other.milliamps("main") == pytest.approx(20)


async def test_an_alert_without_an_end_is_saved_at_once(hass_storage, rig, clock):
    def saved_ids():
        data = hass_storage[f"ltc32xx.{rig.entry.entry_id}"]["data"]
        return [alert["id"] for alert in data["fixtures"]["led1"].get("alerts", [])]

    await clock.advance(20)
    await rig.alert("led1", alert_id="leak")
    await clock.advance(0.01)
    assert saved_ids() == ["leak"]
    await rig.clear("led1")
    await clock.advance(4.9)
    assert saved_ids() == ["leak"], "at most one save in 5 s"
    await clock.advance(0.1)
    assert saved_ids() == []


async def test_a_crash_does_not_bring_back_an_alarm_just_cleared(rig, clock):
    await rig.alert("led1", alert_id="leak", effect="off")
    await clock.advance(20)
    await rig.clear("led1")
    await clock.advance(0.01)
    await rig.restart(saves=False)
    assert rig.chip.code(1) == 0


async def test_the_button_clears_alerts_in_an_outage(rig, clock):
    await rig.alert("led1", effect="off")
    async with unplugged(rig):
        await rig.call("press", "clear_alerts")
    await clock.advance(15)
    assert rig.chip.code(1) == 0
