"""The diagnostics that a user can download."""

import errno

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)


async def test_diagnostics(hass, hass_client, bench):
    rig = await bench.add()
    rig.device.faults.append((errno.EREMOTEIO, 0))
    await rig.on("led2", brightness=85)
    report = await get_diagnostics_for_config_entry(hass, hass_client, rig.entry)
    assert report["data"]["model"] == "ltc3220"
    assert report["registers"] == [0, 0, 21, *[0] * 16, 2]
    assert report["adapter"]["combines_messages"] is True
    assert "SMBUS_WRITE_BYTE_DATA" in report["adapter"]["functions"]
    assert report["counters"]["failures"] == 1
    assert report["errors"][0]["cause"] == "[Errno 121] Remote I/O error"
    assert report["states"]["led2"]["brightness"] == 85


@pytest.mark.parametrize("name", ["Hallway abf679", "Hallway 98-35-69-AB-F6-79"])
async def test_a_bridges_mac_address_is_left_out(hass, hass_client, bench, name):
    data = {
        "model": "ltc3220",
        "bus": "esphome:98:35:69:ab:f6:79",
        "identities": {"bus": {"name": name, "place": "", "has_twin": False}},
    }
    # No ESPHome entry has that address, so nothing is connected to.
    entry = MockConfigEntry(domain="ltc32xx", title="LTC3220", data=data)
    entry.add_to_hass(hass)
    await bench.clock.run(hass.config_entries.async_setup(entry.entry_id))
    report = await get_diagnostics_for_config_entry(hass, hass_client, entry)
    assert report["data"]["bus"] == "esphome:**REDACTED**"
    assert report["data"]["identities"]["bus"]["name"] == "Hallway **REDACTED**"
    assert report["errors"][0]["device"] == "Hallway **REDACTED**"
    assert entry.data == data
