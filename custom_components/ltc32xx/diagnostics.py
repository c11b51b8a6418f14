"""Diagnostics. Nothing in an entry is secret: a bridge's key stays with ESPHome."""

from typing import Any

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant

from .const import LTC32xxConfigEntry
from .players import async_get_players


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: LTC32xxConfigEntry
) -> dict[str, Any]:
    """Describe the entry, and as much of its chip as is known."""
    report: dict[str, Any] = {
        "data": dict(entry.data),
        "options": dict(entry.options),
        "subentries": [subentry.as_dict() for subentry in entry.subentries.values()],
    }
    if handle := async_get_players(hass).handles.get(entry.entry_id):
        report |= handle.describe()
    if entry.state is ConfigEntryState.LOADED:
        lighting = entry.runtime_data.lighting
        stacks, now = lighting.stacks, hass.loop.time()
        report["states"] = {key: stack.look._asdict() for key, stack in stacks.items()}
        # The one that shows comes first.
        report["alerts"] = {
            key: [layer.alert.id for layer in reversed(layers)]
            for key, stack in stacks.items()
            if (layers := stack.at(now).alerts)
        }
        report["controls"] = dict(lighting.controls)
    return report
