"""Keeps the entities that rows and rules name under their new ids."""

from homeassistant.const import CONF_CONDITION, CONF_UNTIL
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from .const import CONF_SOURCE, DOMAIN
from .lifecycle import async_get_lifecycle
from .rules.renaming import with_entity_renamed

# The fields of subentries that can hold another integration's entity ids.
FIELDS = {CONF_CONDITION, CONF_SOURCE, CONF_UNTIL}


@callback
def async_follow_renames(hass: HomeAssistant) -> None:
    """Rewrite every entry's subentries, whether or not it is loaded.

    This must listen before any rule does, which would take a rename for a deletion.
    """

    @callback
    def follow(event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        if event.data["action"] != "update" or "old_entity_id" not in event.data:
            return
        old = event.data["old_entity_id"]
        new = event.data["entity_id"]
        lifecycle = async_get_lifecycle(hass)
        lifecycle.rename_entity(old, new)
        _rewrite_subentries(hass, old, new)
        for coordinator in list(lifecycle.coordinators.values()):
            coordinator.rules.restart_waiting()

    hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, follow)


def _rewrite_subentries(hass: HomeAssistant, old: str, new: str) -> None:
    for entry in hass.config_entries.async_entries(DOMAIN):
        for subentry in entry.subentries.values():
            data = dict(subentry.data)
            for field in data.keys() & FIELDS:
                data[field] = with_entity_renamed(data[field], old, new)
            hass.config_entries.async_update_subentry(entry, subentry, data=data)
