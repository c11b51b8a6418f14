"""What happens while nothing can be saved."""

from contextlib import contextmanager
from unittest.mock import patch

import pytest

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.storage import Store
from homeassistant.util.file import WriteError
from tests.support.alerts import showing


@contextmanager
def full_disk():
    error = WriteError(OSError(28, "No space left on device"))
    with patch.object(Store, "_async_write_data", side_effect=error):
        yield


def repairs(hass):
    return [issue.translation_key for issue in ir.async_get(hass).issues.values()]


async def test_a_reload_does_not_go_through_the_file(rig, clock):
    await rig.alert("led1", alert_id="old", effect="off")
    await clock.advance(10)
    with full_disk():
        await rig.clear("led1")
        await rig.alert("led2", alert_id="new", effect="off")
        await rig.reload()
        await rig.options(limits={"led2": 10})
    assert (rig.codes(1, 2), showing(rig), showing(rig, "led2")) == (
        [0, 31],
        None,
        "new",
    )


async def test_a_save_that_failed_is_reported_and_tried_again(hass, rig, clock):
    await rig.on("led1")
    await clock.advance(10)
    with full_disk():
        await rig.on("led2")
        await clock.advance(200)
        assert repairs(hass) == ["unsaved_state"]
    await clock.advance(61)
    assert repairs(hass) == []
    await rig.restart(saves=False)
    assert rig.codes(1, 2) == [63, 63]


async def test_an_id_that_cannot_be_saved_is_refused(rig, clock):
    with pytest.raises(ServiceValidationError, match="half of a character"):
        await rig.alert("led1", alert_id="mail \ud83d")
    await rig.alert("led1", alert_id="mail 📬", effect="off")
    await rig.restart()
    assert (rig.chip.code(1), showing(rig)) == (63, "mail 📬")


async def test_a_damaged_file_on_a_full_disk_is_a_repair(hass, hass_storage, rig):
    def damage():
        hass_storage[f"ltc32xx.{rig.entry.entry_id}"] = {"version": 1, "data": [1]}

    with full_disk():
        await rig.restart(damage, saves=False)
        await rig.alert("led1")
        await rig.clock.advance(10)
        assert list(repairs(hass)) == ["unsaved_state"]
