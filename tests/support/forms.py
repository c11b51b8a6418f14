"""Reads flow results as a user would see them."""

import json
from pathlib import Path

import custom_components.ltc32xx as integration
from homeassistant.data_entry_flow import section

FOLDER = Path(integration.__file__).parent
STRINGS = json.loads((FOLDER / "translations" / "en.json").read_text())


def _flow_strings(flow):
    strings = STRINGS
    for key in flow or ["config"]:
        strings = strings[key]
    return strings


def error_text(form, *flow):
    message = _flow_strings(flow)["error"][form["errors"]["base"]]
    return message.format(**form["description_placeholders"])


def title(form, *flow):
    text = _flow_strings(flow)["step"][form["step_id"]]["title"]
    return text.format(**form["description_placeholders"])


def labels(form, name):
    return [o["label"] for o in form["data_schema"].schema[name].config["options"]]


def open_sections(form):
    fields = form["data_schema"].schema.items()
    return [
        k for k, v in fields if isinstance(v, section) and not v.options["collapsed"]
    ]


def as_shown(schema):
    """Return what the frontend submits for a form that the user leaves untouched."""
    values = {}
    for marker, field in schema.schema.items():
        if isinstance(field, section):
            values[str(marker)] = as_shown(field.schema)
        elif marker.description:
            values[str(marker)] = marker.description["suggested_value"]
        elif callable(marker.default):
            values[str(marker)] = marker.default()
    return values


def suggested(form, name):
    marker = next(key for key in form["data_schema"].schema if key == name)
    return marker.description["suggested_value"]
