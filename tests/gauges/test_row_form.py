"""The form that adds and edits a row."""

import pytest

from tests.support.bench import LEDS
from tests.support.forms import as_shown, error_text, suggested
from tests.support.rows import bar, report


async def test_the_usual_row_needs_only_a_name(rig):
    await rig.rgb()
    values = as_shown((await rig.subentry("row"))["data_schema"])
    await rig.subentry("row", values | {"name": "Bar"})
    await rig.on("Bar")
    assert rig.codes() == [0] * 3 + [63] * 15


@pytest.mark.parametrize(
    ("ticked", "outputs"),
    [(["all"], LEDS[3:]), (["led18", "all"], ["led18", *LEDS[3:17]])],
)
async def test_all_free_outputs(rig, ticked, outputs):
    await rig.rgb()
    await rig.subentry("row", {"name": "Bar", "outputs": ticked})
    form = await rig.subentry("row", edit="Bar")
    assert suggested(form, "outputs") == outputs


async def test_a_range_is_edited_in_the_unit_of_the_day(hass, rig):
    hass.states.async_set("sensor.power", 1500, {"unit_of_measurement": "W"})
    await rig.subentry("row", {"name": "Bar", "source": "sensor.power", "maximum": 3e3})
    hass.states.async_set("sensor.power", 1.5, {"unit_of_measurement": "kW"})
    values = as_shown((await rig.subentry("row", edit="Bar"))["data_schema"])
    assert values["maximum"] == 3
    await rig.subentry("row", values, edit="Bar")
    assert rig.codes() == [63] * 9 + [0] * 9

    hass.states.async_remove("sensor.power")
    await rig.subentry("row", values | {"maximum": 1.5}, edit="Bar")
    hass.states.async_set("sensor.power", 500, {"unit_of_measurement": "W"})
    await rig.rest()
    assert rig.codes() == [63] * 6 + [0] * 12


async def test_order_and_source_can_be_set_and_cleared(hass, rig):
    hass.states.async_set("sensor.tank", "15")
    outputs = ["led9", "led2", "led4", "led1", "led5", "led6"]
    plain = {"name": "Tank", "kind": "rgb", "outputs": outputs}
    extras = {"color_order": "grb", "reverse": True, "source": "sensor.tank"}
    extras |= {"minimum": 10, "maximum": 20, "color_scale": "none"}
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
        ({"maximum": -20}, "enter both, with the higher one as the minimum"),
        ({"color_scale": "red_to_green"}, "needs RGB pixels"),
        ({"source": "cover.blind"}, "neither a number nor a time"),
        ({"source": "cover.blind", "attribute": "device_class"}, "neither a number"),
        ({"source": "cover.blind", "attribute": "typo"}, "neither a number"),
        ({"source": "input_datetime.wake"}, "neither a number"),
        ({"attribute": "current_position"}, "Choose a source"),
        ({"name": " "}, "Enter a name"),
        ({"name": "x" * 65}, "64"),
        ({"source": "sensor.tank", "maximum": 1e16}, "Maximum"),
        ({"maximum": 50}, "needs a source"),
        ({"color_order": "grb"}, "A colour order needs RGB pixels"),
    ],
)
async def test_refusals(rig, fields, message):
    rig.hass.states.async_set("cover.blind", "open", {"device_class": "blind"})
    rig.hass.states.async_set("input_datetime.wake", "07:00:00", {"has_date": False})
    await rig.switch("Fan", "led18")
    form = await rig.subentry("row", {"name": "Bar", "outputs": LEDS[:6]} | fields)
    assert message in error_text(form, "config_subentries", "row")
    assert "⚠️" in form["description_placeholders"]["refusal"]
    assert all(suggested(form, name) == value for name, value in fields.items())
    assert len(rig.entry.subentries) == 1


TIME = "2030-01-01T12:00:00+00:00"


async def add_row_on(rig, entity_id, state, attributes, **fields):
    if state is not None:
        rig.hass.states.async_set(entity_id, state, attributes)
    return await rig.subentry("row", {"name": "Bar", "source": entity_id, **fields})


@pytest.mark.parametrize(
    ("entity_id", "state", "attributes", "attribute"),
    [
        ("sensor.washer", "running", {}, ""),
        ("sensor.washer", "nan", {}, ""),
        ("sensor.washer", "unknown", {"options": ["idle", "running"]}, ""),
        ("input_text.note", "milk", {}, ""),
        ("binary_sensor.door", "unavailable", {}, ""),
        ("button.bell", TIME, {}, ""),
        ("light.desk", "off", {"friendly_name": "Desk"}, "friendly_name"),
    ],
)
async def test_a_source_of_words_is_refused(
    rig, entity_id, state, attributes, attribute
):
    form = await add_row_on(rig, entity_id, state, attributes, attribute=attribute)
    assert "neither a number" in error_text(form, "config_subentries", "row")
    assert not rig.entry.subentries


@pytest.mark.parametrize(
    ("entity_id", "state", "attributes"),
    [
        ("zone.home", "0", {}),
        ("todo.shopping", "3", {}),
        ("todo.shopping", "unavailable", {}),
        ("input_text.level", "", {}),
        ("select.speed", "1", {"options": ["1", "2"]}),
        ("select.speed", "unknown", {"options": ["1", "2"]}),
        ("sensor.tank", "unknown", {}),
        ("sensor.tank", "unavailable", {}),
        ("sensor.tank", None, {}),
    ],
)
async def test_a_source_that_has_a_number_or_may_get_one(
    rig, entity_id, state, attributes
):
    await add_row_on(rig, entity_id, state, attributes, maximum=4)
    await report(rig, 2, entity_id, **attributes)
    assert rig.codes() == bar(9)


async def test_an_attribute_of_an_entity_that_is_unknown(rig):
    await add_row_on(rig, "cover.blind", "unknown", {}, attribute="current_position")
    await report(rig, "open", "cover.blind", current_position=50)
    assert rig.codes() == bar(9)


async def test_a_row_can_be_edited_while_its_source_shows_a_word(rig):
    await add_row_on(rig, "sensor.tank", "50", {})
    await report(rig, "error")
    await rig.subentry("row", {"name": "Tank", "source": "sensor.tank"}, edit="Bar")
    assert rig.subentry_id("Tank")


@pytest.mark.parametrize("end", ["minimum", "maximum"])
@pytest.mark.parametrize(
    ("entity_id", "state", "attributes", "attribute"),
    [
        ("timer.tea", "idle", {}, ""),
        ("sensor.washer", TIME, {}, ""),
        ("sensor.washer", "unknown", {"device_class": "timestamp"}, ""),
        ("date.holiday", "unknown", {}, ""),
        ("calendar.work", "on", {"end_time": TIME}, "end_time"),
    ],
)
async def test_a_countdown_has_no_range(
    rig, entity_id, state, attributes, attribute, end
):
    fields = {"attribute": attribute, end: 30}
    form = await add_row_on(rig, entity_id, state, attributes, **fields)
    assert "A countdown does not use" in error_text(form, "config_subentries", "row")
    await add_row_on(rig, entity_id, state, attributes, attribute=attribute)
    assert rig.subentry_id("Bar")
