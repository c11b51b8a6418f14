"""Chips on an ESPHome device. Only the network runs in real time."""

import asyncio
from itertools import chain, repeat
import json
from pathlib import Path
import re
from threading import Event
import time
from unittest.mock import DEFAULT, AsyncMock, patch

from aioesphomeapi import APIClient
from aioesphomeapi.host_resolver import (
    AddrInfo,
    IPv4Sockaddr,
    IPv6Sockaddr,
    async_resolve_host,
)
import pytest
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    MockModule,
    mock_integration,
)

from custom_components.ltc32xx.diagnostics import async_get_config_entry_diagnostics
from custom_components.ltc32xx.driver.ports import esphome_connection
from custom_components.ltc32xx.wiring.port import stored_node
from homeassistant.config_entries import ConfigEntryDisabler, ConfigEntryState
from homeassistant.const import EVENT_CALL_SERVICE
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import device_registry as dr, issue_registry as ir
from tests.support.bench import ADDRESSES, LEDS, WITH_RESET_LINE
from tests.support.board_check import ALL_WORK, Dialog
from tests.support.effects import assert_plays
from tests.support.fake_esphome import PLATFORMS, FakeESPHome, announce
from tests.support.forms import FOLDER, error_text, labels, suggested

BUS = "esphome:hallway-leds"
KEY = "c2VjcmV0LXNlY3JldC1zZWNyZXQtc2VjcmV0LXNlY3I="
OTHER_KEY = "b3RoZXItb3RoZXItb3RoZXItb3RoZXItb3RoZXItb3Q="
OTHER_MAC = "02:00:00:00:00:01"
on_each_platform = pytest.mark.parametrize(
    "identity", [{"platform": name} for name in PLATFORMS], ids=PLATFORMS
)
encrypted = pytest.mark.parametrize("identity", [{"key": KEY}], ids=["encrypted"])


@pytest.fixture
def start(hass, socket_enabled, monkeypatch):
    """Return a function that starts a device."""
    monkeypatch.setattr(esphome_connection, "RETRY_DELAY", 0.01)
    mock_integration(
        hass, MockModule("esphome", async_unload_entry=AsyncMock(return_value=True))
    )
    hass.config.components.add("esphome")
    devices = []

    def start(**identity):
        devices.append(device := FakeESPHome(**identity))
        device.start()
        return device

    yield start
    for device in devices:
        device.stop()


@pytest.fixture
def identity():
    return {}


@pytest.fixture
def device(start, identity):
    return start(**identity)


@pytest.fixture
def esphome(hass, device):
    return announce(hass, device)


@pytest.fixture
async def rig(bench, device, esphome):
    return await add(bench, device)


async def try_bus(bench, typed=BUS, model="ltc3220", **fields):
    return await bench.submit(await bench.start_flow(model), {"bus": typed, **fields})


async def add(bench, device, model="ltc3220"):
    rig = bench.wire(model, device)
    result = await try_bus(bench, model=model)
    if result.get("step_id") == "circuit":
        result = await bench.submit(result, {})
    rig.entry = result["result"]
    await bench.clock.advance(2)
    device.take()
    return rig


async def until(condition):
    """Wait for the network. No virtual time passes, so no retry or refresh helps."""
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        await asyncio.to_thread(time.sleep, 0.002)


async def becomes(rig, state):
    await until(lambda: rig.state("led1").state == state)


def issues(hass):
    return [i.translation_key for i in ir.async_get(hass).issues.values()]


async def test_only_devices_with_the_package_are_offered(
    hass, bench, start, device, esphome
):
    plain = start(name="hallway", mac=OTHER_MAC)
    plain.actions = ["ring"]
    announce(hass, plain, "Doorbell")
    form = await bench.start_flow()
    assert labels(form, "bus") == ["Hallway (ESPHome)", "Simulator"]
    assert "no_buses" not in form["data_schema"].schema
    assert (device.connections_ever, plain.connections_ever) == (0, 0)
    form = await bench.submit(form, {"bus": " doorbell"})
    assert "Doorbell does not have the LTC32xx package" in error_text(form)
    assert (device.connections_ever, plain.connections_ever) == (0, 1)


