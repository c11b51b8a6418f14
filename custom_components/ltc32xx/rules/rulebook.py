"""The rules of all chips: when they run, and what clearing alerts does to them."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from homeassistant.core import CALLBACK_TYPE, Context, CoreState, callback
from homeassistant.helpers import (
    area_registry,
    device_registry,
    entity_registry as er,
    floor_registry,
    label_registry,
)
from homeassistant.helpers.start import async_at_started
from homeassistant.util.event_type import EventType

from ..alerts.events import AlertEvent, async_announce
from ..const import SUBENTRY_RULE
from ..driver.lighting.alert import meant_by
from ..driver.lighting.changes import clear_alerts, show_rule
from ..ledger import Outcome
from .annunciator import Annunciator, RuleState
from .host import Coordinator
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


def _read(saved: Any) -> Annunciator | None:
    try:
        return Annunciator(**saved | {"state": RuleState(saved["state"])})
    except KeyError, TypeError, ValueError:
        return None


class Rulebook:
    """One chip's rules."""

    def __init__(self, coordinator: Coordinator) -> None:
        """Start with no rules."""
        self._coordinator = coordinator
        self._rules: list[Rule] = []
        self._stops: list[CALLBACK_TYPE] = []

    def __iter__(self) -> Iterator[Rule]:
        """Go through the running rules."""
        return iter(self._rules)

    async def async_start(self) -> None:
        """Replace the rules with those that the entry has now."""
        coordinator = self._coordinator
        entry, store = coordinator.entry, coordinator.store
        rules = [
            Rule(coordinator, s) for s in entry.get_subentries_of_type(SUBENTRY_RULE)
        ]
        for rule in rules:
            await rule.async_build()
        self.stop()
        self._rules = rules
        hass = coordinator.hass
        for event_type in TARGET_EVENTS:
            stop = hass.bus.async_listen(event_type, self._check_all, _is_removal)
            self._stops.append(stop)
        if hass.state is not CoreState.running:
            self._stops.append(async_at_started(hass, self._check_all))
        kept = {"", *(rule.key for rule in rules)}
        # A deleted rule's alert may still be on its way, and not in the lighting yet.
        deleted = store.rules.keys() - kept
        for key, stack in coordinator.lighting.stacks.items():
            for alert in (x for x in stack.alerts if x.rule not in kept):
                deleted.add(alert.rule)
                async_announce(
                    coordinator.hass, entry, key, alert.id, AlertEvent.ENDED, None
                )
        for key in deleted:
            coordinator.async_tell(show_rule(key, (), None))
        for rule in rules:
            earlier = store.rules.get(rule.key)
            rule.start(earlier if isinstance(earlier, Annunciator) else _read(earlier))
        store.rules = {rule.key: rule.annunciator for rule in rules}

    def stop(self) -> None:
        """Stop a chip's rules. Their states are kept."""
        for rule in self._rules:
            rule.stop()
        self._rules = []
        while self._stops:
            self._stops.pop()()

    def clear(
        self,
        keys: Collection[str],
        alert_id: str | None,
        context: Context | None,
    ) -> Outcome:
        """Clear an alert, or all, on some lights. For a rule that is a dismissal."""
        coordinator = self._coordinator
        # First, so that a rule's alert still counts as an exact match for the id.
        outcome = coordinator.async_tell(clear_alerts(keys, alert_id), context=context)
        for key in coordinator.lighting.stacks.keys() & keys:
            rules = [rule for rule in self._rules if key in rule.lights]
            held = coordinator.lighting.stacks[key].alert_ids
            meant = meant_by(alert_id, [*held, *(rule.name for rule in rules)])
            for rule in rules:
                if rule.name in meant:
                    rule.dismiss(context)
        return outcome

    @callback
    def _check_all(self, _: object = None) -> None:
        for rule in self._rules:
            rule.check()
