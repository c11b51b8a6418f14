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

# The highest brightness, and the highest value of a colour.
FULL = 255
# Under perceptual dimming, the current follows the brightness to this power.
PERCEPTUAL_GAMMA = 2.2

DIMMER = Parameter("dimmer", 100.0, minimum=0, maximum=100, unit="%")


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
        """Return the red, green and blue for a fill.

        It is pure red or green within a tenth of either end, and yellow at half.
        """
        greenness = fill if self is ColorScale.RED_TO_GREEN else 1 - fill
        parts = (0.9 - greenness, greenness - 0.1, 0)
        return [min(max(part / 0.4, 0), 1) for part in parts]


# The colour of each of a pixel's outputs, in order, for the kinds that mix colours.
ROLES = {
    Kind.RGB: ("red", "green", "blue"),
    Kind.RGBW: ("red", "green", "blue", "white"),
    Kind.TUNABLE_WHITE: ("warm", "cold"),
}


class Look(NamedTuple):
    """What a lamp's entity reports. While off, it keeps its brightness and colour."""

    on: bool = False
    brightness: int = FULL
    # One value per colour, or a temperature in kelvin, or nothing.
    color: tuple[int, ...] = ()
    effect: str | None = None

    @property
    def lit_brightness(self) -> int:
        """Return the brightness that the look shows, which is 0 while it is off."""
        return self.brightness if self.on else 0


@dataclass(frozen=True, slots=True)
class Channel:
    """An output as part of a lamp."""

    # The output's place among the chip's outputs.
    index: int
    output: Output
    # The step for full brightness, which the user's limit and the ratings allow.
    max_step: int
    # PERCEPTUAL_GAMMA, or 1 if the step is in proportion to the brightness.
    gamma: float

    def step(self, brightness: float) -> int:
        """Return the step for a brightness above 0. It is never the dark step, 0.

        Rounding up gives each step an equal part of the brightness slider.
        """
        exact = self.max_step * (brightness / FULL) ** self.gamma
        return max(ceil(exact - MARGIN), 1)

    def fraction(self, step: int) -> float:
        """Return a step's current as a part of this channel's maximum."""
        return self.output.currents[step] / self.output.currents[self.max_step]

    def nearest_step(self, fraction: float) -> int:
        """Return the step whose current is closest to a part of the maximum."""
        currents = self.output.currents
        current = fraction * currents[self.max_step]
        below = min(self.output.highest_step(current), self.max_step)
        above = min(below + 1, self.max_step)
        return above if currents[above] - current < current - currents[below] else below


# The channels that show one brightness and colour.
type Pixel = tuple[Channel, ...]


def pixel_steps(pixel: Pixel, brightness: float, shares: Sequence[float]) -> list[int]:
    """Return a pixel's steps. With no shares, every channel gets the brightness."""
    if brightness <= 0:
        return [0] * len(pixel)
    if not shares:
        return [channel.step(brightness) for channel in pixel]
    # Round the strongest channel first and match the others to what it really shows,
    # so that a dim colour keeps its hue.
    mix = list(zip(pixel, shares, strict=False))
    strongest, its_share = max(mix, key=_steps_for_share)
    wanted = strongest.fraction(strongest.step(brightness)) * its_share
    its_step = max(strongest.nearest_step(wanted), 1)
    scale = strongest.fraction(its_step) / its_share
    return [channel.nearest_step(scale * share) for channel, share in mix]


def _steps_for_share(part: tuple[Channel, float]) -> float:
    channel, share = part
    return channel.max_step * share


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
    # A switch that has been edited to another output or drive at some time.
    was_rewired: bool = False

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
        return [name for name, effect in EFFECTS.items() if self._can_play(effect)]

    def _can_play(self, effect: Effect) -> bool:
        if isinstance(effect, Motion):
            return self.is_row
        if isinstance(effect, Rainbow):
            return self.kind in (Kind.RGB, Kind.RGBW)
        return True

    def effect(self, name: str | None, row_period: float) -> Effect | None:
        """Return the effect of a name. On a row, a moving one takes `row_period`."""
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
        """Return whether a colour is valid for this kind of lamp, and is not black."""
        if len(color) != len(self.initial_look.color):
            return False
        if self.kind is Kind.TUNABLE_WHITE:
            warm, cold = self.kelvin
            return warm <= color[0] <= cold
        if self.kind is Kind.SINGLE:
            return True
        return min(color) >= 0 and 0 < max(color) <= FULL

    def shares(self, color: tuple[int, ...]) -> list[float]:
        """Return a colour as shares: the part of its current that each channel gets."""
        if self.kind is not Kind.TUNABLE_WHITE:
            return [value / FULL for value in color]
        # Two whites mix evenly in mireds, which are 1 / kelvin. The shares add up to 1,
        # so that the brightness is the same at every temperature.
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
    # The chip is behind an ESPHome bridge. If the network fails, a fade or effect that
    # the host plays freezes wherever it is.
    is_remote: bool = False

    @property
    def lights(self) -> list[Lamp]:
        """Return the lamps that are not switches."""
        return [lamp for lamp in self.lamps.values() if lamp.drive is Drive.LIGHT]

    def is_camera(self, key: str) -> bool:
        """Return whether a lamp has the output for the camera flash."""
        channels = self.lamps[key].channels if key in self.lamps else ()
        return any(channel.index == self.chip.camera for channel in channels)
