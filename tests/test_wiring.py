"""Subentries and options."""

import pytest

from homeassistant.config_entries import ConfigEntryState
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers import device_registry as dr, entity_registry as er
from tests.support.bench import LEDS
from tests.support.forms import error_text, suggested

LIGHT = ("config_subentries", "light")


@pytest.fixture
async def rig(bench):
    return await bench.add()


async def test_the_typical_board(hass, rig):
    await rig.combine("Backlight", "single", outputs=LEDS[:6])
    for n in range(4):
        await rig.rgb(f"RGB {n + 1}", first=7 + 3 * n)
    assert sorted(hass.states.async_entity_ids("light")) == [
        "light.backlight",
        *(f"light.rgb_{n}" for n in (1, 2, 3, 4)),
    ]
    await rig.on("Backlight", brightness=85)
    await rig.on("RGB 4", rgb_color=(0, 255, 0))
    assert rig.codes() == [21] * 6 + [0] * 10 + [63, 0]

    devices, entities = dr.async_get(hass), er.async_get(hass)
    light = devices.async_get(entities.async_get("light.rgb_4").device_id)
    assert light.model == "LED 16, LED 17, LED 18"
    assert devices.async_get(light.via_device_id).model == "LTC3220"


async def test_own_lights_make_way_and_come_back(hass, rig):
    er.async_get(hass).async_update_entity(
        rig.entity_id("led1"), name="Status", new_entity_id="light.status"
    )
    await rig.rest()
    await rig.on(["led1", "led4"])
    await rig.rgb()
    assert hass.states.get("light.status") is None
    assert rig.codes(1, 4) == [0, 63]
    await rig.on("RGB")
    hass.config_entries.async_remove_subentry(rig.entry, rig.subentry_id("RGB"))
    await rig.rest()
    assert hass.states.get("light.status").state == "off"
    assert rig.codes(1, 2, 3, 4) == [0, 0, 0, 63]


async def test_editing_a_light_keeps_its_entity(rig, caplog):
    await rig.rgb()
    await rig.on("RGB", brightness=85)
    entity_id = rig.entity_id("RGB")
    form = await rig.subentry("light", {"name": "RGB", "kind": "rgb"}, edit="RGB")
    assert suggested(form, "green") == "led2"
    result = await rig.combine(" Desk ", "single", outputs=["led3", "led4"], edit="RGB")
    assert result["reason"] == "reconfigure_successful"
    assert rig.entity_id("Desk") == entity_id
    assert rig.codes(1, 2, 3, 4) == [0, 0, 21, 21]
    assert "unusable" not in caplog.text


async def test_the_next_free_outputs_are_proposed(rig):
    await rig.rgb()
    await rig.options(outputs=LEDS[:4] + LEDS[5:])
    form = await rig.subentry("light", {"name": "Next", "kind": "rgb"})
    proposed = [suggested(form, role) for role in ("red", "green", "blue")]
    assert proposed == ["led4", "led6", "led7"]
    assert suggested(await rig.subentry("switch"), "output") == "led4"


async def test_editing_a_switch(rig):
    await rig.switch("Fan", "led1")
    await rig.on("Fan")
    await rig.subentry(
        "switch", {"name": "Fan", "output": "led2", "drive": "pull_down"}, edit="Fan"
    )
    assert rig.chip.registers[1:3] == [0, 0xC0]


@pytest.mark.parametrize(
    ("kind", "fields", "message"),
    [
        ("single", {"outputs": ["led4", "led2"]}, "LED 2 already belongs to “RGB”"),
        ("single", {"outputs": []}, "at least one output"),
        ("single", {"outputs": ["led18"]}, "“New” needs LED 18"),
        ("tunable_white", {"warm": "led4", "cold": "led4"}, "LED 4 is chosen twice"),
        (
            "tunable_white",
            {"warm": "led4", "cold": "led5", "warm_kelvin": 6500},
            "(6500 K) must have a lower temperature",
        ),
    ],
)
async def test_light_refusals(rig, kind, fields, message):
    await rig.rgb()
    await rig.options(outputs=LEDS[:17])
    form = await rig.combine("New", kind, **fields)
    assert message in error_text(form, *LIGHT)
    assert all(suggested(form, name) == value for name, value in fields.items())
    assert len(rig.entry.subentries) == 1


async def test_name_and_switch_refusals(rig):
    form = await rig.subentry("light", {"name": " "})
    assert error_text(form, *LIGHT) == "Enter a name."
    await rig.rgb()
    form = await rig.switch("Fan", "led3")
    assert "LED 3 already belongs" in error_text(form, "config_subentries", "switch")


async def test_only_some_chips_offer_switches(bench):
    rig = await bench.add("ltc3206")
    assert list(rig.entry.supported_subentry_types) == ["light"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"limits": {"cam": 200}}, "would deliver 367.41 mA, and it is rated for 300"),
        (
            {"limits": {"main": 32}},
            "32 mA is too much for MAIN, whose pins are rated for 31",
        ),
        ({"limits": {"cam": 20}}, "lowest step needs 26.66 mA"),
        ({"limits": {"cam": "nan"}}, "would never light CAM"),
        ({"circuit": {"main_leds": 2.5}}, "2.5 is not valid"),
        ({"refresh_interval": 0.001}, "is not valid"),
        ({"outputs": []}, "at least one output"),
    ],
)
async def test_option_refusals(bench, options, message):
    rig = await bench.add("ltc3209_1")
    before = dict(rig.entry.options)
    assert message in error_text(await rig.options(**options), "options")
    assert rig.entry.options == before


async def test_current_can_be_traded_between_outputs(bench):
    rig = await bench.add("ltc3209_1")
    await rig.on(["main", "cam", "aux"])
    result = await rig.options(limits={"main": 10, "cam": 220})
    assert result["type"] is FlowResultType.CREATE_ENTRY
    assert 9.9 < rig.milliamps("main") <= 10
    assert rig.milliamps("cam") == pytest.approx(213.3, abs=0.1)
    await rig.options(dimming="perceptual")
    assert rig.milliamps("main") <= 10, "limits outlast other changes"
    await rig.options(limits={})
    assert rig.milliamps("cam") == pytest.approx(106.6, abs=0.1)


async def test_changing_one_part_of_the_circuit_keeps_the_rest(bench):
    rig = await bench.add("ltc3209_1", circuit={"r_ref": 20})
    await rig.options(circuit={"camhl_wired": True})
    await rig.on("main")
    assert 30.8 < rig.milliamps("main") <= 31


async def test_unsafe_stored_options_are_never_written(hass, bench):
    rig = await bench.add("ltc3209_1")
    hass.config_entries.async_update_entry(rig.entry, options={"limits": {"cam": 400}})
    await rig.clock.idle()
    assert rig.entry.state is ConfigEntryState.SETUP_ERROR
    assert "rated for 300 mA" in rig.entry.reason
    assert rig.traffic() == []
    await rig.options(limits={})
    assert rig.entry.state is ConfigEntryState.LOADED


async def test_an_aux_switch_cannot_have_a_lowered_limit(bench):
    rig = await bench.add("ltc3209_1")
    await rig.switch("Fan", "aux")
    form = await rig.options(limits={"aux": 5})
    assert "AUX passes up to 14 mA" in error_text(form, "options")
    await rig.options(limits={"aux": 14})
    await rig.on("Fan")
    assert rig.chip.registers[2] & 3 == 3
