"""What templates and groups share: they read several entities and give one answer.

They do not say which entity matters. A group is "off" once its one wet member has lost
its value, just as if that had dried. So each of their alarms has suspects: the entities
that may be behind it. An alarm that is no longer live lasts while a suspect has no
value.
"""

from abc import abstractmethod
from collections.abc import Iterable
from math import inf
from typing import override

from homeassistant.const import STATE_OFF, STATE_ON
from homeassistant.core import Context, State

from ..checks import Check, Test
from ..home import StateEvent, is_value
from ..keys import CauseKey, PointKey
from ..memory import Alarm
from .entity import EntityPoint
from .point import Surroundings

# A group follows its member a moment later. Until then, the two contradict each other.
GROUP_LAG = 0.1
# A point that reads more entities than this rests after each look, so that a burst of
# changes cannot hold up the event loop. The rest is at least this long, in seconds...
MANY_ENTITIES = 50
SHORTEST_REST = 0.002
# ... and this many times as long as the look took.
REST_FACTOR = 10


def as_suspects(states: Iterable[State | None]) -> dict[str, str]:
    """Return those of some states that are values, as an alarm lists its suspects."""
    suspects = {}
    for state in states:
        if state and is_value(state):
            is_binary = state.state in (STATE_ON, STATE_OFF)
            suspects[state.entity_id] = state.state if is_binary else ""
    return suspects


class CompositePoint(EntityPoint):
    """A template or a group."""

    def __init__(
        self, around: Surroundings, test: Test, key: PointKey, check: Check
    ) -> None:
        """Prepare for `start`."""
        super().__init__(around, test, key, check)
        self._members: frozenset[str] = frozenset()
        # For each member that has just come back, when its group will have followed.
        self._returning: dict[str, float] = {}
        self._rests_until = -inf
        # Of the changes that have come during a rest.
        self._contexts: list[Context] = []

    @property
    @override
    def causes(self) -> list[CauseKey]:
        alarms = self.memory.alarms
        causes = [CauseKey(self.key, each.entity_id, each.number) for each in alarms]
        # "Not (on for a minute)" is met during that minute, without any alarm.
        return causes or super().causes

    @override
    def hear(self, event: StateEvent) -> None:
        entity_id = event.data["entity_id"]
        now = self._home.now
        self._returning.pop(entity_id, None)
        if entity_id in self._members and not is_value(event.data["old_state"]):
            self._returning[entity_id] = now + GROUP_LAG
        self._contexts.append(event.context)
        if now < self._rests_until:
            self._look_by(self._rests_until)
        else:
            self.look()

    @override
    def look(self, context: Context | None = None) -> None:
        began = self._home.now
        # Of several changes, we cannot tell which one has mattered.
        if len(self._contexts) == 1:
            context = self._contexts[0]
        self._contexts = []
        returning = self._returning.items()
        self._returning = {member: at for member, at in returning if at > began}
        super().look(context)
        self._look_by(min(self._returning.values(), default=inf))
        if self._reads_many():
            now = self._home.now
            self._rests_until = now + max(SHORTEST_REST, REST_FACTOR * (now - began))

    @override
    def _judge(self) -> bool | None:
        has_answer = self._update_alarms()
        if not self._around.keeps_results and (self.without_value or not has_answer):
            self.memory.alarms = []
            return None
        if self.memory.alarms:
            return True
        return False if has_answer else self._result_without_alarms()

    @abstractmethod
    def _update_alarms(self) -> bool:
        """Bring the alarms up to date. Return whether there was an answer to go by."""

    def _result_without_alarms(self) -> bool | None:
        """Return the result when there is neither an answer nor an alarm."""
        if any(map(self._home.is_deleted, self.without_value)):
            return None
        return False if self.memory.is_alarming is False else None

    def _reads_many(self) -> bool:
        return len(self.follows) > MANY_ENTITIES

    def _is_lost(self, entity_id: str) -> bool:
        """Return whether a suspect holds its alarm, because it has no value."""
        if entity_id in self._returning:
            return True
        home = self._home
        return not home.has_value(entity_id) and not home.is_deleted(entity_id)

    def _as_suspects(self, entity_ids: Iterable[str]) -> dict[str, str]:
        return as_suspects(map(self._home.hass.states.get, entity_ids))

    def _lost_suspects(self, alarm: Alarm) -> dict[str, str]:
        suspects = alarm.suspects.items()
        return {each: state for each, state in suspects if self._is_lost(each)}

    def _keep_alarming(self, entity_id: str, suspects: dict[str, str]) -> None:
        """Have an alarm be live, for an alarming answer that names no reason.

        That is the alarm which is live already. Or else it is one whose suspect has
        just come back unchanged. Or else another entity has raised a new one.
        """
        alarms = self.memory.alarms
        live = [alarm for alarm in alarms if alarm.is_live]
        resumed = [alarm for alarm in alarms if self._has_suspect_back(alarm)]
        for alarm in live or resumed or [self._add_alarm(entity_id)]:
            alarm.is_live = True
            alarm.suspects = self._lost_suspects(alarm) | suspects

    def _add_alarm(self, entity_id: str) -> Alarm:
        alarms = self.memory.alarms
        number = max((alarm.number + 1 for alarm in alarms), default=0)
        alarms.append(Alarm(entity_id, number))
        return alarms[-1]

    def _has_suspect_back(self, alarm: Alarm) -> bool:
        """Return whether a suspect is as it was. A number may have any value."""
        now = self._as_suspects(alarm.suspects)
        return any(now.get(each) == was for each, was in alarm.suspects.items())

    def _stop_alarming(self) -> None:
        for alarm in self.memory.alarms:
            alarm.is_live = False

    def _end_unheld_alarms(self) -> None:
        """End each alarm that is neither live nor held by a suspect without a value."""
        kept = []
        for alarm in self.memory.alarms:
            if not alarm.is_live:
                alarm.suspects = self._lost_suspects(alarm)
            if alarm.is_live or alarm.suspects:
                kept.append(alarm)
        self.memory.alarms = kept

    def _forget_suspects_but(self, entity_ids: frozenset[str]) -> None:
        """Let go of the suspects that have left the group, or the template's label."""
        for alarm in self.memory.alarms:
            for suspect in alarm.suspects.keys() - entity_ids:
                del alarm.suspects[suspect]
