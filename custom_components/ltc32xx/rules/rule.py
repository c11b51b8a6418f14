"""One rule: follows its condition, and puts its alert on its lights."""

from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import (
    CONF_CONDITION,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
    Platform,
)
from homeassistant.core import Context, CoreState, callback
from homeassistant.helpers import entity_registry as er

from ..alert_events import Turn, async_announce
from ..const import (
    CONF_LATCH,
    CONF_LIGHTS,
    CONF_WHEN_DISMISSED,
    DOMAIN,
    HIDDEN,
    unique_id,
)
from ..coordinator import LTC32xxCoordinator
from ..driver.lighting.changes import show_rule
from ..issues import RULE_BROKEN, RULE_MISSING, RULE_UNLIT, async_warn, escaped
from ..services.alert_fields import parse_alert
from .annunciator import Annunciator, RuleState
from .condition import WatchedCondition

NO_VALUE = (STATE_UNAVAILABLE, STATE_UNKNOWN)
TURNS = {
    RuleState.IDLE: Turn.ENDED,
    RuleState.ACTIVE: Turn.RAISED,
    RuleState.DISMISSED: Turn.DISMISSED,
}


class Rule:
    """Runs from one set-up of its entry to the next, so that a reload leaves no gap."""

    def __init__(
        self, coordinator: LTC32xxCoordinator, subentry: ConfigSubentry
    ) -> None:
        """Prepare for `async_build` and `start`."""
        self.key, self.name, self._data = (
            subentry.subentry_id,
            subentry.title,
            subentry.data,
        )
        self.lights: list[str] = self._data.get(CONF_LIGHTS, [])
        self.annunciator = Annunciator(self._data.get(CONF_CONDITION))
        self._hass, self._coordinator = coordinator.hass, coordinator
        self._condition = WatchedCondition(self._hass)
        self._wanted = parse_alert(self._hass, {})
        self._broken: str | None = None
        self._repairs: dict[str, str | None] = {}
        self._is_running = False

    async def async_build(self) -> None:
        """Build the alert and the condition. A failure becomes this rule's repair."""
        try:
            self._wanted = parse_alert(self._hass, self._data)
            await self._condition.async_build(self.annunciator.condition)
            await self._condition.async_watch(self.check)
        except Exception as error:  # noqa: BLE001
            self._broken = str(error) or repr(error)

    def start(self, earlier: Annunciator | None) -> None:
        """Go on from an earlier state, if the condition is still the same."""
        if earlier and earlier.condition == self.annunciator.condition:
            self.annunciator = earlier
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
        before, context = self.annunciator.state, self._condition.survey()
        if self._is_enabled(Platform.SENSOR, self.key):
            self._warn(self._evaluate())
        else:
            self.annunciator.state = RuleState.IDLE
            self._warn(dict.fromkeys(self._repairs))
        if (state := self.annunciator.state) is not before:
            self._changed(TURNS[state], context)

    def dismiss(self, context: Context | None) -> None:
        """Dismiss the rule on all of its lights."""
        if self.annunciator.state is RuleState.ACTIVE:
            self.annunciator.dismiss()
            self._changed(Turn.DISMISSED, context)

    def _evaluate(self) -> dict[str, str | None]:
        """Update the state, and return the subject of each repair."""
        hass, condition, annunciator = self._hass, self._condition, self.annunciator
        has_started = hass.state is CoreState.running
        states = filter(None, condition.states.values())
        values = {x.entity_id: x.state for x in states if x.state not in NO_VALUE}
        dead = condition.states.keys() - values.keys()
        is_true, error = None, self._broken
        try:
            if not error:
                is_true = condition.is_true()
            # After a gap in a sensor or a restart, `for` counts from zero again. And a
            # template can read whole domains, which load bit by bit.
            if (
                is_true is False
                and annunciator.is_true is None
                and annunciator.state is not RuleState.IDLE
            ):
                is_early = condition.templates and not has_started
                if is_early or condition.is_true(at_once=True):
                    is_true = None
        except Exception as raised:  # noqa: BLE001
            # An entity without a value explains it, and the annunciator judges those.
            is_true, error = (False, None) if dead else (None, str(raised))
        annunciator.update(
            is_true, values, dead, latch=self._data.get(CONF_LATCH, False)
        )

        missing = sorted([*filter(self._is_gone, dead), *condition.lost_targets])
        lamps = self._coordinator.board.lamps
        is_lit = any(
            k in lamps and self._is_enabled(Platform.LIGHT, k) for k in self.lights
        )
        return {
            RULE_BROKEN: escaped(error) if error else None,
            RULE_MISSING: escaped(", ".join(missing))
            if missing and has_started
            else None,
            RULE_UNLIT: None if is_lit else "",
        }

    def _is_gone(self, entity_id: str) -> bool:
        entity = er.async_get(self._hass).async_get(entity_id)
        return not self._hass.states.get(entity_id) and (not entity or entity.disabled)

    def _is_enabled(self, platform: Platform, key: str) -> bool:
        """Return False only for an entity of this chip that the user has disabled."""
        entities, own = (
            er.async_get(self._hass),
            unique_id(self._coordinator.entry, key),
        )
        entity_id = entities.async_get_entity_id(platform, DOMAIN, own)
        return not (entity_id and entities.entities[entity_id].disabled)

    def _warn(self, repairs: dict[str, str | None]) -> None:
        if repairs != self._repairs:
            self._repairs = repairs
            for key, subject in repairs.items():
                async_warn(self._hass, self.key, key, self.name, subject)

    def _changed(self, turn: Turn, context: Context | None) -> None:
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
        fit = (
            None
            if is_hidden or state is RuleState.IDLE
            else self._wanted._replace(alert=alert).fit
        )
        self._coordinator.async_tell(show_rule(self.key, lights, fit), context=context)
