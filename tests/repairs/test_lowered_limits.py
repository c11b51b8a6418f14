"""The notice that a current limit was saved lower than it was typed."""

import pytest

from homeassistant.config_entries import ConfigEntryState
from tests.support.notices import issues, listed


async def test_a_limit_out_of_reach_is_lowered_and_reported(hass, rig):
    await rig.options(limits={"all": 22, "led1": 25, "led2": 20})
    assert rig.entry.options["limits"] == {"all": 20, "led1": 20, "led2": 20}
    assert sorted(listed(hass)) == ["- LED 1: 20 mA", "- LTC3220: 20 mA"]
    await rig.on("led1")
    assert rig.codes(1) == [63]
    await rig.options()
    assert listed(hass) == []


async def test_a_stored_limit_out_of_reach_still_loads(hass, rig):
    hass.config_entries.async_update_entry(rig.entry, options={"limits": {"led1": 25}})
    await rig.rest()
    assert rig.entry.state is ConfigEntryState.LOADED


@pytest.mark.parametrize(("limit", "notices"), [(14, 0), (20, 1)])
async def test_an_aux_switch_keeps_its_full_scale(hass, bench, limit, notices):
    rig = await bench.add("ltc3209_1")
    await rig.switch("Fan", "aux")
    await rig.options(limits={"aux": limit})
    await rig.on("Fan")
    assert rig.chip.registers[2] & 3 == 3
    assert len(issues(hass)) == notices
