"""Keeps a row's range right when its source changes unit, such as from W to kW."""

from collections.abc import Callable

from homeassistant.components.sensor.const import UNIT_CONVERTERS
from homeassistant.const import ATTR_DEVICE_CLASS, ATTR_UNIT_OF_MEASUREMENT
from homeassistant.core import State

from .source import Source


def current_unit(state: State | None, source: Source) -> str | None:
    """Return the unit in which a source reports now, if it has one."""
    if state is None:
        return None
    if source.attribute:
        # A weather entity has `temperature_unit` beside `temperature`, and so on.
        return state.attributes.get(f"{source.attribute}_unit")
    return state.attributes.get(ATTR_UNIT_OF_MEASUREMENT)


def unit_converter(
    state: State, from_unit: str | None, to_unit: str | None
) -> Callable[[float], float]:
    """Return a function that converts a number. It changes none of unrelated units."""
    # The device class decides first: 10 °C are 50 °F, but as a difference they are 18.
    converters = [UNIT_CONVERTERS.get(state.attributes.get(ATTR_DEVICE_CLASS))]
    # "No unit" can be converted only if the device class says what the number is.
    if from_unit and to_unit:
        converters.extend(UNIT_CONVERTERS.values())
    for converter in converters:
        if converter and {from_unit, to_unit} <= converter.VALID_UNITS:
            return converter.converter_factory(from_unit, to_unit)
    return float


def in_row_unit(state: State, source: Source, value: float) -> float:
    """Convert a number that a source reports to the unit of the row's range."""
    unit = current_unit(state, source)
    convert = unit_converter(state, unit, source.unit or unit)
    return convert(value)
