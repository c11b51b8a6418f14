"""I²C through a bridge: an ESPHome device that carries our package."""

from collections.abc import Sequence
from threading import Lock
from typing import Any, override

from ..errors import ChipError, Fault
from .esphome_connection import Connection, Locator
from .port import Port, PortOptions, Transaction

# These texts must match esphome/ltc32xx.yaml. In place of data, this asks for a read.
READ = "read"
# The errors that the package answers with.
NOT_ACKNOWLEDGED = "not acknowledged"
# An ESP8266 or RP2040 reports every read that fails like this, even a refused one.
TIMED_OUT = "bus error 3"


class Bridge:
    """One connection for all of a device's chips, for as long as any is in use."""

    def __init__(self, name: str, locate: Locator) -> None:
        """Remember the device; nothing is connected yet."""
        self.name = name
        self.connection: Connection | None = None
        self._locate = locate
        self._ports: set[BridgePort] = set()
        self._lock = Lock()

    def join(self, port: BridgePort) -> Connection:
        """Return the connection, and keep it up until the port leaves."""
        with self._lock:
            self._ports.add(port)
            if self.connection is None:
                self.connection = Connection(self.name, self._locate, self._changed)
            return self.connection

    def leave(self, port: BridgePort) -> None:
        """Disconnect, if this was the last port. It blocks."""
        with self._lock:
            self._ports.discard(port)
            unused = self.connection
            if self._ports or unused is None:
                return
            self.connection = None
        unused.close()

    def reconnect(self) -> None:
        """Drop any connection, and locate the device anew. This does not block."""
        with self._lock:
            if self.connection:
                self.connection.reconnect()

    def _changed(self) -> None:
        for port in self._ports.copy():
            port.on_change()


class BridgePort(Port):
    """One write-only chip on a bridge's bus, where every message ends in a STOP."""

    def __init__(self, bridge: Bridge, address: int, *, ignore_reads: bool) -> None:
        """Remember the chip; nothing is connected yet."""
        self.bridge = bridge
        self._address = address
        self._ignore_reads = ignore_reads
        # The connection's `arrivals` when the address was last found safe to write to.
        # A device that has connected again since may have been rewired.
        self._checked_at: int | None = None

    @property
    @override
    def can_combine(self) -> bool:
        return False

    @override
    def describe(self) -> dict[str, Any]:
        connection = self.bridge.connection
        return {"bridge": connection and connection.describe()}

    @override
    def open(self, options: PortOptions) -> None:
        # A write of nothing changes no LED. On an RP2040 it is also the only one that
        # tells a missing chip from a broken bus.
        if self._checked_at is None:
            self.write(())

    @override
    def write(self, transactions: Sequence[Transaction]) -> None:
        self._check_address()
        data = b"".join(message for messages in transactions for message in messages)
        if not self._is_acknowledged(data.hex()):
            raise self._fault(Fault.NO_ANSWER)

    @override
    def forget(self) -> None:
        self._checked_at = None

    @override
    def close(self) -> None:
        self.forget()
        self.bridge.leave(self)

    def _check_address(self) -> None:
        """Refuse a device that answers reads, once per connection and per refresh."""
        connection = self.bridge.join(self)
        if self._checked_at == connection.arrivals:
            return
        if not self._ignore_reads and self._is_acknowledged(READ):
            raise self._fault(Fault.ANSWERS_READS)
        self._checked_at = connection.arrivals

    def _is_acknowledged(self, data: str) -> bool:
        """Send hexadecimal data, or READ. Return whether a device acknowledged it."""
        connection = self.bridge.join(self)
        error = connection.request(self._address, data)
        if not error:
            return True
        if error == NOT_ACKNOWLEDGED or (data == READ and error == TIMED_OUT):
            return False
        raise ChipError(Fault.IO_ERROR, device=self.bridge.name, error=error)

    def _fault(self, fault: Fault) -> ChipError:
        return ChipError(fault, device=self.bridge.name, address=f"0x{self._address:X}")
