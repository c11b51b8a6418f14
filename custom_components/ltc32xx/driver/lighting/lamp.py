"""A lamp is the outputs behind one entity. It turns a look into their steps."""

from dataclasses import dataclass
from enum import StrEnum, auto
from math import ceil
from typing import NamedTuple

from ..chips.chip import MARGIN, Output
from .animation import Drive

FULL = 255
PERCEPTUAL_GAMMA = 2.2


class Kind(StrEnum):
    """How a lamp mixes its outputs."""

    SINGLE = auto()
    RGB = auto()
    RGBW = auto()
    TUNABLE_WHITE = auto()


# The part that each of a mixing lamp's outputs plays, in order.
ROLES = {
    Kind.RGB: ("red", "green", "blue"),
    Kind.RGBW: ("red", "green", "blue", "white"),
    Kind.TUNABLE_WHITE: ("warm", "cold"),
}


class Look(NamedTuple):
    """What a lamp was asked for. Brightness and colour outlast being off."""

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

    def step(self, brightness: int) -> int:
        """Return the step for a brightness. Linear steps share the slider equally."""
        return max(ceil(self.top * (brightness / FULL) ** self.gamma - MARGIN), 1)

    def fraction(self, step: int) -> float:
        """Return a step's current as a part of this channel's maximum."""
        return self.output.currents[step] / self.output.currents[self.top]

    def nearest_step(self, fraction: float) -> int:
        """Return the step whose current is closest to a part of the maximum."""
        current = fraction * self.output.currents[self.top]
        below = min(self.output.highest_step(current), self.top)
        steps = (below, min(below + 1, self.top))
        return min(steps, key=lambda step: abs(self.fraction(step) - fraction))


@dataclass(frozen=True, slots=True)
class Lamp:
    """One light or switch."""

    key: str
    channels: tuple[Channel, ...]
    kind: Kind = Kind.SINGLE
    drive: Drive = Drive.LIGHT
    # The temperatures of the warm and the cold output.
    kelvin: tuple[int, int] = (0, 0)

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

    def steps(self, look: Look) -> list[int]:
        """Return each channel's step in a look."""
        if not look.on:
            return [0] * len(self.channels)
        if self.kind is Kind.SINGLE:
            return [channel.step(look.brightness) for channel in self.channels]

        # Round the strongest channel first and match the others to what it really
        # shows, so that a dim colour keeps its hue.
        mix = list(zip(self.channels, self._shares(look.color), strict=True))
        lead, lead_share = max(mix, key=lambda part: part[0].top * part[1])
        wanted = lead.fraction(lead.step(look.brightness)) * lead_share
        scale = lead.fraction(max(lead.nearest_step(wanted), 1)) / lead_share
        return [channel.nearest_step(scale * share) for channel, share in mix]

    def _shares(self, color: tuple[int, ...]) -> list[float]:
        if self.kind is not Kind.TUNABLE_WHITE:
            return [value / FULL for value in color]
        # Whites mix evenly in mireds; a constant sum keeps the brightness.
        warm, cold = self.kelvin
        coldness = (1 / warm - 1 / color[0]) / (1 / warm - 1 / cold)
        return [1 - coldness, coldness]
