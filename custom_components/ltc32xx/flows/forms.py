"""Form fields and error reporting that the flows share."""

from collections.abc import Iterable, Mapping
from typing import Any

import voluptuous as vol

from homeassistant.helpers.selector import (
    BooleanSelector,
    NumberSelector,
    NumberSelectorConfig,
    NumberSelectorMode,
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
)

from ..driver.chips.chip import Chip
from ..driver.errors import DriverError


def choice(key: str, options: Iterable[str]) -> SelectSelector:
    """Return radio buttons, whose labels are translated under `selector.<key>`."""
    config = SelectSelectorConfig(
        options=[str(option) for option in options],
        translation_key=key,
        mode=SelectSelectorMode.LIST,
    )
    return SelectSelector(config)


def dropdown(labels: Mapping[str, str], *, multiple: bool = False) -> SelectSelector:
    """Return a drop-down list. `labels` maps each value to its untranslated label."""
    options = [
        SelectOptionDict(value=value, label=label) for value, label in labels.items()
    ]
    config = SelectSelectorConfig(
        options=options, multiple=multiple, mode=SelectSelectorMode.DROPDOWN
    )
    return SelectSelector(config)


def number(
    minimum: float, maximum: float, unit: str | None = None, *, whole: bool = True
) -> NumberSelector:
    """Return a box for a number."""
    config = NumberSelectorConfig(
        min=minimum,
        max=maximum,
        step=1 if whole else "any",
        mode=NumberSelectorMode.BOX,
    )
    if unit:
        config["unit_of_measurement"] = unit
    return NumberSelector(config)


def circuit_schema(chip: Chip, stored: Mapping[str, Any] | None = None) -> vol.Schema:
    """Return the fields of a chip's circuit, which default to the stored values."""
    circuit = {**chip.circuit, **(stored or {})}
    fields: dict[vol.Marker, Any] = {}
    for parameter in chip.circuit_parameters:
        marker = vol.Required(parameter.key, default=circuit[parameter.key])
        if isinstance(parameter.default, bool):
            fields[marker] = BooleanSelector()
        elif parameter.options:
            fields[marker] = choice("display", parameter.options)
        else:
            whole = isinstance(parameter.default, int)
            fields[marker] = number(
                parameter.minimum, parameter.maximum, parameter.unit, whole=whole
            )
    return vol.Schema(fields)


def form_error(error: DriverError | None, **placeholders: str) -> Mapping[str, Any]:
    """Return the arguments that make a form show an error, if there is one."""
    if error is None:
        return {"description_placeholders": placeholders}
    return {
        "errors": {"base": str(error.key)},
        "description_placeholders": placeholders | error.details,
    }


def refusal(error: DriverError | None) -> dict[str, str]:
    """Return the placeholder that points from a long form's title to its error.

    The dialog keeps its scroll position, so only its title is surely in view. There are
    no words, because a flow does not know its user's language.
    """
    return {"refusal": " ⚠️ ⬆️" if error else ""}
