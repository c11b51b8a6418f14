"""The real ESPHome accepts the package on each platform, and beside what devices have.

No firmware is built, as that takes each platform's toolchain.
"""

import os
from pathlib import Path
import re
import shutil
import subprocess

import pytest

ROOT = Path(__file__).parents[2]
SECRETS = """\
wifi_ssid: home
wifi_password: not a password
api_key: c2VjcmV0LXNlY3JldC1zZWNyZXQtc2VjcmV0LXNlY3I=
"""
DEVICE = """\
esphome:
  name: hallway-leds
packages:
  ltc32xx: !include ltc32xx.yaml
wifi:
  ssid: !secret wifi_ssid
"""
PLATFORMS = {
    "esp32": "esp32: {variant: esp32}",
    "esp32_arduino": "esp32: {variant: esp32, framework: {type: arduino}}",
    "esp32_c3": "esp32: {variant: esp32c3}",
    "esp8266": "esp8266: {board: d1_mini}",
    "rp2040": "rp2040: {board: rpipicow}",
}
BUS = "i2c: {sda: GPIO4, scl: GPIO5}"
# What a device has already, and the substitution that the manual gives for it.
CLASHES = {
    "services": (
        "api: {services: [{service: ring, then: [delay: 1s]}]}",
        "ltc32xx_api_list: services",
    ),
    "i2c_device": (
        "i2c_device: {id: my_device, address: 0x2C}",
        "ltc32xx_i2c_device: my_device",
    ),
}


@pytest.fixture
def validate(tmp_path):
    """Return a function that gives what ESPHome makes of some parts of YAML."""
    # ESPHome leaves files beside its configuration, so it gets a copy.
    shutil.copy(ROOT / "esphome/ltc32xx.yaml", tmp_path)
    (tmp_path / "secrets.yaml").write_text(SECRETS)

    def validate(*parts):
        (device := tmp_path / "device.yaml").write_text("\n".join(parts))
        command = [os.environ["ESPHOME_COMMAND"], "config", device]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        assert result.returncode == 0, result.stdout + result.stderr
        assert "action: ltc32xx_v1" in result.stdout
        return result.stdout

    return validate


@pytest.mark.parametrize("platform", PLATFORMS)
def test_a_platform(validate, platform):
    assert "min_version: 2026.4.0" in validate(DEVICE, PLATFORMS[platform], BUS)


def test_the_example(validate):
    assert "encryption:" in validate((ROOT / "esphome/example-esp32.yaml").read_text())


@pytest.mark.parametrize(
    ("clash", "kept"), [("services", "action: ring"), ("i2c_device", "address: 0x2C")]
)
def test_a_clash_is_settled_as_the_manual_says(validate, clash, kept):
    has, setting = CLASHES[clash]
    assert f"`{setting}`" in (ROOT / "docs/esphome.md").read_text()
    settled = f"substitutions: {{{setting}}}"
    assert kept in validate(DEVICE, PLATFORMS["esp8266"], BUS, has, settled)


def test_lists_of_the_devices_own_need_no_setting(validate):
    actions = "api: {actions: [{action: ring, then: [delay: 1s]}]}"
    devices = "i2c_device: [{id: my_device, address: 0x2C}]"
    merged = validate(DEVICE, PLATFORMS["esp32"], BUS, actions, devices)
    assert "action: ring" in merged
    assert "id: my_device" in merged


def test_a_second_bus_is_chosen_as_the_manual_says(validate):
    manual = (ROOT / "docs/esphome.md").read_text()
    (choice,) = re.findall(r"```yaml\n(i2c_device:.*?)```", manual, re.DOTALL)
    buses = "i2c: [{id: bus_a, sda: 4, scl: 5}, {id: bus_b, sda: 21, scl: 22}]"
    assert "i2c_id: bus_b" in validate(DEVICE, PLATFORMS["esp32"], buses, choice)
