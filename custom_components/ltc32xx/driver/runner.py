"""Steps a player on a thread of its own.

A shared executor will not do: a shutdown waits for its threads, so a hanging adapter
would hold that up, and a busy pool would delay the end of a camera flash.
"""

from collections.abc import Callable
from contextlib import suppress
from math import inf
from queue import Empty, SimpleQueue
from threading import Lock, Thread

from .messages import Batch, Report
from .player import Player
from .writer import Clock


class Runner:
    """Runs a player. Its thread ends when the player has nothing more to do."""

    def __init__(
        self, player: Player, clock: Clock, name: str, tell: Callable[[Report], None]
    ) -> None:
        """Prepare. `tell` gets each report, on the player's thread."""
        self.player = player
        self._clock = clock
        self._name = name
        self._tell = tell
        self._batches: SimpleQueue[Batch] = SimpleQueue()
        # When each unfinished batch was submitted, by the id() of the batch.
        self._submitted: dict[int, float] = {}
        # Keeps a batch from arriving just as the thread decides to end.
        self._lock = Lock()
        self._is_running = False
        self._thread = Thread()

    @property
    def due(self) -> float:
        """Return when the player should have done, or should do, its next work.

        That is when its oldest unfinished batch was submitted, or its next step is due.
        """
        return min([self.player.due, *self._submitted.values()])

    @property
    def is_flashing(self) -> bool:
        """Return whether a camera flash may be alight."""
        return self.player.is_flashing

    @property
    def write_deadline(self) -> float:
        """Return the time after which the port call in progress counts as hanging."""
        return self.player.write_deadline

    @property
    def is_given_up(self) -> bool:
        """Return whether a write has been given up, and no RESUME has come since."""
        return self.player.is_given_up

    def give_up_write(self) -> None:
        """Make the write that hangs fail if it ever returns, and all until a RESUME."""
        self.player.give_up_write()

    def submit(self, batch: Batch) -> None:
        """Queue a batch. This does not wait for it."""
        with self._lock:
            self._submitted[id(batch)] = self._clock()
            self._batches.put(batch)
        self.ensure_running()

    def ensure_running(self) -> None:
        """Start the thread, unless it is running.

        This does nothing if the system has run out of threads. The watchdog then finds
        the player overdue, and calls it again.
        """
        with self._lock, suppress(RuntimeError):
            if not self._is_running:
                thread = Thread(target=self._run, name=self._name, daemon=True)
                thread.start()
                self._thread = thread
                self._is_running = True

    def join(self, timeout: float) -> None:
        """Block until the thread has ended."""
        self._thread.join(timeout)

    def _run(self) -> None:
        """Step the player for each batch, and whenever it is due.

        No exception may end this loop, because only it can end a camera flash.
        """
        while True:
            batch: Batch = ()
            try:
                with self._lock:
                    due = self.due
                    if due == inf:
                        self._is_running = False
                        return
                with suppress(Empty):
                    batch = self._batches.get(timeout=max(due - self._clock(), 0))
                if batch or self._clock() >= due:
                    self._finish(batch, self.player.step(batch))
            except Exception as raised:  # noqa: BLE001
                self._finish(batch, self.player.recover(batch, raised))

    def _finish(self, batch: Batch, report: Report | None) -> None:
        self._submitted.pop(id(batch), None)
        if report:
            self._tell(report)
