"""Gathers calls into batches for a player, and sees that every call is answered."""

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
    apply_facts,
    facts,
)
from .driver.player import Player
from .driver.ports.port import PortOptions
from .driver.runner import Runner
from .driver.watchdog import Watchdog

# The calls for an action's targets arrive in one iteration of the event loop, and each
# level of nested light groups takes one more. So a batch is complete after this many
# iterations without a new call.
QUIET_ITERATIONS = 2
# A steady stream of calls must not hold back the write for longer than this.
MOST_ITERATIONS = 32

# Resolves to the reason why a call has failed, or to None.
type Outcome = asyncio.Future[DriverError | None]


class Call(NamedTuple):
    """The requests of one caller, who they came from, and how they turn out."""

    requests: Sequence[Request]
    context: Context | None
    outcome: Outcome


class Ledger:
    """Sends a player one batch at a time, and gathers the next one meanwhile.

    While the player hangs in a write, the ledger answers the calls itself. It applies
    facts, such as alerts, to the last reported lighting, and fails all other calls.
    If the player recovers, it is given that lighting to show.
    """

    def __init__(
        self,
        loop: asyncio.AbstractEventLoop,
        player: Player,
        on_report: Callable[[Report, list[Call]], None],
    ) -> None:
        """Prepare. `on_report` gets each report with the calls that it answers."""
        self.runner = Runner(player, loop.time, DOMAIN, self._post)
        self._loop = loop
        self._on_report = on_report
        self._report = player.report
        self._watchdog = Watchdog(loop, self.runner, self._give_up)
        # The calls that wait for the next batch, and those that the player has.
        self._gathered: list[Call] = []
        self._sent: list[Call] = []
        # The latest batch, until the player has reported on it.
        self._batch: Batch = ()
        self._is_hung = False
        self._is_closed = False

    def add(self, requests: Sequence[Request], context: Context | None) -> Outcome:
        """Send requests with the next batch."""
        outcome: Outcome = self._loop.create_future()
        self._gathered.append(Call(requests, context, outcome))
        if len(self._gathered) == 1:
            self._gather()
        return outcome

    def close(self) -> None:
        """Answer every call that is left, and stop listening to the player."""
        if self._sent or self._gathered:
            self._answer_without_player()
        self._is_closed = True

    def _gather(self, seen: int = 0, quiet: int = -1, iterations: int = 0) -> None:
        """Send the gathered calls once no more arrive. No timer delays them.

        This runs once in each iteration of the loop. `seen` is the number of calls that
        there were in the last one, and `quiet` counts iterations without a new call.
        """
        count = len(self._gathered)
        has_player = not (self._is_hung or self._is_closed)
        if not count or (has_player and self._batch):
            # The report on the current batch starts the gathering again.
            return
        quiet = quiet + 1 if count == seen else 0
        if quiet < QUIET_ITERATIONS and iterations < MOST_ITERATIONS:
            self._loop.call_soon(self._gather, count, quiet, iterations + 1)
        elif has_player:
            self._sent = self._gathered
            self._gathered = []
            self._send(_requests(self._sent))
        else:
            self._answer_without_player()

    def _send(self, batch: Batch) -> None:
        self._batch = batch
        self.runner.submit(batch)
        self._watchdog.expect()

    def _post(self, report: Report) -> None:
        """Take a report from the player's thread to the event loop."""
        # A write that hung may return after the event loop has closed.
        with suppress(RuntimeError):
            self._loop.call_soon_threadsafe(self._receive, report)

    def _receive(self, report: Report) -> None:
        self._watchdog.expect()
        if self._is_closed:
            return
        if report.batch is not self._batch:
            # The player has a newer batch, and its report on that will replace this.
            return
        if self._is_hung:
            self._resume()
            return
        answered = self._sent
        self._sent = []
        self._batch = ()
        self._gather()
        self._answer(report, answered)

    def _give_up(self) -> None:
        """Stop waiting for a write that hangs. It fails even if it returns later."""
        self._is_hung = True
        self.runner.give_up_write()
        # The player's report on this signal shows that it is running again.
        self._send((Signal.RESUME,))
        self._answer_without_player()

    def _resume(self) -> None:
        """Give a recovered player the lighting with the facts that it has missed."""
        self._is_hung = False
        lighting = self._report.lighting
        catch_up = Change(lambda draft, *_: draft.become(lighting), is_fact=True)
        self._send((catch_up,))

    def _answer_without_player(self) -> None:
        """Apply the facts of every waiting call, and fail the other calls."""
        # These control the player itself, which must still get them if it recovers.
        for_player = tuple(
            request
            for request in _requests(self._gathered)
            if isinstance(request, Start | Leave | PortOptions)
        )
        if for_player:
            self._send(for_player)
        calls = self._sent + self._gathered
        self._sent = []
        self._gathered = []
        last = self._report
        now = self._loop.time()
        lighting, refused = apply_facts(last.lighting, _requests(calls), now)
        report = Report(lighting, (), ChipError(Fault.HUNG), refused, last.nodes)
        self._answer(report, calls)

    def _answer(self, report: Report, calls: list[Call]) -> None:
        self._report = report
        for call in calls:
            # The outcome is already done if the caller was cancelled.
            if not call.outcome.done():
                call.outcome.set_result(_failure(call, report))
        # The callers wake in a later iteration, so they find the states written here.
        if not self._is_closed:
            self._on_report(report, calls)


def _requests(calls: list[Call]) -> Batch:
    return tuple([request for call in calls for request in call.requests])


def _failure(call: Call, report: Report) -> DriverError | None:
    """Return why a call has failed, or None if it has succeeded."""
    if refusal := report.refused.get(call.requests[0]):
        return refusal
    # Facts are kept even if the write fails, so a call that has only facts succeeds.
    if report.error and len(facts(call.requests)) < len(call.requests):
        return report.error
    return None
