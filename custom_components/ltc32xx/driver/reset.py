"""An I²C chip whose active-low reset pin is wired to a GPIO line."""

from collections.abc import Collection, Sequence

from .gpio import Lines
from .port import Port, Transaction


class ResettablePort:
    """Holds the reset line high around another port."""

    def __init__(self, bus: Port, line: Lines) -> None:
        """Wrap the chip's bus."""
        self._bus = bus
        self._line = line

    def open(self, twins: Collection[str]) -> None:
        """Raise the line first: a chip in reset does not acknowledge."""
        self._raise_line()
        self._bus.open(twins)

    def _raise_line(self) -> None:
        if self._line.held:
            # This fails if the GPIO chip has gone, and the next try requests anew.
            self._line.set(0, True)
        else:
            self._line.request(high=True)

    def write(self, transactions: Sequence[Transaction], afresh: bool) -> None:
        """Send transactions over the bus."""
        self._bus.write(transactions, afresh)

    def reset(self) -> None:
        """Clear every register. The chip needs 20 ns, less than a system call."""
        self._raise_line()
        self._line.set(0, False)
        self._line.set(0, True)

    def close(self) -> None:
        """Close the bus and give the line back."""
        self._bus.close()
        self._line.release()
