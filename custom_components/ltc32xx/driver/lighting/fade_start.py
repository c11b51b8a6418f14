"""Finds the brightness that a new fade starts from, so that the LEDs do not jump."""

from bisect import bisect_left, bisect_right

from ..chips.chip import Plan
from .effects import Motion
from .glide import still
from .lamp import FULL
from .lighting import Lighting
from .stack import Stack

# In quarters, which is fine enough to reach each of 255 steps under perceptual dimming.
BRIGHTNESSES = [quarters / 4 for quarters in range(4 * FULL + 1)]


def shown_brightness(
    stack: Stack, lighting: Lighting, shown: Plan, now: float
) -> float:
    """Return the brightness that a lamp's pins show.

    That is its own brightness, except during an effect, an overlay, a camera flash or
    a ramp that the chip runs. It is then worked out backwards from the pins' steps.
    """
    lamp = stack.lamp
    own = stack.own
    own_brightness = own.brightness.at(now)
    shown_steps = [
        shown.shown(channel.index).sample(now)[0] for channel in lamp.channels
    ]
    if isinstance(own.effect, Motion) or _shows_own(stack, lighting, shown_steps, now):
        return own_brightness

    def steps_at(brightness: float) -> list[int]:
        picture = own._replace(brightness=still(brightness))
        return picture.steps(lamp, lighting.dimmer, now)

    # The channel with the most steps tells the brightness most exactly.
    full_steps = steps_at(FULL)
    strongest = full_steps.index(max(full_steps))
    step = min(shown_steps[strongest], full_steps[strongest])

    def strongest_step(brightness: float) -> int:
        return steps_at(brightness)[strongest]

    # Under the dimmer, many brightnesses give the same step. Take the nearest to the
    # lamp's own, because the difference would show if the dimmer rose during the fade.
    lowest = BRIGHTNESSES[bisect_left(BRIGHTNESSES, step, key=strongest_step)]
    highest = BRIGHTNESSES[bisect_right(BRIGHTNESSES, step, key=strongest_step) - 1]
    return min(max(own_brightness, lowest), highest)


def _shows_own(
    stack: Stack, lighting: Lighting, shown_steps: list[int], now: float
) -> bool:
    """Return whether the pins show the lamp's own brightness and nothing else."""
    if stack.overlay:
        return False
    for channel, shown_step in zip(stack.lamp.channels, shown_steps, strict=True):
        track = lighting.tracks[channel.index]
        if track.effect:
            return False
        # A track with `frames` has a moving colour or fill. Its pins may be one frame
        # behind, so a difference there says nothing about the brightness.
        if not track.frames and track.before_effect(now)[0] != shown_step:
            return False
    return True
