"""A switch whose output or drive is edited comes back off, and never on in between."""

import pytest

from homeassistant.config_entries import ConfigEntryDisabler
from tests.support.storage import saved

REWIRINGS = [
    {"output": "led8", "drive": "pull_down"},
    {"output": "led8", "drive": "current_limited"},
    {"output": "led7", "drive": "pull_down"},
]
AS_IT_WAS = {"output": "led7", "drive": "current_limited"}


def driven(rig):
    return [pin for pin in (7, 8) if rig.chip.code(pin) or rig.chip.pulls_down(pin)]


async def edit(rig, wiring):
    await rig.subentry("switch", {"name": "Fan", **wiring}, edit="Fan")


async def set_disabled_by(rig, disabler):
    entries = rig.hass.config_entries
    await rig.clock.run(entries.async_set_disabled_by(rig.entry.entry_id, disabler))
    await rig.rest()


async def while_loaded(rig, wiring, _):
    await edit(rig, wiring)


async def while_unloaded(rig, wiring, _):
    await rig.leave("unload")
    await edit(rig, wiring)
    await rig.reload()


async def while_disabled(rig, wiring, _):
    await set_disabled_by(rig, ConfigEntryDisabler.USER)
    await edit(rig, wiring)
    await set_disabled_by(rig, None)


async def while_the_chip_is_missing(rig, wiring, _):
    rig.device.chips.clear()
    await edit(rig, wiring)
    rig.device.chips[0x1C] = rig.chip
    await rig.clock.advance(60)


async def before_a_restart(rig, wiring, _):
    await rig.leave("unload")
    await edit(rig, wiring)
    await rig.restart()


async def before_a_crash(rig, wiring, _):
    await edit(rig, wiring)
    await rig.restart(saves=False)


async def by_hand(rig, wiring, _):
    subentry = rig.entry.subentries[rig.subentry_id("Fan")]
    update = rig.hass.config_entries.async_update_subentry
    await rig.restart(lambda: update(rig.entry, subentry, data=wiring))


async def while_disabled_since_version_1_3(rig, wiring, hass_storage):
    await set_disabled_by(rig, ConfigEntryDisabler.USER)
    await rig.restart()
    file = saved(hass_storage, rig)
    file["minor_version"] = 3
    file["data"]["fixtures"][rig.subentry_id("Fan")].pop("wiring", None)
    await edit(rig, wiring)
    # A later edit that changes nothing must not hide the first.
    await edit(rig, wiring)
    await set_disabled_by(rig, None)


MOMENTS = [
    while_loaded,
    while_unloaded,
    while_disabled,
    while_the_chip_is_missing,
    before_a_restart,
    before_a_crash,
    by_hand,
    while_disabled_since_version_1_3,
]


@pytest.fixture(autouse=True)
async def fan(rig):
    """Turn on a current-limited switch on LED 7, and let that be saved."""
    await rig.switch("Fan", **AS_IT_WAS)
    await rig.on("Fan")
    await rig.clock.advance(10)


@pytest.mark.parametrize("moment", MOMENTS)
@pytest.mark.parametrize("wiring", REWIRINGS, ids=["both", "output", "drive"])
async def test_a_rewired_switch_comes_back_off(rig, hass_storage, wiring, moment):
    was_unsafe = []
    rig.device.on_stop = lambda: was_unsafe.append(
        8 in driven(rig) or rig.chip.pulls_down(7)
    )
    await moment(rig, wiring, hass_storage)
    await rig.rest()
    assert (rig.state("Fan").state, driven(rig)) == ("off", [])
    assert set(was_unsafe) == {False}

    await rig.on("Fan")
    await rig.restart()
    assert driven(rig) == [int(wiring["output"][-1])], "its new state is kept"


@pytest.mark.parametrize("moment", MOMENTS)
async def test_a_switch_that_keeps_its_wiring_stays_on(rig, hass_storage, moment):
    await moment(rig, AS_IT_WAS, hass_storage)
    await rig.rest()
    assert (rig.state("Fan").state, driven(rig)) == ("on", [7])
