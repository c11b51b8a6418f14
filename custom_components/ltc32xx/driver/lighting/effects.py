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

# Seconds for one cycle of an effect. The first is a row's default.
ROW_PERIOD = 2.0
SHORTEST_PERIOD = 0.1
LONGEST_PERIOD = 3600
# The most pixels that die away behind the head of a chase.
LONGEST_TAIL = 3

# `shape(phase, places, span)` returns how bright each place of a row is. The phase goes
# from 0 to 1 in each cycle. The places number the filled pixels from 0, and the span is
# how many are filled, such as 2.5.
type Shape = Callable[[float, range, float], list[float]]


@dataclass(frozen=True, slots=True)
class Motion:
    """Moves light along a row. A shape's 0 or less is dark; 1 or more is fully lit."""

    shape: Shape
    period: float = ROW_PERIOD


@dataclass(frozen=True, slots=True)
class Rainbow:
    """Cycles through the hues. The pixels of a row are spread over the cycle."""

    period: float = 10

    def shares(self, phase: float, place: int, span: float) -> tuple[float, ...]:
        """Return a pixel's red, green, blue and white."""
        hue = (phase - place / span) % 1
        return (*hsv_to_rgb(hue, 1, 1), 0)


type Effect = Blink | Gradation | Motion | Rainbow


def _there_and_back(phase: float) -> float:
    """Return a value that rises from 0 to 1 and falls back, once in a cycle."""
    return 1 - abs(2 * phase - 1)


def _chase(phase: float, places: range, span: float) -> list[float]:
    """Run a bright head along the row, with a tail that dies away behind it."""
    head = phase * span + 1
    tail = min(max(span / 3, 1), LONGEST_TAIL)
    # How far the head has passed each place. A pixel brightens until that is 1.
    lags = [(head - place) % span for place in places]
    return [lag if lag < 1 else 1 - (lag - 1) / tail for lag in lags]


def _scan(phase: float, places: range, span: float) -> list[float]:
    """Move one spot of light to the far end and back."""
    head = _there_and_back(phase) * (span - 1)
    return [1.25 - abs(head - place) * 1.25 for place in places]


def _wipe(phase: float, places: range, span: float) -> list[float]:
    """Light the pixels one by one, and then darken them in the same order."""
    lit_up_to = 2 * phase * span
    dark_up_to = lit_up_to - span
    return [min(lit_up_to - place, place + 1 - dark_up_to) for place in places]


def _alternate(phase: float, places: range, span: float) -> list[float]:
    """Cross-fade between the even and the odd pixels."""
    # This overshoots 0 and 1, so that each set stays lit for a while between fades.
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
    """Return an effect at another speed. With None for the period, it is unchanged."""
    if period is None or period == effect.period:
        return effect
    factor = period / effect.period
    if isinstance(effect, Blink):
        # A shorter blink could fall between two frames.
        return Blink(max(effect.lit * factor, 2 * FRAME), period)
    if isinstance(effect, Gradation):
        return Gradation(effect.ramp * factor, period / 2)
    return replace(effect, period=period)
