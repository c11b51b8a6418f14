"""Refuses a submitted form so that the user can read why without scrolling.

The frontend shows an error above a form's fields, but keeps the dialog's scroll
position. Only the title is always in view. So a step's title ends with the placeholder
`{refusal}`, which repeats the error. A placeholder is not translated and a flow does
not know its user's language, so the title has the error in the system's language.
"""

from collections.abc import Mapping, Sequence
from textwrap import shorten
from typing import Any

import voluptuous as vol

from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import FlowHandler, section

from ..driver.errors import DriverError, SettingsError
from ..languages import translated_text
from ..translated_errors import quoted
from .forms import NumberBox

# A longer title would leave no room for the form on a phone.
LONGEST_REASON = 200
# The details of an error that may hold text of any length from the user.
TYPED_DETAILS = {"device", "effect", "field", "name", "value"}


class FieldError(SettingsError):
    """An error whose text names a field of the form, as `{field}`."""

    def __init__(self, key: str, path: Sequence[str], **details: str | float) -> None:
        """Take the field's key as `path`, after that of its section if it has one."""
        super().__init__(key, **details)
        self.path = path

    @property
    def section(self) -> str | None:
        """Return the key of the section that holds the field, if one does."""
        return self.path[0] if len(self.path) > 1 else None


def check_numbers(flow: FlowHandler[Any, Any, Any], values: Mapping[str, Any]) -> None:
    """Raise a FieldError if a number does not suit its box on the form last shown."""
    if flow.cur_step and (schema := flow.cur_step.get("data_schema")):
        _check_numbers_in(schema, values, section_path=[])


def _check_numbers_in(
    schema: vol.Schema, values: Mapping[str, Any], section_path: list[str]
) -> None:
    for marker, field in schema.schema.items():
        key = str(marker)
        if key not in values:
            continue
        path = [*section_path, key]
        if isinstance(field, section):
            _check_numbers_in(field.schema, values[key], path)
        elif isinstance(field, NumberBox):
            _check_number(field, values[key], path)


def _check_number(box: NumberBox, value: float, path: Sequence[str]) -> None:
    details = {
        "value": _figure(value),
        "minimum": _figure(box.config["min"]),
        "maximum": _figure(box.config["max"], box.config.get("unit_of_measurement")),
    }
    if box.is_whole and not (box.is_in_range(value) and value.is_integer()):
        raise FieldError("invalid_whole_number", path, **details)
    if not box.is_in_range(value):
        raise FieldError("invalid_number", path, **details)


def _figure(value: float, unit: str | None = None) -> str:
    """Write a number in full, so that 65535.5 is not rounded into its range."""
    text = str(value).removesuffix(".0")
    return f"{text} {unit}" if unit else text


def error_arguments(
    hass: HomeAssistant,
    texts: str,
    step_id: str,
    error: DriverError | None,
    *,
    is_refusal: bool = True,
    placeholders: Mapping[str, str] | None = None,
) -> dict[str, Any]:
    """Return the arguments of `async_show_form` that show an error, if there is one.

    `texts` is the key of the flow's translations, such as `config_subentries.row`.
    An error with which a form opens is no refusal. It is in view without the title.
    """
    shown = {**(placeholders or {}), "refusal": ""}
    if error is None:
        return {"description_placeholders": shown}

    details = dict(error.details)
    if isinstance(error, FieldError):
        label_key = _label_key(f"{texts}.step.{step_id}", error.path)
        details["field"] = _text(hass, label_key, shown) or error.path[-1]
    for name in TYPED_DETAILS & details.keys():
        details[name] = quoted(details[name])
    shown |= details
    if is_refusal:
        reason = _text(hass, f"{texts}.error.{error.key}", shown)
        shown["refusal"] = f" ⚠️ {shorten(reason, LONGEST_REASON, placeholder=' …')}"
    return {"errors": {"base": str(error.key)}, "description_placeholders": shown}


def _label_key(step_key: str, path: Sequence[str]) -> str:
    """Return the translation key of a field's label."""
    *sections, field = path
    parts = [f"sections.{name}" for name in sections]
    return ".".join([step_key, *parts, "data", field])


def _text(hass: HomeAssistant, key: str, placeholders: Mapping[str, str]) -> str:
    """Return a text in the system's language, or "" if it has not been loaded.

    That can happen if every chip has been disabled since Home Assistant started.
    """
    text = translated_text(hass, key)
    return "" if text == key else text.format_map(placeholders)
