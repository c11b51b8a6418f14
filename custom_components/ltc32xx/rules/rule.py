"""One rule: follows its condition, and puts its alert on its lights."""

from math import inf

from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import CONF_CONDITION, Platform
from homeassistant.core import Context, CoreState, callback
from homeassistant.helpers import entity_registry as er

from ..alerts.events import AlertEvent, async_announce
from ..alerts.fields import LONGEST_ID, parse_alert
from ..const import CONF_LATCH, CONF_LIGHTS, CONF_WHEN_DISMISSED, HIDDEN
from ..driver.lighting.changes import show_rule
from ..ids import entity_of
from ..issues import RULE_BROKEN, RULE_MISSING, RULE_UNLIT, async_warn, escaped
from .annunciator import Annunciator, RuleState
from .condition import WatchedCondition
from .host import Coordinator

# A template that raises on a dead sensor is a repair after this many seconds.
LONGEST_GAP = 60
TURNS = {
    RuleState.IDLE: AlertEvent.ENDED,
    RuleState.ACTIVE: AlertEvent.RAISED,
    RuleState.DISMISSED: AlertEvent.DISMISSED,
}


class Rule:
    """Runs from one set-up of its entry to the next, so that a reload leaves no gap."""

    def __init__(self, coordinator: Coordinator, subentry: ConfigSubentry) -> None:
        """Prepare for `async_build` and `start`."""
        self.key, self._data = subentry.subentry_id, subentry.data
        # Core lets a subentry be renamed past our form, and this must stay a valid id.
        self.name = subentry.title.strip()[:LONGEST_ID].strip() or self.key
        self.lights: list[str] = []
        self.annunciator = Annunciator(self._data.get(CONF_CONDITION))
        self._hass, self._coordinator = coordinator.hass, coordinator
        self._condition = WatchedCondition(self._hass)
        self._wanted = parse_alert(self._hass, {})
        self._broken: str | None = None
        self._repairs: dict[str, str | None] = {}
        self._raising_since = inf
        self._is_running = False

    @property
    def state(self) -> RuleState:
        """Return what the rule's sensor says."""
        return self.annunciator.state

    async def async_build(self) -> None:
        """Build the alert and the condition. A failure becomes this rule's repair."""
        try:
            self.lights = list(map(str, self._data[CONF_LIGHTS]))
            self._wanted = parse_alert(self._hass, self._data)
            await self._condition.async_build(self.annunciator.condition)
            await self._condition.async_watch(self.check)
        except Exception as error:  # noqa: BLE001
            self._broken = str(error) or repr(error)

    def start(self, earlier: Annunciator | None) -> None:
        """Go on from an earlier state, if the condition is still the same."""
        if earlier and earlier.condition == self.annunciator.condition:
            # The condition has been built anew, and has yet to count its `for`.
            self.annunciator, earlier.is_true = earlier, None
        elif earlier and earlier.state is not RuleState.IDLE:
            self._changed(AlertEvent.ENDED, None)
        self._is_running = True
        self.check()
        self._show(None)

    def stop(self) -> None:
        """Stop following the condition. The alert stays as it is."""
        self._is_running = False
        self._condition.stop()
        self._warn(dict.fromkeys(self._repairs))

    @callback
    def check(self) -> None:
        """Look at the condition."""
        if not self._is_running:
            return
        before, condition = self.annunciator.state, self._condition
        context = condition.survey(self.annunciator.known)
        # The option that disables an entry's new entities is not meant for the rule.
        if self._disabler(Platform.SENSOR, self.key) not in (
            None,
            er.RegistryEntryDisabler.INTEGRATION,
        ):
            self.annunciator.state = RuleState.IDLE
            self._warn(dict.fromkeys(self._repairs))
        elif self._hass.state is CoreState.running:
            self._report_faults(self._evaluate())
        elif before is RuleState.IDLE and (condition.values or not condition.states):
            # While entities load one by one, a rule may begin, but nothing else. That
            # all of them are still missing is no alarm.
            self._evaluate()
        if (state := self.annunciator.state) is not before:
            self._changed(TURNS[state], context)

    def dismiss(self, context: Context | None) -> None:
        """Dismiss the rule on all of its lights."""
        if self.annunciator.dismiss():
            self._changed(AlertEvent.DISMISSED, context)

    def _evaluate(self) -> str | None:
        """Update the state. Return why the condition has no result, if it is broken."""
        condition, annunciator = self._condition, self.annunciator
        if self._broken:
            annunciator.is_true = None
            return self._broken
        now, remembered = self._hass.loop.time(), self._worth_saving()
        values, dead = condition.values, condition.dead
        is_true: bool | None
        try:
            is_true = condition.is_true()
            is_met = is_true or condition.is_waiting()
            self._raising_since, error = inf, None
        except Exception as raised:  # noqa: BLE001
            self._raising_since, error = min(self._raising_since, now), str(raised)
            # If a dead sensor is the cause, it is for the annunciator to say whether
            # that sensor holds the alarm.
            is_true, is_met = False if condition.may_raise else None, False
            if condition.may_raise and now < self._raising_since + LONGEST_GAP:
                error = None
        if is_true is not None:
            annunciator.trace(values, is_met=is_met)
        # After a gap in a sensor, or a restart, core counts each `for` from zero.
        # The alarm stays in doubt for as long as only that makes it false.
        if is_met and not is_true and annunciator.is_in_doubt:
            is_true = None
        # What has turned a loop and has no value now, turned it by losing that value.
        annunciator.known |= dict.fromkeys(condition.causes & dead, "")
        latch = self._data.get(CONF_LATCH, False)
        annunciator.update(is_true, values, dead, latch=latch)
        if self._worth_saving() != remembered:
            self._coordinator.store.async_hurry()
        return error

    def _worth_saving(self) -> object:
        """Return what a crash must not lose of an alarm. A drifting value it may."""
        it = self.annunciator
        is_dismissed = it.state is RuleState.DISMISSED
        turn = is_dismissed and (it.is_met, it.is_new)
        return it.state is RuleState.IDLE or (len(it.known), turn)

    def _report_faults(self, error: str | None) -> None:
        condition, entities = self._condition, er.async_get(self._hass).entities
        missing = condition.lost_targets | {
            entity_id
            for entity_id, state in condition.states.items()
            if not state and (entity_id not in entities or entities[entity_id].disabled)
        }
        lights = self._coordinator.lighting.board.lamps.keys() & self.lights
        is_lit = any(not self._disabler(Platform.LIGHT, key) for key in lights)
        repairs = {
            # A missing entity makes the condition raise, and has a repair of its own.
            RULE_BROKEN: None if missing else escaped(error or "") or None,
            RULE_MISSING: escaped(", ".join(sorted(missing))) or None,
            RULE_UNLIT: None if is_lit else "",
        }
        self._warn(repairs)

    def _disabler(
        self, platform: Platform, key: str
    ) -> er.RegistryEntryDisabler | None:
        entity = entity_of(self._hass, self._coordinator.entry, platform, key)
        return entity.disabled_by if entity else None

    def _warn(self, repairs: dict[str, str | None]) -> None:
        if repairs != self._repairs:
            self._repairs = repairs
            for key, subject in repairs.items():
                async_warn(self._hass, self.key, key, self.name, subject)

    def _changed(self, turn: AlertEvent, context: Context | None) -> None:
        hass, coordinator = self._hass, self._coordinator
        # Without a context of its own, a state would keep that of the last change.
        context = context or Context()
        self._show(context)
        coordinator.store.async_hurry()
        # Later, because a condition may read this very sensor.
        hass.loop.call_soon(coordinator.async_notify, self.key, context)
        for key in self.lights:
            async_announce(hass, coordinator.entry, key, self.name, turn, context)

    def _show(self, context: Context | None) -> None:
        state, lights = self.annunciator.state, self.lights
        alert = self._wanted.alert._replace(id=self.name, rule=self.key)
        if state is RuleState.DISMISSED:
            alert = alert._replace(effect=None, is_dismissed=True)
        is_hidden = alert.is_dismissed and self._data.get(CONF_WHEN_DISMISSED) == HIDDEN
        shows = state is not RuleState.IDLE and not is_hidden
        fit = self._wanted._replace(alert=alert).fit if shows else None
        self._coordinator.async_tell(show_rule(self.key, lights, fit), context=context)
