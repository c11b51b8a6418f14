"""A timer that can be moved."""

from asyncio import AbstractEventLoop, TimerHandle
from collections.abc import Callable
from math import inf


class Timer:
    """Calls a function at a time on the loop's clock, which never steps."""

    def __init__(self, loop: AbstractEventLoop, action: Callable[[], None]) -> None:
        """Begin with no time set."""
        self._loop = loop
        self._action = action
        self._handle: TimerHandle | None = None
        self.when = inf

    def set(self, when: float) -> None:
        """Replace the time. Infinity cancels the timer."""
        if when == self.when:
            return
        if self._handle:
            self._handle.cancel()
        self.when = when
        self._handle = self._loop.call_at(when, self._fire) if when < inf else None

    def cancel(self) -> None:
        """Do not call the function."""
        self.set(inf)

    def _fire(self) -> None:
        self._handle = None
        self.when = inf
        self._action()
