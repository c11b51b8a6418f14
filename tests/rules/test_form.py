"""The form of an alert rule."""

import re

import pytest

from homeassistant.helpers import entity_registry as er
from tests.support.forms import as_shown, error_text
from tests.support.preview import Dialog
from tests.support.rules import CELLAR, add_rule, is_on, look, report


@pytest.fixture
async def rig(hass, bench):
    hass.states.async_set(CELLAR, "off")
    return await bench.add()


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"name": " "}, "Enter a name"),
        ({"name": "x" * 65}, "may have 64 characters"),
        ({"name": "a\ud83d"}, "half of a character"),
        ({"name": "LEAK "}, "already has a rule called “Leak”"),
        ({"lights": []}, "at least one light"),
        ({"condition": []}, "Add a condition"),
        ({"condition": [{"condition": "state"}]}, "not valid: .*entity_id"),
        ({"condition": [{"condition": "nonsense"}]}, "not valid: .*nonsense"),
        ({"condition": ["{{ oops"]}, "not valid"),
        ({"condition": [{"condition": "trigger", "id": "x"}]}, "has no trigger"),
        ({"condition": [{"condition": "moisture.is_detected"}]}, "has no target"),
        ({"rgb_color": [0, 0, 0]}, "Black would show nothing"),
        ({"effect": "chase"}, "“chase” is not an effect"),
    ],
)
async def test_refusals_keep_what_was_typed(rig, fields, message):
    await add_rule(rig)
    rule = {
        "name": "New",
        "lights": [rig.entity_id("led1")],
        "condition": [is_on(CELLAR)],
    }
    form = await rig.subentry("alert", rule | fields)
    assert re.search(message, error_text(form, "config_subentries", "alert"))
    assert as_shown(form["data_schema"]).items() >= fields.items()
    assert len(rig.entry.subentries) == 1


async def test_what_is_stored_and_shown_again(rig):
    await rig.rgb(first=4)
    condition = is_on(CELLAR, **{"for": {"seconds": 5}})
    await add_rule(rig, condition, "{{ true }}", lights=["led1", "RGB"])
    stored = rig.entry.subentries[rig.subentry_id("Leak")].data
    assert stored["lights"] == ["led1", rig.subentry_id("RGB")]
    assert stored["condition"] == [condition, "{{ true }}"]
    shown = as_shown((await rig.subentry("alert", edit="Leak"))["data_schema"])
    assert set(shown["lights"]) == {rig.entity_id("led1"), "light.rgb"}
    assert (await rig.subentry("alert", shown, edit="Leak"))["type"] == "abort"


async def test_an_untouched_form_blinks_red(rig):
    await rig.rgb()
    shown = as_shown((await rig.subentry("alert"))["data_schema"])
    typed = {"name": "Leak", "lights": ["light.rgb"], "condition": [is_on(CELLAR)]}
    await rig.subentry("alert", shown | typed)
    await report(rig, CELLAR, "on")
    assert [await look(rig, pin) for pin in (1, 2, 3)] == ["blinking", "dark", "dark"]


async def test_the_open_form_is_previewed_and_leaves_nothing(hass, hass_ws_client, rig):
    dialog = Dialog(await hass_ws_client(hass), rig)
    await dialog.open("alert")
    await dialog.choose(lights=[rig.entity_id("led1")], effect="blink")
    assert (await look(rig), rig.state("led1").attributes["alerts"]) == ("blinking", [])
    await dialog.choose(lights=[rig.entity_id("led2"), "light.other"], effect="off")
    assert (await look(rig, 1), await look(rig, 2)) == ("dark", "steady")
    await dialog.choose(lights=None, priority="x")
    await dialog.choose(lights=[rig.entity_id("led2")])
    hass.config_entries.subentries.async_abort(dialog.flow_id)
    assert (await look(rig, 2), dialog.names[0]) == ("dark", "LTC3220 LED 1")
    await dialog.client.close()


async def test_a_light_that_is_renamed_under_the_open_form(hass, rig):
    form, light = await rig.subentry("alert"), rig.entity_id("led1")
    er.async_get(hass).async_update_entity(light, new_entity_id="light.hall")
    rule = {"name": "Leak", "lights": [light], "condition": [is_on(CELLAR)]}
    form = await hass.config_entries.subentries.async_configure(form["flow_id"], rule)
    assert "at least one light" in error_text(form, "config_subentries", "alert")
    assert not rig.entry.subentries
