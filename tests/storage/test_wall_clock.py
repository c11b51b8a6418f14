"""How the time between a save and the next start is counted."""

import pytest

from tests.support.storage import saved

DAY = 86_400


async def restart_with_clock_moved(rig, hass_storage, seconds):
    """Restart on a host whose clock has moved since the save."""

    def move_the_time_of_the_save():
        saved(hass_storage, rig)["data"]["saved_at"] -= seconds

    await rig.restart(move_the_time_of_the_save)


async def test_a_clock_that_was_set_back_prolongs_no_alert(hass_storage, rig, clock):
    """A host without a battery may start with an old time."""
    await rig.alert("led1", effect="off", duration=100)
    await clock.advance(40)
    await restart_with_clock_moved(rig, hass_storage, -DAY)
    await clock.advance(59)
    assert rig.chip.code(1) == 63
    await clock.advance(2)
    assert rig.chip.code(1) == 0


async def test_a_clock_that_was_set_back_holds_up_no_fade(hass_storage, rig, clock):
    await rig.on("led1", transition=630)
    await clock.advance(205)
    await restart_with_clock_moved(rig, hass_storage, -DAY)
    await clock.advance(210)
    assert rig.chip.code(1) == pytest.approx(42, abs=1)


async def test_an_alert_ages_while_home_assistant_is_down(hass_storage, rig, clock):
    """The card tells the age, from the time at which the alert was raised."""
    await rig.alert("led1")
    await clock.advance(40)
    await restart_with_clock_moved(rig, hass_storage, DAY)
    await rig.restart()
    (alert,) = saved(hass_storage, rig)["data"]["fixtures"]["led1"]["alerts"]
    assert alert["since"] == pytest.approx(-DAY - 40, abs=1)
