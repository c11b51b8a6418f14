"""Every key that the code can raise or show has its text."""

import ast
import json
import re

import pytest

from custom_components.ltc32xx.alerts.fields import EITHER, FIELDS
from custom_components.ltc32xx.driver.errors import Fault
from custom_components.ltc32xx.issues import (
    ENTITIES_REMOVED,
    LIMITS_LOWERED,
    NEEDS_THE_USER,
)
from custom_components.ltc32xx.languages import LANGUAGES
from homeassistant.helpers.translation import async_get_translations
from tests.support.bench import LEDS, MODELS
from tests.support.forms import FOLDER, STRINGS

EFFECT_LABELS = ("entity", "light", "wired", "state_attributes", "effect", "state")


def raised_keys(*patterns):
    for path in (p for pattern in patterns or ["*.py"] for p in FOLDER.rglob(pattern)):
        for node in ast.walk(ast.parse(path.read_text())):
            match node:
                case ast.Call(
                    ast.Name("SettingsError" | "RequestError"), [ast.Constant(key)]
                ):
                    yield key


def flat(strings, path=()):
    """Return every text by the keys that lead to it."""
    if isinstance(strings, str):
        return {path: strings}
    return {
        keys: text
        for key, inner in strings.items()
        for keys, text in flat(inner, (*path, key)).items()
    }


def texts(language):
    return flat(json.loads((FOLDER / "translations" / f"{language}.json").read_text()))


def test_every_error_has_a_message():
    flows = [
        STRINGS["config"],
        STRINGS["options"],
        *STRINGS["config_subentries"].values(),
    ]
    known = {*STRINGS["exceptions"], *(key for flow in flows for key in flow["error"])}
    assert {"over_chip_rating", "flash_duty"} < set(raised_keys()) < known
    typing_errors = {Fault.NOT_A_BUS, Fault.NOT_A_GPIO_CHIP}
    assert set(Fault) - set(STRINGS["exceptions"]) == typing_errors < known
    assert set(STRINGS["issues"]) == {
        *NEEDS_THE_USER,
        ENTITIES_REMOVED,
        LIMITS_LOWERED,
        "id_taken",
        "newer_state",
        "rule_broken",
        "rule_empty",
        "rule_flapping",
        "rule_missing",
        "rule_name_taken",
        "rule_unlit",
        "source_missing",
        "unsaved_state",
    }


# The errors of one subentry alone. A flow checks only its own subentry for these.
OWN_ERRORS = {
    "light": {"kelvin_order", "no_outputs", "output_repeated"},
    "row": {"no_outputs", "not_in_threes", "output_repeated"}
    | {
        "not_a_value",
        "order_needs_rgb",
        "range_order",
        "scale_needs_rgb",
        "too_few_pixels",
    },
    "switch": set(),
}
# A new entry has no limits or subentries of the user's, and a move lets these pass.
LEFT_FOR_LATER = {
    "output_taken",
    "over_pin_rating",
    "switch_limited",
    "under_lowest_step",
}


def errors_by_flow():
    """Return what each flow can show. A new error counts for all that can reach it."""
    board = {*raised_keys("wiring/*.py")}.difference(*OWN_ERRORS.values())
    options = {*raised_keys("driver/chips/*.py"), *board, "no_outputs"}
    only_when_playing = {Fault.HUNG, Fault.STROBE_TIMING, Fault.UNEXPECTED}
    hardware = {*Fault, *raised_keys("driver/ports/*.py", "flows/probe.py")}
    typed = raised_keys("config_flow.py", "flows/places.py")
    config = {*options, *hardware, *typed} - only_when_playing - LEFT_FOR_LATER
    yield STRINGS["config"], config
    yield STRINGS["options"], {*options, *raised_keys("flows/options.py")}
    # These give up if the options are invalid.
    shared = {*board, *raised_keys("flows/subentries.py", "flows/row.py")}
    shared -= OWN_ERRORS["row"]
    for kind, strings in STRINGS["config_subentries"].items():
        if kind in ("alert", "status"):
            of_fields = {"broken_text", "name_too_long", "unknown_effect"}
            of_conditions = {"all_disabled", "empty_block"}
            raised = raised_keys("flows/rule.py", "rules/validation.py")
            yield strings, {*raised, *of_fields, *of_conditions}
        else:
            yield strings, shared | OWN_ERRORS[kind]


