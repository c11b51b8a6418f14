"""Carries on an alarm that was saved in format 1.3, which did not list its causes.

It is one cause, which lasts until the rule's points can speak for themselves. The
causes that they then find are the same alarm, if their entities have not changed.
"""

from math import isclose

from .annunciator import Cause
from .condition import WatchedCondition
from .home import Home
from .keys import CauseKey, PointKey
from .memory import OldAlarm, RuleMemory

OLD_POINT = PointKey("saved as 1.3", "")
# The part by which a number may drift during a restart, and be the same alarm.
DRIFT = 0.1


def old_cause(old: OldAlarm) -> CauseKey:
    """Return the cause that stands for the whole of an old alarm."""
    return CauseKey(OLD_POINT, old.entity_id)


def carry_on(
    home: Home,
    memory: RuleMemory,
    condition: WatchedCondition,
    present: dict[CauseKey, None],
) -> None:
    """Add the old alarm to the causes that are present, for as long as it lasts."""
    old = memory.old_alarm
    causes = memory.annunciator.causes
    if old is None:
        return
    _compare_values(home, old)

    is_dismissed = causes[old_cause(old)].is_dismissed
    same_alarm = [key for key in present if _is_unchanged(old, key)]
    for key in same_alarm:
        causes.setdefault(key, Cause(is_dismissed=is_dismissed))

    is_in_delay = any(point.is_in_delay for point in condition.points)
    # A loop may have saved no entity at all, and cannot know who is still to load.
    is_loading = home.is_settling and not present and not old.values
    if old.awaited or is_in_delay or is_loading or not home.is_running:
        present[old_cause(old)] = None
        return
    memory.old_alarm = None
    if same_alarm:
        del causes[old_cause(old)]


def _compare_values(home: Home, old: OldAlarm) -> None:
    """Stop waiting for the entities that are back, and forget those that differ."""
    for entity_id, was in old.values.items():
        state = home.hass.states.get(entity_id)
        if was is not None and state and home.has_value(entity_id):
            is_cause = entity_id == old.entity_id
            if not _is_alike(was, state.state, any_drift=is_cause):
                old.values[entity_id] = None
    old.awaited = [
        entity_id
        for entity_id in old.awaited
        if not home.has_value(entity_id) and not home.is_deleted(entity_id)
    ]


def _is_alike(was: str, state: str, *, any_drift: bool) -> bool:
    # The state was saved with some attributes after it. It is empty for an entity that
    # was only seen to lose its value.
    if not was or f"{was} ".startswith(f"{state} "):
        return True
    try:
        is_close = isclose(float(was.split()[0]), float(state), rel_tol=DRIFT)
    except ValueError:
        return False
    return is_close or any_drift


def _is_unchanged(old: OldAlarm, cause: CauseKey) -> bool:
    return not cause.entity_id or old.values.get(cause.entity_id) is not None
