"""Looks at a player's thread from the event loop, in case it starves or hangs.

An event loop that is never idle takes the GIL back before a waiting thread has woken,
which can starve that thread for seconds. Pausing the loop for a moment cures that.
"""

from asyncio import AbstractEventLoop, TimerHandle
from collections.abc import Callable
from math import inf
from threading import Event

from .runner import Runner

PATIENCE = 0.02
PAUSE = 0.0002
INTERVAL = 0.1
# For a camera flash, and for a while after the player was overdue.
CLOSE_INTERVAL = 0.01
CLOSE_WATCH = 1


class Watchdog:
    """Sleeps until a player's next work is overdue. Only it decides that one hangs."""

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
        """Look once the player's next work is overdue."""
        when = max(self._runner.due + PATIENCE, earliest)
        if self._timer is not None:
            if self._timer.when() <= when < inf:
                return
            self._timer.cancel()
        self._timer = self._loop.call_at(when, self._look) if when < inf else None

    def _look(self) -> None:
        self._timer = None
        now, player = self._loop.time(), self._runner.player
        if player.writer.is_given_up:
            return
        if now >= self._runner.due + PATIENCE:
            # A hang needs a second look: a blocked loop may have starved the thread.
            if player.writer.deadline <= now < self._watch_closely_until:
                self._on_hang()
                return
            self._runner.ensure_running()
            Event().wait(PAUSE)
            self._watch_closely_until = now + CLOSE_WATCH
        closely = now < self._watch_closely_until or self._runner.is_flashing
        self.expect(now + (CLOSE_INTERVAL if closely else INTERVAL))
