"""What every chip has: a description of its outputs, and a planner.

The planner is the chip's `plan` method. It makes the bytes of one write from tracks.
"""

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
    # The current at each step, from 0 for off to full scale.
    currents: tuple[float, ...]
    # The most that one pin may carry.
    pin_rating: float
    leds: int = 1
    # The ways in which it can be used as a switch, if any.
    switch_drives: tuple[Drive, ...] = ()
    # As a switch it has only off and full scale.
    switches_at_full_scale: bool = False
    # The steps already suit the eye, so perceptual dimming leaves them alone.
    exponential: bool = False
    # Even at a low step, the full-scale current flows for an instant, as under PWM.
    # So the pin must be rated for full scale, whatever the user's limit.
    peaks_at_full_scale: bool = False

    def highest_step(self, limit: float) -> int:
        """Return the highest step within both a limit in mA and the pin's rating."""
        return bisect_right(self.currents, min(limit, self.pin_rating) + MARGIN) - 1

    def total_current(self, step: int) -> float:
        """Return the current of all this output's LEDs together."""
        return self.leds * self.currents[step]


def linear(full_scale: float, steps: int) -> tuple[float, ...]:
    """Return the currents of a linear DAC, from off to full scale."""
    return tuple(full_scale * step / steps for step in range(steps + 1))


@dataclass(frozen=True, slots=True)
class Parameter:
    """A value that the user sets: a control, or a part of the circuit.

    Its values are of the same type as its default.
    """

    key: str
    default: bool | int | float | str
    options: tuple[str, ...] = ()
    minimum: float = 0
    maximum: float = 0
    unit: str | None = None
    # The key of the output that it is about. It is left out if that one is not in use.
    output: str | None = None

    def accepts(self, value: object) -> bool:
        """Return whether a value is valid here."""
        if isinstance(self.default, bool):
            return isinstance(value, bool)
        if self.options:
            return value in self.options
        if not isinstance(value, int | float):
            return False
        if not self.minimum <= value <= self.maximum:
            return False
        return isinstance(self.default, float) or value.is_integer()


class Plan(Protocol):
    """One write, and what the chip holds once it has acknowledged it."""

    transactions: Sequence[Transaction]
    # When the next write is needed, to go on with a fade or an effect.
    wake: float

    @property
    def image(self) -> Sequence[int | None]:
        """Return the chip's registers, with None for any whose value is not known."""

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
    # Only an I²C chip has an address.
    address: ClassVar[int | None] = None
    # For any other: by output, the config entry's field that holds its GPIO line.
    strobe_lines: ClassVar[Mapping[str, str]] = {}
    has_reset_pin: ClassVar[bool] = False
    # Whether each register has a message of its own, so that a write may have several.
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
        """Check the circuit, and complete it with the datasheet's typical values.

        `disabled` names the abilities that the user has turned off.
        """
        self.disabled = disabled
        self.circuit: dict[str, Any] = {}
        for parameter in self.circuit_parameters:
            value = circuit.get(parameter.key, parameter.default)
            if not parameter.accepts(value):
                raise SettingsError("invalid_value", value=value)
            self.circuit[parameter.key] = type(parameter.default)(value)

    def flash_step(self, index: int) -> int:
        """Return the highest safe step for a camera flash, with all else at full."""
        pulsed = self.outputs[index]
        others = sum(
            output.total_current(output.highest_step(output.pin_rating))
            for output in self.outputs
            if output is not pulsed
        )
        return pulsed.highest_step((self.pulsed_rating - others) / pulsed.leds)

    def longest_refresh_interval(self, plan: Plan) -> float:
        """Return the most seconds that may safely pass before a plan is sent again."""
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
        """Return None: the registers are all that was known."""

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
        samples = [track.sample(now) for track in tracks]
        steps, change_times = zip(*samples, strict=True)
        image = self.encode(steps, controls)
        is_unchanged = previous is not None and previous.image == image
        transactions = [] if is_unchanged else [[image]]
        return ImagePlan(transactions, min(change_times), image, steps)
