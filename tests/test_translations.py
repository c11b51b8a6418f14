"""Every key that the code can raise or show has its text."""

import ast
import re

import pytest

from custom_components.ltc32xx.driver.errors import Fault
from custom_components.ltc32xx.notices import ENTITIES_REMOVED, LIMITS_LOWERED
from custom_components.ltc32xx.repairs import NEEDS_THE_USER
from tests.support.bench import MODELS
from tests.support.forms import FOLDER, STRINGS


def raised_keys():
    for path in FOLDER.rglob("*.py"):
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
