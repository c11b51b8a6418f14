"""The kernel's i2c-dev beneath the real smbus2: only open, close and ioctl."""

from dataclasses import dataclass, field
import errno
import os
import shutil
import threading
from typing import NamedTuple

# From linux/i2c-dev.h and linux/i2c.h.
I2C_SLAVE = 0x0703
I2C_FUNCS = 0x0705
I2C_RDWR = 0x0707
I2C_SMBUS = 0x0720
FUNC_I2C = 0x1
FUNC_QUICK = 0x10000
FUNC_SMBUS = 0x7E0000

# How the adapters of these kernel drivers differ from the defaults in `Adapter`.
PROFILES = {
    "bcm2835": {},
    "designware": {"zero_length": False},
    "rk3x": {"nack": errno.ENXIO},
    "i801": {"functions": FUNC_SMBUS | FUNC_QUICK, "nack": errno.ENXIO},
    "i2c-stub": {"functions": FUNC_SMBUS | FUNC_QUICK, "nack": errno.ENODEV},
    "cp2112": {
        "functions": FUNC_I2C | FUNC_SMBUS,
        "nack": errno.ETIMEDOUT,
        "most_messages": 1,
    },
    "ft260": {
        "functions": FUNC_I2C | FUNC_SMBUS,
        "nack": errno.EIO,
        # The driver waits 5 s for the answer, after the USB transfer that asks for it.
        "unanswered_read": 5.01,
        "most_messages": 1,
    },
    "mcp2221": {"nack": errno.ENXIO, "most_messages": 1, "pads_quick_write": True},
}
ERRNOS = [
    errno.EREMOTEIO,
    errno.ENXIO,
    errno.ENODEV,
    errno.ETIMEDOUT,
    errno.EIO,
    errno.EBUSY,
    errno.EAGAIN,
    errno.EOPNOTSUPP,
]


def error(code):
    return OSError(code, os.strerror(code))


@dataclass(eq=False)
class Adapter:
    name: str = "bcm2835 (i2c@7e804000)"
    place: str = "platform/soc/fe804000.i2c"
    functions: int = FUNC_I2C | FUNC_SMBUS | FUNC_QUICK
    nack: int = errno.EREMOTEIO
    most_messages: int = 42
    zero_length: bool = True
    pads_quick_write: bool = False
    # The seconds until an unanswered read times out, where it does not fail at once.
    unanswered_read: float = 0
    # A write of several messages fails as if the chip were missing.
    mishandles_repeated_start: bool = False
    open_error: int | None = None

    # The simulated chips, by their addresses.
    chips: dict = field(default_factory=dict)
    # The addresses at which another kind of device answers a read.
    readable: set = field(default_factory=set)
    # The addresses that a kernel driver has claimed.
    owned: set = field(default_factory=set)
    # Each entry fails one write: the errno, and how many messages arrive first.
    faults: list = field(default_factory=list)
    # A clock.Gate. While it is cleared, every write hangs.
    gate: object = None
    # Called after each STOP, when the chip has acted on a write.
    on_stop: object = None
    # Every acknowledged transaction, as its messages without the address.
    traffic: list = field(default_factory=list)
    reads: int = 0
    threads: set = field(default_factory=set)

    def transfer(self, address, messages):
        self.threads.add(threading.current_thread())
        assert address not in self.owned, "wrote to a kernel driver's address"
        self.gate.wait()
        if (chip := self.chips.get(address)) is None:
            raise error(self.nack)
        if self.mishandles_repeated_start and len(messages) > 1:
            raise error(errno.EIO)
        code = None
        arrived = messages
        if self.faults:
            code, count = self.faults.pop(0)
            arrived = messages[:count]
        for message in arrived:
            # The chips discard a message that ends before its first data byte.
            if len(message) > 1:
                chip.receive(message)
        chip.stop()
        if self.on_stop:
            self.on_stop()
        if code:
            raise error(code)
        self.traffic.append(messages)


class Node(NamedTuple):
    """A device node. Plugging the same device in again makes a new one."""

    device: object
    sysfs_link: object


