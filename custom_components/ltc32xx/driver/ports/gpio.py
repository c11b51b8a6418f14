"""Output lines through gpiod. It is imported late, as most users do not have it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
import ctypes
from dataclasses import replace
import errno
import os
import struct
from time import perf_counter
from typing import TYPE_CHECKING, Protocol

from ..errors import ChipError, Fault, system_error
from .nodes import Node, NodeFamily, locate

if TYPE_CHECKING:
    from gpiod import Chip, LineRequest

GPIO_CHIPS = NodeFamily("gpiochip", "bus/gpio/devices", Fault.NOT_A_GPIO_CHIP)
CONSUMER = "ltc32xx"

# From linux/gpio.h. Its argument is two 64-bit words: the values and their mask.
GPIO_V2_LINE_SET_VALUES_IOCTL = ctypes.c_ulong(0xC010B40F)

# gpiod and fcntl give up the GIL for every call, and getting it back can take
# milliseconds: far too long in the middle of a pulse. PyDLL keeps it.
_libc = ctypes.PyDLL(None, use_errno=True)


class Lines(Protocol):
    """Some output lines, and the clock that times their pulses."""

    @property
    def path(self) -> str:
        """Return the GPIO chip's node."""

    @property
    def held(self) -> bool:
        """Return whether the lines are ours."""

    def request(self, high: bool) -> None:
        """Take the lines, at this level."""

    def set(self, index: int, high: bool) -> None:
        """Drive one of the lines."""

    def now(self) -> float:
        """Return the time in seconds."""

    def release(self) -> None:
        """Give the lines back."""


@contextmanager
def _open_chip(path: str) -> Iterator[Chip]:
    try:
        # LineRequest is not used here. Importing it fails for gpiod 1, as it should.
        from gpiod import Chip, LineRequest  # noqa: F401
    except ImportError as error:
        raise ChipError(Fault.NO_GPIOD) from error
    try:
        with Chip(path) as chip:
            yield chip
    except OSError as error:
        if error.errno in (errno.ENODEV, errno.ENXIO):
            raise ChipError(Fault.NO_DEVICE, device=path) from error
        raise system_error(error, path) from error


def list_gpio_chips() -> list[Node]:
    """Return the machine's GPIO chips, by label where that can be read."""
    chips = []
    for node in GPIO_CHIPS.nodes():
        label = ""
        with suppress(ChipError), _open_chip(str(node)) as chip:
            label = chip.get_info().label
        chips.append(GPIO_CHIPS.describe(node, label))
    return chips


def check_lines(path: str, offsets: Sequence[int], *, allow_ours: bool) -> bool:
    """Refuse lines that are missing or busy, without requesting any.

    With `allow_ours`, a line that this integration holds is accepted. Return whether
    all the lines are free.
    """
    free = True
    with _open_chip(path) as chip:
        count = chip.get_info().num_lines
        for offset in offsets:
            if offset >= count:
                raise ChipError(Fault.NO_LINE, device=path, line=offset, last=count - 1)
            info = chip.get_line_info(offset)
            if info.used and not (allow_ours and info.consumer == CONSUMER):
                raise ChipError(Fault.LINE_BUSY, device=path, line=offset)
            if info.used:
                free = False
    return free


class GpioLines:
    """Lines of a real GPIO chip."""

    def __init__(self, node: Node, offsets: Sequence[int]) -> None:
        """Remember the lines; nothing is requested yet."""
        self.node = node
        self._offsets = tuple(offsets)
        self._request: LineRequest | None = None
        self._fd = -1
        # The ioctl's argument for each line, low and high. Packing it during a pulse
        # would take too long.
        self._arguments = [
            [struct.pack("=QQ", level << index, 1 << index) for level in (0, 1)]
            for index in range(len(offsets))
        ]

    @property
    def path(self) -> str:
        """Return the GPIO chip's node."""
        return self.node.path

    @property
    def nodes(self) -> Mapping[NodeFamily, Node]:
        """Return the GPIO chip, where it was last found."""
        return {GPIO_CHIPS: self.node}

    @property
    def held(self) -> bool:
        """Return whether the lines are ours."""
        return self._request is not None

    def request(self, high: bool) -> None:
        """Take the lines, wherever their chip is now. Low ones get a pull-down."""
        self.node = locate(self.node, list_gpio_chips())
        check_lines(self.path, self._offsets, allow_ours=False)
        with _open_chip(self.path) as chip:
            from gpiod.line import Bias, Direction, Value
            from gpiod.line_settings import LineSettings

            settings = LineSettings(Direction.OUTPUT, output_value=Value(int(high)))
            if not high:
                # The pull-down stays after a release, so the line does not float high.
                pulled = replace(settings, bias=Bias.PULL_DOWN)
                # Some controllers refuse a bias.
                with suppress(OSError, ValueError):
                    self._request = chip.request_lines(
                        {self._offsets: pulled}, CONSUMER
                    )
            if self._request is None:
                self._request = chip.request_lines({self._offsets: settings}, CONSUMER)
        self._fd = self._request.fd

    def hold(self, high: bool) -> None:
        """Drive all lines to a level.

        Unlike `set`, this releases the GIL, because a GPIO expander may take seconds.
        """
        from gpiod.line import Value

        assert self._request is not None
        try:
            self._request.set_values(dict.fromkeys(self._offsets, Value(int(high))))
        except OSError as error:
            self.release()
            raise system_error(error, self.path) from error

    def set(self, index: int, high: bool) -> None:
        """Make one edge of a strobe, keeping the GIL. A failure releases all lines."""
        argument = self._arguments[index][high]
        if _libc.ioctl(self._fd, GPIO_V2_LINE_SET_VALUES_IOCTL, argument) < 0:
            code = ctypes.get_errno()
            self.release()
            raise system_error(OSError(code, os.strerror(code)), self.path)

    def now(self) -> float:
        """Return the time in seconds."""
        return perf_counter()

    def release(self) -> None:
        """Give the lines back."""
        if self._request is not None:
            self._request.release()
            self._request = None
            self._fd = -1
