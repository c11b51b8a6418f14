"""What one output does over time. The lighting draws tracks, and chips play them.

A step is one of the levels of an output's DAC, from 0 for dark. Sampling anything here
gives a step and the time at which it may next change, so nobody has to poll.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum, auto
from functools import cache
from math import inf

# The seconds between two writes of a fade or an effect that the host plays.
FRAME = 0.02

# Added to the time of a change. Rounding could otherwise wake the player just before
# that change, with nothing to do.
PAST_BOUNDARY = 1e-5

# A step, and the time at which it may next change.
type Sample = tuple[int, float]


@dataclass(frozen=True, slots=True)
class Fade:
    """Moves an output from one step to another. Without a duration it is steady."""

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
        # It is the brightness, step ** (1 / gamma), that moves at a constant speed.
        root = 1 / self.gamma
        origin = self.start**root
        speed = (self.end**root - origin) / self.duration
        elapsed = now - self.began if now > self.began else 0
        exact_step = abs(origin + speed * elapsed) ** self.gamma
        step = int(exact_step + 0.5) or self.floor
        if step == self.end:
            return step, inf
        # The brightness at which the rounding gives the next step.
        boundary = (step + (0.5 if speed > 0 else -0.5)) ** root
        return step, self.began + (boundary - origin) / speed + PAST_BOUNDARY


@dataclass(frozen=True, slots=True)
class Blink:
    """Lit for the first part of each period."""

    # Both in seconds.
    lit: float
    period: float

    def sample(self, step: int, epoch: float, now: float) -> Sample:
        """Return `step` while the blink is lit or else 0, and when that changes."""
        phase = (now - epoch) % self.period
        if phase < self.lit:
            return step, now - phase + self.lit + PAST_BOUNDARY
        return 0, now - phase + self.period + PAST_BOUNDARY


@dataclass(frozen=True, slots=True)
class Gradation:
    """The datasheet's word for breathing: a ramp up from dark, and one down again."""

    # The seconds that one ramp takes.
    ramp: float
    # The seconds from the start of one ramp to the next. The light waits in between.
    half_cycle: float

    @property
    def period(self) -> float:
        """Return the seconds for one cycle, up and down."""
        return 2 * self.half_cycle

    def position(self, epoch: float, now: float) -> tuple[bool, float]:
        """Return whether this half cycle rises, and when it began."""
        halves, elapsed = divmod(now - epoch, self.half_cycle)
        return halves % 2 == 0, now - elapsed

    def fade(self, step: int, rising: bool, began: float) -> Fade:
        """Return one ramp between dark and a step."""
        if rising:
            return Fade(0, step, began, self.ramp)
        return Fade(step, 0, began, self.ramp)

    def sample(self, step: int, epoch: float, now: float) -> Sample:
        """Return the step on the way between 0 and `step`, and when that changes."""
        rising, began = self.position(epoch, now)
        step, change = self.fade(step, rising, began).sample(now)
        return step, min(change, began + self.half_cycle + PAST_BOUNDARY)


# The effects that treat each output by itself, so that a chip's timer could play them.
type Pattern = Blink | Gradation

# The LTC3220's own patterns. Each half cycle is the time that the slowest chip needs
# for that ramp.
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
    # It plays on top of the step that the fade or the frames give.
    effect: Pattern | None = None
    # When the effect's first cycle began.
    epoch: float = 0
    # The effect must not be left to the chip's own timers.
    on_host: bool = False
    # Samples a moving effect, colour or fill, in place of the fade. The fade then only
    # holds the step that counts towards the total current.
    frames: Callable[[float], Sample] | None = None
    drive: Drive = Drive.LIGHT
    # The blink with the highest priority above 0 takes the chip's timer from any other.
    timer_priority: float = 0

    def before_effect(self, now: float) -> Sample:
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
