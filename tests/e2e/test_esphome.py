"""A real Home Assistant drives simulated chips through the real ESPHome package."""

import os
from pathlib import Path
import re
import subprocess

import pytest

from .esphome_host import PORT, ESPHomeHost, wait_until

pytestmark = [
    pytest.mark.isolated,
    pytest.mark.skipif(
        "ESPHOME_BUILD" not in os.environ,
        reason="ESPHome's program listens on every interface, and no network namespace "
        "could be made for it. In a container, that takes CAP_SYS_ADMIN and "
        "CAP_NET_ADMIN.",
    ),
]
LEDS = [f"light.ltc3220_led_{n}" for n in range(1, 19)]


@pytest.fixture(scope="module")
def device(running, tmp_path_factory):
    """Return an ESPHome device that Home Assistant already has."""
    links = subprocess.check_output(["ip", "-brief", "link", "show", "up"], text=True)
    assert [line.split()[0] for line in links.splitlines()] == ["lo"]
    build = Path(os.environ["ESPHOME_BUILD"])
    device = ESPHomeHost(build, tmp_path_factory.mktemp("device"))
    try:
        device.start()
        running.flow("flow", "esphome", {"host": "localhost", "port": PORT})
        wait_until(lambda: "esphome" in running.command("get_services"))
        yield device
    finally:
        device.close()


@pytest.fixture
def bridge(device):
    device.chips.clear()
    device.readable.clear()
    device.messages.clear()
    return device


def perform(home, address, data):
    fields = {"address": address, "data": data}
    action = {"domain": "esphome", "service": "hallway_leds_ltc32xx_v1"}
    home.command("call_service", **action, service_data=fields)


@pytest.mark.parametrize(
    ("address", "data", "error"),
    [
        (0x1A, "0101", "not the address"),
        (0x1E, "", "not the address"),
        (0x11C, "0101", "not the address"),
        (0x1C, "010101", "wrong length"),
        (0x1C, "01010", "wrong length"),
        (0x1B, "0101", "wrong length"),
        (0x1C, "0101" * 97, "wrong length"),
        (0x1C, "0101zz01", "not hex"),
        (0x1C, "read", "not acknowledged"),
        (0x1D, "0101", "not acknowledged"),
        (0x1D, "", "not acknowledged"),
    ],
    ids=lambda value: str(value)[:16],
)
def test_the_package_refuses(running, bridge, address, data, error):
    for wired in (0x1A, 0x1B, 0x1C, 0x1E):
        bridge.wire("ltc3220", wired)
    with pytest.raises(RuntimeError, match=error):
        perform(running, address, data)
    assert bridge.messages == []


def test_the_package_splits_a_request_into_messages(running, bridge):
    bridge.wire("ltc3220", 0x1C)
    bridge.wire("ltc3206", 0x1B)
    perform(running, 0x1C, "013f0220")
    perform(running, 0x1B, "102030")
    assert bridge.messages == ["013f", "0220", "102030"]


def open_form(home, model="ltc3220"):
    """Return the bus form's path, and the choices that it offers."""
    form = home.api("config/config_entries/flow", {"handler": "ltc32xx"})
    path = f"config/config_entries/flow/{form['flow_id']}"
    bus, *_ = home.api(path, {"model": model})["data_schema"]
    return path, {o["label"]: o["value"] for o in bus["selector"]["select"]["options"]}


def state(home, entity_id=LEDS[0]):
    return home.api(f"states/{entity_id}")["state"]


def turn_off(home):
    """Go by the websocket, which tells why an action has failed."""
    target = {"entity_id": LEDS[0]}
    home.command("call_service", domain="light", service="turn_off", target=target)


def codes(chip):
    return [chip.code(pin) for pin in range(1, 19)]


