"""I²C through smbus2 and the kernel's i2c-dev."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
import errno
from fcntl import ioctl
from functools import lru_cache
from typing import Any, override

from smbus2 import I2cFunc, SMBus, i2c_msg

from ..errors import ChipError, Fault, system_error
from . import nodes
from .nodes import Node, NodeFamily, fingerprint, locate
from .port import Port, PortOptions, Transaction

BUSES = NodeFamily("i2c-", "bus/i2c/devices", Fault.NOT_A_BUS)

# From linux/i2c-dev.h.
I2C_SLAVE = 0x0703

# Adapter drivers do not agree on how to say "not acknowledged".
NOT_ACKNOWLEDGED = frozenset(
    (errno.EREMOTEIO, errno.ENXIO, errno.ENODEV, errno.ETIMEDOUT, errno.EIO)
)

# Building a message through ctypes is slow, and the kernel only reads it.
_message = lru_cache(maxsize=2048)(i2c_msg.write)


def list_buses() -> list[Node]:
    """Return the machine's I²C adapters, without opening any."""
    buses = []
    for node in BUSES.nodes():
        name = ""
        with suppress(OSError):
            source = nodes.SYS / BUSES.sysfs / node.name / "name"
            name = source.read_text(errors="replace")
        buses.append(BUSES.describe(node, name))
    return buses


class I2CPort(Port):
    """One write-only chip on one adapter."""

    def __init__(self, node: Node, address: int, *, ignore_reads: bool = False) -> None:
        """Remember the chip; nothing is opened yet."""
        self.node = node
        # What the adapter says that it can do. It is read at each opening.
        self.functions = I2cFunc(0)
        self.combines_messages = False
        self._address = address
        self._ignore_reads = ignore_reads
        # The adapter on which the address was last found not to answer reads.
        self._checked_adapter: object = None
        self._bus = SMBus()

    @property
    @override
    def nodes(self) -> Mapping[NodeFamily, Node]:
        return {BUSES: self.node}

    @property
    @override
    def can_combine(self) -> bool:
        return self.combines_messages

    @override
    def describe(self) -> dict[str, Any]:
        return {
            "adapter": {
                "functions": [function.name for function in self.functions],
                "combines_messages": self.combines_messages,
            }
        }

    @override
    def open(self, options: PortOptions) -> None:
        """Open the adapter, wherever it is now, and check that writing is safe."""
        self.rest()
        self.node = locate(self.node, list_buses(), options.twins)
        try:
            self._bus.open(self.node.path)
        except OSError as error:
            self.rest()
            if error.errno in (errno.ENODEV, errno.ENXIO):
                raise self._fault(Fault.NO_DEVICE) from error
            raise system_error(error, self.node.path) from error
        self.functions = I2cFunc(self._bus.funcs)
        self.combines_messages = (
            I2cFunc.I2C in self.functions and not options.single_writes
        )
        try:
            self._check_owner()
            self._check_for_other_device()
        except ChipError:
            self.rest()
            raise

    def _check_owner(self) -> None:
        """Refuse an address that a kernel driver owns. I2C_RDWR does not check."""
        assert self._bus.fd is not None
        try:
            ioctl(self._bus.fd, I2C_SLAVE, self._address)
        except OSError as error:
            if error.errno == errno.EBUSY:
                raise self._fault(Fault.ADDRESS_BUSY) from error
            raise self._transfer_error(error) from error

    def _check_for_other_device(self) -> None:
        """Refuse a device that answers a read, which none of our chips does.

        An unanswered read blocks an FT260 for 5 s, so each adapter is asked only once.
        """
        try:
            adapter = fingerprint(self.node.path)
        except OSError as error:
            raise system_error(error, self.node.path) from error
        if self._ignore_reads or adapter == self._checked_adapter:
            return
        try:
            self._bus.read_byte(self._address)
        except OSError as error:
            if error.errno not in NOT_ACKNOWLEDGED | {errno.EOPNOTSUPP}:
                raise self._transfer_error(error) from error
            self._checked_adapter = adapter
        else:
            raise self._fault(Fault.ANSWERS_READS)

    def ping(self) -> None:
        """Check that the chip acknowledges, without changing what it shows."""
        try:
            if not self._write_address_only():
                # One byte is an incomplete message, which all of these chips discard.
                self._bus.write_byte(self._address, 0)
        except OSError as error:
            raise self._transfer_error(error) from error

    def _write_address_only(self) -> bool:
        """Send the address with no data. Return False if the adapter cannot."""
        if I2cFunc.SMBUS_QUICK not in self.functions:
            return False
        try:
            self._bus.write_quick(self._address)
        except OSError as error:
            if error.errno != errno.EOPNOTSUPP:
                raise
            return False
        return True

    @override
    def write(self, transactions: Sequence[Transaction]) -> None:
        """Send each transaction with one STOP, where the adapter can."""
        try:
            for messages in transactions:
                if self.combines_messages and self._write_combined(messages):
                    continue
                for message in messages:
                    self._write_single(message)
        except OSError as error:
            raise self._transfer_error(error) from error

    def _write_combined(self, messages: Transaction) -> bool:
        """Send messages with one STOP. Return False if the adapter refuses to."""
        parts = [_message(self._address, message) for message in messages]
        try:
            self._bus.i2c_rdwr(*parts)
        except OSError as error:
            # Some USB adapters claim plain I²C, but refuse before they send anything.
            if error.errno != errno.EOPNOTSUPP:
                raise
            self.combines_messages = False
        return self.combines_messages

    def _write_single(self, message: bytes) -> None:
        """Send a message of two or three bytes, with a call that SMBus has too."""
        # Not a block write, which would put a count byte on the wire.
        if len(message) == 2:
            self._bus.write_byte_data(self._address, message[0], message[1])
        else:
            word = int.from_bytes(message[1:], "little")
            self._bus.write_word_data(self._address, message[0], word)

    @override
    def rest(self) -> None:
        self._bus.close()

    def _transfer_error(self, error: OSError) -> ChipError:
        if error.errno in NOT_ACKNOWLEDGED:
            return self._fault(Fault.NO_ANSWER)
        if error.errno == errno.EOPNOTSUPP:
            return self._fault(Fault.UNSUPPORTED_ADAPTER)
        return system_error(error, self.node.path)

    def _fault(self, fault: Fault) -> ChipError:
        return ChipError(fault, device=self.node.path, address=f"0x{self._address:X}")
