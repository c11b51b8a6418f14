"""The point of one entity, or of a time or the sun."""

from enum import Enum, auto
from itertools import filterfalse
from typing import override

from homeassistant.util import dt as dt_util

from ..checks import Check, Test, run
from ..keys import PointKey
from .point import NO_ENTITIES, Point, Surroundings


class Reading(Enum):
    """What one look at an entity has shown."""

    ALARMING = auto()
    FINE = auto()
    # It has no value, or its check has raised.
    IN_DOUBT = auto()
    # It has been deleted or disabled, or core leaves it out.
    NO_RESULT = auto()


class EntityPoint(Point):
    """Core checks the entity. This decides what happens when it has no value."""

    def __init__(
        self, around: Surroundings, test: Test, key: PointKey, check: Check
    ) -> None:
        """Follow the entity, and those that it is compared with."""
        super().__init__(around, test, key)
        self._check = check
        # The check is worth something only while all of these have a value.
        self._needs = frozenset({key.entity_id, *test.compared_with} - {""})
        self.follows = self._needs
        if test.entities_in_delay:
            self.follows |= test.entities_in_delay

    @override
    def _judge(self) -> bool | None:
        # An entity shows that it is a group only once it has loaded.
        self.is_outdated = bool(self._around.groups.members(self.key.entity_id))
        if self.is_outdated:
            return self._result_in_doubt()
        reading = self._read()
        if reading is Reading.IN_DOUBT:
            return self._result_in_doubt()
        if reading is Reading.NO_RESULT:
            return None
        return reading is Reading.ALARMING

    def _read(self) -> Reading:
        if self._test.is_polled:
            self._poll()
        self.without_value = self._those_without_value(self._needs)
        if not self.without_value:
            return self._run_check()
        if any(map(self._home.is_deleted, self.without_value)):
            return Reading.NO_RESULT
        if self._tests_for_no_value():
            return self._read_no_value()
        return Reading.IN_DOUBT

    def _those_without_value(self, entity_ids: frozenset[str]) -> frozenset[str]:
        return frozenset(filterfalse(self._home.has_value, entity_ids)) or NO_ENTITIES

    def _run_check(self) -> Reading:
        try:
            passes = run(self._check)
        except Exception as error:  # noqa: BLE001
            self.error = str(error) or repr(error)
            return Reading.IN_DOUBT
        if passes is None:
            return Reading.NO_RESULT
        return self._as_reading(passes=passes)

    def _as_reading(self, *, passes: bool) -> Reading:
        if self._test.is_alarming(passes=passes):
            return Reading.ALARMING
        return Reading.FINE

    def _tests_for_no_value(self) -> bool:
        """Return whether being unavailable or unknown is what the test is about."""
        # Entities are unavailable as a matter of course during a start and a stop.
        if not self._test.names_no_value or not self._home.is_running:
            return False
        return all(map(self._home.hass.states.get, self.without_value))

    def _read_no_value(self) -> Reading:
        """Let a missing value raise an alarm, but not end one that a value has raised.

        Under "not (off or unavailable)", a wet sensor that dies must not end the alarm.
        But "not (unknown or unavailable)" has no other way to end, so there it does.
        """
        reading = self._run_check()
        if reading is Reading.FINE and self._test.names_a_value:
            return Reading.IN_DOUBT
        return reading

    @override
    def _seconds_unchanged(self) -> float:
        states = list(filter(None, map(self._home.hass.states.get, self._needs)))
        if not states or self._test.is_polled:
            return 0
        if self._test.kind == "device" or self._test.states:
            changed = max(state.last_changed for state in states)
        else:
            # The test may read an attribute.
            changed = max(state.last_updated for state in states)
        return max((dt_util.utcnow() - changed).total_seconds(), 0)
