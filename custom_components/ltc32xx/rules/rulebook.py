"""A chip's rules and statuses: keeps them in step with its entry, and saves them."""

from collections.abc import Callable, Collection, Iterator
from typing import Any

import voluptuous as vol

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.core import CALLBACK_TYPE, Context, Event
from homeassistant.helpers import entity_registry as er

from ..const import LOGGER, SUBENTRY_RULE, SUBENTRY_STATUS
from ..driver.lighting.alert import meant_by
from ..driver.lighting.changes import clear_alerts, show_rule
from ..ledger import Outcome
from .announcer import Announcer
from .annunciator import RuleState
from .home import Home
from .host import Coordinator
from .memory import RuleMemory
from .renaming import rename_in_memory, with_entity_renamed
from .rule import DELETED, Rule
from .saved import as_data, from_data, from_format_1_3, is_format_1_3
from .settings import Settings, read_settings


def rule_subentries(entry: ConfigEntry) -> dict[str, ConfigSubentry]:
    """Return an entry's rules and statuses, by their key."""
    return {
        key: subentry
        for key, subentry in entry.subentries.items()
        if subentry.subentry_type in (SUBENTRY_RULE, SUBENTRY_STATUS)
    }


class Rulebook:
    """Its rules run from the chip's first set-up on, also while that is reloaded.

    They stop only while the chip is disabled, and when Home Assistant stops.
    """

    def __init__(self, coordinator: Coordinator) -> None:
        """Prepare for `async_start`."""
        self._coordinator = coordinator
        self._hass = coordinator.hass
        self._home = Home(self._hass, self._hear_registry, self._rebuild_all)
        self._rules: dict[str, Rule] = {}
        self._has_read_file = False
        # The old and new ids of entities that were renamed before that.
        self._early_renames: list[tuple[str, str]] = []
        self._is_running = False
        self._listeners: list[Callable[[], None]] = []
        self._on_configured: list[Callable[[Rule], None]] = []

    def __iter__(self) -> Iterator[Rule]:
        """Go through the rules and statuses."""
        return iter(list(self._rules.values()))

    def get(self, key: str) -> Rule | None:
        """Return the rule or status that has a key."""
        return self._rules.get(key)

    def async_add_listener(self, listener: Callable[[], None]) -> CALLBACK_TYPE:
        """Call a listener after any rule has changed, come or gone."""
        self._listeners.append(listener)
        return lambda: self._listeners.remove(listener)

    def async_for_each(self, action: Callable[[Rule], None]) -> CALLBACK_TYPE:
        """Call an action for each rule now, and for one that is added or edited."""
        for rule in self:
            action(rule)
        self._on_configured.append(action)
        return lambda: self._on_configured.remove(action)

    async def async_start(self) -> None:
        """Run the entry's rules. Those that are running already go on."""
        if not self._has_read_file:
            self._read_file()
        changed = self._match_entry()
        if not self._is_running:
            self._is_running = True
            self._home.start()
            changed = list(self)
        for rule in changed:
            await self._async_start_rule(rule)
        self.refresh()

    def follow_entry(self) -> None:
        """Start, rebuild or end the rules that were added, edited or deleted."""
        if self._is_running:
            for rule in self._match_entry():
                self._hass.async_create_task(self._async_start_rule(rule))

    def refresh(self) -> None:
        """Have each rule go over its lights."""
        for rule in self:
            rule.refresh()

    def stop(self) -> None:
        """Stop the rules. They keep what they remember."""
        if self._is_running:
            self._is_running = False
            self._home.stop()
            for rule in self:
                rule.stop()

    def clear(
        self, keys: Collection[str], alert_id: str | None, context: Context | None
    ) -> Outcome:
        """Clear an alert, or all, on some lights. For a rule that is a dismissal."""
        coordinator = self._coordinator
        # First, so that a rule's alert still counts as an exact match for the id.
        outcome = coordinator.async_tell(clear_alerts(keys, alert_id), context=context)
        stacks = coordinator.lighting.stacks
        dismissed: dict[Rule, None] = {}
        for key in stacks.keys() & keys:
            rules = [rule for rule in self if key in rule.lights and not rule.is_status]
            ids = [*stacks[key].alert_ids, *(rule.name for rule in rules)]
            meant = meant_by(alert_id, ids)
            dismissed.update({rule: None for rule in rules if rule.name in meant})
        for rule in dismissed:
            rule.dismiss(context)
        return outcome

    def rename_entity(self, old: str, new: str) -> None:
        """Have the rules remember an entity by its new id.

        Those that read it stop. Call `restart_waiting` once the subentries have it too.
        """
        if not self._has_read_file:
            self._early_renames.append((old, new))
        for rule in self:
            if rename_in_memory(rule.memory, old, new, self._home.now):
                rule.watcher.stop()
                self._coordinator.store.async_save_soon()

    def restart_waiting(self) -> None:
        """Start the rules that `rename_entity` has stopped."""
        for rule in self:
            if rule.watcher.condition is None:
                self._hass.async_create_task(self._async_start_rule(rule))

    async def _async_start_rule(self, rule: Rule) -> None:
        # All may have been stopped, or this one deleted, while another was built.
        if self._is_running and self.get(rule.key) is rule:
            await rule.async_start()

    def _match_entry(self) -> list[Rule]:
        """Add, edit and delete rules as the entry has them. Return those to build."""
        subentries = rule_subentries(self._coordinator.entry)
        for key in self._rules.keys() - subentries.keys():
            self._rules.pop(key).delete()
            self._coordinator.store.async_hurry()
            self._tell_listeners()
        changed = []
        for key, subentry in subentries.items():
            rule = self._rules.get(key)
            if rule and (rule.settings.are_those_of(subentry) or self._refuses(rule)):
                continue
            settings = read_settings(self._hass, subentry)
            if rule:
                rule.edit(settings)
            else:
                rule = self._add(key, settings, RuleMemory())
            changed.append(rule)
            for action in list(self._on_configured):
                action(rule)
        return changed

    def _refuses(self, rule: Rule) -> bool:
        """Undo a Rename to another rule's name. Core does not ask our form about it."""
        entry = self._coordinator.entry
        subentry = entry.subentries[rule.key]
        name = read_settings(self._hass, subentry).name
        others = {other.name.casefold() for other in self if other is not rule}
        is_renamed = name.casefold() != rule.name.casefold()
        if not is_renamed or name.casefold() not in others:
            return False
        entries = self._hass.config_entries
        entries.async_update_subentry(entry, subentry, title=rule.settings.title)
        rule.refused_name = name
        rule.refresh()
        return True

    def _add(self, key: str, settings: Settings, memory: RuleMemory) -> Rule:
        self._rules[key] = Rule(
            self._coordinator, self._home, key, settings, memory, self._tell_listeners
        )
        return self._rules[key]

    def _read_file(self) -> None:
        """Make the rules with what the store has read, and take over their saving."""
        self._has_read_file = True
        store = self._coordinator.store
        subentries = rule_subentries(self._coordinator.entry)
        saved = store.hand_over_rules(self._as_data)
        for old, new in self._early_renames:
            saved = with_entity_renamed(saved, old, new)
        for key, subentry in subentries.items():
            settings = read_settings(self._hass, subentry)
            self._add(key, settings, self._remembered(saved.get(key), settings))
        self._clear_away_deleted(saved)

    def _remembered(self, data: object, settings: Settings) -> RuleMemory:
        if data is None:
            return RuleMemory()
        try:
            if not is_format_1_3(data):
                return from_data(data, self._home.now)
            memory = from_format_1_3(data, settings.condition)
        except vol.Invalid:
            LOGGER.warning("Ignoring the unusable saved state of %s", settings.title)
            return RuleMemory()
        if memory.annunciator.state is not RuleState.IDLE:
            memory.announced = dict.fromkeys(settings.lights, settings.name)
        return memory

    def _clear_away_deleted(self, saved: dict[str, Any]) -> None:
        """End the alerts of rules that were deleted before the chip was set up."""
        deleted: dict[str, dict[str, str]] = {}
        for key in saved.keys() - self._rules.keys():
            try:
                deleted[key] = from_data(saved[key], self._home.now).announced
            except vol.Invalid:
                deleted[key] = {}
        for light, stack in self._coordinator.lighting.stacks.items():
            for alert in stack.alerts:
                if alert.rule and alert.rule not in self._rules:
                    deleted.setdefault(alert.rule, {})[light] = alert.id
        for key, announced in deleted.items():
            Announcer(self._coordinator, announced).ended(announced, [], None, DELETED)
            self._coordinator.async_tell(show_rule(key, (), None))
            self._coordinator.store.async_save_soon()

    def _as_data(self) -> dict[str, Any]:
        return {rule.key: as_data(rule.memory, self._home.now) for rule in self}

    def _tell_listeners(self) -> None:
        for listener in list(self._listeners):
            listener()

    def _rebuild_all(self) -> None:
        for rule in self:
            rule.watcher.rebuild()

    def _hear_registry(self, event: Event[Any]) -> None:
        for rule in self:
            rule.watcher.hear_registry(event)
        if "disabled_by" in event.data.get("changes", ()) and self._is_ours(event):
            self.refresh()

    def _is_ours(self, event: Event[Any]) -> bool:
        entity = er.async_get(self._hass).async_get(event.data.get("entity_id", ""))
        entry_id = self._coordinator.entry.entry_id
        return entity is not None and entity.config_entry_id == entry_id
