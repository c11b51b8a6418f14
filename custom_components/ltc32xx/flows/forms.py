"""Form fields that the flows share.

The frontend itself refuses a required box that is empty, with a message that may be
far out of view. So a box for text or a number is optional, and has a default.
"""

from collections.abc import Iterable, Mapping
from math import inf
from typing import Any, override

import voluptuous as vol

from homeassistant.const import CONF_NAME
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

# The key of a subentry's name. The flow refuses an empty one.
NAME = vol.Optional(CONF_NAME, default="")


class NumberBox(NumberSelector):
    """A box that lets any number through to the flow, which calls `check_numbers`.

    Core's own refusal of a number is not translated, and may be out of view.
    """

    @property
    def is_whole(self) -> bool:
        """Return whether the box is for whole numbers only."""
        return self.config["step"] == 1

    def is_in_range(self, value: float) -> bool:
        """Return whether a value is from the minimum to the maximum. NaN is not."""
        return self.config["min"] <= value <= self.config["max"]

    @override
    def __call__(self, data: Any) -> float:
        try:
            return float(data)
        except OverflowError:
            return inf if data > 0 else -inf
        except TypeError, ValueError:
            raise vol.Invalid("expected a number") from None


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
) -> NumberBox:
    """Return a box for a number."""
    config = NumberSelectorConfig(
        min=minimum,
        max=maximum,
        step=1 if whole else "any",
        mode=NumberSelectorMode.BOX,
    )
    if unit:
        config["unit_of_measurement"] = unit
    return NumberBox(config)


def circuit_schema(chip: Chip, stored: Mapping[str, Any] | None = None) -> vol.Schema:
    """Return the fields of a chip's circuit, which default to the stored values."""
    circuit = {**chip.circuit, **(stored or {})}
    fields: dict[vol.Marker, Any] = {}
    for parameter in chip.circuit_parameters:
        default = circuit[parameter.key]
        if isinstance(parameter.default, bool):
            fields[vol.Required(parameter.key, default=default)] = BooleanSelector()
        elif parameter.options:
            displays = choice("display", parameter.options)
            fields[vol.Required(parameter.key, default=default)] = displays
        else:
            whole = isinstance(parameter.default, int)
            fields[vol.Optional(parameter.key, default=default)] = number(
                parameter.minimum, parameter.maximum, parameter.unit, whole=whole
            )
    return vol.Schema(fields)