async def test_a_renamed_device_is_still_offered(hass, bench, device, esphome):
    """Core stores the new name, and leaves the actions under the old one."""
    device.name = "landing"
    renamed = esphome.data | {"device_name": device.name}
    hass.config_entries.async_update_entry(esphome, data=renamed)
    form = await bench.start_flow()
    assert labels(form, "bus") == ["Hallway (ESPHome)", "Simulator"]
    rig = bench.wire(device=device)
    rig.entry = (await bench.submit(form, {"bus": "esphome:landing"}))["result"]
    await rig.on("led1")
    assert rig.chip.code(1) == 63


async def test_a_disabled_bridge_is_not_taken_for_a_renamed_one(
    hass, bench, start, esphome
):
    plain = start(name="doorbell", mac=OTHER_MAC)
    plain.actions = []
    announce(hass, plain, "Doorbell")
    entries = hass.config_entries
    await entries.async_set_disabled_by(esphome.entry_id, ConfigEntryDisabler.USER)
    assert labels(await bench.start_flow(), "bus") == ["Simulator"]


@on_each_platform
@pytest.mark.parametrize("model", ["ltc3220", "ltc3206"])
async def test_a_chip_is_added_and_driven(bench, device, esphome, model):
    rig, output = (
        await add(bench, device, model),
        {"ltc3220": "led1"}.get(model, "main"),
    )
    await rig.on(output)
    assert rig.milliamps(output) == pytest.approx(20)
    rig.chip.power_cycle()
    await rig.clock.advance(61)
    assert rig.milliamps(output) == pytest.approx(20)


@on_each_platform
async def test_the_form_tells_a_missing_chip_from_a_stranger(bench, device, esphome):
    assert "Nothing answers at 0x1C" in error_text(await try_bus(bench))
    device.readable.add(0x1C)
    assert "answers reads" in error_text(await try_bus(bench))
    assert device.take() == ["read", "", "read"]


@pytest.mark.parametrize(
    ("identity", "code"), [({"platform": "esp32"}, 3), ({"platform": "esp8266"}, 6)]
)
async def test_the_form_notices_a_broken_bus(bench, device, esphome, code):
    device.is_bus_broken = True
    assert f"reported an error: bus error {code}" in error_text(await try_bus(bench))


@on_each_platform
@pytest.mark.parametrize("ignore_reads", [False, True])
async def test_a_chip_that_goes_is_told_from_a_broken_bus(rig, device, ignore_reads):
    data = {**rig.entry.data, "ignore_reads": ignore_reads}
    rig.hass.config_entries.async_update_entry(rig.entry, data=data)
    await rig.rest()
    device.is_bus_broken = True
    with pytest.raises(HomeAssistantError, match="reported an error: bus error"):
        await rig.on("led1")
    device.is_bus_broken = False
    await rig.clock.advance(11)
    device.chips.clear()
    with pytest.raises(HomeAssistantError, match="Nothing answers at 0x1C"):
        await rig.on("led1")


@on_each_platform
async def test_a_stranger_behind_a_broken_bus(hass, rig, device):
    device.is_bus_broken = True
    with pytest.raises(HomeAssistantError):
        await rig.on("led1")
    device.take()
    device.is_bus_broken = False
    device.readable.add(0x1C)
    await rig.clock.advance(11)
    assert (issues(hass), set(device.take())) == (["answers_reads"], {"read"})


@encrypted
async def test_the_right_key(rig, device):
    await rig.on("led1", brightness=85)
    assert rig.chip.code(1) == 21


@encrypted
@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"key": OTHER_KEY}, "refused the encryption key"),
        ({"key": ""}, "refused the encryption key"),
        ({"key": OTHER_KEY, "mac": OTHER_MAC}, "Hallway is offline"),
        ({"mac": OTHER_MAC}, "Hallway is offline"),
    ],
)
async def test_the_wrong_key_or_device(bench, device, esphome, changes, message):
    bench.wire(device=device)
    vars(device).update(changes)
    assert message in error_text(await try_bus(bench))
    assert device.take() == []


@encrypted
async def test_a_new_key_is_used_at_once(hass, rig, device, esphome, monkeypatch):
    monkeypatch.setattr(esphome_connection, "MISMATCH_DELAY", 3600)
    await rig.on("led1", brightness=85)
    device.stop()
    device.key = OTHER_KEY
    rig.chip.power_cycle()
    device.start()
    bridge = hass.data["ltc32xx"].bridges.async_get(stored_node(rig.entry.data, "bus"))
    await until(lambda: bridge.connection.describe()["state"] == "bridge_refused")
    hass.config_entries.async_update_entry(
        esphome, data=esphome.data | {"noise_psk": OTHER_KEY}
    )
    await until(lambda: rig.chip.code(1) == 21)


