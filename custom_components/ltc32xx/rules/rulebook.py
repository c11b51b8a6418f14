"""The rules of all chips: when they run, and what clearing alerts does to them."""

from collections.abc import Collection, Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.helpers import (
    area_registry,
    device_registry,
    entity_registry as er,
    floor_registry,
    label_registry,
)
from homeassistant.helpers.start import async_at_started
from homeassistant.util.event_type import EventType

from ..alert_events import Turn, async_announce
from ..const import SUBENTRY_ALERT
from ..coordinator import LTC32xxCoordinator
from ..driver.lighting.alert import meant_by
from ..driver.lighting.changes import clear_alerts, show_rule
from ..ledger import Outcome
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
        self._rules: dict[str, list[Rule]] = {}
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
        kept = {"", *(rule.key for rule in rules)}
        # A deleted rule's alert may still be on its way, and not in the lighting yet.
        deleted = store.rules.keys() - kept
        for key, stack in coordinator.lighting.stacks.items():
            for alert in (x for x in stack.alerts if x.rule not in kept):
                deleted.add(alert.rule)
                async_announce(coordinator.hass, entry, key, alert.id, Turn.ENDED, None)
        for key in deleted:
            coordinator.async_tell(show_rule(key, (), None))
        for rule in rules:
            rule.start(store.rules.get(rule.key))
        store.rules = {rule.key: rule.annunciator for rule in rules}

    def stop(self, entry: ConfigEntry) -> None:
        """Stop a chip's rules. Their states are kept."""
        for rule in self._rules.pop(entry.entry_id, ()):
            rule.stop()

    def clear(
        self,
        coordinator: LTC32xxCoordinator,
        keys: Collection[str],
        alert_id: str | None,
        context: Context | None,
    ) -> Outcome:
        """Clear an alert, or all, on some lights. For a rule that is a dismissal."""
        # First, so that a rule's alert still counts as an exact match for the id.
        outcome = coordinator.async_tell(clear_alerts(keys, alert_id), context=context)
        for key in coordinator.lighting.stacks.keys() & keys:
            rules = [rule for rule in self.of(coordinator.entry) if key in rule.lights]
            held = coordinator.lighting.stacks[key].alert_ids
            meant = meant_by(alert_id, [*held, *(rule.name for rule in rules)])
            for rule in rules:
                if rule.name in meant:
                    rule.dismiss(context)
        return outcome

    @callback
    def _check_all(self, _: object = None) -> None:
        for rules in self._rules.values():
            for rule in rules:
                rule.check()
