"""A refused form says why in its title, which is always in view."""

import pytest
import voluptuous as vol

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.data_entry_flow import InvalidData, section
from homeassistant.helpers.selector import BooleanSelector, NumberSelector, TextSelector
from tests.support.bench import ENM, LEDS, MODELS
from tests.support.forms import STRINGS, as_shown, error_text, open_sections, title

HUGE = {"int": 10**5000, "negative": -(10**5000), "text": "9" * 5000}
WHITE = {"warm": "led1", "cold": "led2"}
CONDITION = [{"condition": "state", "entity_id": "sun.sun", "state": "on"}]
KINDS = [*STRINGS["config_subentries"]]


def valid_steps(rig, kind, name):
    """Return what to submit in each step to add a subentry of this kind."""
    if kind == "light":
        return [{"name": name, "kind": "tunable_white"}, WHITE]
    if kind == "row":
        return [{"name": name, "outputs": LEDS[:2]}]
    if kind == "switch":
        return [{"name": name, "output": "led1"}]
    return [{"name": name, "lights": [rig.entity_id("led1")], "condition": CONDITION}]


def fields_of(schema, path=()):
    """Yield the path, marker and selector of every field, in sections too."""
    for marker, field in schema.schema.items():
        if isinstance(field, section):
            yield from fields_of(field.schema, (*path, str(marker)))
        else:
            yield (*path, str(marker)), marker, field


def with_value(values, path, value):
    key, *inner = path
    if inner:
        value = with_value(values.get(key, {}), inner, value)
    return {**values, key: value}


@pytest.mark.parametrize(
    ("model", "options", "reason", "opened"),
    [
        (
            "ltc3206",
            {"circuit": {"r_rgb": 12000}},
            "12000 is not valid for “RGB resistor”. Enter a number from 1 to 1000 kΩ.",
            ["circuit"],
        ),
        (
            "ltc3209_1",
            {"circuit": {"main_leds": 2.5}},
            "2.5 is not valid for “MAIN LEDs fitted”. "
            "Enter a whole number from 1 to 6.",
            ["circuit"],
        ),
        (
            "ltc3220",
            {"refresh_interval": 86400.5},
            "86400.5 is not valid for “Refresh interval”. "
            "Enter a whole number from 0 to 86400 s.",
            [],
        ),
        (
            "ltc3220",
            {"limits": {"all": 30, "led1": 5}},
            "30 mA is too much for All outputs, whose pins are rated for 25 mA. "
            "Enter a limit from 0.4 to 25 mA.",
            ["limits"],
        ),
        (
            "ltc3220",
            {"limits": {"all": -1}},
            "-1 mA would never light All outputs, whose lowest step needs 0.4 mA. "
            "Enter a limit from 0.4 to 25 mA.",
            ["limits"],
        ),
        (
            "ltc3220",
            {"limits": {"all": 5, "led7": 12000}},
            "12000 mA is too much for LED 7, whose pins are rated for 25 mA. "
            "Enter a limit from 0.4 to 25 mA.",
            ["limits"],
        ),
        (
            "ltc3220",
            {"outputs": LEDS[:3], "limits": {"led7": -1}},
            "-1 is not valid for “LED 7”. Enter a number from 0 to 10000 mA.",
            ["limits"],
        ),
    ],
)
async def test_an_option_is_refused_with_its_name_and_range(
    bench, model, options, reason, opened
):
    rig = await bench.add(model)
    before = dict(rig.entry.options)
    form = await rig.options(**options)
    assert title(form, "options") == f"Chip options ⚠️ {reason}"
    assert error_text(form, "options") == reason
    assert open_sections(form) == opened
    assert rig.entry.options == before
    shown = as_shown(form["data_schema"])
    for key in opened:
        assert options[key].items() <= shown[key].items(), "what was typed is kept"


