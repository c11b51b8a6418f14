"""Reads flow results as a user would see them."""

import json
from pathlib import Path

import custom_components.ltc32xx as integration

FOLDER = Path(integration.__file__).parent
STRINGS = json.loads((FOLDER / "translations" / "en.json").read_text())


def error_text(form, *flow):
    strings = STRINGS
    for key in flow or ["config"]:
        strings = strings[key]
    message = strings["error"][form["errors"]["base"]]
    return message.format(**form["description_placeholders"])


def labels(form, name):
    return [o["label"] for o in form["data_schema"].schema[name].config["options"]]


def suggested(form, name):
    marker = next(key for key in form["data_schema"].schema if key == name)
    return marker.description["suggested_value"]
