"""Carries out a page of the manual: its YAML, and the forms that its tables fill in.

A table's labels are looked up in our translations and in Home Assistant's, so a label
that the form does not have fails the test.
"""

from contextlib import asynccontextmanager
import json
from pathlib import Path
import re

from homeassistant import components
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers import area_registry as ar, label_registry as lr
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import parse_yaml

ROOT = Path(__file__).parents[2]
ENGLISH = "translations/en.json"
TEXTS = json.loads((ROOT / "custom_components/ltc32xx" / ENGLISH).read_text())
# The integrations whose conditions the manual uses.
CONDITION_DOMAINS = (
    "air_quality",
    "battery",
    "calendar",
    "door",
    "moisture",
    "temperature",
)
# Home Assistant shows a binary sensor's states by its device class.
SHOWN_STATES = {"Open": "on"}
# What a reader would pick in the colour bar.
COLORS = {
    "Blue": [0, 0, 255],
    "Green": [0, 255, 0],
    "Magenta": [255, 0, 255],
    "Orange": [255, 165, 0],
    "White": [255, 255, 255],
    "Yellow": [255, 255, 0],
}


def blocks(page):
    """Return a page's blocks of YAML."""
    text = (ROOT / "docs" / page).read_text()
    return [parse_yaml(b) for b in re.findall(r"```yaml\n(.*?)```", text, re.DOTALL)]


def tables(page):
    """Return a page's tables. Each is a list of rows, with the header first."""
    text = (ROOT / "docs" / page).read_text()
    found = []
    for table in re.findall(r"(?:^\|.*\n)+", text, re.MULTILINE):
        header, _, *rows = table.splitlines()
        found.append([row.strip("| ").split(" | ") for row in (header, *rows)])
    return found


def forms(page):
    """Return the button and the fields of each form on a page, by the name entered."""
    found = {}
    for (button, *columns), *rows in tables(page):
        if columns == ["Enter"]:
            fields = dict(rows)
            found[fields["Name"]] = (button, fields)
    return found


async def fill_in(rig, page, name):
    """Submit the form in which a page has the reader enter this name."""
    button, fields = forms(page)[name]
    subentries = TEXTS["config_subentries"]
    buttons = {kind: form["initiate_flow"]["user"] for kind, form in subentries.items()}
    kind = _key_of(button, buttons)
    labels = subentries[kind]["step"]["user"]["data"]
    flows = rig.hass.config_entries.subentries
    form = await flows.async_init(
        (rig.entry.entry_id, kind), context={"source": "user"}
    )
    answers = _proposed(form)
    for label, text in fields.items():
        field = _key_of(label, labels)
        answers[field] = _answer(rig.hass, field, text)
    result = await flows.async_configure(form["flow_id"], answers)
    assert result["type"] is FlowResultType.CREATE_ENTRY, result
    await rig.rest()


@asynccontextmanager
async def automated(rig, page):
    """Run a page's automations."""
    automations = blocks(page)
    await async_setup_component(rig.hass, "automation", {"automation": automations})
    await rig.rest()
    loaded = rig.hass.states.async_all("automation")
    assert [automation.state for automation in loaded] == ["on"] * len(automations)
    yield
    # This cancels the timers of their triggers.
    every = {"entity_id": "all"}
    await rig.hass.services.async_call("automation", "turn_off", every, blocking=True)


def _proposed(form):
    """Return the values that a form opens with, which a browser submits too."""
    values = {}
    for field in form["data_schema"].schema:
        description = field.description or {}
        if "suggested_value" in description:
            values[str(field)] = description["suggested_value"]
    return values


def _key_of(label, labels):
    """Look a label up. The manual leaves out a hint in brackets at its end."""
    keys = {text.partition(" (")[0]: key for key, text in labels.items()}
    return keys[label]


def _answer(hass, field, text):
    """Return what the browser would submit for a field."""
    match field:
        case "effect" | "kind" | "when_dismissed":
            return _choice(field, text)
        case "lights":
            return [_entity_id(hass, text)]
        case "source":
            return _entity_id(hass, text)
        case "outputs":
            return [_choice(field, text)]
        case "condition" | "until":
            return [_condition(hass, text)]
        case "rgb_color":
            return COLORS[text]
        case "brightness_pct" | "priority":
            return float(text.removesuffix(" %"))
        case "ignore_dimmer" | "latch":
            return {"On": True, "Off": False}[text]
        case "for" | "without_value_for":
            count, unit = text.split()
            return {unit.removesuffix("s") + "s": int(count)}
    return text


def _choice(field, text):
    return _key_of(text, TEXTS["selector"][field]["options"])


def _entity_id(hass, name):
    (state,) = [state for state in hass.states.async_all() if state.name == name]
    return state.entity_id


def _condition(hass, text):
    inner = text.removeprefix("**Not**, and inside it ")
    if inner != text:
        return {"condition": "not", "conditions": [_condition(hass, inner)]}

    heading, *lines = text.split("<br>")
    name = heading.strip("*")
    fields = dict(line.split(": ") for line in lines)
    if name == "State":
        condition = _state_condition(hass, fields)
    else:
        condition = _condition_with_target(hass, name, fields)
    assert fields == {}, "The condition has no such field."
    return condition


def _state_condition(hass, fields):
    shown = fields.pop("State").split(" or ")
    return {
        "condition": "state",
        "entity_id": _entity_id(hass, fields.pop("Entity")),
        "state": [SHOWN_STATES.get(state, state.lower()) for state in shown],
    }


def _condition_with_target(hass, name, fields):
    options = {"behavior": fields.pop("Condition passes if", "Any").lower()}
    if "Check if the value is" in fields:
        options["threshold"] = _threshold(fields.pop("Check if the value is"))
    return {
        "condition": _key_of(name, _condition_names()),
        "target": _target(hass, fields.pop("Add target")),
        "options": options,
    }


def _condition_names():
    """Return what Home Assistant calls each condition, by its key."""
    names = {}
    for domain in CONDITION_DOMAINS:
        path = Path(components.__file__).parent / domain / ENGLISH
        for key, texts in json.loads(path.read_text())["conditions"].items():
            names[f"{domain}.{key}"] = texts["name"]
    return names


def _threshold(text):
    """Read a text such as "Above -12 °C". The unit is optional."""
    side, number, *unit = text.split()
    value = {"active_choice": "number", "number": float(number)}
    if unit:
        value["unit_of_measurement"] = unit[0]
    return {"type": side.lower(), "value": value}


def _target(hass, text):
    if text.startswith("the area "):
        area = ar.async_get(hass).async_get_area_by_name(text.removeprefix("the area "))
        return {"area_id": area.id}
    if text.startswith("the label "):
        name = text.removeprefix("the label ")
        return {"label_id": lr.async_get(hass).async_get_label_by_name(name).label_id}
    return {"entity_id": [_entity_id(hass, name) for name in text.split(" and ")]}