async def test_a_form_that_opens_with_an_error_has_its_plain_title(hass, rig):
    hass.config_entries.async_update_entry(rig.entry, options={"limits": {"all": 30}})
    await rig.rest()
    form = await hass.config_entries.options.async_init(rig.entry.entry_id)
    assert "too much for All outputs" in error_text(form, "options")
    assert title(form, "options") == "Chip options"


@pytest.mark.parametrize(
    ("language", "words"),
    [("de", "ist für „"), ("es-419", "no es válido para"), ("ja", "is not valid for")],
)
async def test_the_first_chip_is_refused_in_the_systems_language(
    hass, bench, language, words
):
    hass.config.language = language
    form = await bench.start_flow("ltc3210_1")
    form = await bench.submit(form, {"gpio_chip": "simulator", "enm_line": 70000})
    assert words in title(form)
    assert "ENM" in title(form)
    assert "65535" in title(form)


async def test_a_field_in_a_section_of_a_new_chip_is_named(bench):
    reset = {"gpio_chip": "0", "reset_line": -1}
    form = await bench.submit(await bench.start_flow(), {"bus": "1", "reset": reset})
    assert "-1 is not valid for “RST line”" in title(form)


async def test_what_was_typed_is_cut_and_stays_text(bench):
    form = await bench.submit(await bench.start_flow(), {"bus": "{model}" * 1000})
    assert "“{model}{model}" in title(form)
    assert "…” is not an I²C bus" in title(form)
    assert len(error_text(form)) < 200


async def test_a_lights_temperature_is_refused_with_its_range(rig):
    form = await rig.combine("Lamp", "tunable_white", **WHITE, warm_kelvin=27)
    assert title(form, "config_subentries", "light") == (
        "Choose the outputs ⚠️ 27 is not valid for “Warm temperature”. "
        "Enter a number from 1000 to 20000 K."
    )


@pytest.mark.parametrize("kind", KINDS)
async def test_every_number_of_a_subentry_is_checked(rig, kind):
    *first, last = valid_steps(rig, kind, "New")
    form = await rig.subentry(kind, *first)
    strings = STRINGS["config_subentries"][kind]["step"][form["step_id"]]
    for path, marker, field in fields_of(form["data_schema"]):
        if isinstance(field, NumberSelector | TextSelector):
            assert isinstance(marker, vol.Optional), (
                "else the frontend refuses it unseen"
            )
        if isinstance(field, NumberSelector):
            form = await rig.subentry(kind, *first, with_value(last, path, 1e16))
            label = strings["data"][str(marker)]
            reason = f"1e+16 is not valid for “{label}”"
            assert reason in title(form, "config_subentries", kind)
    assert not rig.entry.subentries


async def assert_all_fields_refuse(submit, schema, values, huge):
    for path, _, field in fields_of(schema):
        if isinstance(field, BooleanSelector):
            continue
        try:
            form = await submit(with_value(values, path, huge))
        except InvalidData:
            # No browser can put a number into this field.
            assert not isinstance(field, NumberSelector)
        else:
            if isinstance(field, NumberSelector) or path == ("name",):
                assert 10 < len(form["description_placeholders"]["refusal"]) < 220, path


@pytest.mark.parametrize("huge", HUGE)
@pytest.mark.parametrize("kind", KINDS)
async def test_5000_digits_in_a_subentry(rig, kind, huge):
    steps = valid_steps(rig, kind, "New")
    for index, values in enumerate(steps):
        earlier = steps[:index]

        async def submit(fields, earlier=earlier):
            form = await rig.subentry(kind, *earlier, fields)
            for subentry_id in [*rig.entry.subentries]:
                rig.hass.config_entries.async_remove_subentry(rig.entry, subentry_id)
                await rig.rest()
            return form

        form = await rig.subentry(kind, *earlier)
        await assert_all_fields_refuse(submit, form["data_schema"], values, HUGE[huge])


