"""Rules that would flip, nag or nest without end, and conditions that say nothing."""

import re

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.helpers.json import json_bytes
from tests.support.forms import as_shown, error_text
from tests.support.rules import (
    ACTIVE,
    BETWEEN,
    CELLAR,
    DISMISSED,
    IDLE,
    KITCHEN,
    LEVEL,
    add_rule,
    add_status,
    events_of,
    is_above,
    is_below,
    is_humid,
    is_on,
    is_wet,
    repairs,
    report,
    seen,
)

pytestmark = pytest.mark.usefixtures("sensors")


def nested(levels, inner, wrap):
    for _ in range(levels):
        inner = wrap(inner)
    return inner


def store(rig, condition):
    """Put a condition past the form, as an earlier release would have stored it."""
    rule = rig.entry.subentries[rig.subentry_id("Leak")]
    data = rule.data | {"condition": [condition]}
    rig.hass.config_entries.async_update_subentry(rig.entry, rule, data=data)


REFUSED = {
    "only one disabled": (is_on(CELLAR, enabled=False), "are disabled"),
    "disabled by template": (is_on(CELLAR, enabled="{{ 1 > 2 }}"), "are disabled"),
    "block of disabled": ({"not": [is_on(CELLAR, enabled=False)]}, "are disabled"),
    "and": ({"condition": "and", "conditions": []}, "And, Or or Not .* is empty"),
    "or": ({"or": []}, "is empty"),
    "not": ({"or": [is_on(CELLAR), {"not": []}]}, "is empty"),
    "entities": (is_on([]), "has no entity"),
    "entity": (is_on(""), "has no entity"),
    "states": (is_on(CELLAR, state=[]), "has no state"),
    "state": (is_on(CELLAR, state=""), "has no state"),
    "target": (is_wet(), "has no target"),
    "target's list": (is_wet(entity_id=[]), "has no target"),
    "template": (
        {"condition": "template", "value_template": ""},
        "template .* is empty",
    ),
    "no braces": ({"condition": "template", "value_template": "true"}, "double braces"),
    "wrong kind": (is_wet(entity_id=LEVEL), "cannot read sensor.level"),
    "no number": (is_above(CELLAR, 5), "cannot read binary_sensor.cellar"),
    "nan": (is_above(LEVEL, "nan"), "“nan”, which is not a usable number"),
    "infinite": (is_below(LEVEL, float("inf")), "not a usable number"),
    "nan threshold": (is_humid("sensor.x", {"number": "nan"}), "not a usable number"),
    "range": (BETWEEN | {"above": 30}, "both above 30 and below 20"),
    "no bounds": (
        {"condition": "numeric_state", "entity_id": LEVEL},
        "no usable thresh",
    ),
    "empty bound": (is_above(LEVEL, ""), "no usable threshold"),
    "empty threshold": (is_humid("sensor.x", {}), "no usable threshold"),
    "80 ands": (nested(80, is_on(CELLAR), lambda part: {"and": [part]}), "32 levels"),
    "too large": (is_on(CELLAR, alias="x" * 66000), "larger than 64 kB"),
    "long number": (is_above(LEVEL, 10**30), "cannot be saved"),
    "half a character": (is_on(CELLAR, alias="a\ud83d"), "cannot be saved"),
    "long delay": (is_on(CELLAR, **{"for": {"days": "9" * 5000}}), "is not valid"),
}


@pytest.mark.parametrize(("condition", "message"), REFUSED.values(), ids=REFUSED)
@pytest.mark.parametrize("field", ["condition", "until", "status"])
async def test_the_form_refuses(rig, field, condition, message):
    kind = "status" if field == "status" else "alert"
    if field == "status":
        form = await add_status(rig, condition)
    elif field == "until":
        form = await add_rule(rig, until=[condition])
    else:
        form = await add_rule(rig, condition)
    text = error_text(form, "config_subentries", kind)
    assert re.search(message, text)
    assert ("“Keep until" if field == "until" else "“Condition”") in text
    assert len(text) < 200
    assert not rig.entry.subentries


