"""The only reader of a config entry's format. It builds a Board and a Port."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..const import LTC32xxConfigEntry


class Wiring(NamedTuple):
    """What a set-up reads of an entry. A change to it needs a reload."""

    data: Mapping[str, Any]
    options: Mapping[str, Any]
    subentries: list[Any]

    @classmethod
    def of(cls, entry: LTC32xxConfigEntry) -> Wiring:
        """Return the entry's wiring as it is now."""
        subentries = [subentry.as_dict() for subentry in entry.subentries.values()]
        return cls(entry.data, entry.options, subentries)