@pytest.mark.parametrize("huge", HUGE)
@pytest.mark.parametrize("model", MODELS)
async def test_5000_digits_in_a_chips_forms(hass, bench, model, huge):
    rig = await bench.add(model)
    form = await hass.config_entries.options.async_init(rig.entry.entry_id)
    await assert_all_fields_refuse(
        lambda fields: rig.options(**fields), form["data_schema"], {}, HUGE[huge]
    )

    wiring = {"bus": "simulator"}
    if model == "ltc3210_1":
        wiring = {"gpio_chip": "simulator", "enm_line": ENM}
    form = await bench.start_flow(model)
    for values in (wiring, {}):
        if form["type"] == "form":
            await assert_all_fields_refuse(
                lambda fields, form=form: bench.submit(form, fields),
                form["data_schema"],
                values,
                HUGE[huge],
            )
            form = await bench.submit(form, values)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("x" * 65, "may have 64 characters, and this one has 65"),
        ("x" * 2**20, "may have 64 characters, and this one has 1048576"),
        ("Door \ud83d", "half of a character"),
        (None, "Enter a name"),
    ],
    ids=["65", "megabyte", "surrogate", "left out"],
)
async def test_a_name_is_refused(rig, kind, name, reason):
    fields, *_ = valid_steps(rig, kind, name)
    if name is None:
        del fields["name"]
    form = await rig.subentry(kind, fields)
    assert reason in title(form, "config_subentries", kind)
    assert not rig.entry.subentries


@pytest.mark.parametrize("kind", KINDS)
async def test_a_name_may_have_64_characters_between_spaces(rig, kind):
    result = await rig.subentry(kind, *valid_steps(rig, kind, f" {'é' * 64} "))
    assert result["title"] == "é" * 64


@pytest.mark.parametrize("kind", KINDS)
async def test_a_stored_longer_name_can_stay(hass, rig, kind):
    name = "x" * 100
    await rig.subentry(kind, *valid_steps(rig, kind, "Short"))
    (subentry,) = rig.entry.subentries.values()
    hass.config_entries.async_update_subentry(rig.entry, subentry, title=name)
    await rig.rest()
    assert rig.state(name).state != "unavailable"
    result = await rig.subentry(kind, *valid_steps(rig, kind, name), edit=name)
    assert result["reason"] == "reconfigure_successful"
    first_step, *_ = valid_steps(rig, kind, f"{name}y")
    form = await rig.subentry(kind, first_step, edit=name)
    assert "this one has 101" in error_text(form, "config_subentries", kind)


async def disable(rig):
    entries = rig.hass.config_entries
    await rig.clock.run(
        entries.async_set_disabled_by(rig.entry.entry_id, ConfigEntryDisabler.USER)
    )


@pytest.mark.parametrize("kind", KINDS)
async def test_nothing_is_added_to_a_disabled_chip(hass, rig, kind):
    *first, last = valid_steps(rig, kind, "New")
    already_open = await rig.subentry(kind, *first)
    await disable(rig)
    flows = hass.config_entries.subentries
    submitted = await flows.async_configure(already_open["flow_id"], last)
    for result in (submitted, await rig.subentry(kind)):
        text = STRINGS["config_subentries"][kind]["abort"][result["reason"]]
        assert "“LTC3220” is disabled" in text.format(
            **result["description_placeholders"]
        )
    assert not rig.entry.subentries


async def test_a_disabled_chips_switch_can_still_be_corrected(rig):
    await rig.switch("Fan", "led1", drive="pull_down")
    await disable(rig)
    result = await rig.subentry("switch", {"name": "Fan", "output": "led2"}, edit="Fan")
    assert result["reason"] == "reconfigure_successful"


def test_every_form_with_a_refusable_field_has_room_in_its_title():
    steps = [STRINGS["config"]["step"][key] for key in ("i2c", "gpio", "circuit")]
    steps.append(STRINGS["options"]["step"]["init"])
    for flow in STRINGS["config_subentries"].values():
        steps.extend(flow["step"].values())
    assert all(step["title"].endswith("{refusal}") for step in steps)
