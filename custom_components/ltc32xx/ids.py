"""Converts between an entity's ids and its key.

A key, such as `led1`, `dimmer` or a subentry's id, names an entity within its chip.
"""

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from .const import DOMAIN


def unique_id(entry: ConfigEntry, key: str) -> str:
    """Return an entity's unique id, which survives a change of bus."""
    return f"{entry.entry_id}_{key}"


def key_of(entity: er.RegistryEntry) -> str:
    """Return the key of one of our entities."""
    return entity.unique_id.removeprefix(f"{entity.config_entry_id}_")


def entity_of(
    hass: HomeAssistant, entry: ConfigEntry, platform: Platform, key: str
) -> er.RegistryEntry | None:
    """Return the registered entity that has a key."""
    registry = er.async_get(hass)
    entity_id = registry.async_get_entity_id(platform, DOMAIN, unique_id(entry, key))
    return registry.async_get(entity_id) if entity_id else None
