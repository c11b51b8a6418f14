"""Diagnostics, which users attach to public reports.

A bridge's MAC address is taken out. Its key and its host are never in our entry.
"""

from collections.abc import Mapping
import re
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers.redact import REDACTED

from .const import CONF_BUS
from .coordinator import LTC32xxConfigEntry, LTC32xxCoordinator
from .lifecycle import async_get_lifecycle

MAC_ADDRESS = re.compile(r"(?:[0-9a-f]{2}:){5}[0-9a-f]{2}", re.IGNORECASE)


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
        report |= _describe_lighting(coordinator)
    if address := MAC_ADDRESS.search(entry.data.get(CONF_BUS, "")):
        report = _redacted(report, _spellings(address[0]))
    return report


def _describe_lighting(coordinator: LTC32xxCoordinator) -> dict[str, Any]:
    lighting = coordinator.lighting
    now = coordinator.hass.loop.time()
    looks = {}
    alerts = {}
    for key, stack in lighting.stacks.items():
        looks[key] = stack.look._asdict()
        if alert_ids := stack.at(now).alert_ids:
            alerts[key] = alert_ids
    return {
        "states": looks,
        "alerts": alerts,
        "rules": {rule.key: rule.state for rule in coordinator.rules},
        "controls": dict(lighting.controls),
    }


def _spellings(address: str) -> re.Pattern[str]:
    """Match a MAC address with any separator, or only its second half.

    ESPHome can add that half to a device's name, which our errors then quote.
    """
    pairs = address.split(":")
    separator = "[:_-]?"
    first_half = separator.join(pairs[:3])
    second_half = separator.join(pairs[3:])
    return re.compile(f"(?:{first_half}{separator})?{second_half}", re.IGNORECASE)


def _redacted(value: Any, secret: re.Pattern[str]) -> Any:
    """Return a copy of some data, with the secret taken out of every text in it."""
    if isinstance(value, str):
        return secret.sub(REDACTED, value)
    if isinstance(value, Mapping):
        return {key: _redacted(inner, secret) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_redacted(inner, secret) for inner in value]
    return value
