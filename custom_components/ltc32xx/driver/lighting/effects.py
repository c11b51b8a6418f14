"""The effects by name, and those that move across colours or pixels."""

from collections.abc import Callable
from colorsys import hsv_to_rgb
from dataclasses import dataclass, replace

from ..track import (
    BLINK,
    BLINK_SHORT,
    BLINK_SHORT_SLOW,
    BLINK_SLOW,
    FRAME,
    GRADATION,
    GRADATION_FAST,
    GRADATION_SLOW,
    Blink,
    Gradation,
)

ROW_PERIOD = 2.0
SHORTEST_PERIOD = 0.1
LONGEST_PERIOD = 3600
LONGEST_TAIL = 3

# Takes the phase from 0 to 1, the places of the filled pixels, and how many pixels are
# filled. Gives a level for each place.
type Shape = Callable[[float, range, float], list[float]]


@dataclass(frozen=True, slots=True)
class Motion:
    """Moves light along a row. The shape's levels are clamped to between 0 and 1."""

    shape: Shape
    period: float = ROW_PERIOD


@dataclass(frozen=True, slots=True)
class Rainbow:
    """Goes round the hues, which a row spreads along its pixels."""

    period: float = 10

    def shares(self, phase: float, place: int, span: float) -> tuple[float, ...]:
        """Return a pixel's red, green, blue and white."""
        return (*hsv_to_rgb((phase - place / span) % 1, 1, 1), 0)


type Effect = Blink | Gradation | Motion | Rainbow


def _there_and_back(phase: float) -> float:
    return 1 - abs(2 * phase - 1)


def _chase(phase: float, places: range, span: float) -> list[float]:
    # A pixel brightens while the head comes within one place of it, then dies away.
    head, tail = phase * span + 1, min(max(span / 3, 1), LONGEST_TAIL)
    lags = [(head - place) % span for place in places]
    return [lag if lag < 1 else 1 - (lag - 1) / tail for lag in lags]


def _scan(phase: float, places: range, span: float) -> list[float]:
    head = _there_and_back(phase) * (span - 1)
    return [1.25 - abs(head - place) * 1.25 for place in places]


def _wipe(phase: float, places: range, span: float) -> list[float]:
    front = 2 * phase * span
    return [min(front - place, place + 1 - (front - span)) for place in places]


def _alternate(phase: float, places: range, span: float) -> list[float]:
    # Steeper than a triangle, so that each half rests between its cross-fades.
    odd = 4 * (_there_and_back(phase) - 0.5)
    return [0.5 + (odd if place % 2 else -odd) for place in places]


EFFECTS: dict[str, Effect] = {
    "blink": BLINK,
    "blink_short": BLINK_SHORT,
    "blink_slow": BLINK_SLOW,
    "blink_short_slow": BLINK_SHORT_SLOW,
    "gradation_fast": GRADATION_FAST,
    "gradation": GRADATION,
    "gradation_slow": GRADATION_SLOW,
    # 2.5 Hz, below the 3 Hz that guidance on photosensitivity warns of.
    "blink_fast": Blink(0.2, 0.4),
    "rainbow": Rainbow(),
    "chase": Motion(_chase),
    "scan": Motion(_scan),
    "wipe": Motion(_wipe),
    "alternate": Motion(_alternate),
}


def at_period(effect: Effect, period: float | None) -> Effect:
    """Return an effect at another speed, or as it is without a period."""
    if period is None or period == effect.period:
        return effect
    factor = period / effect.period
    if isinstance(effect, Blink):
        # A shorter blink could fall between two frames.
        return Blink(max(effect.lit * factor, 2 * FRAME), period)
    if isinstance(effect, Gradation):
        return Gradation(effect.ramp * factor, period / 2)
    return replace(effect, period=period)