@pytest.mark.parametrize("identity", [{}, {"key": KEY}], ids=["plain", "encrypted"])
async def test_another_device_at_the_address_is_left_in_peace(rig, device, monkeypatch):
    delays, wait_for = [], asyncio.wait_for

    def record(waiting, delay):
        delays.append(delay)
        return wait_for(waiting, delay)

    monkeypatch.setattr(esphome_connection, "MISMATCH_DELAY", 3600)
    monkeypatch.setattr(asyncio, "wait_for", record)
    device.stop()
    device.mac, device.connections_ever = OTHER_MAC, 0
    device.start()
    await until(lambda: 3600 in delays)
    assert (device.connections_ever, device.take()) == (1, [])


@pytest.mark.parametrize(
    ("trouble", "message"),
    [
        (FakeESPHome.stop, "Hallway is offline"),
        (lambda d: setattr(d, "mac", OTHER_MAC), "Hallway is offline"),
        (lambda d: setattr(d, "key", KEY), "refused the encryption key"),
        (lambda d: d.actions.clear(), "does not have the LTC32xx package"),
        (lambda d: setattr(d, "actions", ["ltc32xx_v0"]), "outdated LTC32xx package"),
        (lambda d: d.chips.clear(), "Nothing answers at 0x1C on Hallway"),
        (lambda d: d.readable.add(0x1C), "at 0x1C on Hallway answers reads"),
        (lambda d: setattr(d, "is_bus_broken", True), "reported an error: bus error 3"),
    ],
)
async def test_each_fault_has_a_message(bench, device, esphome, trouble, message):
    bench.wire(device=device)
    trouble(device)
    assert message in error_text(await try_bus(bench))
    assert set(device.take()) <= {"read", ""}
    await until(lambda: not device.clients)


async def test_what_the_form_refuses(bench, rig):
    assert (await try_bus(bench, "hallway-leds"))["reason"] == "already_configured"
    assert "has been removed" in error_text(await try_bus(bench, "esphome:gone"))
    form = await try_bus(bench, model="ltc3220_1", **WITH_RESET_LINE)
    assert "tie RST high" in error_text(form)


async def test_the_circuit_form_does_not_connect_again(bench, device, esphome):
    bench.wire("ltc3206", device)
    forms = [await try_bus(bench, model="ltc3206") for _ in range(2)]
    await bench.submit(forms[0], {})
    assert (await bench.submit(forms[1], {}))["reason"] == "already_configured"
    # One for each check of the bus, and one that stays.
    assert device.connections_ever == 3


async def test_the_read_check_can_be_overridden(bench, device, esphome):
    bench.wire(device=device)
    device.readable.add(0x1C)
    result = await bench.submit(
        await try_bus(bench), {"bus": BUS, "ignore_reads": True}
    )
    assert result["result"].state is ConfigEntryState.LOADED


async def test_chips_of_every_address_share_one_connection(bench, device, rig):
    rigs = [rig, *[await add(bench, device, m) for m in ("ltc3220_1", "ltc3209_2")]]
    assert set(device.chips) == set(ADDRESSES.values())
    assert len(device.clients) == 1
    for each, output in zip(rigs, ("led1", "led1", "main"), strict=True):
        await each.on(output)
        assert each.milliamps(output) >= 20
        await bench.hass.config_entries.async_remove(each.entry.entry_id)
        assert each.milliamps(output) == 0
    await until(lambda: not device.clients)


async def test_a_chip_that_leaves_does_not_disturb_another(hass, bench, device, rig):
    other = await add(bench, device, "ltc3220_1")
    await rig.on("led1")
    clients = device.clients.copy()
    await hass.config_entries.async_remove(other.entry.entry_id)
    await rig.rest()
    await rig.on("led2")
    assert (device.clients, rig.codes(1, 2)) == (clients, [63, 63])


