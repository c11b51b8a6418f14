"""What every chip has: a description of its outputs, and a planner."""

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from math import inf
from typing import Any, ClassVar, Protocol, override

from ..errors import SettingsError
from ..ports.port import Transaction
from ..track import Drive, Pattern, Track, steady

PUMP_MODE = "pump_mode"
STANDBY = "standby"

# Abilities that a user can turn off, for a chip that differs from its datasheet.
HARDWARE_EFFECTS = "hardware_effects"
QUICK_WRITE = "quick_write"

# Currents are floats: one that equals its limit must not be rounded over it.
MARGIN = 1e-6

type Values = Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class Output:
    """One DAC, and the LED pins that follow it. Currents are mA per LED."""

    key: str
    label: str
    currents: tuple[float, ...]
    pin_rating: float
    leds: int = 1
    switch_drives: tuple[Drive, ...] = ()
    # As a switch it has only off and full scale.
    switches_at_full_scale: bool = False
    # The steps already suit the eye, so perceptual dimming leaves them alone.
    exponential: bool = False
    # Even a low step passes full scale for an instant, whatever the limit.
    peaks_at_full_scale: bool = False

    def highest_step(self, limit: float) -> int:
        """Return the highest step that neither a limit nor the pin forbids."""
        return bisect_right(self.currents, min(limit, self.pin_rating) + MARGIN) - 1

    def total_current(self, step: int) -> float:
        """Return the current of all this output's LEDs together."""
        return self.leds * self.currents[step]


def linear(full_scale: float, steps: int) -> tuple[float, ...]:
    """Return the currents of a linear DAC, from off to full scale."""
    return tuple(full_scale * step / steps for step in range(steps + 1))


@dataclass(frozen=True, slots=True)
class Parameter:
    """A value that the user sets. The type of its default is its type."""

    key: str
    default: bool | int | float | str
    options: tuple[str, ...] = ()
    minimum: float = 0
    maximum: float = 0
    unit: str | None = None
    # The output without which it has no meaning.
    output: str | None = None

    def accepts(self, value: object) -> bool:
        """Return whether a value is valid here."""
        if isinstance(self.default, bool):
            return isinstance(value, bool)
        if self.options:
            return value in self.options
        return (
            isinstance(value, int | float)
            and self.minimum <= value <= self.maximum
            and (isinstance(self.default, float) or value.is_integer())
        )


class Plan(Protocol):
    """One write, and what the chip holds once it has acknowledged it."""

    transactions: Sequence[Transaction]
    # When the chip next needs the host.
    wake: float

    @property
    def image(self) -> Sequence[int | None]:
        """Return the chip's registers."""

    def acknowledge(self, now: float) -> None:
        """Note when the write reached the chip."""

    def forgotten(self) -> Plan | None:
        """Return what is still known if the chip may have lost its registers."""

    def shown(self, index: int) -> Track:
        """Return what an output does from now on without another write."""

    def sustains(self, effect: Pattern) -> bool:
        """Return whether an effect would go on without the host."""


class Chip(ABC):
    """A chip in its circuit."""

    name: ClassVar[str]
    # An I²C chip has an address. Any other names the line that strobes each output.
    address: ClassVar[int | None] = None
    strobe_lines: ClassVar[Mapping[str, str]] = {}
    has_reset_pin: ClassVar[bool] = False
    # Whether one write can span several messages.
    has_subaddresses: ClassVar[bool] = False
    circuit_parameters: ClassVar[tuple[Parameter, ...]] = ()
    rgb_outputs: ClassVar[tuple[str, ...]] = ()
    # For all outputs together, in mA.
    continuous_rating: ClassVar[float]
    pulsed_rating: ClassVar[float] = 0
    # The index of the output that may use the pulsed rating.
    camera: ClassVar[int | None] = None

    outputs: tuple[Output, ...]
    controls: tuple[Parameter, ...] = ()

    def __init__(self, circuit: Values, disabled: Collection[str] = ()) -> None:
        """Complete the circuit with the datasheet's typical values."""
        self.disabled = disabled
        self.circuit: dict[str, Any] = {}
        for parameter in self.circuit_parameters:
            value = circuit.get(parameter.key, parameter.default)
            if not parameter.accepts(value):
                raise SettingsError("invalid_value", value=value)
            self.circuit[parameter.key] = type(parameter.default)(value)

    def flash_step(self, index: int) -> int:
        """Return the highest step for a flash that is safe with all else at full."""
        pulsed = self.outputs[index]
        others = sum(
            output.total_current(output.highest_step(output.pin_rating))
            for output in self.outputs
            if output is not pulsed
        )
        return pulsed.highest_step((self.pulsed_rating - others) / pulsed.leds)

    def longest_refresh_interval(self, plan: Plan) -> float:
        """Return how long it is safe to leave a write unrepeated."""
        return inf

    @abstractmethod
    def plan(
        self,
        previous: Plan | None,
        tracks: Sequence[Track],
        controls: Values,
        now: float,
    ) -> Plan:
        """Work out the write that follows the last acknowledged one, if any."""


@dataclass(slots=True)
class ImagePlan:
    """The plan of a chip that is always sent all of its registers."""

    transactions: Sequence[Transaction]
    wake: float
    image: bytes
    steps: Sequence[int]

    def acknowledge(self, now: float) -> None:
        """Do nothing: the chip has no timers."""

    def forgotten(self) -> None:
        """Return nothing: the registers are all there is to know."""

    def shown(self, index: int) -> Track:
        """Return the output's step, which stays as written."""
        return steady(self.steps[index])

    def sustains(self, effect: Pattern) -> bool:
        """Return False: the host plays every effect."""
        return False


class ImageChip(Chip):
    """A chip without timers that takes all of its registers as one message."""

    @abstractmethod
    def encode(self, steps: Sequence[int], controls: Values) -> bytes:
        """Return the message that shows these steps."""

    @override
    def plan(
        self,
        previous: Plan | None,
        tracks: Sequence[Track],
        controls: Values,
        now: float,
    ) -> Plan:
        steps, changes = zip(*[track.sample(now) for track in tracks], strict=True)
        image = self.encode(steps, controls)
        held = previous is not None and previous.image == image
        return ImagePlan([] if held else [[image]], min(changes), image, steps)
