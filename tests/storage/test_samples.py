"""What released versions stored still opens whole."""

import json
from pathlib import Path

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from homeassistant.config_entries import ConfigEntryState
from tests.support.outages import our_warnings

FIXTURES = sorted((Path(__file__).parents[1] / "fixtures").glob("*.json"))


@pytest.mark.parametrize("path", FIXTURES, ids=lambda path: path.stem)
async def test_stored_formats_open_whole(hass, hass_storage, bench, caplog, path):
    """Never edit a sample: add one for each new version of a format."""
    sample = json.loads(path.read_text())
    entry = MockConfigEntry(domain="ltc32xx", **sample["entry"])
    if "reset_line" in entry.data:
        bench.gpio_chip()
    rig = bench.wire(entry.data["model"], **entry.options.get("circuit", {}))
    rig.entry = entry
    entry.add_to_hass(hass)
    hass_storage[sample["store"]["key"]] = sample["store"]
    await hass.config_entries.async_setup(entry.entry_id)
    assert entry.state is ConfigEntryState.LOADED
    lit = {pin: round(ma, 1) for pin, ma in rig.chip.currents().items() if ma}
    assert lit == sample["lit_pins"]
    assert {key: rig.state(key).state for key in sample["states"]} == sample["states"]
    assert our_warnings(caplog) == []