def test_every_error_of_a_flow_has_a_message_in_that_flow():
    missing = [keys - strings["error"].keys() for strings, keys in errors_by_flow()]
    assert missing == [set()] * 7


def test_every_subentry_flow_explains_why_it_gives_up():
    source = (FOLDER / "flows" / "subentries.py").read_text()
    reasons = set(re.findall(r'AbortFlow\("(\w+)"', source))
    assert reasons
    for strings in STRINGS["config_subentries"].values():
        assert reasons <= strings["abort"].keys()


def test_an_error_of_an_alert_names_its_field_by_label_and_key():
    for language in LANGUAGES:
        found = texts(language)
        for field in FIELDS.keys() - {"alert_id", "effect"}:
            label = found["services", "alert", "fields", field, "name"]
            assert (
                f"{label} ({field})"
                in found["exceptions", f"invalid_{field}", "message"]
            )
        assert all(("exceptions", key, "message") in found for key in EITHER)


def test_every_language_is_known_to_the_effects():
    files = (FOLDER / "translations").iterdir()
    assert {file.stem for file in files} == {*LANGUAGES, "en-GB"}


async def test_british_english_has_the_short_name(hass, bench):
    """Without a title, core shows the manifest's name, which is long for the search."""
    await bench.add()
    titles = await async_get_translations(hass, "en-GB", "title", ["ltc32xx"])
    assert titles == {"component.ltc32xx.title": STRINGS["title"]}
    actions = await async_get_translations(hass, "en-GB", "services", ["ltc32xx"])
    assert actions["component.ltc32xx.services.alert.name"] == "Show alert"


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_a_language_has_the_english_keys_and_placeholders(language):
    def placeholders(language):
        found = texts(language).items()
        return {key: set(re.findall(r"\{(\w+)\}", text)) for key, text in found}

    assert any(placeholders("en").values())
    assert placeholders(language) == placeholders("en")


@pytest.mark.parametrize("language", LANGUAGES)
def test_texts_follow_hassfests_rules(language):
    """It forbids markup, addresses, quoted placeholders and stray spaces."""
    forbidden = re.compile(r"<\w|https?://|'\{\w+\}'|^\s|\s$")
    assert [text for text in texts(language).values() if forbidden.search(text)] == []


@pytest.mark.parametrize("language", LANGUAGES)
async def test_an_effect_may_be_typed_as_its_label(bench, language):
    rig = await bench.add()
    await rig.subentry("row", {"name": "Row", "kind": "rgb", "outputs": LEDS})
    for effect in rig.state("Row").attributes["effect_list"]:
        label = texts(language)[*EFFECT_LABELS, effect]
        await rig.on("Row", effect=label.upper())
        assert rig.state("Row").attributes["effect"] == effect


def assert_described(schema, strings):
    for key, field in schema.schema.items():
        if inner := getattr(field, "schema", None):
            assert_described(inner, strings["sections"][key])
        else:
            assert key in strings["data"].keys() & strings["data_description"].keys()


@pytest.mark.parametrize("model", MODELS)
async def test_every_field_is_described(hass, bench, model):
    form = await bench.start_flow(model)
    assert_described(form["data_schema"], STRINGS["config"]["step"][form["step_id"]])
    rig = await bench.add(model)
    form = await hass.config_entries.options.async_init(rig.entry.entry_id)
    assert_described(form["data_schema"], STRINGS["options"]["step"]["init"])
    for kind in rig.entry.supported_subentry_types:
        steps = STRINGS["config_subentries"][kind]["step"]
        assert_described((await rig.subentry(kind))["data_schema"], steps["user"])
