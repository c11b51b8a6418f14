"""Decides a rule's state from its causes, like a plant's annunciator (ISA-18.1)."""

from collections.abc import Collection
from dataclasses import dataclass, field
from enum import StrEnum, auto

from .keys import CauseKey


class RuleState(StrEnum):
    """What a rule's sensor says."""

    IDLE = auto()
    ACTIVE = auto()
    DISMISSED = auto()


class Phase(StrEnum):
    """Why a cause is still listed."""

    # The condition is true because of it.
    PRESENT = auto()
    # It has ended, and is held until the rule's `until` is true.
    HELD = auto()
    # It has ended, and is latched until someone dismisses it.
    LATCHED = auto()


@dataclass
class Cause:
    """What is known of one cause."""

    phase: Phase = Phase.PRESENT
    is_dismissed: bool = False


@dataclass
class Annunciator:
    """A rule's causes, oldest first, and for each whether it has been dismissed."""

    causes: dict[CauseKey, Cause] = field(default_factory=dict)

    @property
    def state(self) -> RuleState:
        """Return the state that follows from the causes."""
        if not self.causes:
            return RuleState.IDLE
        if all(cause.is_dismissed for cause in self.causes.values()):
            return RuleState.DISMISSED
        return RuleState.ACTIVE

    def update(self, present: Collection[CauseKey], *, hold: bool, latch: bool) -> bool:
        """Take the causes that are present now. Return whether one of them is new.

        A cause that has ended is forgotten with its dismissal, unless `hold` or `latch`
        keeps it.
        """
        for key, cause in list(self.causes.items()):
            if key in present:
                cause.phase = Phase.PRESENT
            elif hold and cause.phase is not Phase.LATCHED:
                cause.phase = Phase.HELD
            elif latch and not cause.is_dismissed:
                cause.phase = Phase.LATCHED
            else:
                del self.causes[key]
        new = [key for key in present if key not in self.causes]
        for key in new:
            self.causes[key] = Cause()
        return bool(new)

    def dismiss(self, *, ends_held: bool) -> None:
        """Dismiss the causes of this moment. That ends the latched ones."""
        for key, cause in list(self.causes.items()):
            cause.is_dismissed = True
            if cause.phase is Phase.LATCHED:
                del self.causes[key]
            if cause.phase is Phase.HELD and ends_held:
                del self.causes[key]
