"""The rules of all chips: when they run, and what renaming and clearing do to them."""

from collections.abc import Collection, Mapping
import json
import re
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_CONDITION
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.helpers import (
    area_registry,
    device_registry,
    entity_registry as er,
    floor_registry,
    label_registry,
)
from homeassistant.helpers.start import async_at_started
from homeassistant.util.event_type import EventType

from ..const import DOMAIN, SUBENTRY_ALERT
from ..coordinator import LTC32xxCoordinator
from ..driver.lighting.alert import meant_by
from ..driver.lighting.changes import show_rule
from .rule import Rule

TARGET_EVENTS: tuple[EventType[Any], ...] = (
    area_registry.EVENT_AREA_REGISTRY_UPDATED,
    device_registry.EVENT_DEVICE_REGISTRY_UPDATED,
    er.EVENT_ENTITY_REGISTRY_UPDATED,
    floor_registry.EVENT_FLOOR_REGISTRY_UPDATED,
    label_registry.EVENT_LABEL_REGISTRY_UPDATED,
)


@callback
def _is_removal(data: Mapping[str, Any]) -> bool:
    return data["action"] == "remove" or "disabled_by" in data.get("changes", ())


class Rulebook:
    """Holds the running rules, by their entry's id."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with no rules."""
        self._hass = hass
        self._rules: dict[str, list[Rule]] = {}
        hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, self._follow_rename)
        for event_type in TARGET_EVENTS:
            hass.bus.async_listen(event_type, self._check_all, _is_removal)
        async_at_started(hass, self._check_all)

    def of(self, entry: ConfigEntry) -> list[Rule]:
        """Return a chip's rules."""
        return self._rules.get(entry.entry_id, [])

    async def async_start(self, coordinator: LTC32xxCoordinator) -> None:
        """Replace a chip's rules with those that its entry has now."""
        entry, store = coordinator.entry, coordinator.store
        rules = [
            Rule(coordinator, s) for s in entry.get_subentries_of_type(SUBENTRY_ALERT)
        ]
        for rule in rules:
            await rule.async_build()
        self.stop(entry)
        self._rules[entry.entry_id] = rules
        shown = {x.rule for s in coordinator.lighting.stacks.values() for x in s.alerts}
        for deleted in {*store.rules, *shown} - {"", *(rule.key for rule in rules)}:
            coordinator.async_tell(show_rule(deleted, (), None))
        for rule in rules:
            rule.start(store.rules.get(rule.key))
        store.rules = {rule.key: rule.annunciator for rule in rules}

    def stop(self, entry: ConfigEntry) -> None:
        """Stop a chip's rules. Their states are kept."""
        for rule in self._rules.pop(entry.entry_id, ()):
            rule.stop()

    def dismiss(
        self,
        coordinator: LTC32xxCoordinator,
        keys: Collection[str],
        alert_id: str | None,
        context: Context | None,
    ) -> None:
        """Dismiss the rules that clearing an id, or all, on some lights means."""
        for key in coordinator.lighting.stacks.keys() & keys:
            rules = [rule for rule in self.of(coordinator.entry) if key in rule.lights]
            held = coordinator.lighting.stacks[key].alert_ids
            meant = meant_by(alert_id, [*held, *(rule.name for rule in rules)])
            for rule in rules:
                if rule.name in meant:
                    rule.dismiss(context)

    @callback
    def _check_all(self, _: object = None) -> None:
        for rules in self._rules.values():
            for rule in rules:
                rule.check()

    @callback
    def _follow_rename(self, event: Event[Any]) -> None:
        if not (old := event.data.get("old_entity_id")):
            return
        new = event.data["entity_id"]

        def renamed(stored: Any) -> Any:
            # In the text, so that templates are followed too.
            return json.loads(re.sub(rf"\b{re.escape(old)}\b", new, json.dumps(stored)))

        entries = self._hass.config_entries
        for entry in entries.async_entries(DOMAIN):
            for memory in (rule.annunciator for rule in self.of(entry)):
                memory.condition = renamed(memory.condition)
                # The old name stays too, for the rule that runs until the reload.
                memory.known |= renamed(memory.known)
            for rule in entry.get_subentries_of_type(SUBENTRY_ALERT):
                condition = renamed(rule.data.get(CONF_CONDITION))
                data = {**rule.data, CONF_CONDITION: condition}
                entries.async_update_subentry(entry, rule, data=data)
