"""A real Home Assistant drives simulated chips through the real ESPHome package."""

import os
from pathlib import Path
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
        running.flow("flow", "esphome", {"host": "127.0.0.1", "port": PORT})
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
