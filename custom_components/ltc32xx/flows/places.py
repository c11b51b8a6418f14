"""The fields that say where a chip is wired, and the entry data that they become."""

from collections.abc import Mapping, Sequence
from typing import Any

from homeassistant.const import CONF_MODEL
from homeassistant.helpers.selector import (
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
)

from ..const import CONF_BUS, CONF_GPIO_CHIP, CONF_RESET_LINE, SIMULATOR
from ..driver.errors import SettingsError
from ..driver.ports.nodes import Node
from ..wiring.bridges import is_bridged
from ..wiring.port import line_keys


def entry_data(
    model: str, fields: Mapping[str, Any], device_key: str
) -> dict[str, Any]:
    """Return the entry data for a submitted form, or raise a SettingsError.

    `device_key` names the field that holds the chip's bus or GPIO chip. No hardware is
    touched here: see probe.py for that.
    """
    data = {CONF_MODEL: model, **fields}
    lines = line_keys(data)
    for key in lines:
        data[key] = int(data[key])
    distinct_lines = {data[key] for key in lines}
    if len(distinct_lines) < len(lines):
        raise SettingsError("same_line")
    # Only the reset section lets a user give a line or a GPIO chip without the other.
    if bool(lines) != (CONF_GPIO_CHIP in data):
        raise SettingsError("reset_incomplete")
    if data[device_key].strip().lower() == SIMULATOR:
        if CONF_RESET_LINE in data:
            raise SettingsError("reset_simulated")
        data[device_key] = SIMULATOR
    return data


def device_choice(devices: Sequence[Node], *, simulator: bool = True) -> SelectSelector:
    """Return a list of buses or GPIO chips, into which one can also type."""
    options = [
        SelectOptionDict(value=device.path, label=_label(device)) for device in devices
    ]
    if simulator:
        options.append(SelectOptionDict(value=SIMULATOR, label="Simulator"))
    config = SelectSelectorConfig(
        options=options,
        custom_value=True,
        mode=SelectSelectorMode.DROPDOWN,
        translation_key="device",
    )
    return SelectSelector(config)


def _label(device: Node) -> str:
    if is_bridged({CONF_BUS: device.path}):
        return f"{device.name} (ESPHome)"
    if device.name:
        return f"{device.name} ({device.path})"
    return device.path
