"""Keeps a row's range right when its source changes unit, such as from W to kW."""

from collections.abc import Callable

from homeassistant.components.sensor.const import UNIT_CONVERTERS
from homeassistant.const import ATTR_DEVICE_CLASS, ATTR_UNIT_OF_MEASUREMENT
from homeassistant.core import HomeAssistant, State

from .source import Source

# These report their temperatures in the unit system's unit, and do not name it.
THERMOSTAT_DOMAINS = ("climate", "water_heater")
THERMOSTAT_TEMPERATURES = (
    "current_temperature",
    "max_temp",
    "min_temp",
    "target_temp_high",
    "target_temp_low",
    "temperature",
)
# The weather has `pressure_unit` beside `pressure`, and so on. But these attributes
# share the unit of another.
SHARED_WEATHER_UNITS = {
    "apparent_temperature": "temperature_unit",
    "dew_point": "temperature_unit",
    "wind_gust_speed": "wind_speed_unit",
}


def current_unit(
    hass: HomeAssistant, state: State | None, source: Source
) -> str | None:
    """Return the unit in which a source reports now, if it has one."""
    if state is None:
        return None
    attribute = source.attribute
    if not attribute:
        return state.attributes.get(ATTR_UNIT_OF_MEASUREMENT)
    if state.domain in THERMOSTAT_DOMAINS and attribute in THERMOSTAT_TEMPERATURES:
        return hass.config.units.temperature_unit
    if state.domain == "weather" and attribute in SHARED_WEATHER_UNITS:
        return state.attributes.get(SHARED_WEATHER_UNITS[attribute])
    return state.attributes.get(f"{attribute}_unit")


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


def in_row_unit(
    hass: HomeAssistant, state: State, source: Source, value: float
) -> float:
    """Convert a number that a source reports to the unit of the row's range."""
    unit = current_unit(hass, state, source)
    convert = unit_converter(state, unit, source.unit or unit)
    return convert(value)
