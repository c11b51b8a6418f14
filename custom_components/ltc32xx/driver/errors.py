"""The ways in which a chip cannot be reached or a board cannot be driven."""

from enum import StrEnum, auto


class Fault(StrEnum):
    """Why a chip cannot be written. The values are translation keys."""

    ADDRESS_BUSY = auto()
    ANSWERS_READS = auto()
    BRIDGE_GONE = auto()
    BRIDGE_OFFLINE = auto()
    BRIDGE_REFUSED = auto()
    DEVICE_MOVED = auto()
    HUNG = auto()
    IO_ERROR = auto()
    LINE_BUSY = auto()
    NO_ANSWER = auto()
    NO_DEVICE = auto()
    NO_GPIOD = auto()
    NO_LINE = auto()
    NO_PACKAGE = auto()
    NO_PERMISSION = auto()
    NOT_A_BUS = auto()
    NOT_A_GPIO_CHIP = auto()
    STROBE_TIMING = auto()
    UNEXPECTED = auto()
    UNSUPPORTED_ADAPTER = auto()
    WRONG_PACKAGE = auto()


class DriverError(Exception):
    """An error that carries a translation key and the figures that explain it."""

    def __init__(self, key: str, **details: str | float) -> None:
        """Keep the details as text, ready to fill a message."""
        self.key = key
        self.details = {
            name: value if isinstance(value, str) else f"{value:.5g}"
            for name, value in details.items()
        }
        super().__init__(f"{key} {self.details}")


class ChipError(DriverError):
    """The chip cannot be written. The key is a Fault."""


class SettingsError(DriverError):
    """The described board is contradictory or beyond the chip's ratings."""


class RequestError(DriverError):
    """A request is refused, and changes nothing."""


def system_error(error: OSError, device: str) -> ChipError:
    """Return the fault for an OSError that means the same on a bus and a GPIO chip."""
    if isinstance(error, FileNotFoundError):
        return ChipError(Fault.NO_DEVICE, device=device)
    if isinstance(error, PermissionError):
        return ChipError(Fault.NO_PERMISSION, device=device)
    return ChipError(Fault.IO_ERROR, device=device, error=str(error.strerror))
