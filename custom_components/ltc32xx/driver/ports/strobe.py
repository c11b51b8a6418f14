"""Programs a chip that counts rising edges and resets when its line stays low."""

from collections.abc import Mapping, Sequence
from typing import override

from ..errors import ChipError, Fault
from .gpio import GpioLines, Lines
from .nodes import Node, NodeFamily
from .port import Port, PortOptions, Transaction

# A longer low may reset the counter, and one of over 250 µs does.
LONGEST_PULSE = 50e-6
RESET_TIME = 300e-6
TRIES = 8


class StrobePort(Port):
    """Takes messages that hold each line's number of edges since its reset."""

    def __init__(self, lines: Lines, count: int) -> None:
        """Drive the first lines of each message; the others are not wired."""
        self._lines = lines
        self._edges: list[int | None] = [None] * count

    @property
    @override
    def nodes(self) -> Mapping[NodeFamily, Node]:
        return self._lines.nodes if isinstance(self._lines, GpioLines) else {}

    @override
    def open(self, options: PortOptions) -> None:
        """Take the lines, unless they are still ours and their counts still hold."""
        if not self._lines.held:
            self.forget()
            self._lines.request(high=False)

    @override
    def write(self, transactions: Sequence[Transaction]) -> None:
        """Bring each line to its count, or leave it low and raise."""
        message = transactions[-1][-1]
        # The camera line is last, and a failure on another must not prolong its flash.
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
        counted, self._edges[line] = self._edges[line], None
        # The counter only goes down in brightness.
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
        # Spin: a sleep would stretch this dark gap to milliseconds.
        deadline = self._lines.now() + RESET_TIME
        while self._lines.now() < deadline:
            pass

    def _count(self, line: int, counted: int, edges: int) -> bool:
        """Add edges, and return whether every low between them was surely short."""
        drive, now = self._lines.set, self._lines.now
        if counted == 0 < edges:
            drive(line, True)
            counted = 1
        for _ in range(edges - counted):
            deadline = now() + LONGEST_PULSE
            drive(line, False)
            if now() >= deadline:
                # Rising now could show full scale.
                return False
            drive(line, True)
            if now() >= deadline:
                return False
        return True