async def test_a_frame_is_one_request_and_no_action(hass, rig, device, clock):
    await clock.advance(30)
    await rig.on(LEDS, brightness=85)
    assert device.take() == ["00010115"]
    await rig.on(LEDS[:2], brightness=255)
    assert device.take() == ["0000013f023f"]

    await rig.on("led3", brightness=255, transition=3)
    await clock.idle()
    calls = []
    hass.bus.async_listen(EVENT_CALL_SERVICE, calls.append)
    clock.block_loop(3.1)
    assert len(device.take()) > 40
    await clock.idle()
    assert (rig.codes(1, 3, 4), calls) == ([63, 63, 21], [])


async def test_the_chip_blinks_an_alert_by_itself(rig, device):
    await rig.call("alert", "led1", domain="ltc32xx")
    await rig.clock.advance(2)
    device.take()
    assert (set(await rig.watch(3, step=0.1)), device.take()) == ({0, 63}, [])


async def test_a_row(rig, device):
    await rig.subentry("row", {"name": "Row", "kind": "single", "outputs": LEDS})
    await rig.on("Row", effect="chase")
    device.take()
    frames = await rig.watch(2, rig.codes, step=0.1)
    assert all(any(pin) and not all(pin) for pin in zip(*frames, strict=True))
    assert len(device.take()) <= 101


async def test_a_restart_restores_the_lights_at_once(rig, device):
    await rig.on("led1", brightness=85)
    device.stop()
    await becomes(rig, "unavailable")
    rig.chip.power_cycle()
    device.start()
    await becomes(rig, "on")
    assert (rig.chip.code(1), device.take()[1]) == (21, "read")


async def test_a_start_while_the_device_is_offline(rig, device):
    await rig.on("led1", brightness=85)
    await rig.restart(device.stop)
    assert rig.entry.state is ConfigEntryState.SETUP_RETRY
    rig.chip.power_cycle()
    device.start()
    await becomes(rig, "on")
    assert rig.chip.code(1) == 21


async def test_a_first_connection_that_is_slow(rig, device, monkeypatch):
    connect, slow_link = APIClient.connect, Event()

    async def slowly(*args, **kwargs):
        await asyncio.to_thread(slow_link.wait)
        await connect(*args, **kwargs)

    await rig.on("led1")
    monkeypatch.setattr(APIClient, "connect", slowly)
    monkeypatch.setattr(esphome_connection, "ANSWER_TIMEOUT", 0.2)
    await rig.restart()
    state = rig.entry.state
    monkeypatch.setattr(esphome_connection, "ANSWER_TIMEOUT", 2)
    slow_link.set()
    assert state is ConfigEntryState.SETUP_RETRY
    await becomes(rig, "on")


async def test_a_request_that_arrives_late_is_undone(rig, device, monkeypatch):
    await rig.on("led1", brightness=85)
    device.reachable.clear()
    with (
        patch.object(esphome_connection, "ANSWER_TIMEOUT", 0.02),
        pytest.raises(HomeAssistantError, match="Hallway is offline"),
    ):
        await rig.on("led1", brightness=255)
    device.reachable.set()
    await becomes(rig, "on")
    assert device.take()[1] == "013f"
    assert rig.chip.code(1) == 21


async def test_a_readable_part_in_place_of_the_chip(hass, rig, device):
    device.stop()
    device.readable.add(0x1C)
    device.start()
    await until(lambda: issues(hass) == ["answers_reads"])
    assert set(device.take()) == {"read"}


async def test_a_write_that_overtakes_the_news_of_a_restart(
    hass, rig, device, monkeypatch
):
    """The news goes by Home Assistant's loop, which a frame does not wait for."""
    await rig.on("led1")
    bridge = hass.data["ltc32xx"].bridges.async_get(stored_node(rig.entry.data, "bus"))
    monkeypatch.setattr(bridge.connection, "_on_change", lambda: None)
    device.stop()
    device.take()
    device.readable.add(0x1C)
    device.start()
    back = {"state": "connected", "arrivals": 2}
    await until(lambda: bridge.connection.describe() == back)
    with pytest.raises(HomeAssistantError, match="answers reads"):
        await rig.on("led2")
    assert set(device.take()) == {"read"}


async def test_new_firmware_without_the_package(hass, rig, device):
    for actions, expected in (([], ["no_package"]), (["ltc32xx_v1"], [])):
        device.stop()
        device.actions = actions
        device.start()
        await until(lambda expected=expected: issues(hass) == expected)
    await becomes(rig, "off")


