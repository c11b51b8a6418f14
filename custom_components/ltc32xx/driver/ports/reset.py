"""An I²C chip whose active-low reset pin is wired to a GPIO line."""

from collections.abc import Mapping, Sequence
from typing import Any, override

from .gpio import GpioLines
from .nodes import Node, NodeFamily
from .port import Port, PortOptions, Transaction


class ResettablePort(Port):
    """Holds the reset line high around another port."""

    def __init__(self, bus: Port, line: GpioLines) -> None:
        """Wrap the chip's bus."""
        self._bus = bus
        self._line = line

    @property
    @override
    def nodes(self) -> Mapping[NodeFamily, Node]:
        return {**self._bus.nodes, **self._line.nodes}

    @property
    @override
    def can_combine(self) -> bool:
        return self._bus.can_combine

    @override
    def describe(self) -> dict[str, Any]:
        return self._bus.describe()

    @override
    def open(self, options: PortOptions) -> None:
        # First, because a chip in reset does not acknowledge.
        self._raise_line()
        self._bus.open(options)

    def _raise_line(self) -> None:
        if self._line.held:
            # If the GPIO chip has gone, this fails and releases the line. The next
            # attempt then requests it again.
            self._line.hold(high=True)
        else:
            self._line.request(high=True)

    @override
    def write(self, transactions: Sequence[Transaction]) -> None:
        self._bus.write(transactions)

    @override
    def reset(self) -> None:
        # The chip needs a low of 20 ns, and a system call takes longer than that.
        self._raise_line()
        self._line.hold(high=False)
        self._line.hold(high=True)

    @override
    def rest(self) -> None:
        self._bus.rest()

    @override
    def close(self) -> None:
        self._bus.close()
        self._line.release()
