"""What the simulated chips have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import override

type Clock = Callable[[], float]


class MisreadError(Exception):
    """A message that a real chip would misread, such as one of the wrong length."""


class SimulatedChip(ABC):
    """A chip with LEDs on its pins."""

    def __init__(self, clock: Clock) -> None:
        """Power up."""
        self.clock = clock
        self.power_cycle()

    @abstractmethod
    def power_cycle(self) -> None:
        """Lose all that was programmed."""

    @abstractmethod
    def currents(self) -> dict[str, float]:
        """Return the mA at each pin that has an LED, now."""


class SimulatedI2CChip(SimulatedChip):
    """A write-only I²C chip."""

    message_length: int

    @abstractmethod
    def latch(self, message: bytes) -> None:
        """Take a whole message into the holding latches."""

    @abstractmethod
    def stop(self) -> None:
        """Act on the latches, as at a STOP condition."""

    def receive(self, message: bytes) -> None:
        """Take the bytes that follow the chip's write address."""
        if len(message) != self.message_length:
            raise MisreadError(f"{len(message)} bytes in a message: {message.hex()}")
        self.latch(message)

    def write(self, transactions: Sequence[Sequence[bytes]]) -> None:
        """Take transactions, each of which ends in a STOP."""
        for messages in transactions:
            for message in messages:
                self.receive(message)
            self.stop()


class SimulatedThreeByteChip(SimulatedI2CChip):
    """A chip whose every message is its registers A, B and C."""

    message_length = 3

    @override
    def power_cycle(self) -> None:
        self.registers = bytes(3)
        self._latched = bytes(3)

    @override
    def latch(self, message: bytes) -> None:
        self._latched = message

    @override
    def stop(self) -> None:
        self.registers = self._latched
