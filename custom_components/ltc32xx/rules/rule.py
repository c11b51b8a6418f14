"""One rule or status: gives its causes to the annunciator, and shows the outcome."""

from asyncio import Handle
from collections.abc import Callable, Reversible

from homeassistant.const import Platform
from homeassistant.core import Context
from homeassistant.helpers.entity_registry import RegistryEntryDisabler

from ..driver.lighting.changes import show_rule
from ..ids import entity_of
from .announcer import Announcer
from .annunciator import RuleState
from .condition import News
from .faults import RULE_BROKEN, RULE_FLAPPING, RULE_NAME_TAKEN, RULE_UNLIT, Faults
from .flapping import FlapGuard
from .home import Home
from .host import Coordinator
from .keys import CauseKey, PointKey
from .memory import RuleMemory
from .old_alarm import OLD_POINT, carry_on
from .settings import Settings
from .silence import silence_of
from .timer import Timer
from .watcher import Watcher

# Why an alert has ended, if that was not for its sensors. The logbook says these.
DELETED = "deleted"
DISABLED = "disabled"
EDITED = "edited"
PAUSED = "paused"

LATE_SAVE = 60


def _entity_ids(causes: Reversible[CauseKey]) -> list[str]:
    """Return the entities that causes name, newest first and each once."""
    entity_ids = (cause.entity_id for cause in reversed(causes) if cause.entity_id)
    return list(dict.fromkeys(entity_ids))


