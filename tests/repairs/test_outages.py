"""The repair for a chip that cannot be reached."""

import errno

import pytest

from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.setup import async_setup_component
from tests.support.outages import USB, issue, replug

pytestmark = pytest.mark.both_readings


async def test_the_repair_follows_the_cause_of_an_outage(bench, rig, clock):
    await rig.on("led1")
    bench.host.unplug(rig.device)
    await clock.advance(61)
    assert issue(rig) == "no_device"
    rig.device.open_error = errno.EACCES
    replug(rig, 1)
    await clock.advance(15)
    assert issue(rig) == "no_permission"


async def test_disabling_the_entry_withdraws_its_repair(hass, bench, rig, clock):
    await rig.restart(lambda: bench.host.unplug(rig.device))
    assert issue(rig) == "no_device"
    await hass.config_entries.async_set_disabled_by(
        rig.entry.entry_id, ConfigEntryDisabler.USER
    )
    await clock.advance(11)
    assert issue(rig) is None


async def test_a_repair_leads_to_reconfiguration(hass, bench):
    await async_setup_component(hass, "repairs", {})
    rig = await bench.add()
    hass.config_entries.async_update_entry(rig.entry, title="[a](b) <i>")
    await rig.rest()
    await rig.on("led1")
    bench.host.unplug(rig.device)
    stranger = bench.wire(device=bench.adapter(1, **USB))
    await rig.restart()
    assert (issue(rig), stranger.traffic()) == ("device_moved", [])

    repairs = repairs_flow_manager(hass)
    form = await repairs.async_init("ltc32xx", context={"issue_id": rig.entry.entry_id})
    assert form["description_placeholders"]["escaped_name"] == r"\[a\]\(b\) \<i\>"
    result = await repairs.async_configure(form["flow_id"], {})
    await bench.submit({"flow_id": result["next_flow"][1]}, {"bus": "1"})
    assert (issue(rig), stranger.chip.code(1)) == (None, 63)
