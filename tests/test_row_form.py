"""The form that adds and edits a row."""

import pytest

from tests.support.bench import LEDS
from tests.support.forms import as_shown, error_text, suggested


@pytest.fixture
async def rig(bench):
    return await bench.add()


async def test_the_usual_row_needs_only_a_name(rig):
    await rig.rgb()
    values = as_shown((await rig.subentry("row"))["data_schema"])
    await rig.subentry("row", values | {"name": "Bar"})
    await rig.on("Bar")
    assert rig.codes() == [0] * 3 + [63] * 15


async def test_order_and_source_can_be_set_and_cleared(hass, rig):
    hass.states.async_set("sensor.tank", "15")
    outputs = ["led9", "led2", "led4", "led1", "led5", "led6"]
    plain = {"name": "Tank", "kind": "rgb", "outputs": outputs}
    extras = {"color_order": "grb", "reverse": True, "source": "sensor.tank"}
    extras |= {"minimum": 10, "maximum": 20}
    await rig.subentry("row", plain | extras)
    await rig.on("Tank", rgb_color=(255, 0, 0))
    assert rig.codes(9, 2, 4, 1, 5, 6) == [0, 0, 0, 0, 63, 0]

    entity_id = rig.entity_id("Tank")
    form = await rig.subentry("row", edit="Tank")
    assert as_shown(form["data_schema"]) == plain | extras
    await rig.subentry("row", plain, edit="Tank")
    assert rig.entity_id("Tank") == entity_id
    assert rig.codes(9, 2, 4, 1, 5, 6) == [63, 0, 0, 63, 0, 0]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"outputs": []}, "at least two pixels"),
        ({"outputs": LEDS[:3], "kind": "rgb"}, "these outputs make 1"),
        ({"outputs": LEDS[:7], "kind": "rgb"}, "7 outputs do not come in threes"),
        ({"outputs": ["led1", "led18"]}, "LED 18 already belongs to “Fan”"),
        ({"outputs": ["led1", "led1"]}, "LED 1 is chosen twice"),
        ({"minimum": 5, "maximum": 5}, "minimum (5) must be below the maximum (5)"),
        ({"minimum": 200}, "minimum (200) must be below the maximum (100)"),
        ({"name": " "}, "Enter a name"),
    ],
)
async def test_refusals(rig, fields, message):
    await rig.switch("Fan", "led18")
    form = await rig.subentry("row", {"name": "Bar", "outputs": LEDS[:6]} | fields)
    assert message in error_text(form, "config_subentries", "row")
    assert "⚠️" in form["description_placeholders"]["refusal"]
    assert all(suggested(form, name) == value for name, value in fields.items())
    assert len(rig.entry.subentries) == 1
