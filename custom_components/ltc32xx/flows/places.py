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
    previous: Mapping[str, Any], fields: Mapping[str, Any], device_key: str
) -> dict[str, Any]:
    """Return entry data for what was typed, as far as that needs no hardware."""
    data = {CONF_MODEL: previous[CONF_MODEL], **fields}
    lines = line_keys(data)
    for key in lines:
        if not data[key].is_integer():
            raise SettingsError("invalid_value", value=data[key])
        data[key] = int(data[key])
    if len({data[key] for key in lines}) < len(lines):
        raise SettingsError("same_line")
    if bool(lines) != (CONF_GPIO_CHIP in data):
        raise SettingsError("reset_incomplete")
    if data[device_key].strip().lower() == SIMULATOR:
        if CONF_RESET_LINE in data:
            raise SettingsError("reset_simulated")
        data[device_key] = SIMULATOR
    return data


def _label(device: Node) -> str:
    if is_bridged({CONF_BUS: device.path}):
        return f"{device.name} (ESPHome)"
    return f"{device.name} ({device.path})" if device.name else device.path


def device_choice(devices: Sequence[Node], *, simulator: bool = True) -> SelectSelector:
    """Return a list of buses or GPIO chips, into which one can also type."""
    options = [SelectOptionDict(value=d.path, label=_label(d)) for d in devices]
    if simulator:
        options.append(SelectOptionDict(value=SIMULATOR, label="Simulator"))
    return SelectSelector(
        SelectSelectorConfig(
            options=options,
            custom_value=True,
            mode=SelectSelectorMode.DROPDOWN,
            translation_key="device",
        )
    )