def test_a_chip_in_another_room(running, bridge):
    home = running
    path, buses = open_form(home)
    chosen = {"bus": buses["Hallway (ESPHome)"]}
    assert home.api(path, chosen)["errors"] == {"base": "no_answer"}
    chip = bridge.wire("ltc3220", 0x1C)
    bridge.readable.add(0x1C)
    assert home.api(path, chosen)["errors"] == {"base": "answers_reads"}
    assert bridge.messages == []
    bridge.readable.clear()
    entry = home.api(path, chosen)["result"]["entry_id"]
    home.wait_for_lights(set(LEDS))

    second = bridge.wire("ltc3206", 0x1B)
    other = home.flow("flow", "ltc32xx", {"model": "ltc3206"}, chosen)["result"]
    home.wait_for_lights({"light.ltc3206_main"})
    home.call("light.turn_on", "light.ltc3206_main")
    assert second.currents()["MAIN1"] == pytest.approx(20)
    # The other one is the ESPHome integration's.
    assert bridge.connections() == 2

    # A scene.
    entities = {
        led: {"state": "on", "brightness": 255 * n // 21}
        for n, led in enumerate(LEDS, 1)
    }
    home.api("services/scene/apply", {"entities": entities})
    assert codes(chip) == list(range(3, 55, 3))

    # A fade.
    bridge.messages.clear()
    home.call("light.turn_on", LEDS[0], brightness=255, transition=2)
    wait_until(lambda: chip.code(1) == 63)
    steps = [message for message in bridge.messages if message.startswith("01")]
    assert steps == sorted(steps)
    assert len(steps) > 5
    lit = codes(chip)

    # An alert, which leaves the light as it was.
    bridge.messages.clear()
    home.call("ltc32xx.alert", LEDS[1], cycles=3, period=0.6)
    wait_until(lambda: bridge.messages.count("023f") == 3 and codes(chip) == lit)

    # The chip is removed, and put back.
    del bridge.chips[0x1C]
    with pytest.raises(RuntimeError, match="Nothing answers at 0x1C on Hallway"):
        turn_off(home)
    assert state(home) == "unavailable"
    chip = bridge.wire("ltc3220", 0x1C)
    wait_until(lambda: state(home) == "on")
    assert codes(chip) == lit

    # The network stalls. The call that failed arrives late, and is undone.
    bridge.messages.clear()
    with bridge.silent(), pytest.raises(RuntimeError, match="Hallway is offline"):
        turn_off(home)
    wait_until(lambda: state(home) == "on")
    assert (bridge.messages[0], codes(chip)) == ("0100", lit)

    # The link is cut. One alert is raised meanwhile, and another cleared.
    home.call("ltc32xx.alert", LEDS[2], alert_id="mail", effect="off")
    assert chip.code(3) == 63
    with bridge.silent():
        home.call("ltc32xx.alert", LEDS[3], alert_id="leak", effect="off")
        assert state(home) == "unavailable"
        home.call("ltc32xx.clear_alert", LEDS[2], alert_id="mail")
    wait_until(lambda: codes(chip) == [*lit[:3], 63, *lit[4:]])
    home.call("ltc32xx.clear_alert", LEDS[3])
    wait_until(lambda: state(home) == "on")

    # The bridge loses power, and its chips with it.
    bridge.kill()
    wait_until(lambda: state(home) == "unavailable")
    form = home.api(open_form(home, "ltc3220_1")[0], chosen)
    assert form["errors"] == {"base": "bridge_offline"}
    chip.power_cycle()
    second.power_cycle()
    bridge.start()
    wait_until(lambda: state(home) == state(home, "light.ltc3206_main") == "on")
    assert codes(chip) == lit
    assert second.currents()["MAIN1"] == pytest.approx(20)

    for entry_id in (entry, other["entry_id"]):
        home.api(f"config/config_entries/entry/{entry_id}", method="DELETE")
    assert codes(chip) == [0] * 18
    wait_until(lambda: bridge.connections() == 1)
    log = home.output.read_text()
    assert re.findall(r"ERROR.*custom_components.*|Detected.*ltc32xx.*", log) == []
