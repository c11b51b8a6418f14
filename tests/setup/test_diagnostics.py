"""The diagnostics that a user can download."""

import errno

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
