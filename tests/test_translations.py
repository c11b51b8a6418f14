"""Every key that the code can raise or show has its text."""

import ast
import re

import pytest

from custom_components.ltc32xx.driver.errors import Fault
from custom_components.ltc32xx.notices import ENTITIES_REMOVED, LIMITS_LOWERED
from custom_components.ltc32xx.repairs import NEEDS_THE_USER
from tests.support.bench import MODELS
from tests.support.forms import FOLDER, STRINGS


def raised_keys(*patterns):
    for path in (p for pattern in patterns or ["*.py"] for p in FOLDER.rglob(pattern)):
        for node in ast.walk(ast.parse(path.read_text())):
            match node:
                case ast.Call(
                    ast.Name("WiringError" | "RequestError"), [ast.Constant(key)]
                ):
                    yield key


def texts(strings):
    for value in strings.values():
        yield from texts(value) if isinstance(value, dict) else [value]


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
        "newer_state",
        "source_missing",
    }


# The errors of one subentry alone. A flow checks only its own subentry for these.
OWN_ERRORS = {
    "light": {"kelvin_order", "no_outputs", "output_repeated"},
    "row": {"no_outputs", "not_in_threes", "output_repeated"}
    | {"range_order", "too_few_pixels"},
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
    for kind, strings in STRINGS["config_subentries"].items():
        yield strings, shared | OWN_ERRORS[kind]


def test_every_error_of_a_flow_has_a_message_in_that_flow():
    missing = [keys - strings["error"].keys() for strings, keys in errors_by_flow()]
    assert missing == [set()] * 5


def test_every_subentry_flow_explains_why_it_gives_up():
    source = (FOLDER / "flows" / "subentries.py").read_text()
    reasons = set(re.findall(r'AbortFlow\("(\w+)"', source))
    assert reasons
    for strings in STRINGS["config_subentries"].values():
        assert reasons <= strings["abort"].keys()


def test_texts_follow_hassfests_rules():
    """It forbids markup, addresses, quoted placeholders and stray spaces."""
    forbidden = re.compile(r"<\w|https?://|'\{\w+\}'|^\s|\s$")
    assert [text for text in texts(STRINGS) if forbidden.search(text)] == []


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
