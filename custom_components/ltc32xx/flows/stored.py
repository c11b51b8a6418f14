"""Tells the valid parts of a stored entry from the broken ones.

The forms must open on a broken entry too, because they are how a user mends it.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import voluptuous as vol

from homeassistant.config_entries import ConfigSubentry
from homeassistant.data_entry_flow import section

from ..coordinator import LTC32xxConfigEntry
from ..driver.errors import SettingsError
from ..wiring.board import build_board, wiring_subentries
from .forms import NumberBox

# What reading an entry can raise if its file was edited by hand.
MALFORMED = (AttributeError, LookupError, TypeError, ValueError)


def is_valid_board(
    entry: LTC32xxConfigEntry,
    options: Mapping[str, Any],
    subentries: Iterable[ConfigSubentry] = (),
) -> bool:
    """Return whether the entry's chip can run with these options and subentries."""
    try:
        build_board(entry.data, options, subentries)
    except (SettingsError, *MALFORMED):
        return False
    return True


def valid_subentries(
    entry: LTC32xxConfigEntry, options: Mapping[str, Any]
) -> list[ConfigSubentry]:
    """Return the subentries that have outputs and are each valid with these options.

    A form checks its input against these only. Otherwise one broken subentry would
    make it refuse every change, even one that mends another.
    """
    return [
        subentry
        for subentry in wiring_subentries(entry)
        if is_valid_board(entry, options, [subentry])
    ]


def showable(fields: Mapping[vol.Marker, Any], values: object) -> dict[str, Any]:
    """Return the stored values that a form can show: those that its fields accept."""
    if not isinstance(values, Mapping):
        return {}
    shown: dict[str, Any] = {}
    for marker, field in fields.items():
        key = str(marker)
        if key not in values:
            continue
        if isinstance(field, section):
            shown[key] = showable(field.schema.schema, values[key])
            continue
        with suppress(vol.Invalid):
            value = field(values[key])
            if not isinstance(field, NumberBox) or field.is_in_range(value):
                shown[key] = value
    return shown


def check_move(entry: LTC32xxConfigEntry, data: Mapping[str, Any]) -> None:
    """Raise if the entry's lights and limits do not fit the new wiring in `data`.

    An example is a light whose strobe line would not be wired. Any other fault of the
    entry was there before, and must not keep the user from moving the chip.
    """
    try:
        build_board(data, entry.options, valid_subentries(entry, entry.options))
    except SettingsError as error:
        if error.key in ("no_outputs", "output_unused", "over_chip_rating"):
            raise
    except MALFORMED:
        pass
