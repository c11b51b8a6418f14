"""Turns a rule's memory into plain data for the store, and back.

Times are saved as ages, because the loop's clock starts anew with every start.
"""

from dataclasses import asdict
from typing import Any

import voluptuous as vol

from homeassistant.util import dt as dt_util

from ..storage.schema import SECONDS, record
from .annunciator import Cause, Phase, RuleState
from .keys import CauseKey, PointKey
from .memory import Alarm, OldAlarm, PointMemory, RuleMemory
from .old_alarm import old_cause


def _by_name(value: Any) -> dict[Any, Any]:
    return {vol.Optional(str): value}


_ALARM = record(entity_id=str, number=int, is_live=bool, suspects=_by_name(str))
_POINT = record(is_alarming=vol.Maybe(bool), age=SECONDS, unbroken_age=SECONDS).extend(
    {
        vol.Optional("alarms", default=list): [_ALARM],
        vol.Optional("doubted", default=list): [str],
        vol.Optional("uncounted", default=0): SECONDS,
    }
)
_CAUSE = record(
    test=str,
    point=str,
    entity_id=str,
    number=int,
    phase=vol.Coerce(Phase),
    is_dismissed=bool,
)
_OLD_ALARM = record(entity_id=str, values=_by_name(vol.Maybe(str)), awaited=[str])
_RULE = record(
    saved_at=SECONDS,
    is_paused=bool,
    causes=[_CAUSE],
    # By test, and then by entity id.
    points=_by_name(_by_name(_POINT)),
    groups=_by_name([str]),
    without_value=_by_name(SECONDS),
    announced=_by_name(str),
    old_alarm=vol.Maybe(_OLD_ALARM),
)
_RULE_1_3 = record(
    condition=object, state=vol.Coerce(RuleState), known=_by_name(str)
).extend(
    {
        vol.Optional("cause"): vol.Maybe(str),
        vol.Optional("is_new", default=False): bool,
    }
)


def as_data(memory: RuleMemory, now: float) -> dict[str, Any]:
    """Return what to save of a rule."""
    points: dict[str, dict[str, Any]] = {}
    for key, point in memory.points.items():
        points.setdefault(key.test, {})[key.entity_id] = _point_as_data(point, now)
    causes = memory.annunciator.causes.items()
    without_value = memory.without_value.items()
    return {
        "saved_at": dt_util.utcnow().timestamp(),
        "is_paused": memory.is_paused,
        "causes": [_cause_as_data(key, cause) for key, cause in causes],
        "points": points,
        "groups": dict(memory.groups),
        "without_value": {entity_id: now - at for entity_id, at in without_value},
        "announced": dict(memory.announced),
        "old_alarm": asdict(memory.old_alarm) if memory.old_alarm else None,
    }


def _point_as_data(point: PointMemory, now: float) -> dict[str, Any]:
    data: dict[str, Any] = {
        "is_alarming": point.is_alarming,
        "age": max(now - point.since, 0),
        "unbroken_age": max(now - point.unbroken_since, 0),
    }
    if point.alarms:
        data["alarms"] = [asdict(alarm) for alarm in point.alarms]
    if point.doubted:
        data["doubted"] = list(point.doubted)
    if point.counted_until is not None:
        data["uncounted"] = max(now - point.counted_until, 0)
    return data


def _cause_as_data(key: CauseKey, cause: Cause) -> dict[str, Any]:
    return {
        "test": key.point.test,
        "point": key.point.entity_id,
        "entity_id": key.entity_id,
        "number": key.number,
        "phase": cause.phase.value,
        "is_dismissed": cause.is_dismissed,
    }


def is_format_1_3(data: object) -> bool:
    """Return whether a rule was saved with a state, and without its causes."""
    return isinstance(data, dict) and "known" in data


def from_data(unchecked: object, now: float) -> RuleMemory:
    """Return the memory that was saved, or raise `vol.Invalid` if it is damaged."""
    data = _RULE(unchecked)
    # A host without a battery may start with its clock set back.
    time_down = max(dt_util.utcnow().timestamp() - data["saved_at"], 0)
    memory = RuleMemory(
        is_paused=data["is_paused"],
        groups=data["groups"],
        announced=data["announced"],
    )
    for cause in data["causes"]:
        point = PointKey(cause["test"], cause["point"])
        key = CauseKey(point, cause["entity_id"], cause["number"])
        memory.annunciator.causes[key] = Cause(cause["phase"], cause["is_dismissed"])
    # A delay runs on while Home Assistant is down.
    for test, points in data["points"].items():
        for entity_id, point in points.items():
            memory.points[PointKey(test, entity_id)] = _point(point, now - time_down)
    # The time without a value does not: no entity could have reported meanwhile.
    for entity_id, age in data["without_value"].items():
        memory.without_value[entity_id] = now - age
    if data["old_alarm"]:
        memory.old_alarm = OldAlarm(**data["old_alarm"])
        if old_cause(memory.old_alarm) not in memory.annunciator.causes:
            raise vol.Invalid("an old alarm without its cause")
    return memory


def _point(data: dict[str, Any], saved_at: float) -> PointMemory:
    return PointMemory(
        is_alarming=data["is_alarming"],
        since=saved_at - data["age"],
        unbroken_since=saved_at - data["unbroken_age"],
        alarms=[Alarm(**alarm) for alarm in data["alarms"]],
        is_unconfirmed=bool(data["alarms"]),
        doubted=tuple(data["doubted"]),
        counted_until=saved_at - data["uncounted"],
    )


def from_format_1_3(unchecked: object, condition: Any) -> RuleMemory:
    """Return the memory of a rule that was saved as 1.3, or raise `vol.Invalid`."""
    data = _RULE_1_3(unchecked)
    memory = RuleMemory()
    if data["state"] is RuleState.IDLE or data["condition"] != condition:
        return memory
    is_dismissed = data["state"] is RuleState.DISMISSED
    values = data["known"]
    if is_dismissed and data["is_new"]:
        # Another sensor had taken over, and was only waiting for its delay to pass.
        values = dict.fromkeys(values)
    memory.old_alarm = OldAlarm(
        entity_id=data.get("cause") or "",
        values=values,
        awaited=list(data["known"]),
    )
    cause = old_cause(memory.old_alarm)
    memory.annunciator.causes[cause] = Cause(is_dismissed=is_dismissed)
    return memory
