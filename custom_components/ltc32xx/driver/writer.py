"""Gets one write onto a chip: plans it, opens the port and tries a few times."""

from collections import Counter, deque
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime
import logging
from math import inf
from typing import Any

from .chips.chip import Plan
from .errors import ChipError, Fault
from .ports.port import Port, PortOptions

LOGGER = logging.getLogger(__name__)

ATTEMPTS = 3
# After this many seconds, a call to the port counts as hanging.
TIMEOUT = 5
# Opening may check for another device, with a read that takes 5 s on an FT260.
OPEN_TIMEOUT = 8
# If a combined write fails twice and single messages then work, the writer keeps to
# single messages for this many seconds. The cause may have been a loose wire, so it
# then tries to combine again. The time doubles whenever that fails, as it always will
# on an adapter that cannot combine.
FIRST_FALLBACK = 10
LONGEST_FALLBACK = 3600

type Clock = Callable[[], float]
# Takes the last plan, if there is one to rely on, and the time. Returns the next plan.
type NextPlan = Callable[[Plan | None, float], Plan]


class Writer:
    """Makes all calls to one port. Other threads may read the public attributes."""

    def __init__(self, port: Port, clock: Clock) -> None:
        """Prepare; the port is opened by the first write."""
        self.port = port
        self.options = PortOptions()
        # The last write that the chip acknowledged, while that can be relied on.
        self.plan: Plan | None = None
        # While the port is being called, when that call will count as hanging.
        self.deadline = inf
        # Set from another thread: the call in progress has been reported as failed.
        self.is_given_up = False
        self._counters: Counter[str] = Counter()
        self._errors: deque[dict[str, str]] = deque(maxlen=10)
        # None while the port is not open.
        self.opened_with: PortOptions | None = None
        self._opened_at = -inf
        # Until when messages are sent singly, and how long the next such time will be.
        self._singly_until = -inf
        self._fallback = FIRST_FALLBACK
        self._clock = clock

    def describe(self) -> dict[str, Any]:
        """Return what diagnostics should show. Any thread may ask."""
        # Read only once, because the player's thread may replace it.
        plan = self.plan
        return {
            "registers": list(plan.image) if plan else None,
            "counters": dict(self._counters),
            "errors": list(self._errors),
            **self.port.describe(),
        }

    def write(
        self, next_plan: NextPlan, now: float, *, refresh: bool, reset: bool
    ) -> float:
        """Write the next plan and return its time, or raise a ChipError.

        `refresh` sends every register, and `reset` first pulses the chip's reset line.
        Each attempt is planned anew, so a late one does not show what is out of date.
        """
        previous = None if reset else self.plan
        attempt = 1
        # No attempt begins after this time. An adapter that fails slowly is thus
        # reported as soon as one that hangs.
        last_start = now + TIMEOUT
        while True:
            try:
                # Any part of a failed attempt may have reached the chip.
                if refresh or attempt > 1:
                    previous = previous.forgotten() if previous else None
                    self.port.forget()
                if reset:
                    # Before opening: the chip may be what is holding the bus.
                    self._call(self.port.reset)
                plan = next_plan(previous, now)
                self._send(plan, now, is_last=attempt == ATTEMPTS)
            except Exception as raised:  # noqa: BLE001
                error = self.record(raised)
                self.rest()
                now = self._clock()
                if attempt == 1:
                    # A slow opening that succeeded must not use up the retries.
                    last_start = max(last_start, self._opened_at + TIMEOUT)
                if attempt == ATTEMPTS or error.key == Fault.HUNG or now > last_start:
                    raise error from error.__cause__
                attempt += 1
            else:
                plan.acknowledge(self._clock())
                self.plan = plan
                return now

    def _send(self, plan: Plan, now: float, *, is_last: bool) -> None:
        """Send a plan's transactions, and open the port first if that is needed."""
        if not plan.transactions:
            return
        options = self.options
        combines = not options.single_writes and max(map(len, plan.transactions)) > 1
        # Some adapters fail a combined write as if the chip were missing, so the last
        # attempt sends the messages singly.
        falls_back = combines and is_last and now >= self._singly_until
        if falls_back or now < self._singly_until:
            options = replace(options, single_writes=True)
        if options != self.opened_with:
            self._call(self.port.open, options, timeout=OPEN_TIMEOUT)
            self.opened_with = options
            self._opened_at = self._clock()
        self._call(self.port.write, plan.transactions)
        if falls_back:
            LOGGER.debug("Sending one register at a time for %d s", self._fallback)
            self._singly_until = now + self._fallback
            self._fallback = min(2 * self._fallback, LONGEST_FALLBACK)
        elif combines and not options.single_writes:
            # A combined write has worked.
            self._fallback = FIRST_FALLBACK
        self._counters["transactions"] += len(plan.transactions)
        self._counters["messages"] += sum(map(len, plan.transactions))

    def _call[*Ts](
        self, function: Callable[[*Ts], None], *arguments: *Ts, timeout: float = TIMEOUT
    ) -> None:
        """Call the port under a deadline, which the watchdog reads."""
        if not self.is_given_up:
            self.deadline = self._clock() + timeout
            try:
                function(*arguments)
            finally:
                self.deadline = inf
        # The flag may also have been set during the call. Its callers have then been
        # told that it failed, so it must not count as a success.
        if self.is_given_up:
            raise ChipError(Fault.HUNG)

    def record(self, raised: Exception) -> ChipError:
        """Note a failure. Any exception becomes a ChipError, to be retried like one."""
        if isinstance(raised, ChipError):
            error = raised
        else:
            error = ChipError(Fault.UNEXPECTED, error=repr(raised))
            error.__cause__ = raised
            recent = [known.get("error") for known in self._errors]
            if repr(raised) not in recent:
                LOGGER.error("Unexpected error while writing", exc_info=raised)
        LOGGER.debug("A write failed: %s", error)
        self._counters["failures"] += 1
        self._errors.append(
            {
                "time": datetime.now(UTC).isoformat(),
                "fault": error.key,
                "cause": str(error.__cause__ or ""),
                **error.details,
            }
        )
        return error

    def rest(self, *, close: bool = False) -> None:
        """Release the port until the next write. With `close`, GPIO lines go too."""
        self.opened_with = None
        try:
            if close:
                self.port.close()
            else:
                self.port.rest()
        except Exception as raised:  # noqa: BLE001
            self.record(raised)
