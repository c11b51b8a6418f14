"""The interface of a connection to a chip. Every method blocks."""

from collections.abc import Collection, Sequence
from typing import Protocol

# Messages that take effect together: on I²C, at one STOP.
type Transaction = Sequence[bytes]


class Port(Protocol):
    """Carries a planner's messages to a chip. Failures are ChipErrors."""

    def open(self, twins: Collection[str]) -> None:
        """Get ready to write, at first and after any failure.

        Twins are the names of adapters that lead to another chip at this address.
        """

    def write(self, transactions: Sequence[Transaction], afresh: bool) -> None:
        """Send transactions. Afresh, the chip may have forgotten earlier ones."""

    def close(self) -> None:
        """Let go of the device."""