async def test_a_new_address_is_followed(hass, bench, rig, start, esphome):
    await rig.on("led1")
    moved = bench.wire(device=start())
    found = [AddrInfo(2, 1, 6, IPv4Sockaddr("127.0.0.1", moved.device.port))]
    address = {"host": "hallway-leds.local", "port": moved.device.port}
    with (
        patch(
            "homeassistant.components.zeroconf.async_get_async_instance",
            return_value=None,
        ),
        patch("aioesphomeapi.host_resolver.async_resolve_host", return_value=found),
    ):
        hass.config_entries.async_update_entry(esphome, data=esphome.data | address)
        await until(lambda: moved.chip.code(1) == 63)


async def test_a_link_local_address_keeps_its_scope(hass, bench, device):
    announce(hass, device, host="hallway-leds.local")
    found = [AddrInfo(10, 1, 6, IPv6Sockaddr("fe80::1", device.port, 0, 7))]
    tried = set()

    async def open_no_socket(addresses, **options):
        tried.update(address for *_, address in addresses)
        raise OSError

    with (
        patch(
            "homeassistant.components.zeroconf.async_get_async_instance",
            return_value=None,
        ),
        patch(
            "aioesphomeapi.host_resolver.async_resolve_host",
            wraps=async_resolve_host,
            side_effect=chain([found], repeat(DEFAULT)),
        ),
        patch("aiohappyeyeballs.start_connection", open_no_socket),
    ):
        assert "Hallway is offline" in error_text(await try_bus(bench))
    assert tried == {("fe80::1", device.port, 0, 7)}


async def test_a_replaced_device_is_suggested(hass, bench, rig, start, device, esphome):
    """Core's repair gives the entry the new hardware's MAC address."""
    await rig.on("led1", brightness=85)
    device.stop()
    new = bench.wire(device=start(mac=OTHER_MAC))
    data = esphome.data | {"port": new.device.port}
    hass.config_entries.async_update_entry(esphome, unique_id=OTHER_MAC, data=data)
    await until(lambda: issues(hass) == ["bridge_gone"])
    form = await rig.reconfigure(None)
    await bench.submit(form, {"bus": suggested(form, "bus")})
    await rig.rest()
    assert (new.chip.code(1), issues(hass)) == (21, [])


async def test_a_removed_device_is_not_suggested(hass, rig, esphome):
    await hass.config_entries.async_remove(esphome.entry_id)
    assert suggested(await rig.reconfigure(None), "bus") is None


async def test_the_esphome_entry_goes_and_returns(hass, rig, device, esphome):
    entries = hass.config_entries
    await entries.async_remove(esphome.entry_id)
    await until(lambda: issues(hass) == ["bridge_gone"] and not device.clients)
    again = announce(hass, device)
    again.mock_state(hass, ConfigEntryState.LOADED)
    await becomes(rig, "off")
    await entries.async_set_disabled_by(again.entry_id, ConfigEntryDisabler.USER)
    await until(lambda: issues(hass) == ["bridge_gone"])


async def test_moving_between_a_local_bus_and_a_bridge(hass, bench, device, esphome):
    rig = await bench.add()
    await rig.on("led1", brightness=85)
    entity_id, remote = rig.entity_id("led1"), bench.wire(device=device)
    registry = dr.async_get(hass)

    def described():
        (chip,) = dr.async_entries_for_config_entry(registry, rig.entry.entry_id)
        via = chip.via_device_id and registry.async_get(chip.via_device_id).name
        return rig.entity_id("led1"), chip.hw_version, via

    await rig.reconfigure({"bus": BUS})
    assert remote.chip.code(1) == 21
    assert described() == (entity_id, "ESPHome Hallway, 0x1C", "Hallway")
    assert rig.entry.data["bus"] == f"esphome:{device.mac}"
    await rig.on("led1", brightness=255)
    form = await rig.reconfigure(None)
    assert suggested(form, "bus") == BUS
    await bench.submit(form, {"bus": "1"})
    assert rig.chip.code(1) == 63
    assert described() == (entity_id, "i2c-1, 0x1C", None)
    await until(lambda: not device.clients)


