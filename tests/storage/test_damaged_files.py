"""Saved state that is damaged, unreadable or from a newer version."""

from copy import deepcopy
from unittest.mock import patch

import pytest

from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.storage import Store
from tests.support.outages import our_warnings
from tests.support.storage import saved

pytestmark = pytest.mark.both_readings


@pytest.mark.parametrize(
    ("damage", "named", "codes"),
    [
        (
            lambda d: d["fixtures"]["led1"].update(brightness=999),
            "led1 brightness",
            [63, 21],
        ),
        (lambda d: d["fixtures"]["led1"].update(effect=["x"]), "led1 effect", [21, 21]),
        (lambda d: d["fixtures"]["led1"].update(color=[1, 2]), "led1 color", [21, 21]),
        (
            lambda d: d["fixtures"]["led1"].update(
                brightness_fade={"start": 0, "began": 500, "seconds": 60}
            ),
            "led1 brightness_fade",
            [21, 21],
        ),
        (lambda d: d["fixtures"].update(led1="?"), "led1", [0, 21]),
        (lambda d: d["fixtures"].update(led99={}), "led99", [21, 21]),
        (lambda d: d["controls"].update(pump_mode="9x"), "pump_mode", [21, 21]),
        (lambda d: d.update(controls=7), "controls", [21, 21]),
        (lambda d: d.update(fixtures=[]), "fixtures", [0, 0]),
    ],
)
async def test_damage_costs_only_its_part(
    hass_storage, rig, caplog, damage, named, codes
):
    await rig.on(["led1", "led2"], brightness=85)
    await rig.restart(lambda: damage(saved(hass_storage, rig)["data"]))
    assert rig.codes(1, 2) == codes
    await rig.restart()
    (warning,) = our_warnings(caplog)
    assert warning.endswith(f": {named}")


@pytest.mark.parametrize("damage", [{"version": 99}, {"version": 0}, {"data": [1]}])
async def test_an_unreadable_file(hass_storage, rig, caplog, damage):
    await rig.on("led1")
    await rig.restart(lambda: saved(hass_storage, rig).update(damage))
    assert rig.state("led1").state == "off"
    assert "the whole file" in caplog.text


async def test_damage_is_reported_once_while_the_chip_is_missing(
    hass_storage, rig, caplog
):
    await rig.on("led1")

    def meanwhile():
        saved(hass_storage, rig)["data"]["controls"] = 7
        rig.device.chips.clear()

    await rig.restart(meanwhile)
    await rig.clock.advance(60)
    rig.device.chips[0x1C] = rig.chip
    await rig.clock.advance(15)
    assert caplog.text.count("Ignoring unusable") == 1


@pytest.mark.parametrize(
    ("newer", "code"), [({"version": 2}, 0), ({"minor_version": 9}, 63)]
)
async def test_a_newer_file_is_kept(hass, hass_storage, rig, clock, newer, code):
    await rig.on("led1")
    await rig.restart(lambda: saved(hass_storage, rig).update(newer))
    kept = deepcopy(saved(hass_storage, rig))
    assert (rig.chip.code(1), kept | newer) == (code, kept)
    await rig.on("led2")
    await clock.advance(10)
    await rig.reload()
    assert saved(hass_storage, rig) == kept
    (issue,) = ir.async_get(hass).issues.values()
    assert issue.translation_key == "newer_state"


async def test_a_file_that_cannot_be_read_just_now_is_kept(rig, clock):
    await rig.on("led1", brightness=85)
    with patch.object(Store, "async_load", side_effect=HomeAssistantError("busy")):
        await rig.restart()
        await clock.advance(8)
    assert "could not be read: busy" in rig.entry.reason
    assert rig.chip.code(1) == 21
    await clock.advance(30)
    assert (rig.chip.code(1), rig.state("led1").state) == (21, "on")


@pytest.mark.parametrize(
    "damage",
    [{"priority": "high"}, {"effect": "disco"}, {"until": "soon"}, {"period": 0}],
)
async def test_a_damaged_alert_costs_no_other(hass_storage, rig, caplog, damage):
    await rig.alert("led1", alert_id="low", effect="off", brightness_pct=33)
    await rig.alert("led1", alert_id="high", effect="off")

    def meanwhile():
        saved(hass_storage, rig)["data"]["fixtures"]["led1"]["alerts"][1] |= damage

    await rig.restart(meanwhile)
    assert (rig.chip.code(1), "led1 alert" in caplog.text) == (21, True)
