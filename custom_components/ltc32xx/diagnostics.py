"""Diagnostics. Nothing in an entry is secret: a bridge's key stays with ESPHome."""

from typing import Any

from homeassistant.core import HomeAssistant

from .coordinator import LTC32xxConfigEntry
from .lifecycle import async_get_lifecycle


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: LTC32xxConfigEntry
) -> dict[str, Any]:
    """Describe the entry, and as much of its chip as is known."""
    report: dict[str, Any] = {
        "data": dict(entry.data),
        "options": dict(entry.options),
        "subentries": [subentry.as_dict() for subentry in entry.subentries.values()],
    }
    if coordinator := async_get_lifecycle(hass).coordinators.get(entry.entry_id):
        report |= coordinator.describe_chip()
        lighting = coordinator.lighting
        stacks, now = lighting.stacks, hass.loop.time()
        report["states"] = {key: stack.look._asdict() for key, stack in stacks.items()}
        alerts = {key: stack.at(now).alert_ids for key, stack in stacks.items()}
        report["alerts"] = {key: ids for key, ids in alerts.items() if ids}
        report["rules"] = {rule.key: rule.state for rule in coordinator.rules}
        report["controls"] = dict(lighting.controls)
    return report
