"""The point of a group. Its causes are the members that pass the same test."""

from collections.abc import Mapping
from typing import override

from ..checks import Check, Test, run
from ..keys import PointKey
from ..memory import Alarm
from .composite import CompositePoint
from .entity import Reading
from .point import Surroundings


class GroupPoint(CompositePoint):
    """The group's own state decides whether it is alarming, and its members say why."""

    def __init__(
        self,
        around: Surroundings,
        test: Test,
        key: PointKey,
        check: Check,
        member_checks: Mapping[str, Check],
    ) -> None:
        """Follow the members too."""
        super().__init__(around, test, key, check)
        self._member_checks = member_checks
        self._members = frozenset(member_checks)
        self.follows |= self._members

    @override
    def _update_alarms(self) -> bool:
        members_now = self._around.groups.members(self.key.entity_id)
        self.is_outdated = members_now != self._members
        if self.is_outdated:
            return False

        reading = self._read()
        self.without_value |= self._those_without_value(self._members)
        if reading is Reading.NO_RESULT:
            self.memory.alarms = []
            return False
        if reading is Reading.ALARMING:
            self._blame_members()
        if reading is Reading.FINE:
            self._stop_alarming()
        self._forget_suspects_but(self._members)
        if reading is Reading.IN_DOUBT:
            return False
        self._end_unheld_alarms()
        return True

    def _blame_members(self) -> None:
        group = self.key.entity_id
        with_value = self._as_suspects(sorted(self._members))
        passing = dict.fromkeys(filter(self._is_alarming, with_value))
        if not passing:
            # A sum can be too high although no member is. Any of them may matter then.
            self._keep_alarming(group, with_value)
            return

        alarms = self.memory.alarms
        known = {alarm.entity_id for alarm in alarms}
        alarms.extend(Alarm(member) for member in passing if member not in known)
        for alarm in alarms:
            if alarm.entity_id == group:
                continue
            alarm.is_live = alarm.entity_id in passing
            if alarm.is_live:
                alarm.suspects = {alarm.entity_id: with_value[alarm.entity_id]}

    def _is_alarming(self, member: str) -> bool:
        # The members of a group within the group are among the members too.
        if self._around.groups.is_group(member):
            return False
        try:
            passes = run(self._member_checks[member])
        except Exception:  # noqa: BLE001
            return False
        return passes is not None and self._test.is_alarming(passes=passes)
