"""A GPIO chip beneath gpiod.Chip and the set-values ioctl."""

import ctypes
from dataclasses import dataclass, field
import errno
import struct
from types import SimpleNamespace

from .fake_i2c import error

SET_VALUES = 0xC010B40F


@dataclass(eq=False)
class GpioChip:
    name: str = "pinctrl-bcm2711"
    place: str = "platform/soc/fe200000.gpio"
    open_error: int | None = None
    # What each wired line drives: a function of its level.
    wires: dict = field(default_factory=dict)
    consumers: dict = field(default_factory=dict)
    levels: dict = field(default_factory=dict)
    edges: list = field(default_factory=list)
    # Each entry is the errno of one failing set.
    faults: list = field(default_factory=list)
    # The lines that go high while nobody drives them, as a Pi's GPIO 0 to 8 do.
    pulled_up: set = field(default_factory=set)
    refuses_bias: bool = False
    # How long each set sleeps, as on an expander or a USB bridge.
    seconds_per_set: float = 0

    def drive(self, offset, high):
        if self.levels.get(offset) != high:
            self.edges.append((offset, high))
        self.levels[offset] = high
        if offset in self.wires:
            self.wires[offset](high)


class FakeGpio:
    """Keeps the time that passes on the lines, and can stall at any operation."""

    def __init__(self, host, clock=None):
        self.host = host
        self.clock = clock
        # The seconds that slow sets have taken while they held the GIL, during which
        # no other Python code could have run.
        self.frozen = 0
        self.requests = {}
        self.time = 0.0
        self.operations = 0
        # Gives the seconds by which the operation with this number is delayed.
        self.stall = lambda operation: 0
        self.on_elapse = lambda seconds: None
        self._next = 2000

    def plug(self, number, chip):
        return self.host.plug(f"gpiochip{number}", "gpio", chip)

    def elapse(self, seconds):
        self.time += seconds
        self.on_elapse(seconds)

    def _operate(self, seconds):
        self.elapse(seconds + self.stall(self.operations))
        self.operations += 1

    def perf_counter(self):
        self._operate(8e-6)
        return self.time

    def ioctl(self, fd, request, argument):
        """Stand in for the ioctl of ctypes.PyDLL, which keeps the GIL."""
        assert request.value == SET_VALUES
        _, node, offsets = self.requests[fd]
        self.frozen += node.device.seconds_per_set
        values, mask = struct.unpack("=QQ", argument)
        levels = {
            offset: bool(values >> bit & 1)
            for bit, offset in enumerate(offsets)
            if mask >> bit & 1
        }
        try:
            self._set(fd, levels)
        except OSError as failure:
            ctypes.set_errno(failure.errno)
            return -1
        return 0

    def _set(self, fd, levels):
        path, node, _ = self.requests[fd]
        chip = node.device
        self._operate(1e-6 + chip.seconds_per_set)
        if chip.faults:
            raise error(chip.faults.pop(0))
        if not self.host.is_plugged(path, node):
            raise error(errno.ENODEV)
        for offset, high in levels.items():
            chip.drive(offset, high)

    def open_chip(self, path):
        if (node := self.host.nodes.get(path)) is None:
            raise error(errno.ENOENT)
        if node.device.open_error:
            raise error(node.device.open_error)
        return _OpenChip(self, path, node)

    def request(self, path, node, offsets, high, consumer):
        chip = node.device
        self._next += 1
        fd = self._next
        self.requests[fd] = (path, node, offsets)
        for offset in offsets:
            chip.consumers[offset] = consumer
            chip.drive(offset, high)

        def set_values(values):
            # gpiod gives up the GIL, so only this thread waits.
            if chip.seconds_per_set:
                self.clock.sleep(chip.seconds_per_set)
            levels = {line: value.name == "ACTIVE" for line, value in values.items()}
            self._set(fd, levels)

        def release():
            # As in a mainline kernel, a line that nobody holds becomes an input.
            del self.requests[fd]
            for offset in offsets:
                del chip.consumers[offset]
                chip.drive(offset, offset in chip.pulled_up)
            self.elapse(1e-3)

        return SimpleNamespace(fd=fd, set_values=set_values, release=release)


class _OpenChip:
    def __init__(self, gpio, path, node):
        self._gpio = gpio
        self._path = path
        self._node = node

    def __enter__(self):
        return self

    def __exit__(self, *_):
        pass

    def get_info(self):
        return SimpleNamespace(label=self._node.device.name, num_lines=58)

    def get_line_info(self, offset):
        consumer = self._node.device.consumers.get(offset)
        return SimpleNamespace(used=consumer is not None, consumer=consumer)

    def request_lines(self, config, consumer):
        ((offsets, settings),) = config.items()
        assert settings.direction.name == "OUTPUT"
        if settings.bias.name != "AS_IS":
            assert settings.bias.name == "PULL_DOWN"
            if self._node.device.refuses_bias:
                raise error(errno.EOPNOTSUPP)
            self._node.device.pulled_up -= set(offsets)
        high = settings.output_value.name == "ACTIVE"
        return self._gpio.request(self._path, self._node, offsets, high, consumer)