async def test_a_value_too_deep_to_save_leaves_a_form_that_can_be_sent(rig):
    deep = nested(260, "on", lambda value: [value])
    form = await add_rule(rig, is_on(CELLAR, attribute="x", state=deep))
    assert "32 levels" in error_text(form, "config_subentries", "alert")
    assert b"Leak" in json_bytes(as_shown(form["data_schema"]))


@pytest.mark.parametrize("field", ["for", "without_value_for"])
@pytest.mark.parametrize("duration", [{"seconds": -1}, {"days": "9" * 5000}, "soon"])
async def test_the_form_refuses_a_duration(rig, field, duration):
    form = await add_rule(rig, **{field: duration})
    assert "from 0 to 365 days" in error_text(form, "config_subentries", "alert")


async def test_what_is_stored_beyond_a_limit_works_and_can_be_edited(rig):
    deep = nested(40, is_on(CELLAR), lambda part: {"and": [part]})
    await add_rule(rig)
    store(rig, deep)
    await add_rule(rig, deep, edit="Leak", effect="off")
    await report(rig, CELLAR, "on")
    assert await seen(rig) == ("active", "steady")


async def test_a_stored_rule_with_only_a_disabled_condition_is_a_repair(hass, rig):
    await add_rule(rig)
    store(rig, is_on(CELLAR, enabled=False))
    assert (await seen(rig), list(repairs(hass))) == (IDLE, ["rule_empty"])


async def test_a_rule_that_reads_its_own_light_stays_active(hass, rig, clock):
    has_no_alert = f"{{{{ not state_attr('{rig.entity_id('led1')}', 'alert') }}}}"
    await add_rule(rig, is_on(CELLAR), has_no_alert)
    events = events_of(hass)
    await report(rig, CELLAR, "on")
    await clock.advance(1)
    assert (await seen(rig), list(repairs(hass))) == (ACTIVE, ["rule_flapping"])
    assert len(events) == 51
    await report(rig, CELLAR, "off")
    await clock.advance(11)
    assert (await seen(rig), repairs(hass)) == (IDLE, {})


async def test_a_chattering_sensor_stays_active_until_it_is_still(rig, clock):
    await add_rule(rig)
    await report(rig, CELLAR, *["on", "off"] * 30)
    await clock.advance(8)
    await report(rig, CELLAR, "on", "off")
    await clock.advance(8)
    assert await seen(rig) == ACTIVE
    await clock.advance(1)
    assert await seen(rig) == IDLE


async def test_a_sensor_that_alternates_with_text_makes_one_repair(hass, rig, clock):
    await add_rule(rig, BETWEEN)
    repair_events = async_capture_events(hass, "repairs_issue_registry_updated")
    for _ in range(20):
        for state in ("5", "error"):
            await report(rig, LEVEL, state)
            await clock.advance(2)
    assert [event.data["action"] for event in repair_events] == ["create", "remove"]
    await clock.advance(60)
    assert list(repairs(hass)) == ["rule_broken"]


async def test_a_stored_part_that_is_invalid_silences_no_other(hass, rig):
    await add_rule(rig)
    store(rig, {"or": ["{{ oops", is_on(KITCHEN, state=None), is_on(CELLAR)]})
    await report(rig, CELLAR, "on")
    assert (await seen(rig), list(repairs(hass))) == (ACTIVE, ["rule_broken"])


async def test_a_stored_condition_that_cannot_be_read_at_all_ends_no_alarm(hass, rig):
    await add_rule(rig)
    await report(rig, CELLAR, "on")
    store(rig, {"condition": "maybe", "conditions": [], "enabled": "perhaps {{"})
    assert (await seen(rig), list(repairs(hass))) == (ACTIVE, ["rule_broken"])
    await rig.clear("led1")
    assert await seen(rig) == DISMISSED


@pytest.mark.parametrize(("blocks", "is_saved"), [(15, True), (16, False)])
async def test_each_block_takes_two_levels(rig, blocks, is_saved):
    await add_rule(rig, nested(blocks, is_on(CELLAR), lambda part: {"and": [part]}))
    assert bool(rig.entry.subentries) == is_saved
