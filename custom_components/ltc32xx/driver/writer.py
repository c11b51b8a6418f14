"""Gets one frame onto a chip: plans it, opens the port and tries a few times."""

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

type Clock = Callable[[], float]
# Works out the write that follows a plan, at a time.
type Planner = Callable[[Plan | None, float], Plan]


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
        self.is_open = False
        self._opened_at = -inf
        self._clock = clock

    def describe(self) -> dict[str, Any]:
        """Return what diagnostics should show. Any thread may ask."""
        return {
            "registers": list(plan.image) if (plan := self.plan) else None,
            "counters": dict(self._counters),
            "errors": list(self._errors),
            **self.port.describe(),
        }

    def write(
        self, planner: Planner, now: float, *, refresh: bool, reset: bool
    ) -> float:
        """Write a frame and return the time that it shows, or raise a ChipError."""
        previous = None if reset else self.plan
        attempt, last_start = 1, now + TIMEOUT
        while True:
            try:
                # Any part of a failed attempt may have landed.
                if refresh or attempt > 1:
                    previous = previous and previous.forgotten()
                    self.port.forget()
                if reset:
                    # Before opening: the chip may be what is holding the bus.
                    self._call(self.port.reset)
                plan = planner(previous, now)
                if attempt == ATTEMPTS and self._combines(plan):
                    self._send_singly(plan)
                else:
                    self._send(plan, self.options)
            except Exception as raised:  # noqa: BLE001
                error = self._record(raised)
                self.rest()
                now = self._clock()
                if attempt == 1:
                    # A slow opening that succeeded must not use up the retries.
                    last_start = max(last_start, self._opened_at + TIMEOUT)
                # An adapter that fails slowly is reported as soon as one that hangs.
                if attempt == ATTEMPTS or error.key == Fault.HUNG or now > last_start:
                    self.plan = None
                    raise error from error.__cause__
                attempt += 1
            else:
                plan.acknowledge(self._clock())
                self.plan = plan
                return now

    def _combines(self, plan: Plan) -> bool:
        return not self.options.single_writes and any(
            len(messages) > 1 for messages in plan.transactions
        )

    def _send_singly(self, plan: Plan) -> None:
        """Try single writes: some adapters fail combined ones as a missing chip."""
        options = replace(self.options, single_writes=True)
        self._send(plan, options)
        LOGGER.info("Combined writes failed. Sending one register at a time from now")
        self.options = options

    def _send(self, plan: Plan, options: PortOptions) -> None:
        if not plan.transactions:
            return
        if not self.is_open:
            self._call(self.port.open, options, timeout=OPEN_TIMEOUT)
            self.is_open, self._opened_at = True, self._clock()
        self._call(self.port.write, plan.transactions)
        self._counters["transactions"] += len(plan.transactions)
        self._counters["messages"] += sum(map(len, plan.transactions))

    def _call[*Ts](
        self, function: Callable[[*Ts], None], *arguments: *Ts, timeout: float = TIMEOUT
    ) -> None:
        if not self.is_given_up:
            self.deadline = self._clock() + timeout
            try:
                function(*arguments)
            finally:
                self.deadline = inf
        if self.is_given_up:
            raise ChipError(Fault.HUNG)

    def _record(self, raised: Exception) -> ChipError:
        error = as_fault(raised)
        is_new = not self._errors or self._errors[-1]["fault"] != error.key
        if error is not raised and is_new:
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
        """Let go of the port until the next write."""
        self.is_open = False
        try:
            (self.port.close if close else self.port.rest)()
        except Exception as raised:  # noqa: BLE001
            self._record(raised)


def as_fault(raised: Exception) -> ChipError:
    """Return any exception as a ChipError, so that it is retried like one."""
    if isinstance(raised, ChipError):
        return raised
    error = ChipError(Fault.UNEXPECTED, error=repr(raised))
    error.__cause__ = raised
    return error
