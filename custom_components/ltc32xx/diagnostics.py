"""Diagnostics. Nothing that the integration holds is secret."""

from typing import Any

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant

from .coordinator import LTC32xxConfigEntry
from .link import LINKS


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: LTC32xxConfigEntry
) -> dict[str, Any]:
    """Describe the entry, and as much of its chip as is known."""
    report: dict[str, Any] = {
        "data": dict(entry.data),
        "options": dict(entry.options),
        "subentries": [subentry.as_dict() for subentry in entry.subentries.values()],
    }
    if link := hass.data.get(LINKS, {}).get(entry.entry_id):
        report["registers"] = list(link.plan.image) if link.plan else None
        report["counters"] = dict(link.counters)
        report["errors"] = list(link.errors)
        if bus := link.connection.bus:
            report["adapter"] = {
                "functions": [function.name for function in bus.functions],
                "combines_messages": bus.combines_messages,
            }
        if simulated := link.connection.simulated:
            report["simulated_pins"] = {
                pin: round(current, 3) for pin, current in simulated.currents().items()
            }
    if entry.state is ConfigEntryState.LOADED:
        scene = entry.runtime_data.scene
        report["states"] = {key: state._asdict() for key, state in scene.states.items()}
        report["controls"] = dict(scene.controls)
    return report
