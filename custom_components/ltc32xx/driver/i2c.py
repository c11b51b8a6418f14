"""I²C through smbus2 and the kernel's i2c-dev."""

from collections.abc import Collection, Sequence
from contextlib import suppress
import errno
from functools import lru_cache

from smbus2 import I2cFunc, SMBus, i2c_msg

from . import devices
from .devices import Device, NodeFamily, locate
from .errors import ChipError, Fault, system_error
from .port import Transaction

BUSES = NodeFamily("i2c-", "bus/i2c/devices", Fault.NOT_A_BUS)

# Adapter drivers do not agree on how to say "not acknowledged".
NOT_ACKNOWLEDGED = frozenset(
    (errno.EREMOTEIO, errno.ENXIO, errno.ENODEV, errno.ETIMEDOUT, errno.EIO)
)

# Building a message through ctypes is slow, and the kernel only reads it.
_message = lru_cache(maxsize=2048)(i2c_msg.write)


def list_buses() -> list[Device]:
    """Return the machine's I²C adapters, without opening any."""
    buses = []
    for node in BUSES.nodes():
        name = ""
        with suppress(OSError):
            source = devices.SYS / BUSES.sysfs / node.name / "name"
            name = source.read_text(errors="replace")
        buses.append(BUSES.describe(node, name))
    return buses


class I2CPort:
    """One write-only chip on one adapter."""

    def __init__(
        self, device: Device, address: int, *, ignore_reads: bool = False
    ) -> None:
        """Remember the chip; nothing is opened yet."""
        self.device = device
        self.functions = I2cFunc(0)
        self.single_writes = False
        self.combines_messages = False
        self._address = address
        self._ignore_reads = ignore_reads
        self._bus = SMBus()

    def open(self, twins: Collection[str] = ()) -> None:
        """Open the adapter, wherever it is now, and check that writing is safe."""
        self.close()
        self.device = locate(self.device, list_buses(), twins)
        try:
            self._bus.open(self.device.path)
        except OSError as error:
            self.close()
            if error.errno in (errno.ENODEV, errno.ENXIO):
                raise self._fault(Fault.NO_DEVICE) from error
            raise system_error(error, self.device.path) from error
        self.functions = I2cFunc(self._bus.funcs)
        self.combines_messages = (
            I2cFunc.I2C in self.functions and not self.single_writes
        )
        try:
            self._check_address()
        except ChipError:
            self.close()
            raise

    def _check_address(self) -> None:
        """Refuse an address that is the kernel's, or that of a readable device."""
        try:
            # This also issues I2C_SLAVE, whose ownership check I2C_RDWR skips.
            self._bus.read_byte(self._address)
        except OSError as error:
            if error.errno == errno.EBUSY and self._bus.address is None:
                raise self._fault(Fault.ADDRESS_BUSY) from error
            if error.errno not in NOT_ACKNOWLEDGED | {errno.EOPNOTSUPP}:
                raise self._transfer_error(error) from error
        else:
            if not self._ignore_reads:
                raise self._fault(Fault.ANSWERS_READS)

    def ping(self) -> None:
        """Check that the chip acknowledges, without changing what it shows."""
        try:
            if I2cFunc.SMBUS_QUICK in self.functions:
                try:
                    self._bus.write_quick(self._address)
                except OSError as error:
                    if error.errno != errno.EOPNOTSUPP:
                        raise
                else:
                    return
            # One byte is an incomplete message, which all of these chips discard.
            self._bus.write_byte(self._address, 0)
        except OSError as error:
            raise self._transfer_error(error) from error

    def write(self, transactions: Sequence[Transaction], afresh: bool = False) -> None:
        """Send each transaction with one STOP, where the adapter can."""
        try:
            for messages in transactions:
                if not (self.combines_messages and self._write_combined(messages)):
                    for message in messages:
                        self._write_single(message)
        except OSError as error:
            raise self._transfer_error(error) from error

    def _write_combined(self, messages: Transaction) -> bool:
        try:
            self._bus.i2c_rdwr(*[_message(self._address, m) for m in messages])
        except OSError as error:
            # USB bridges claim plain I²C, then refuse before sending anything.
            if error.errno != errno.EOPNOTSUPP:
                raise
            self.combines_messages = False
        return self.combines_messages

    def _write_single(self, message: bytes) -> None:
        # A block write would put a count byte on the wire.
        if len(message) == 2:
            self._bus.write_byte_data(self._address, message[0], message[1])
        else:
            word = int.from_bytes(message[1:], "little")
            self._bus.write_word_data(self._address, message[0], word)

    def close(self) -> None:
        """Close the adapter."""
        self._bus.close()

    def _transfer_error(self, error: OSError) -> ChipError:
        if error.errno in NOT_ACKNOWLEDGED:
            return self._fault(Fault.NO_ANSWER)
        if error.errno == errno.EOPNOTSUPP:
            return self._fault(Fault.UNSUPPORTED_ADAPTER)
        return system_error(error, self.device.path)

    def _fault(self, fault: Fault) -> ChipError:
        return ChipError(fault, device=self.device.path, address=f"0x{self._address:X}")
