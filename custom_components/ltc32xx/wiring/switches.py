"""Notes that a switch was rewired, so that it does not come back on after the edit.

The saved state says how a switch was wired when it was on. But one that was saved as
version 1.3 does not, and a chip that is disabled keeps such a file for any length of
time. For those, the switch's own data says whether it has been rewired since.
"""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigSubentry

from ..const import CONF_DRIVE, CONF_OUTPUT

CONF_WAS_REWIRED = "was_rewired"


def marked_if_rewired(
    fields: Mapping[str, Any], edited: ConfigSubentry | None
) -> Mapping[str, Any]:
    """Return a switch's submitted fields, marked if this or any edit has rewired it."""
    if edited is None:
        return fields
    stored = edited.data
    is_rewired = any(
        fields[key] != stored.get(key) for key in (CONF_OUTPUT, CONF_DRIVE)
    )
    if is_rewired or stored.get(CONF_WAS_REWIRED):
        return {**fields, CONF_WAS_REWIRED: True}
    return fields
