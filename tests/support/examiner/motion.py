"""Judges the effects that take more than one pin: a rainbow, and a row's own."""

from colorsys import rgb_to_hsv
from itertools import groupby, pairwise

from .timing import SLACK, TICK

# With fewer pixels, a tail may cover the whole row.
ENOUGH_PIXELS = 6
# With fewer steps, a hue is too coarse to tell.
ENOUGH_STEPS = 30


def apart(hue, other):
    """Return the shorter way between two hues, on a circle from 0 to 1."""
    return abs((hue - other + 0.5) % 1 - 0.5)


class Rainbow:
    """Each pixel is a pure hue at the light's brightness, once round in a period."""

    def __init__(self, pixels, levels, period):
        # Each pixel, with the lowest code that its red, green and blue may have as a
        # pure colour.
        self._pixels = []
        for pixel, level in zip(pixels, levels, strict=True):
            ranges = [pin.codes_for(*level, shares=(1, 1)) for pin in pixel[:3]]
            self._pixels.append((pixel, [lowest for lowest, _ in ranges]))
        self._period = period
        self._phase = None

    def check(self, now):
        hues = []
        for pixel, lowest in self._pixels:
            red, green, blue, *white = (pin.code for pin in pixel)
            colors = list(zip(pixel, lowest, strict=False))
            is_bright = any(pin.code >= least for pin, least in colors)
            assert red or green or blue, "a rainbow is dark"
            assert is_bright, "a rainbow is too dim"
            assert max([min(red, green, blue), *white]) == 0, "a rainbow is pale"
            if min(lowest) >= ENOUGH_STEPS:
                parts = [pin.code / pin.top for pin, _ in colors]
                hue, _, _ = rgb_to_hsv(*parts)
                hues.append(hue)
        if not hues:
            return
        assert all(apart(*pair) > 0.1 for pair in pairwise(hues)), "not spread"
        phase = hues[0] - now / self._period
        if self._phase is None:
            self._phase = phase
        assert apart(phase, self._phase) < 0.03 + SLACK / self._period, "wrong speed"


class Movement:
    """Which of a row's filled pixels are lit, and how that changes."""

    def __init__(self, effect, pixels, period, ends_in_a_part):
        self._effect = effect
        self._pixels = pixels
        self._period = period
        # How many pixels the effect must be seen to reach.
        self._reached = len(pixels)
        if ends_in_a_part and effect == "scan":
            # A scan may touch a barely filled last pixel for less than a frame.
            self._reached -= 1
        # A faster effect may pass a pixel between two ticks, and cannot be timed.
        self._is_slow = period / (2 * len(pixels)) > TICK
        self._lit = None
        self._last_lit = None
        self._lap_began = None

    def check(self, now):
        lit = [any(pin.code for pin in pixel) for pixel in self._pixels]
        before = self._lit
        self._lit = lit
        if lit != before:
            self._check_shape(lit)
        if not self._is_slow:
            return
        times = self._last_lit or [now] * len(lit)
        self._last_lit = [now if on else t for on, t in zip(lit, times, strict=True)]
        longest_dark = now - min(self._last_lit[: self._reached])
        assert longest_dark < self._period + SLACK, "a pixel is left out"
        if len(lit) >= ENOUGH_PIXELS:
            self._check_progress(now, before or lit, lit)

    def _check_shape(self, lit):
        stretches = [is_lit for is_lit, _ in groupby(lit)]
        # A lone pixel can only move by going dark.
        is_lit_enough = any(lit) or len(lit) == 1
        is_right = {
            "chase": is_lit_enough and len(stretches) <= 3,
            "scan": stretches.count(True) == 1,
            "wipe": len(stretches) <= 2,
            "alternate": lit[2:] == lit[:-2] and is_lit_enough,
        }[self._effect]
        assert is_right, f"{self._effect} does not look like {lit}"

    def _check_progress(self, now, before, lit):
        if self._effect == "chase" and lit != before:
            arrivals = [n for n, on in enumerate(lit) if on and not before[n]]
            assert all(lit[n - 1] for n in arrivals), "a chase runs backwards"
        if self._lap_began is None:
            self._lap_began = (now, False)
        began, is_whole = self._lap_began
        assert now - began < self._period + SLACK, f"{self._effect} is too slow"
        if lit[0] and not before[0]:
            is_early = now - began < self._period - SLACK
            assert not (is_whole and is_early), f"{self._effect} is too fast"
            self._lap_began = (now, True)
