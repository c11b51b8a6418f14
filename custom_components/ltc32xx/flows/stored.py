"""Sorts out what an entry has stored, so that its forms can mend a broken one."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import voluptuous as vol

from homeassistant.config_entries import ConfigSubentry
from homeassistant.data_entry_flow import section

from ..coordinator import LTC32xxConfigEntry
from ..driver.errors import SettingsError
from ..wiring.board import build_board

# What reading an entry can raise if its file was edited by hand.
MALFORMED = (AttributeError, LookupError, TypeError, ValueError)


def builds(
    entry: LTC32xxConfigEntry,
    options: Mapping[str, Any],
    subentries: Iterable[ConfigSubentry] = (),
) -> bool:
    """Return whether these make a valid board of the entry's chip."""
    try:
        build_board(entry.data, options, subentries)
    except (SettingsError, *MALFORMED):
        return False
    return True


def sound_subentries(
    entry: LTC32xxConfigEntry, options: Mapping[str, Any]
) -> list[ConfigSubentry]:
    """Leave out the broken subentries, which must not block the mending of the rest."""
    return [s for s in entry.subentries.values() if builds(entry, options, [s])]


def showable(fields: Mapping[vol.Marker, Any], values: object) -> dict[str, Any]:
    """Return the values that their fields would accept."""
    shown: dict[str, Any] = {}
    for marker, field in fields.items():
        key = str(marker)
        if not isinstance(values, Mapping) or key not in values:
            continue
        if isinstance(field, section):
            shown[key] = showable(field.schema.schema, values[key])
        else:
            with suppress(vol.Invalid):
                shown[key] = field(values[key])
    return shown


def check_move(entry: LTC32xxConfigEntry, data: Mapping[str, Any]) -> None:
    """Raise if the entry's outputs rule out new lines. Other faults can wait."""
    try:
        build_board(data, entry.options, sound_subentries(entry, entry.options))
    except SettingsError as error:
        if error.key in ("no_outputs", "output_unused", "over_chip_rating"):
            raise
    except MALFORMED:
        pass
