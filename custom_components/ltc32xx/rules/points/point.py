"""What every point has: a result, and the delays before that counts."""

from abc import ABC, abstractmethod
from math import floor, inf
from typing import NamedTuple

from homeassistant.core import Context

from ..checks import Test
from ..groups import Groups
from ..home import Home, StateEvent
from ..keys import CauseKey, PointKey
from ..memory import PointMemory, RuleMemory

NEVER = (inf, inf)
# Shared, because a rule on a floor may have thousands of points.
NO_ENTITIES: frozenset[str] = frozenset()


class Surroundings(NamedTuple):
    """What the points of one tree share."""

    home: Home
    memory: RuleMemory
    groups: Groups
    # The seconds of the rule's own `for`.
    delay: float
    # An alert's point keeps its last result while its entity has no value. A point of
    # a status or of `until` has no result then.
    keeps_results: bool


class Outline(NamedTuple):
    """What is compared before and after a look, to tell what has changed."""

    # What the tree counts: the point's causes, and whether it is left out.
    counted: tuple[list[CauseKey], bool]
    # What is saved: its result, the suspects of its alarms, and whom it doubts.
    remembered: tuple[bool | None, list[dict[str, str]], tuple[str, ...]]
    error: str | None


class Point(ABC):
    """One test of one entity.

    A point has no timers or listeners of its own. It says in `follows` and `due` when
    it needs to look again, and `WatchedCondition` sees to that.
    """

    def __init__(self, around: Surroundings, test: Test, key: PointKey) -> None:
        """Prepare for `start`."""
        self.key = key
        # Whether it counts in the tree: it is alarming, and its delays have passed.
        self.is_met = False
        # Whether a target's `all` leaves it out: it has no result, although its entity
        # exists.
        self.is_left_out = False
        # The entities, or whole domains, whose changes concern it.
        self.follows = NO_ENTITIES
        self.without_value = NO_ENTITIES
        # Why its last check raised.
        self.error: str | None = None
        # Whether it has to be built anew, because its group has other members.
        self.is_outdated = False
        # Of the change that gave it its result.
        self.context: Context | None = None
        self.memory = PointMemory()
        self._around = around
        self._home = around.home
        self._test = test
        self._own_delay = 0.0
        self._delay_ends = inf
        self._next_look = inf

    def start(self) -> None:
        """Go on from what the rule remembers of this point, and take a first look."""
        remembered = self._around.memory.points
        is_new = self.key not in remembered
        self.memory = remembered.setdefault(self.key, self.memory)
        self.look()
        has_time_that_counts = self.memory.is_alarming or self._test.is_negated
        if is_new and has_time_that_counts and self._home.is_running:
            # A door that has been open for an hour need not wait for a new rule.
            self.memory.since -= self._seconds_unchanged()
            self.memory.unbroken_since = self.memory.since
            self._count_delays()

    def hear(self, event: StateEvent) -> None:
        """Look again, because an entity that the point follows has changed."""
        self.look(event.context)

    def hear_registry(self) -> None:  # noqa: B027
        """Act on a change in any registry. Only a template needs to."""

    def look(self, context: Context | None = None) -> None:
        """Get the result, and work out whether it counts yet."""
        self.error = None
        self._next_look = inf
        is_alarming = self._judge()
        self._set_result(is_alarming, context)
        is_missing = any(map(self._home.is_missing, self.without_value))
        self.is_left_out = is_alarming is None and not is_missing
        self._count_delays()

    @property
    def due(self) -> float:
        """Return when the point must look again, even if no entity changes."""
        return min(self._delay_ends, self._next_look)

    @property
    def causes(self) -> list[CauseKey]:
        """Return the causes that the point gives its rule while it is met."""
        return [CauseKey(self.key, self.key.entity_id)]

    @property
    def outline(self) -> Outline:
        """Return what the point says at this moment."""
        memory = self.memory
        causes = self.causes if self.is_met else []
        suspects = [dict(alarm.suspects) for alarm in memory.alarms]
        return Outline(
            counted=(causes, self.is_left_out),
            remembered=(memory.is_alarming, suspects, memory.doubted),
            error=self.error,
        )

    @property
    def is_in_delay(self) -> bool:
        """Return whether it is alarming, and only waits for its delays."""
        return bool(self.memory.is_alarming) and not self.is_met

    @abstractmethod
    def _judge(self) -> bool | None:
        """Return whether the point is alarming, or None if it has no result."""

    def _seconds_unchanged(self) -> float:
        """Return how long the result must have been the same before the first look."""
        return 0

    def _result_in_doubt(self) -> bool | None:
        """Return the result for when an entity has no value, or the check raises."""
        return self.memory.is_alarming if self._around.keeps_results else None

    def _look_by(self, when: float) -> None:
        self._next_look = min(self._next_look, when)

    def _poll(self) -> None:
        # On the whole second, so that all points that are polled look together.
        self._look_by(floor(self._home.now) + 1)

    def _set_result(self, is_alarming: bool | None, context: Context | None) -> None:
        memory = self.memory
        if is_alarming is memory.is_alarming:
            return
        now = self._home.now
        if memory.is_alarming is None or self._has_been_broken():
            memory.unbroken_since = now
        memory.is_alarming = is_alarming
        memory.since = now
        self.context = context

    def _has_been_broken(self) -> bool:
        """Return whether "not (open for 5 minutes)" is false: they have passed."""
        if not self._test.is_negated or self.memory.is_alarming:
            return False
        return self._home.now >= self.memory.since + self._read_own_delay()

    def _count_delays(self) -> None:
        begins, ends = self._when_met()
        counted_until = self.memory.counted_until
        if counted_until is not None and self._is_loading():
            # The door may have been shut during the restart, and just not said so yet.
            self.is_met = begins <= counted_until < ends
            self._delay_ends = inf
            return
        self.memory.counted_until = None
        now = self._home.now
        self.is_met = begins <= now < ends
        self._delay_ends = min((at for at in (begins, ends) if at > now), default=inf)

    def _when_met(self) -> tuple[float, float]:
        """Return from when and until when the point is met, if its result stays."""
        memory = self.memory
        rule_delay = self._around.delay
        if memory.is_alarming is None:
            return NEVER
        if not self._test.is_negated:
            if not memory.is_alarming:
                return NEVER
            return memory.since + self._read_own_delay() + rule_delay, inf
        # "Not (open for 5 minutes)" is true while the door is shut. It also stays true
        # for the first 5 minutes after the door has opened.
        begins = memory.unbroken_since + rule_delay
        if memory.is_alarming:
            return begins, inf
        return begins, memory.since + self._read_own_delay()

    def _read_own_delay(self) -> float:
        try:
            self._own_delay = self._test.delay()
        except Exception as error:  # noqa: BLE001
            self.error = str(error)
        return self._own_delay

    def _is_loading(self) -> bool:
        """Return whether its entity has yet to report after a start."""
        if self._test.names_no_value:
            return False
        return any(map(self._home.is_loading, self.without_value))
