"""Keeps a camera output's pulses within their duty cycle."""

from math import inf

DUTY = 0.1
# The datasheets rate pulses of up to this many seconds.
LONGEST_RATED = 10


class PulseGuard:
    """Knows whether a pulse may be alight, and when the next is allowed."""

    def __init__(self) -> None:
        """Start out cool."""
        self._began: float | None = None
        self._ready_at = -inf

    @property
    def may_be_alight(self) -> bool:
        """Return whether a pulse has been sent and its end is unconfirmed."""
        return self._began is not None

    def ready_at(self, now: float) -> float:
        """Return the earliest time for another pulse, as far as is known now."""
        if self._began is None:
            return self._ready_at
        length = min(now - self._began, LONGEST_RATED)
        return max(self._ready_at, now - length + length / DUTY)

    def reserve(self, now: float, seconds: float) -> None:
        """Book a pulse and its rest before it is written."""
        self._ready_at = now + seconds / DUTY

    def sent(self, now: float) -> None:
        """Note a write that holds a pulse, whether or not it arrives."""
        if self._began is None:
            self._began = now

    def ended(self, now: float) -> None:
        """Note an acknowledged write that holds none. An overrun rests longer."""
        self._ready_at, self._began = self.ready_at(now), None
