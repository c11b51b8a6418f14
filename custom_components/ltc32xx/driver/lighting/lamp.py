"""A lamp is the outputs behind one light or switch."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum, auto
from functools import cached_property
from math import ceil
from typing import NamedTuple

from ..chips.chip import MARGIN, Chip, Output, Parameter
from ..track import Drive
from .effects import EFFECTS, Effect, Motion, Rainbow, at_period

FULL = 255
PERCEPTUAL_GAMMA = 2.2

DIMMER = Parameter("dimmer", 100.0, minimum=1, maximum=100, unit="%")


class Kind(StrEnum):
    """How a pixel mixes its outputs."""

    SINGLE = auto()
    RGB = auto()
    RGBW = auto()
    TUNABLE_WHITE = auto()


class ColorScale(StrEnum):
    """The colours of an RGB row, from empty to full."""

    NONE = auto()
    GREEN_TO_RED = auto()
    RED_TO_GREEN = auto()

    def shares(self, fill: float) -> list[float]:
        """Return the colour of a fill: pure in the outer tenths, and yellow at half."""
        greenness = fill if self is ColorScale.RED_TO_GREEN else 1 - fill
        parts = (0.9 - greenness, greenness - 0.1, 0)
        return [min(max(part / 0.4, 0), 1) for part in parts]


# The part that each of a mixing pixel's outputs plays, in order.
ROLES = {
    Kind.RGB: ("red", "green", "blue"),
    Kind.RGBW: ("red", "green", "blue", "white"),
    Kind.TUNABLE_WHITE: ("warm", "cold"),
}


class Look(NamedTuple):
    """What a lamp's entity reports. Brightness and colour outlast being off."""

    on: bool = False
    brightness: int = FULL
    # One value per colour, or a temperature in kelvin, or nothing.
    color: tuple[int, ...] = ()
    effect: str | None = None


@dataclass(frozen=True, slots=True)
class Channel:
    """An output as part of a lamp."""

    index: int
    output: Output
    top: int
    gamma: float

    def step(self, brightness: float) -> int:
        """Return the step for a brightness. Linear steps share the slider equally."""
        return max(ceil(self.top * (brightness / FULL) ** self.gamma - MARGIN), 1)

    def fraction(self, step: int) -> float:
        """Return a step's current as a part of this channel's maximum."""
        return self.output.currents[step] / self.output.currents[self.top]

    def nearest_step(self, fraction: float) -> int:
        """Return the step whose current is closest to a part of the maximum."""
        currents = self.output.currents
        current = fraction * currents[self.top]
        below = min(self.output.highest_step(current), self.top)
        above = min(below + 1, self.top)
        return above if currents[above] - current < current - currents[below] else below


# The channels that show one brightness and colour.
type Pixel = tuple[Channel, ...]


def pixel_steps(pixel: Pixel, brightness: float, shares: Sequence[float]) -> list[int]:
    """Return a pixel's steps. Without shares of colour, its channels are all alike."""
    if brightness <= 0:
        return [0] * len(pixel)
    if not shares:
        return [channel.step(brightness) for channel in pixel]
    # Round the strongest channel first and match the others to what it really shows,
    # so that a dim colour keeps its hue.
    mix = list(zip(pixel, shares, strict=False))
    lead, lead_share = max(mix, key=lambda part: part[0].top * part[1])
    wanted = lead.fraction(lead.step(brightness)) * lead_share
    scale = lead.fraction(max(lead.nearest_step(wanted), 1)) / lead_share
    return [channel.nearest_step(scale * share) for channel, share in mix]


@dataclass(frozen=True)
class Lamp:
    """One light or switch. A row has several pixels, and any other lamp has one."""

    key: str
    pixels: tuple[Pixel, ...]
    kind: Kind = Kind.SINGLE
    drive: Drive = Drive.LIGHT
    # The temperatures of the warm and the cold output.
    kelvin: tuple[int, int] = (0, 0)
    # A row whose fill follows another entity.
    has_source: bool = False
    color_scale: ColorScale = ColorScale.NONE

    @cached_property
    def channels(self) -> tuple[Channel, ...]:
        """Return the channels of all pixels, in order."""
        return tuple(channel for pixel in self.pixels for channel in pixel)

    @cached_property
    def is_row(self) -> bool:
        """Return whether the lamp has a fill and moving effects."""
        return len(self.pixels) > 1

    @property
    def fill_key(self) -> str:
        """Return the key of a row's fill."""
        return f"{self.key}_fill"

    @property
    def period_key(self) -> str:
        """Return the key of a row's effect period."""
        return f"{self.key}_period"

    @cached_property
    def effects(self) -> list[str]:
        """Return the names of the effects that the lamp can show."""
        has = {Motion: self.is_row, Rainbow: self.kind in (Kind.RGB, Kind.RGBW)}
        return [name for name, e in EFFECTS.items() if has.get(type(e), True)]

    def effect(self, name: str | None, row_period: float) -> Effect | None:
        """Return an effect at its usual speed on this lamp."""
        effect = EFFECTS[name] if name else None
        if self.is_row and isinstance(effect, Motion | Rainbow):
            return at_period(effect, row_period)
        return effect

    @property
    def initial_look(self) -> Look:
        """Return the look before any command: off, and white when turned on."""
        colors = {
            Kind.SINGLE: (),
            Kind.RGB: (FULL, FULL, FULL),
            Kind.RGBW: (0, 0, 0, FULL),
            Kind.TUNABLE_WHITE: (sum(self.kelvin) // 2,),
        }
        return Look(color=colors[self.kind])

    def shows(self, color: tuple[int, ...]) -> bool:
        """Return whether a colour is one that lights this lamp."""
        if len(color) != len(self.initial_look.color):
            return False
        if self.kind is Kind.TUNABLE_WHITE:
            return self.kelvin[0] <= color[0] <= self.kelvin[1]
        return not color or (min(color) >= 0 and 0 < max(color) <= FULL)

    def shares(self, color: tuple[int, ...]) -> list[float]:
        """Return how much of its current each of a pixel's outputs gives a colour."""
        if self.kind is not Kind.TUNABLE_WHITE:
            return [value / FULL for value in color]
        # Whites mix evenly in mireds; a constant sum keeps the brightness.
        warm, cold = self.kelvin
        coldness = (1 / warm - 1 / color[0]) / (1 / warm - 1 / cold)
        return [1 - coldness, coldness]


@dataclass(frozen=True, slots=True, eq=False)
class Board:
    """A chip and what is wired to it."""

    chip: Chip
    lamps: Mapping[str, Lamp]
    # The dimmer, and those of the chip's own controls that apply.
    controls: Sequence[Parameter]
    # It is reached over a network, so what the host plays can freeze at any moment.
    is_remote: bool = False

    @property
    def lights(self) -> list[Lamp]:
        """Return the lamps that are not switches."""
        return [lamp for lamp in self.lamps.values() if lamp.drive is Drive.LIGHT]

    def is_camera(self, key: str) -> bool:
        """Return whether a lamp has the output that can flash."""
        channels = self.lamps[key].channels if key in self.lamps else ()
        return any(channel.index == self.chip.camera for channel in channels)
