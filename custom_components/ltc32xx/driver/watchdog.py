"""Checks from the event loop that a player's thread does its work on time.

An event loop that is never idle takes the GIL back before a waiting thread has woken,
which can starve that thread for seconds. Pausing the loop for a moment cures that.
A thread that is stuck in a call to its port cannot be helped, and is reported as hung.
"""

from asyncio import AbstractEventLoop, TimerHandle
from collections.abc import Callable
from math import inf
from threading import Event

from .runner import Runner

# All in seconds. Work that is this late is overdue.
PATIENCE = 0.02
# For how long the event loop pauses, to let an overdue thread take the GIL.
PAUSE = 0.0002
# The least time between two looks.
INTERVAL = 0.1
# The same during a camera flash, and for CLOSE_WATCH after the player was overdue.
CLOSE_INTERVAL = 0.01
CLOSE_WATCH = 1


class Watchdog:
    """Looks at a player whenever its next work should have been done.

    It is the only place that decides that a player hangs.
    """

    def __init__(
        self, loop: AbstractEventLoop, runner: Runner, on_hang: Callable[[], None]
    ) -> None:
        """Prepare; nothing is watched before `expect`."""
        self._loop = loop
        self._runner = runner
        self._on_hang = on_hang
        self._timer: TimerHandle | None = None
        self._watch_closely_until = -inf

    def expect(self, earliest: float = -inf) -> None:
        """Plan a look for when the next work is overdue, but not before `earliest`."""
        when = max(self._runner.due + PATIENCE, earliest)
        if self._timer is not None:
            if self._timer.when() <= when < inf:
                # An earlier look is planned, and will plan the next.
                return
            self._timer.cancel()
        self._timer = self._loop.call_at(when, self._look) if when < inf else None

    def _look(self) -> None:
        self._timer = None
        now = self._loop.time()
        if self._runner.is_given_up:
            return
        if now >= self._runner.due + PATIENCE:
            # One look is not enough to call it a hang: a blocked loop may have kept
            # the thread from noting that its write has returned.
            was_overdue_before = now < self._watch_closely_until
            if was_overdue_before and now >= self._runner.write_deadline:
                self._on_hang()
                return
            self._runner.ensure_running()
            # Block the loop, which releases the GIL.
            Event().wait(PAUSE)
            self._watch_closely_until = now + CLOSE_WATCH
        closely = now < self._watch_closely_until or self._runner.is_flashing
        self.expect(now + (CLOSE_INTERVAL if closely else INTERVAL))
