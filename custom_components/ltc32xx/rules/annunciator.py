"""The states of a rule, which are those of a plant's annunciator (ISA-18.1, A)."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Any


class RuleState(StrEnum):
    """What a rule's sensor says."""

    IDLE = auto()
    ACTIVE = auto()
    DISMISSED = auto()


@dataclass
class Annunciator:
    """What a rule remembers. It outlasts reloads, and is saved with the lighting.

    A sensor that drowns holds its alarm, which may then be dismissed. When the
    condition is met again, that is the same alarm only if a sensor's return did it.
    """

    # As stored. A rule starts afresh when this is edited.
    condition: Any
    state: RuleState = RuleState.IDLE
    # The last value of each entity that has had one since the rule became active.
    known: dict[str, str] = field(default_factory=dict)
    # Whether the condition was last true, or only waiting for a `for` to pass.
    is_met: bool = False
    # The entity that made it so, or that ended it by losing its value.
    cause: str | None = None
    # It is met for a new reason, which a dismissal did not cover.
    is_new: bool = False

    def __post_init__(self) -> None:
        """Begin without knowing the condition."""
        self.is_true: bool | None = None
        self._values: Mapping[str, str] = dict(self.known) if self.is_met else {}

    @property
    def is_in_doubt(self) -> bool:
        """Return whether there is an alarm whose condition is not known at present."""
        return self.is_true is None and self.state is not RuleState.IDLE

    def trace(self, values: Mapping[str, str], *, is_met: bool) -> None:
        """Note why the condition has turned, if it has. Call this before `update`."""
        before, self._values = self._values, values
        returned = values.keys() - before.keys()
        changed = {x for x in values if values[x] != self.known.get(x)}
        is_cause_intact = self.cause in values.keys() - changed
        # The cause may come back with any value, since a number drifts.
        others = changed - {self.cause}
        if is_met != self.is_met:
            is_same_alarm = returned and not returned & others
            self.is_met, self.is_new = is_met, is_met and not is_same_alarm
            moved = {entity_id for entity_id, _ in values.items() ^ before.items()}
            self.cause = _only(moved) or self.cause
        elif is_met and self.is_true is None:
            # Nobody has watched, as in a restart, and another may have taken over.
            self.is_new |= bool(others) and not is_cause_intact
        if not is_met and self.cause in values:
            # One that is back unchanged is waiting for the other part of an `and`.
            is_waiting = is_cause_intact and self.cause in returned
            self.cause = _only(self.known.keys() - values) if is_waiting else None

    def update(
        self,
        is_true: bool | None,
        values: Mapping[str, str],
        dead: Collection[str],
        *,
        latch: bool,
    ) -> None:
        """Take the result, the entities' values, and the entities that have none."""
        # A sensor that has drowned since the alarm may be its cause, so it holds it.
        is_held = any(entity_id in self.known for entity_id in dead)
        self.known |= values
        self.is_true = is_true or (None if is_held else is_true)
        if is_true:
            is_raised_anew = self.state is RuleState.DISMISSED and self.is_new
            if self.state is RuleState.IDLE or is_raised_anew:
                self.state, self.known = RuleState.ACTIVE, dict(values)
            self.is_new = False
        elif self.is_true is False and not (latch and self.state is RuleState.ACTIVE):
            self.state = RuleState.IDLE

    def dismiss(self) -> bool:
        """Take a person's word that the alarm was seen. Return whether there is one."""
        if self.state is not RuleState.ACTIVE:
            return False
        self.state = RuleState.IDLE if self.is_true is False else RuleState.DISMISSED
        return True


def _only(entity_ids: set[str]) -> str | None:
    return entity_ids.pop() if len(entity_ids) == 1 else None