async def test_the_camera_flash_is_refused(bench, device, esphome):
    rig = await add(bench, device, "ltc3209_1")
    with pytest.raises(ServiceValidationError, match="if the network failed"):
        await rig.call("camera_flash", "cam", domain="ltc32xx")
    assert device.take() == []


async def test_the_key_stays_with_esphome(hass, hass_storage, rig, esphome, caplog):
    hass.config_entries.async_update_entry(
        esphome, data=esphome.data | {"noise_psk": KEY}
    )
    await becomes(rig, "unavailable")
    await rig.clock.advance(10)
    report = await async_get_config_entry_diagnostics(hass, rig.entry)
    assert report["bridge"]["state"] != "connected"
    ours = [stored for key, stored in hass_storage.items() if "ltc32xx" in key]
    assert KEY not in f"{report} {ours} {caplog.text}"


async def test_the_stored_format_opens(hass, bench, device, esphome):
    sample = Path(__file__).parents[1] / "fixtures/bridged/v1_ltc3220.json"
    rig = bench.wire(device=device)
    rig.entry = MockConfigEntry(
        domain="ltc32xx", **json.loads(sample.read_text())["entry"]
    )
    rig.entry.add_to_hass(hass)
    await hass.config_entries.async_setup(rig.entry.entry_id)
    await rig.on("led1")
    assert rig.chip.code(1) == 63


def test_nothing_of_esphome_is_loaded_for_others():
    """Core installs what a manifest names, and its dependencies' requirements too."""
    assert "esphome" not in (FOLDER / "manifest.json").read_text()
    at_the_top = re.compile(
        r"^(from|import) (aioesphomeapi|homeassistant.*esphome)", re.MULTILINE
    )
    assert [p for p in FOLDER.rglob("*.py") if at_the_top.search(p.read_text())] == []


def on_its_own(rig, clock, pin):
    """Return what a pin does for 6 s, in which nothing reaches the chip."""
    began, readings = clock.now, []
    for _ in range(600):
        clock.now += 0.01
        readings.append(rig.chip.code(pin))
    clock.now = began
    return readings


@pytest.mark.parametrize("other", ["blink_slow", "gradation_slow"])
async def test_an_alarm_takes_the_timer_from_a_light(rig, clock, other):
    await rig.on("led1", effect="blink_short")
    await rig.on("led2", effect=other)
    await clock.advance(2.1)
    await rig.alert("led3", effect="blink_slow")
    await clock.advance(1.7)
    assert_plays("blink_slow", on_its_own(rig, clock, 3), 63)
    assert_plays("blink_short", await rig.watch(4), 63)
    assert not rig.chip.gambles


async def test_an_alarm_has_its_own_rhythm_while_it_waits_for_the_timer(rig, clock):
    await rig.on("led1", effect="blink_short")
    await rig.on("led2", effect="gradation_slow")
    # The first ramp begins after 0.41 s, and for 1.64 s no new pattern can be set.
    await clock.advance(0.5)
    await rig.alert("led3", effect="blink")
    one_period = await rig.watch(1.25, lambda: rig.chip.code(3))
    assert one_period.count(63) / 100 == pytest.approx(0.625, abs=0.035)
    assert not rig.chip.gambles


async def test_the_highest_priority_has_it_and_passes_it_on(rig, clock):
    await rig.alert("led1", effect="blink_slow", priority=0)
    await rig.alert("led2", effect="blink", priority=90)
    await rig.alert("led3", effect="blink_short", priority=50)
    assert_plays("blink", on_its_own(rig, clock, 2), 63)
    await rig.clear(["led2", "led3"])
    assert_plays("blink_slow", on_its_own(rig, clock, 1), 63)


async def test_a_doorbell_over_an_alarm_cannot_freeze_it_dark(rig, clock):
    await rig.alert("led1", alert_id="leak")
    await clock.advance(2)
    await rig.alert("led1", alert_id="bell", effect="blink_slow", cycles=3)
    await clock.advance(0.9)
    assert_plays("blink_slow", on_its_own(rig, clock, 1), 63)
    await clock.advance(8)
    assert_plays("blink", on_its_own(rig, clock, 1), 63)


async def test_combined_writes_are_not_asked_about(rig):
    dialog = await Dialog(rig).open()
    assert await dialog.finish() == ALL_WORK | {"combined": "untestable"}
