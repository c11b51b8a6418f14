"""What every kind of wire to a chip offers its player."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .nodes import Node, NodeFamily

# Messages that take effect together: on I²C, at one STOP.
type Transaction = Sequence[bytes]


@dataclass(frozen=True, slots=True)
class PortOptions:
    """What may differ from one opening of a port to the next."""

    # Send each message with a STOP of its own.
    single_writes: bool = False
    # The names of adapters that lead to another entry's chip at this chip's address.
    # An adapter of such a name is not taken for ours if it appears in another place.
    twins: frozenset[str] = frozenset()


class Port(ABC):
    """Carries a planner's messages to a chip. Failures are ChipErrors."""

    # A port calls this, on any thread, when it notices that its device has connected or
    # disconnected. Only a bridge's port can notice that.
    on_change: Callable[[], None] = staticmethod(lambda: None)

    @property
    def nodes(self) -> Mapping[NodeFamily, Node]:
        """Return the device nodes that the port uses, where it last found them."""
        return {}

    @property
    def can_combine(self) -> bool:
        """Return whether the messages of a transaction go out with a single STOP."""
        return True

    def describe(self) -> dict[str, Any]:
        """Return what diagnostics should show. This does not block."""
        return {}

    def open(self, options: PortOptions) -> None:
        """Get ready to write. This is called at first, and again after each `rest`."""

    @abstractmethod
    def write(self, transactions: Sequence[Transaction]) -> None:
        """Send transactions."""

    def forget(self) -> None:
        """Stop assuming that the chip still holds what it was sent."""

    def reset(self) -> None:
        """Pulse the chip's reset pin, if that is wired."""

    def rest(self) -> None:
        """Release what the LEDs can do without, such as the bus, but no GPIO line."""

    def close(self) -> None:
        """Release everything."""
        self.rest()
