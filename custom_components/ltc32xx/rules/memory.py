"""What a rule remembers. It outlasts edits and reloads, and `saved.py` stores it.

A rule's points are built anew for every edit, and each finds here what an earlier point
with the same key has learnt. Times are on the event loop's clock, which never steps.
"""

from dataclasses import dataclass, field

from .annunciator import Annunciator
from .keys import PointKey


@dataclass
class Alarm:
    """One cause of a template or group."""

    # The entity to name to the user, if there is one.
    entity_id: str
    number: int = 0
    # Whether the template or group is alarming for this reason right now. If not, the
    # alarm lasts only while one of its suspects has no value.
    is_live: bool = True
    # The entities that may be behind the alarm. Each has its state if that was "on" or
    # "off", and otherwise an empty text.
    suspects: dict[str, str] = field(default_factory=dict)


@dataclass(slots=True)
class PointMemory:
    """What one point remembers."""

    # Its result. A true test is alarming, but under `not` a false one is.
    is_alarming: bool | None = None
    # When it got that result.
    since: float = 0
    # For "not (open for 5 minutes)": when the door was last open that long, or else
    # when the point got its first result. A shorter opening does not move this.
    unbroken_since: float = 0
    # Only of a template or group.
    alarms: list[Alarm] = field(default_factory=list)
    # Whether an alarm was read from the file, and has not been seen again since.
    is_unconfirmed: bool = False
    # Only of a status's loop: the entities that have last made it false, or whose loss
    # has made it true. It is dark while one of them has no value.
    doubted: tuple[str, ...] = ()
    # Up to when its delays were counted before a restart. None once they run again.
    counted_until: float | None = None


@dataclass
class OldAlarm:
    """An alarm that was saved in format 1.3, which did not list its causes."""

    # The entity that raised it, if that was saved.
    entity_id: str
    # The last value of each entity that had one during the alarm. None once it has
    # reported another.
    values: dict[str, str | None]
    # Those of them that have had no value since. Any may be the cause.
    awaited: list[str]


@dataclass
class RuleMemory:
    """All that one rule remembers."""

    annunciator: Annunciator = field(default_factory=Annunciator)
    is_paused: bool = False
    points: dict[PointKey, PointMemory] = field(default_factory=dict)
    # The members of each group, which an unavailable group does not list.
    groups: dict[str, list[str]] = field(default_factory=dict)
    # When each entity that has no value lost it.
    without_value: dict[str, float] = field(default_factory=dict)
    # The id under which a `raised` event was fired, by the key of each light that still
    # has to hear of the alert's end.
    announced: dict[str, str] = field(default_factory=dict)
    old_alarm: OldAlarm | None = None
