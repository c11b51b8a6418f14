"""Draws a lamp's own look, or an alert on it, as a track for each output."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from math import ceil, inf
from typing import NamedTuple

from ..track import Blink, Fade, Gradation, Track, steady
from .effects import Effect, Motion, Rainbow
from .frames import Frames
from .glide import Fill, Glide
from .lamp import ColorScale, Lamp, pixel_steps

# Just above 0. A pixel that is filled by less than this is taken for a rounding error.
SLIVER = 1e-6
# How a row of two shows that its source has no value. No effect has this rhythm.
NO_VALUE_BLINK = Blink(1, 2)


class Picture(NamedTuple):
    """What a lamp looks like over time."""

    # From 0, which is dark, to FULL.
    brightness: Glide
    # The colour: one share for each of a pixel's channels. Empty for a plain light.
    shares: tuple[Glide, ...]
    fill: Fill = Fill()
    effect: Effect | None = None
    # When the effect's first cycle began.
    epoch: float = 0
    # The host must play the effect, as the chip's own timers cannot keep to an epoch.
    on_host: bool = False
    # Whether a row's colour scale, if it has one, takes the place of the shares.
    uses_color_scale: bool = True

    def steps(self, lamp: Lamp, dimmer: float, now: float) -> list[int]:
        """Return each output's step at a time, before any blink or gradation.

        At the time inf, all glides have ended and a moving effect is left out.
        """
        brightness = self.brightness.at(now)
        # A light that reports "on" is lit, even in the first instant of its fade.
        if self.brightness.end and not brightness:
            brightness = SLIVER
        brightness *= dimmer
        shares = [share.at(now) for share in self.shares]
        moving = None
        if now < inf and isinstance(self.effect, (Motion, Rainbow)):
            moving = self.effect
        if not lamp.is_row and moving is None:
            return pixel_steps(lamp.pixels[0], brightness, shares)
        return self._steps_by_pixel(lamp, brightness, shares, moving, now)

    def _steps_by_pixel(
        self,
        lamp: Lamp,
        brightness: float,
        shares: Sequence[float],
        moving: Motion | Rainbow | None,
        now: float,
    ) -> list[int]:
        """Return the steps of a row, or of a single pixel that shows a rainbow."""
        pixels = lamp.pixels
        width = len(pixels[0])
        steps = [0] * len(lamp.channels)
        fill = self.fill.at(now)
        if fill is None:
            # The source has no value, which the row shows by lighting its two ends.
            steps[:width] = pixel_steps(pixels[0], brightness, shares)
            steps[-width:] = pixel_steps(pixels[-1], brightness, shares)
            return steps
        if self.uses_color_scale and lamp.color_scale is not ColorScale.NONE:
            shares = lamp.color_scale.shares(fill)

        # With 2.5 pixels filled, the places are 0, 1 and 2, and the last is half lit.
        filled = fill * len(pixels)
        places = range(min(ceil(filled), len(pixels)))
        span = max(filled, 1)
        phase = (now - self.epoch) / moving.period % 1 if moving else 0
        if isinstance(moving, Motion):
            shape = moving.shape(phase, places, span)
        else:
            shape = [1.0] * len(places)
        for place, part in enumerate(shape):
            if part <= 0:
                continue
            level = min(filled - place, 1) * min(part, 1)
            if level <= SLIVER:
                continue
            if isinstance(moving, Rainbow):
                shares = moving.shares(phase, place, span)
            lit = pixel_steps(pixels[place], brightness * level, shares)
            steps[place * width : (place + 1) * width] = lit
        return steps

    def tracks(self, lamp: Lamp, dimmer: float, now: float) -> list[Track]:
        """Return a track for each of the lamp's outputs."""
        tracks = self._simplest_tracks(lamp, dimmer, now)
        if self.fill.level is None and len(lamp.pixels) == 2:
            # A row without a value lights its two ends. A row of two would then look
            # full, so its first pixel blinks.
            for index in range(len(lamp.pixels[0])):
                tracks[index] = replace(
                    tracks[index], effect=NO_VALUE_BLINK, epoch=self.epoch
                )
        return tracks

    def _simplest_tracks(self, lamp: Lamp, dimmer: float, now: float) -> list[Track]:
        """Return the simplest tracks that show the picture, from now on.

        Simplest is a steady step, then a fade, then frames. The first two cost less to
        play, and let the planner use the chip's quick write and its timers.
        """
        ends = self.steps(lamp, dimmer, inf)
        effect = self.effect
        is_fading = now < self.brightness.ends
        # Until when the fill or the colour glides.
        glides_until = self.fill.ends if lamp.is_row else -inf
        if self.shares:
            # All shares glide at the same times, so the first stands for all.
            glides_until = max(glides_until, self.shares[0].ends)
        is_gliding = now < glides_until

        is_still = effect is None and not is_gliding
        if not is_fading and (is_still or not self.brightness.end):
            return [steady(end, lamp.drive) for end in ends]

        # A track plays a blink or a gradation itself. A moving effect needs frames.
        pattern = effect if isinstance(effect, Blink | Gradation) else None
        moving_period = effect.period if effect and not pattern else 0
        track = partial(Track, effect=pattern, epoch=self.epoch, on_host=self.on_host)
        if moving_period or is_gliding:
            frames = Frames(
                steps_at=partial(self.steps, lamp, dimmer),
                ends=max(glides_until, self.brightness.ends),
                period=moving_period,
            )
            return [
                track(steady(end).fade, frames=partial(frames.sample, index))
                for index, end in enumerate(ends)
            ]
        if is_fading:
            return [track(fade) for fade in self._fades(lamp, dimmer, ends)]
        return [track(steady(end).fade) for end in ends]

    def _fades(self, lamp: Lamp, dimmer: float, ends: list[int]) -> list[Fade]:
        """Return each output's fade, for a picture whose brightness alone glides."""
        glide = self.brightness
        at_start = self._replace(brightness=Glide(0, glide.start))
        starts = at_start.steps(lamp, dimmer, inf)
        switches_light = not any(starts) or not any(ends)
        highest_end = max(ends)
        fades = []
        for channel, start, end in zip(lamp.channels, starts, ends, strict=True):
            # A light that reports "on" must be lit, and its brightest outputs do that.
            keeps_light_lit = end > 0 and end == highest_end
            fade = Fade(
                start,
                end,
                glide.began,
                glide.seconds,
                channel.gamma,
                floor=1 if keeps_light_lit else 0,
                switches_light=switches_light,
            )
            fades.append(fade)
        return fades
