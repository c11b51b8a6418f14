"""Keeps the entities that rows and rules name under their new ids."""

import json
import re
from typing import Any

from homeassistant.const import CONF_CONDITION
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from .const import CONF_SOURCE, DOMAIN
from .lifecycle import async_get_lifecycle


@callback
def async_follow_renames(hass: HomeAssistant) -> None:
    """Rewrite every entry's subentries, whether or not it is loaded."""

    @callback
    def follow(event: Event[Any]) -> None:
        if not (old := event.data.get("old_entity_id")):
            return
        new, entries = event.data["entity_id"], hass.config_entries
        entity = er.async_get(hass).async_get(new)

        def renamed(stored: Any) -> Any:
            # In the text, so that templates are followed too.
            return json.loads(re.sub(rf"\b{re.escape(old)}\b", new, json.dumps(stored)))

        for coordinator in async_get_lifecycle(hass).coordinators.values():
            for annunciator in coordinator.store.rules.values():
                annunciator.condition = renamed(annunciator.condition)
                # The old name stays too, for the rule that runs until the reload.
                annunciator.known |= renamed(annunciator.known)
        for entry in entries.async_entries(DOMAIN):
            for subentry in entry.subentries.values():
                data = dict(subentry.data)
                for field in data.keys() & {CONF_CONDITION, CONF_SOURCE}:
                    data[field] = renamed(data[field])
                entries.async_update_subentry(entry, subentry, data=data)
                # A device's condition stores the id in the registry, which stays. But
                # core turns that into the entity id only as it builds the condition.
                if entity and entity.id in str(data) and not entry.disabled_by:
                    entries.async_schedule_reload(entry.entry_id)

    hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, follow)
