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
    """What a rule remembers. It outlasts reloads, and is saved with the lighting."""

    # As stored. A rule starts afresh when this is edited.
    condition: Any
    state: RuleState = RuleState.IDLE
    # The last value of each entity that has had one since the rule became active.
    known: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        """Begin without knowing the condition."""
        self.is_true: bool | None = None
        # Whether an entity has changed its value since the condition was last true.
        self._has_news = False

    @property
    def is_in_doubt(self) -> bool:
        """Return whether there is an alarm whose condition is not known at present."""
        return self.is_true is None and self.state is not RuleState.IDLE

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
        self._has_news |= not values.items() <= self.known.items()
        # But it must not silence another sensor that makes the condition true again.
        is_new_alarm = is_held and self._has_news and not self.is_true
        self.known |= values
        self.is_true = is_true or (None if is_held else is_true)
        if is_true:
            self._has_news = False
            is_raised_anew = self.state is RuleState.DISMISSED and is_new_alarm
            if self.state is RuleState.IDLE or is_raised_anew:
                self.state, self.known = RuleState.ACTIVE, dict(values)
        elif self.is_true is False and not (latch and self.state is RuleState.ACTIVE):
            self.state = RuleState.IDLE

    def dismiss(self) -> bool:
        """Take a person's word that the alarm was seen. Return whether there is one."""
        if self.state is not RuleState.ACTIVE:
            return False
        self.state = RuleState.IDLE if self.is_true is False else RuleState.DISMISSED
        return True
