"""Notices a rule whose state flips without end, as when it reads its own light."""

from collections import deque
from collections.abc import Callable
from math import inf

from .home import Home
from .timer import Timer

MOST_CHANGES_IN_A_SECOND = 50
# How long the condition must be still before the rule follows it again.
STILL_SECONDS = 10


class FlapGuard:
    """Says when a rule must stay as it is."""

    def __init__(self, home: Home, on_still: Callable[[], None]) -> None:
        """Begin with no change counted."""
        self._home = home
        self._changes: deque[float] = deque(maxlen=MOST_CHANGES_IN_A_SECOND)
        self._timer = Timer(home.hass.loop, on_still)

    @property
    def is_flapping(self) -> bool:
        """Return whether the limit was reached, and the condition is not yet still."""
        return self._timer.when < inf

    def count_change_of_state(self, *, may_stay: bool) -> None:
        """Count a change. The guard engages only if the rule may stay as it is now."""
        now = self._home.now
        self._changes.append(now)
        is_at_limit = len(self._changes) == MOST_CHANGES_IN_A_SECOND
        if may_stay and is_at_limit and now - self._changes[0] < 1:
            self._timer.set(now + STILL_SECONDS)

    def note_change_of_condition(self) -> None:
        """Begin the wait for a still condition anew."""
        if self.is_flapping:
            self._timer.set(self._home.now + STILL_SECONDS)

    def stop(self) -> None:
        """Disengage."""
        self._timer.cancel()