class Rule:
    """Lasts until it is deleted: through edits, and through reloads of its chip."""

    def __init__(
        self,
        coordinator: Coordinator,
        home: Home,
        key: str,
        settings: Settings,
        memory: RuleMemory,
        on_change: Callable[[], None],
    ) -> None:
        """Prepare for `async_start`. `on_change` hears of all that the card shows."""
        self.key = key
        self.settings = settings
        self.memory = memory
        self.watcher = Watcher(home, memory, self._hear_news, self._hear_built)
        # A name that core's Rename gave it and another rule has, so it was taken back.
        self.refused_name: str | None = None
        self._coordinator = coordinator
        self._home = home
        self._on_change = on_change
        self._announcer = Announcer(coordinator, memory.announced)
        self._faults = Faults(home, coordinator.entry, key, self._publish_soon)
        self._flap_guard = FlapGuard(home, self.refresh)
        self._late_save = Timer(home.hass.loop, coordinator.store.async_save_soon)
        self._is_running = False
        self._was_edited = False
        # What waits for `_publish`.
        self._publishing: Handle | None = None
        self._context: Context | None = None
        self._has_unannounced_cause = False

    @property
    def name(self) -> str:
        """Return the rule's name, which is its alert's id."""
        return self.settings.name

    @property
    def lights(self) -> tuple[str, ...]:
        """Return the keys of the lights that show it."""
        return self.settings.lights

    @property
    def is_status(self) -> bool:
        """Return whether it is a status, which is no alert."""
        return self.settings.is_status

    @property
    def is_paused(self) -> bool:
        """Return whether its switch is off."""
        return self.memory.is_paused

    @property
    def state(self) -> RuleState:
        """Return what its sensor says."""
        return self.memory.annunciator.state

    @property
    def causes(self) -> list[str]:
        """Return the entities that are causes, newest first and each once."""
        return _entity_ids(self.memory.annunciator.causes)

    @property
    def without_value(self) -> list[str]:
        """Return the entities that it reads and that have no value now."""
        condition = self.watcher.condition
        return sorted(condition.without_value) if condition else []

    async def async_start(self) -> None:
        """Follow the condition, as the settings have it now."""
        self._is_running = True
        await self.watcher.async_build(self.settings)

    def edit(self, settings: Settings) -> None:
        """Take new settings, for the next `async_start`."""
        self.settings = settings
        self.refused_name = None
        self._was_edited = True

    def stop(self) -> None:
        """Stop following the condition. An alert stays, and a status goes dark."""
        self._is_running = False
        self.watcher.stop()
        self._flap_guard.stop()
        self._late_save.cancel()
        self._faults.withdraw()
        if self.is_status:
            self.memory.annunciator.causes.clear()
            self._show(None)

    def delete(self) -> None:
        """Stop, and take the alert off its lights."""
        self.stop()
        self._announcer.ended(self.memory.announced, self.causes, None, DELETED)
        self._coordinator.async_tell(show_rule(self.key, (), None))

    def dismiss(self, context: Context | None) -> None:
        """Dismiss the causes of this moment, on all of the rule's lights."""
        if self.is_status:
            return
        before = self.state
        causes = self.causes
        condition = self.watcher.condition
        # An `until` that may never come true must not leave the alert stuck.
        is_until_in_doubt = condition is None or condition.is_until_in_doubt
        self.memory.annunciator.dismiss(ends_held=is_until_in_doubt)
        if (self.state, self.causes) == (before, causes):
            return
        self._has_unannounced_cause = False
        self._take_change_of_state(context)
        has_ended = self.state is RuleState.IDLE
        self._announcer.dismissed(causes, context, has_ended=has_ended)

    def pause(self, context: Context | None, *, is_paused: bool) -> None:
        """Pause or resume. The points run on, so a sensor that dies meanwhile holds."""
        self.memory.is_paused = is_paused
        self._update(context)
        self._coordinator.store.async_hurry()
        self._publish_soon()

    def refresh(self) -> None:
        """Go over everything, because lights or the rule's sensor may have changed."""
        if self._is_running:
            self._update()
            self._show(None)
            self._publish_soon()

    def _hear_news(self, news: News) -> None:
        was_active = self.state is RuleState.ACTIVE
        if news.affects_causes or self.memory.old_alarm:
            self._flap_guard.note_change_of_condition()
            self._update(news.context)
        # A value that hovers at its threshold must not wear out the disk. Its save can
        # wait while the alarm would outlast a crash either way.
        is_kept_anyway = was_active and (self.settings.latch or self.settings.until)
        if news.is_worth_saving and is_kept_anyway:
            self._late_save.set(min(self._late_save.when, self._home.now + LATE_SAVE))
        elif news.is_worth_saving:
            self._coordinator.store.async_save_soon()
        self._publish_soon()

    def _hear_built(self, removed: set[PointKey]) -> None:
        if self._was_edited:
            self._was_edited = False
            self._update(removed_by_edit=removed)
            self._announce_edit()
            self._coordinator.store.async_save_soon()
        self.refresh()

    def _update(
        self,
        context: Context | None = None,
        removed_by_edit: set[PointKey] | None = None,
    ) -> None:
        """Work out the state, and act on a change of it."""
        before = self.state
        causes_before = list(self.memory.annunciator.causes)
        reason = self._reason_to_be_idle()
        has_new_cause = False
        if reason:
            self.memory.annunciator.causes.clear()
            self.memory.old_alarm = None
        else:
            self._forget_causes_of(removed_by_edit)
            has_new_cause = self._update_causes()
        state = self.state

        if state is before:
            if has_new_cause:
                # Announced a moment later, so that a burst of new causes is one event.
                self._has_unannounced_cause = True
                self._coordinator.store.async_hurry()
                self._publish_soon(context)
            return
        self._has_unannounced_cause = False
        # Beyond the limit an alert must stay lit, and a status dark.
        may_stay = (state is RuleState.ACTIVE) != self.is_status
        self._flap_guard.count_change_of_state(may_stay=may_stay)
        self._take_change_of_state(context)
        if state is RuleState.ACTIVE:
            self._announce_raise(context)
        if state is RuleState.IDLE:
            if removed_by_edit is not None:
                reason = reason or EDITED
            causes = _entity_ids(causes_before)
            self._announcer.ended(self.memory.announced, causes, context, reason)

    def _reason_to_be_idle(self) -> str | None:
        if self.is_paused:
            return PAUSED
        if self._is_disabled():
            return DISABLED
        if self.is_status and (self._flap_guard.is_flapping or self.watcher.error):
            # Where an alert holds in doubt, a status goes dark.
            return DISABLED
        return None

    def _is_disabled(self) -> bool:
        entry = self._coordinator.entry
        sensor = entity_of(self._home.hass, entry, Platform.SENSOR, self.key)
        if sensor is None:
            return False
        # The option that disables an entry's new entities is not meant for the rule.
        return sensor.disabled_by not in (None, RegistryEntryDisabler.INTEGRATION)

    def _forget_causes_of(self, points: set[PointKey] | None) -> None:
        """Forget the causes of the points that an edit has removed, latched or not."""
        if not points:
            return
        self.memory.old_alarm = None
        still_read = {key.entity_id for key in self.memory.points}
        unread = {key.entity_id for key in points} - still_read
        gone = {OLD_POINT, *points, *map(silence_of, unread)}
        causes = self.memory.annunciator.causes
        for cause in list(causes):
            if cause.point in gone:
                del causes[cause]

    def _update_causes(self) -> bool:
        """Hand the present causes to the annunciator. Return whether one is new."""
        condition = self.watcher.condition
        if condition is None:
            # Not knowing never ends an alert.
            return False
        present = condition.causes
        carry_on(self._home, self.memory, condition, present)
        hold = condition.awaits_until or self._flap_guard.is_flapping
        annunciator = self.memory.annunciator
        return annunciator.update(present, hold=hold, latch=self.settings.latch)

    def _take_change_of_state(self, context: Context | None) -> None:
        self._show(context)
        self._coordinator.store.async_hurry()
        self._publish_soon(context)

    def _show(self, context: Context | None, *, has_new_cause: bool = False) -> None:
        """Put the rule's alert on its lights, or take it off."""
        settings = self.settings
        state = self.state
        alert = settings.alert.alert._replace(
            id=self.name, rule=self.key, is_status=self.is_status
        )
        is_shown = state is RuleState.ACTIVE
        if state is RuleState.DISMISSED:
            alert = alert._replace(effect=None, is_dismissed=True)
            is_shown = not settings.hides_when_dismissed
        fit = settings.alert._replace(alert=alert).fit if is_shown else None
        change = show_rule(self.key, self.lights, fit, has_new_cause=has_new_cause)
        # Without a context of its own, a state would keep that of its last change.
        self._coordinator.async_tell(change, context=context or Context())

    def _announce_raise(self, context: Context | None) -> None:
        if not self.is_status:
            self._end_outdated_announcements()
            self._announcer.raised(self.name, self.lights, self.causes, context)

    def _announce_edit(self) -> None:
        """Announce an end for an old name or light, and a raise for a new one."""
        self._end_outdated_announcements()
        if self.state is RuleState.ACTIVE and not self.is_status:
            new = [light for light in self.lights if light not in self.memory.announced]
            self._announcer.raised(self.name, new, self.causes, None)

    def _end_outdated_announcements(self) -> None:
        outdated = [
            light
            for light, name in self.memory.announced.items()
            if light not in self.lights or name != self.name
        ]
        self._announcer.ended(outdated, self.causes, None, EDITED)

    def _publish_soon(self, context: Context | None = None) -> None:
        """Have the sensor and the repairs updated, once for a burst of changes.

        It must not happen at once, either: the condition may read this very sensor.
        """
        self._context = context or self._context
        if self._publishing is None:
            self._publishing = self._home.hass.loop.call_soon(self._publish)

    def _publish(self) -> None:
        context = self._context
        self._context = None
        self._publishing = None
        if not self._is_running:
            return
        if self._has_unannounced_cause:
            self._has_unannounced_cause = False
            self._show(context, has_new_cause=True)
            self._announce_raise(context)
        self._coordinator.async_notify(self.key, context or Context())
        self._on_change()
        # During a start, all that has yet to load would be reported as missing.
        if self._home.is_running:
            self._faults.report(self.name, self._find_faults())

    def _find_faults(self) -> dict[str, str]:
        """Return the subject of each repair that the rule needs."""
        faults = {}
        if self.refused_name:
            faults[RULE_NAME_TAKEN] = self.refused_name
        if self.is_paused or self._is_disabled():
            return faults
        if self.watcher.error:
            faults[RULE_BROKEN] = self.watcher.error
        if self.watcher.condition:
            faults |= self._faults.of_condition(self.watcher.condition)
        if self._flap_guard.is_flapping:
            faults[RULE_FLAPPING] = ""
        if not any(map(self._can_show, self.lights)):
            faults[RULE_UNLIT] = ""
        return faults

    def _can_show(self, light: str) -> bool:
        coordinator = self._coordinator
        if light not in coordinator.lighting.board.lamps:
            return False
        entity = entity_of(self._home.hass, coordinator.entry, Platform.LIGHT, light)
        return entity is None or not entity.disabled
