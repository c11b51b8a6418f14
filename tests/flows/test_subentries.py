"""The forms that add and edit lights and switches."""

import pytest

from homeassistant.helpers import device_registry as dr, entity_registry as er
from tests.support.bench import LEDS
from tests.support.forms import as_shown, error_text, labels, suggested

LIGHT = ("config_subentries", "light")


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


async def test_lists_have_the_users_names_and_only_free_outputs(hass, rig):
    entities = er.async_get(hass)
    entities.async_update_entity(rig.entity_id("led7"), name="Door red")
    await rig.rgb()
    await rig.switch("Fan", "led5")
    await rig.options(outputs=LEDS[:7])
    free = ["LED 4", "LED 6", "LED 7: Door red"]
    form = await rig.subentry("light", {"name": "Next", "kind": "rgb"})
    assert labels(form, "red") == free
    assert labels(await rig.subentry("switch"), "output") == free

    device_id = entities.async_get(rig.entity_id("Fan")).device_id
    dr.async_get(hass).async_update_device(device_id, name_by_user="Pump")
    form = await rig.subentry("switch", edit="Fan")
    assert labels(form, "output") == ["LED 4", "LED 5: Pump", *free[1:]]
    form = await hass.config_entries.options.async_init(rig.entry.entry_id)
    assert labels(form, "outputs")[2:5] == ["LED 3: RGB", "LED 4", "LED 5: Pump"]
    assert form["description_placeholders"]["label_led7"] == "LED 7: Door red"


async def test_an_output_taken_while_the_form_is_open(hass, rig):
    form = await rig.subentry("light", {"name": "Late", "kind": "single"})
    await rig.switch("Fan", "led2")
    flows = hass.config_entries.subentries
    form = await flows.async_configure(form["flow_id"], {"outputs": ["led1", "led2"]})
    assert error_text(form, *LIGHT) == "LED 2 already belongs to “Fan”."
    assert labels(form, "outputs")[:2] == ["LED 1", "LED 2: Fan"]


async def test_a_light_deleted_while_its_form_is_open(hass, rig):
    await rig.rgb()
    form = await rig.subentry("light", edit="RGB")
    hass.config_entries.async_remove_subentry(rig.entry, rig.subentry_id("RGB"))
    flows = hass.config_entries.subentries
    result = await flows.async_configure(form["flow_id"], {"name": "RGB"})
    assert result["reason"] == "deleted"
    # The reload must be over before Home Assistant stops.
    await rig.rest()


async def test_too_few_free_outputs_are_explained(rig):
    await rig.combine("Most", "single", outputs=LEDS[:16])
    form = await rig.subentry("light", {"name": "Next", "kind": "rgb"})
    assert "Too few outputs are free" in error_text(form, *LIGHT)
    form = await rig.subentry("light", {"name": "Next", "kind": "tunable_white"})
    assert not form["errors"]


async def test_a_new_role_is_proposed_a_free_output(rig):
    await rig.rgb()
    form = await rig.subentry("light", {"name": "RGB", "kind": "rgbw"}, edit="RGB")
    assert list(as_shown(form["data_schema"]).values()) == LEDS[:4]


async def test_editing_a_switch(rig):
    await rig.switch("Fan", "led1")
    await rig.on("Fan")
    await rig.subentry(
        "switch", {"name": "Fan", "output": "led2", "drive": "pull_down"}, edit="Fan"
    )
    assert rig.chip.registers[1:3] == [0, 0]
    await rig.on("Fan")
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
    assert list(rig.entry.supported_subentry_types) == ["alert", "status", "light"]


@pytest.mark.parametrize(
    ("stored", "kind", "proposed"),
    [
        ("rgb", "single", {"outputs": ["led7", "led8", "led9"]}),
        ("rgb", "tunable_white", {"warm": "led7", "cold": "led8"}),
        ("rgb", "rgbw", {"red": "led7", "blue": "led9", "white": "led1"}),
        ("single", "rgb", {"red": "led9", "green": "led7", "blue": "led1"}),
        ("single", "single", {"outputs": ["led9", "led7"]}),
    ],
)
async def test_a_light_that_changes_kind_keeps_its_outputs(rig, stored, kind, proposed):
    if stored == "rgb":
        await rig.rgb("Lamp", first=7)
    else:
        await rig.combine("Lamp", "single", outputs=["led9", "led7"])
    form = await rig.subentry("light", {"name": "Lamp", "kind": kind}, edit="Lamp")
    assert proposed.items() <= as_shown(form["data_schema"]).items()
