"""Outputs as the forms list them: with the user's names, and without the taken ones."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, override

from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.selector import SelectSelector

from ..const import CONF_OUTPUTS
from ..coordinator import LTC32xxConfigEntry
from ..driver.chips.chip import Chip
from ..registries import registered
from ..wiring.board import build_chip, output_keys, reachable_outputs
from .forms import dropdown
from .stored import sound_subentries

# The choice that stands for the free outputs which are not chosen one by one.
ALL = "all"


class OutputSelector(SelectSelector):
    """Lists some outputs but accepts all, so that a refusal can give its reason."""

    def __init__(
        self,
        labels: Mapping[str, str],
        listed: Collection[str],
        *,
        multiple: bool = False,
        ordered: bool = False,
        ticked: bool = False,
    ) -> None:
        """Take the label of every output by its key. A row's are `ordered`."""
        accepted = {**labels, ALL: ALL} if ordered else labels
        self._accept = dropdown(accepted, multiple=multiple)
        self._ordered, self._ticked = ordered, ticked
        self.fewest = 2 if ordered else 1
        shown = {key: label for key, label in labels.items() if key in listed}
        super().__init__(dropdown(shown, multiple=multiple).config)

    @override
    def __call__(self, data: Any) -> Any:
        return self._accept(data)

    @override
    def serialize(self) -> dict[str, Any]:
        config: dict[str, Any] = {**self.config}
        if self._ordered:
            config["options"] = [{"value": ALL, "label": ALL}, *config["options"]]
            config["translation_key"] = CONF_OUTPUTS
            # Boxes take one click each, and keep the order of the clicks. The frontend
            # can also reorder by dragging, though core's schema has no key for it.
            config |= {"mode": "list"} if self._ticked else {"reorder": True}
        return {"selector": {"select": config}}


def row_outputs(fields: Mapping[str, Any], free: Sequence[str]) -> list[str]:
    """Return the outputs that a row's form has chosen, which by default are all."""
    chosen = fields.get(CONF_OUTPUTS, [ALL])
    rest = [key for key in free if key not in chosen] if ALL in chosen else []
    return [key for key in chosen if key != ALL] + rest


def outputs_are_alike(chip: Chip) -> bool:
    """Return whether one limit suits all outputs, and they can be a row's pixels."""
    return len({output.currents for output in chip.outputs}) == 1


def output_labels(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> dict[str, str]:
    """Return each output's name on the datasheet, and the user's name for it."""
    devices, names = dr.async_get(hass), {}
    for key, entity in registered(hass, entry).items():
        name = entity.name
        if not name and entity.config_subentry_id and entity.device_id:
            device = devices.async_get(entity.device_id)
            name = device.name_by_user if device else None
        names[key] = name
    for subentry in sound_subentries(entry, {}):
        name = names.get(subentry.subentry_id) or subentry.title
        names |= dict.fromkeys(output_keys(subentry), name)

    labels = {}
    for output in reachable_outputs(build_chip(entry.data, {}), entry.data):
        name = names.get(output.key) or output.label
        same = name == output.label
        labels[output.key] = name if same else f"{output.label}: {name}"
    return labels