class Host:
    """Device nodes and sysfs, as files in a temporary folder."""

    def __init__(self, root):
        self.dev = root / "dev"
        self.sys = root / "sys"
        self.dev.mkdir()
        self.nodes = {}

    def plug(self, node, bus, thing):
        path = self.dev / node
        path.touch()
        home = self.sys / "devices" / thing.place / node
        home.mkdir(parents=True)
        (home / "name").write_text(f"{thing.name}\n")
        link = self.sys / "bus" / bus / "devices" / node
        link.parent.mkdir(parents=True, exist_ok=True)
        link.symlink_to(home)
        self.nodes[str(path)] = Node(thing, link)
        return str(path)

    def unplug(self, thing):
        path = self.path(thing)
        link = self.nodes.pop(path).sysfs_link
        shutil.rmtree(link.resolve())
        link.unlink()
        (self.dev / link.name).unlink()

    def path(self, thing):
        for path, node in self.nodes.items():
            if node.device is thing:
                return path
        return None

    def is_plugged(self, path, node):
        """Return whether a node that was opened at a path is still the one there."""
        return self.nodes.get(path) is node


class FakeI2CDev:
    """Stands in for the `os` and `ioctl` names inside smbus2."""

    O_RDWR = os.O_RDWR

    def __init__(self, host, clock):
        self.host = host
        self.clock = clock
        self.opened = []
        self.descriptors = {}
        self._next = 1000

    def plug(self, number, adapter):
        return self.host.plug(f"i2c-{number}", "i2c", adapter)

    def removals_waiting(self):
        """Return the unplugged adapters whose removal waits for a descriptor to close.

        The kernel waits without a timeout, and a USB bridge's hub waits with it.
        """
        return [
            file["node"].device
            for file in self.descriptors.values()
            if not self.host.is_plugged(file["path"], file["node"])
        ]

    def open(self, path, flags):
        self.opened.append(path)
        if (node := self.host.nodes.get(path)) is None:
            raise error(errno.ENOENT)
        if node.device.open_error:
            raise error(node.device.open_error)
        self._next += 1
        self.descriptors[self._next] = {"path": path, "node": node}
        return self._next

    def close(self, fd):
        del self.descriptors[fd]

    def ioctl(self, fd, request, argument):
        file = self.descriptors[fd]
        if not self.host.is_plugged(file["path"], file["node"]):
            raise error(errno.ENODEV)
        adapter = file["node"].device
        if request == I2C_RDWR:
            is_smbus_only = not adapter.functions & FUNC_I2C
            if is_smbus_only or argument.nmsgs > adapter.most_messages:
                raise error(errno.EOPNOTSUPP)
            messages = argument.msgs[: argument.nmsgs]
            (address,) = {message.addr for message in messages}
            adapter.transfer(address, [bytes(message) for message in messages])
        elif request == I2C_SMBUS:
            self._smbus(adapter, file["address"], argument)
        elif request == I2C_SLAVE:
            if argument in adapter.owned:
                raise error(errno.EBUSY)
            file["address"] = argument
        else:
            assert request == I2C_FUNCS
            argument.value = adapter.functions

    def _smbus(self, adapter, address, call):
        if call.read_write:
            assert call.size == 1, "only a bare read is harmless"
            adapter.reads += 1
            if address in adapter.readable:
                return
            if adapter.unanswered_read:
                self.clock.sleep(adapter.unanswered_read)
                raise error(errno.ETIMEDOUT)
            raise error(adapter.nack)
        can_write_nothing = adapter.functions & FUNC_QUICK and adapter.zero_length
        if call.size == 0 and not can_write_nothing:
            raise error(errno.EOPNOTSUPP)
        # The sizes 0 to 3 (quick, byte, byte data, word data) send that many bytes.
        assert call.size <= 3, "a block write inserts a count"
        wire = bytes([call.command]) + call.data.contents.word.to_bytes(2, "little")
        length = call.size
        if length == 0 and adapter.pads_quick_write:
            length = 1
        adapter.transfer(address, [wire[:length]])
