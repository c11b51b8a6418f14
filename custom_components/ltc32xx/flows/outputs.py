"""The field in which a user chooses outputs, and the labels that it shows."""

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
from .stored import valid_subentries

# In a row's form, this choice stands for all free outputs that are not chosen by name.
ALL_FREE = "all"


class OutputSelector(SelectSelector):
    """A field for one output or several.

    It lists only some outputs but accepts any. The flow can then refuse a taken output
    by saying what has it, where core would only say that the value is invalid.
    """

    def __init__(
        self,
        labels: Mapping[str, str],
        listed: Collection[str],
        *,
        multiple: bool = False,
        ordered: bool = False,
        ticked: bool = False,
    ) -> None:
        """Take the label of every output by its key, and the keys of those to list.

        An `ordered` field is a row's: the order of its outputs matters, and it also
        offers all free outputs. The user orders them by dragging or, if the field is
        `ticked`, by ticking boxes one after another.
        """
        accepted = dict(labels)
        if ordered:
            accepted[ALL_FREE] = ALL_FREE
        self._validate = dropdown(accepted, multiple=multiple)
        self._is_ordered = ordered
        self._is_ticked = ticked
        # A row has at least two pixels.
        self.outputs_needed = 2 if ordered else 1
        shown = {key: label for key, label in labels.items() if key in listed}
        self.outputs_listed = len(shown)
        super().__init__(dropdown(shown, multiple=multiple).config)

    @override
    def __call__(self, data: Any) -> Any:
        return self._validate(data)

    @override
    def serialize(self) -> dict[str, Any]:
        config: dict[str, Any] = {**self.config}
        if self._is_ordered:
            all_free = {"value": ALL_FREE, "label": ALL_FREE}
            config["options"] = [all_free, *config["options"]]
            config["translation_key"] = CONF_OUTPUTS
            if self._is_ticked:
                # Boxes take one click each, and keep the order of the clicks.
                config["mode"] = "list"
            else:
                # The frontend knows this key, though core's schema does not.
                config["reorder"] = True
        return {"selector": {"select": config}}


def row_outputs(fields: Mapping[str, Any], free: Sequence[str]) -> list[str]:
    """Return the outputs that a row's form has chosen, by default all free ones.

    If all free outputs are chosen as well as some by name, the named ones come first.
    """
    chosen = fields.get(CONF_OUTPUTS, [ALL_FREE])
    outputs = [key for key in chosen if key != ALL_FREE]
    if ALL_FREE in chosen:
        outputs += [key for key in free if key not in chosen]
    return outputs


def outputs_are_alike(chip: Chip) -> bool:
    """Return whether all outputs have the same currents.

    Only then can they share one limit, or be the pixels of a row.
    """
    return len({output.currents for output in chip.outputs}) == 1


def output_labels(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> dict[str, str]:
    """Return each output's label by its key, such as "LED 2" or "LED 3: Mailbox"."""
    names = _names_by_user(hass, entry)
    for subentry in valid_subentries(entry, {}):
        name = names.get(subentry.subentry_id, subentry.title)
        for key in output_keys(subentry):
            names[key] = name

    labels = {}
    chip = build_chip(entry.data, {})
    for output in reachable_outputs(chip, entry.data):
        name = names.get(output.key, output.label)
        if name == output.label:
            labels[output.key] = name
        else:
            labels[output.key] = f"{output.label}: {name}"
    return labels


def _names_by_user(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> dict[str, str]:
    """Return the name of each entity that the user has renamed, by the entity's key."""
    devices = dr.async_get(hass)
    names = {}
    for key, entity in registered(hass, entry).items():
        if entity.name:
            names[key] = entity.name
        elif entity.config_subentry_id and entity.device_id:
            # A subentry's entity is named after its own device.
            device = devices.async_get(entity.device_id)
            if device and device.name_by_user:
                names[key] = device.name_by_user
    return names
