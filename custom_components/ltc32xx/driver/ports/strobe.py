"""Programs a chip that counts rising edges and resets when its line stays low."""

from collections.abc import Mapping, Sequence
from typing import override

from ..errors import ChipError, Fault
from .gpio import GpioLines, Lines
from .nodes import Node, NodeFamily
from .port import Port, PortOptions, Transaction

# In seconds. A longer low between two edges may reset the chip's counter.
LONGEST_PULSE = 50e-6
# A low of over 250 µs surely resets it.
RESET_TIME = 300e-6
TRIES = 8


class StrobePort(Port):
    """Takes messages that hold each line's number of edges since its reset."""

    def __init__(self, lines: Lines, count: int) -> None:
        """Drive `count` lines. If a message has more, the rest are not wired."""
        self._lines = lines
        # The edges that each line has had since its reset, or None if not known.
        self._edges: list[int | None] = [None] * count

    @property
    @override
    def nodes(self) -> Mapping[NodeFamily, Node]:
        return self._lines.nodes if isinstance(self._lines, GpioLines) else {}

    @override
    def open(self, options: PortOptions) -> None:
        """Request the lines. If they are still held, their counts are still good."""
        if not self._lines.held:
            self.forget()
            self._lines.request(high=False)

    @override
    def write(self, transactions: Sequence[Transaction]) -> None:
        """Bring each line to its count, or leave it low and raise."""
        message = transactions[-1][-1]
        # The camera's line comes last in a message, and is written first. A failure on
        # the other line then cannot prolong a camera flash.
        for line in reversed(range(len(self._edges))):
            if self._edges[line] != message[line]:
                self._program(line, message[line])

    @override
    def forget(self) -> None:
        self._edges = [None] * len(self._edges)

    @override
    def close(self) -> None:
        self._lines.release()

    def _program(self, line: int, edges: int) -> None:
        """Bring one line to a number of edges."""
        counted = self._edges[line]
        # If anything below raises, the count is not known.
        self._edges[line] = None
        # Edges cannot be taken back, so a brighter step has to start from a reset.
        if counted is None or counted > edges:
            self._reset(line)
            counted = 0
        for _ in range(TRIES):
            if self._count(line, counted, edges):
                self._edges[line] = edges
                return
            self._reset(line)
            counted = 0
        self._edges[line] = 0
        raise ChipError(Fault.STROBE_TIMING, device=self._lines.path)

    def _reset(self, line: int) -> None:
        self._lines.set(line, False)
        # Wait busily. The LEDs are dark meanwhile, and a sleep would take milliseconds.
        deadline = self._lines.now() + RESET_TIME
        while self._lines.now() < deadline:
            pass

    def _count(self, line: int, counted: int, edges: int) -> bool:
        """Add edges, and return whether every low between them was surely short."""
        # Looked up beforehand, to keep the pulses short.
        drive = self._lines.set
        now = self._lines.now
        if counted == 0 and edges > 0:
            # The line is low after its reset, so the first edge needs no pulse.
            drive(line, True)
            counted = 1
        for _ in range(edges - counted):
            deadline = now() + LONGEST_PULSE
            drive(line, False)
            if now() >= deadline:
                # The counter may have reset, and an edge would then show full scale.
                return False
            drive(line, True)
            if now() >= deadline:
                return False
        return True
