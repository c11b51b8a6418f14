"""What one output does over time. The lighting draws tracks, and chips play them.

Sampling anything here gives a hardware step and the time at which that step may
next change, so nobody has to poll.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum, auto
from functools import cache
from math import inf

FRAME = 0.02

# Wake just after a boundary, so that rounding cannot land before it.
PAST_BOUNDARY = 1e-5

type Sample = tuple[int, float]


@dataclass(frozen=True, slots=True)
class Fade:
    """An output's way from one step to another. Without a duration it is steady."""

    start: int
    end: int
    began: float = -inf
    duration: float = 0
    gamma: float = 1
    # The step to show in place of 0, so that a light which reports "on" is lit.
    floor: int = 0
    # The whole light fades from off or to off, and not just one of its colours.
    switches_light: bool = False

    def sample(self, now: float) -> Sample:
        """Return the step at this time, and when the next one is due."""
        if now >= self.began + self.duration:
            return self.end, inf
        root = 1 / self.gamma
        origin = self.start**root
        speed = (self.end**root - origin) / self.duration
        elapsed = now - self.began if now > self.began else 0
        level = abs(origin + speed * elapsed) ** self.gamma
        step = int(level + 0.5) or self.floor
        if step == self.end:
            return step, inf
        boundary = (step + (0.5 if speed > 0 else -0.5)) ** root
        return step, self.began + (boundary - origin) / speed + PAST_BOUNDARY


@dataclass(frozen=True, slots=True)
class Blink:
    """Lit for the first part of each period."""

    lit: float
    period: float

    def sample(self, step: int, epoch: float, now: float) -> Sample:
        """Return what the effect makes of a step, and when that changes."""
        phase = (now - epoch) % self.period
        if phase < self.lit:
            return step, now - phase + self.lit + PAST_BOUNDARY
        return 0, now - phase + self.period + PAST_BOUNDARY


@dataclass(frozen=True, slots=True)
class Gradation:
    """Up from dark and down again, resting after each ramp."""

    ramp: float
    half_cycle: float

    @property
    def period(self) -> float:
        """Return the length of one breath."""
        return 2 * self.half_cycle

    def position(self, epoch: float, now: float) -> tuple[bool, float]:
        """Return whether this half cycle rises, and when it began."""
        halves, elapsed = divmod(now - epoch, self.half_cycle)
        return halves % 2 == 0, now - elapsed

    def fade(self, step: int, rising: bool, began: float) -> Fade:
        """Return one ramp between dark and a step."""
        start, end = (0, step) if rising else (step, 0)
        return Fade(start, end, began, self.ramp)

    def sample(self, step: int, epoch: float, now: float) -> Sample:
        """Return what the effect makes of a step, and when that changes."""
        rising, began = self.position(epoch, now)
        step, change = self.fade(step, rising, began).sample(now)
        return step, min(change, began + self.half_cycle + PAST_BOUNDARY)


# An effect that scales an output over time, and so could be left to a chip.
type Pattern = Blink | Gradation

# The LTC3220's own patterns. A half cycle is the longest that its ramp can take.
BLINK = Blink(0.625, 1.25)
BLINK_SHORT = Blink(0.156, 1.25)
BLINK_SLOW = Blink(0.625, 2.5)
BLINK_SHORT_SLOW = Blink(0.156, 2.5)
GRADATION_FAST = Gradation(0.24, 0.41)
GRADATION = Gradation(0.48, 0.82)
GRADATION_SLOW = Gradation(0.96, 1.64)


class Drive(StrEnum):
    """What an output is wired as."""

    LIGHT = auto()
    CURRENT_LIMITED = auto()
    PULL_DOWN = auto()


@dataclass(frozen=True, slots=True)
class Track:
    """What one output is to do from now on."""

    fade: Fade
    effect: Pattern | None = None
    epoch: float = 0
    # The effect must not be left to the chip's own timers.
    on_host: bool = False
    # Gives the step where a plain fade cannot. The fade then holds only the step that
    # counts towards the total current.
    frames: Callable[[float], Sample] | None = None
    drive: Drive = Drive.LIGHT
    # Above 0, the effect gets the chip's timer before any with a lower claim.
    claim: float = 0

    def level(self, now: float) -> Sample:
        """Return the step before the effect, and when that may next change."""
        return (self.frames or self.fade.sample)(now)

    def sample(self, now: float) -> Sample:
        """Return the step at this time, and when it may next change."""
        step, change = (self.frames or self.fade.sample)(now)
        if self.effect is None or not step:
            return step, change
        step, effect_change = self.effect.sample(step, self.epoch, now)
        return step, min(change, effect_change)


@cache
def steady(step: int, drive: Drive = Drive.LIGHT) -> Track:
    """Return the track that stays at one step."""
    return Track(Fade(step, step), drive=drive)
