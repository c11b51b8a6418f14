"""Which calls fail with a write, and what is kept of them."""

import asyncio

import pytest

from custom_components.ltc32xx.driver.errors import ChipError
from custom_components.ltc32xx.driver.lighting.changes import clear_alerts, command
from homeassistant.config_entries import ConfigEntryState
from tests.support.outages import failing, hanging, our_warnings


@pytest.mark.parametrize("fault", [failing, hanging])
async def test_a_fact_does_not_make_a_lost_command_succeed(rig, clock, fault):
    """No action mixes the two in one call, so this asks the coordinator itself."""
    await rig.alert("led1", effect="off")
    fact = clear_alerts(["led1"])
    turn_on = command("led2", {"on": True})
    async with fault(rig):
        outcome = rig.entry.runtime_data.async_tell(fact, turn_on)
        await clock.advance(6)
    assert isinstance(outcome.result(), ChipError)
    await clock.advance(15)
    assert rig.codes(1, 2) == [0, 0], "the alert is cleared, and the command is undone"


async def test_a_hang_that_is_over_does_not_fail_a_removal(hass, rig, clock, caplog):
    """A removal waits for its last write, unless the player is hanging just then."""
    await rig.on("led1")
    async with hanging(rig):
        call = asyncio.create_task(rig.alert("led2"))
        await rig.reload()
        rig.device.chips.clear()
    await rig.rest()
    call.result()
    assert rig.entry.state is ConfigEntryState.SETUP_RETRY

    rig.device.chips[0x1C] = rig.chip
    caplog.clear()
    # The adapter is merely slow this time.
    async with hanging(rig):
        remove = hass.config_entries.async_remove(rig.entry.entry_id)
        removal = asyncio.create_task(remove)
        await clock.advance(0.5)
    await clock.run(removal)
    assert rig.codes(1, 2) == [0, 0]
    assert our_warnings(caplog) == []
