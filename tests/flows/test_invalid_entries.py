"""An entry that no longer makes a valid board can be mended in the UI."""

from types import MappingProxyType

import pytest

from homeassistant.config_entries import ConfigEntryState, ConfigSubentry
from tests.support.forms import as_shown, error_text, open_sections

RGB = {"kind": "rgb", "red": "led1", "green": "led2", "blue": "led3"}
WHITE = {"kind": "tunable_white", "warm": "led4", "cold": "led5"}
BROKEN_SUBENTRIES = [
    ("light", RGB | {"blue": "led1"}),
    ("light", RGB | {"blue": "led19"}),
    ("light", RGB | {"kind": "cmyk"}),
    ("light", {"kind": "single", "outputs": []}),
    ("light", {"kind": "single", "outputs": 7}),
    ("light", WHITE | {"warm_kelvin": 6500, "cold_kelvin": 2700}),
    ("light", {}),
    ("switch", {"output": "led1", "drive": "push"}),
    ("row", {"kind": "rgb", "outputs": ["led1", "led2"]}),
]


async def store(rig, kind, data, title="Broken"):
    subentry = ConfigSubentry(
        data=MappingProxyType(data), subentry_type=kind, title=title, unique_id=None
    )
    rig.hass.config_entries.async_add_subentry(rig.entry, subentry)
    await rig.rest()


@pytest.mark.parametrize(
    ("model", "stored", "message", "opened", "fix"),
    [
        ("ltc3206", {"circuit": {"r_rgb": 1}}, "RED peaks", ["circuit"], {"r_rgb": 12}),
        ("ltc3210_1", {"circuit": {"r_c": 15}}, "CAM peaks", ["circuit"], {"r_c": 30}),
        ("ltc3209_1", {"circuit": {"r_ref": 2}}, "2 is not valid", ["circuit"], {}),
        (
            "ltc3209_1",
            {"circuit": {"main_leds": 2.5}},
            "2.5 is not valid",
            ["circuit"],
            {"main_leds": 2},
        ),
        ("ltc3206", {"circuit": {"aux1": "rgb"}}, "rgb is not", ["circuit"], {}),
        ("ltc3206", {"circuit": {"r_ms": None}}, "cannot be read", ["circuit"], {}),
        ("ltc3206", {"circuit": 12}, "cannot be read", ["circuit"], {}),
        ("ltc3220", {"limits": {"led1": 30}}, "too much", ["limits"], {"led1": 10}),
        ("ltc3220", {"limits": {"led1": -1}}, "never light", ["limits"], {}),
        ("ltc3220", {"limits": {"led1": "dim"}}, "cannot be read", [], {}),
        ("ltc3220", {"limits": None}, "cannot be read", [], {}),
        ("ltc3220", {"unused": 3, "dimming": "cubic"}, "cannot be read", [], {}),
        ("ltc3220", {"refresh_interval": "often"}, "cannot be read", [], {}),
    ],
)
async def test_stored_options(hass, bench, model, stored, message, opened, fix):
    rig = await bench.add(model)
    hass.config_entries.async_update_entry(rig.entry, options=stored)
    await rig.rest()
    form = await hass.config_entries.options.async_init(rig.entry.entry_id)
    assert message in error_text(form, "options")
    assert open_sections(form) == opened
    values = as_shown(form["data_schema"])
    for key in opened:
        values[key] |= fix
    assert (await rig.options(**values))["type"] == "create_entry"
    assert rig.entry.state is ConfigEntryState.LOADED


async def test_subentry_forms_point_to_invalid_options(hass, bench):
    rig = await bench.add("ltc3209_1")
    hass.config_entries.async_update_entry(rig.entry, options={"circuit": {"r_ref": 2}})
    await rig.rest()
    for kind in ("light", "switch"):
        assert (await rig.subentry(kind))["reason"] == "invalid_options"


@pytest.mark.parametrize(("kind", "data"), BROKEN_SUBENTRIES)
async def test_a_broken_subentry_can_be_edited_or_deleted(hass, bench, kind, data):
    rig = await bench.add()
    await store(rig, kind, data)
    await store(rig, kind, data, "Also broken")
    assert rig.entry.state is ConfigEntryState.SETUP_ERROR
    assert (await rig.options(dimming="perceptual"))["type"] == "create_entry"
    if kind == "light":
        result = await rig.combine("Mended", "single", "Broken", outputs=["led9"])
    else:
        own = {"output": "led9"} if kind == "switch" else {"outputs": ["led9", "led10"]}
        fields = {"name": "Mended", **own}
        result = await rig.subentry(kind, fields, edit="Broken")
    assert result["reason"] == "reconfigure_successful"
    assert rig.entry.state is ConfigEntryState.SETUP_ERROR

    hass.config_entries.async_remove_subentry(rig.entry, rig.subentry_id("Also broken"))
    await rig.rest()
    await rig.on("Mended")
    assert rig.milliamps("led9") == pytest.approx(20)


async def test_two_subentries_with_one_output(hass, bench):
    rig = await bench.add()
    await rig.rgb()
    await store(rig, "switch", {"output": "led2", "drive": "pull_down"}, "Fan")
    form = await hass.config_entries.options.async_init(rig.entry.entry_id)
    assert error_text(form, "options") == "LED 2 already belongs to “RGB”."
    await rig.subentry("switch", {"name": "Fan", "output": "led4"}, edit="Fan")
    assert rig.entry.state is ConfigEntryState.LOADED


async def test_a_broken_entry_can_be_moved(bench):
    rig = await bench.add()
    await store(rig, "light", RGB | {"blue": "led1"})
    result = await rig.reconfigure({"bus": "simulator"})
    assert result["reason"] == "reconfigure_successful"
