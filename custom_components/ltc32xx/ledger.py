"""The calls that a player has yet to answer. Each of them gets an answer."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from homeassistant.core import Context

from .const import DOMAIN
from .driver.errors import ChipError, DriverError, Fault
from .driver.lighting.lighting import Change
from .driver.messages import (
    Batch,
    Leave,
    Report,
    Request,
    Signal,
    Start,
    facts,
    salvage,
)
from .driver.player import Player
from .driver.ports.port import PortOptions
from .driver.runner import Runner
from .driver.watchdog import Watchdog

# Calls dispatched together arrive in one loop iteration, and each level of group
# nesting adds another. The cap stops a steady stream from holding back the write.
QUIET_ITERATIONS = 2
MOST_ITERATIONS = 32

# Resolves to the reason why a call has failed, or to None.
type Outcome = asyncio.Future[DriverError | None]


class Call(NamedTuple):
    """Requests that were made together."""

    requests: Sequence[Request]
    context: Context | None
    outcome: Outcome


class Ledger:
    """Keeps one batch with a player, and gathers the next meanwhile.

    While the player hangs, the ledger answers in its place: it applies the facts to the
    last lighting, fails all other calls, and hands that lighting back afterwards.
    """

    def __init__(
        self,
        loop: asyncio.AbstractEventLoop,
        player: Player,
        tell: Callable[[Report, list[Call]], None],
    ) -> None:
        """Prepare. `tell` gets each report with the calls that it answers."""
        self.runner = Runner(player, loop.time, DOMAIN, self._post)
        self._loop = loop
        self._tell = tell
        self._report = player.report
        self._watchdog = Watchdog(loop, self.runner, self._give_up)
        self._gathered: list[Call] = []
        self._sent: list[Call] = []
        self._batch: Batch = ()
        self._is_hung = self._is_closed = False

    def add(self, requests: Sequence[Request], context: Context | None) -> Outcome:
        """Send requests with the next batch."""
        self._gathered.append(Call(requests, context, self._loop.create_future()))
        if len(self._gathered) == 1:
            self._gather()
        return self._gathered[-1].outcome

    def close(self) -> None:
        """Answer every call that is left, and stop listening to the player."""
        if self._sent or self._gathered:
            self._stand_in()
        self._is_closed = True

    def _gather(self, seen: int = 0, quiet: int = -1, iterations: int = 0) -> None:
        """Let the rest of a dispatch arrive, without waiting on a clock."""
        count = len(self._gathered)
        if not count or (self._batch and not (self._is_hung or self._is_closed)):
            return
        quiet = quiet + 1 if count == seen else 0
        if quiet < QUIET_ITERATIONS and iterations < MOST_ITERATIONS:
            self._loop.call_soon(self._gather, count, quiet, iterations + 1)
        elif self._is_hung or self._is_closed:
            self._stand_in()
        else:
            self._sent, self._gathered = self._gathered, []
            self._send(_requests(self._sent))

    def _send(self, batch: Batch) -> None:
        self._batch = batch
        self.runner.submit(batch)
        self._watchdog.expect()

    def _post(self, report: Report) -> None:
        # A call that hung may outlive the event loop.
        with suppress(RuntimeError):
            self._loop.call_soon_threadsafe(self._receive, report)

    def _receive(self, report: Report) -> None:
        self._watchdog.expect()
        # Any other report is about to be outdated by that of the latest batch.
        if report.batch is not self._batch or self._is_closed:
            return
        if self._is_hung:
            self._is_hung, lighting = False, self._report.lighting
            self._send((Change(lambda draft, *_: draft.become(lighting), (), True),))
            return
        answered, self._sent, self._batch = self._sent, [], ()
        self._gather()
        self._answer(report, answered)

    def _give_up(self) -> None:
        """Have the player drop the write that hangs, if that ever returns."""
        self.runner.player.writer.is_given_up = self._is_hung = True
        self._send((Signal.RESUME,))
        self._stand_in()

    def _stand_in(self) -> None:
        """Answer every waiting call in the player's place."""
        # What concerns the player itself is queued for it, in case it ever comes back.
        unsent = _requests(self._gathered)
        if orders := [r for r in unsent if isinstance(r, Start | Leave | PortOptions)]:
            self._send(tuple(orders))
        calls, self._sent, self._gathered = self._sent + self._gathered, [], []
        last, now = self._report, self._loop.time()
        lighting, refused = salvage(last.lighting, _requests(calls), now)
        report = Report(lighting, (), ChipError(Fault.HUNG), refused, last.nodes)
        self._answer(report, calls)

    def _answer(self, report: Report, calls: list[Call]) -> None:
        self._report = report
        # The callers wake only after `tell`, so they find the new states.
        for requests, _, outcome in calls:
            error = report.error
            # A fact has been kept even if the write failed, so its call succeeds.
            if error and len(facts(requests)) == len(requests):
                error = None
            if not outcome.done():
                outcome.set_result(report.refused.get(requests[0], error))
        if not self._is_closed:
            self._tell(report, calls)


def _requests(calls: list[Call]) -> Batch:
    return tuple([request for call in calls for request in call.requests])
