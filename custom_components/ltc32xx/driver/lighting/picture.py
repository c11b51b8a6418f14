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

# Smaller parts of a pixel are rounding errors.
SLIVER = 1e-6
# Unlike any effect, so that it cannot be taken for one.
NO_VALUE_BLINK = Blink(1, 2)


class Picture(NamedTuple):
    """What a lamp looks like over time."""

    # From 0, which is dark, to FULL.
    brightness: Glide
    # One for each of a pixel's colours.
    shares: tuple[Glide, ...]
    fill: Fill = Fill()
    effect: Effect | None = None
    # When the effect's first cycle began.
    epoch: float = 0
    # The effect must keep to its epoch, which the chip's own timers cannot.
    on_host: bool = False
    # A row's colour scale, if it has one, takes the place of the shares.
    takes_scale: bool = True

    def steps(self, lamp: Lamp, dimmer: float, now: float) -> list[int]:
        """Return each output's step at a time, before any blink or gradation."""
        brightness = self.brightness.at(now)
        # A light that reports "on" is lit, even in the first instant of its fade.
        if self.brightness.end and not brightness:
            brightness = SLIVER
        brightness *= dimmer
        shares: Sequence[float] = [share.at(now) for share in self.shares]
        effect, count = self.effect, len(lamp.pixels)
        is_moving = now < inf and isinstance(effect, (Motion, Rainbow))
        if count == 1 and not is_moving:
            return pixel_steps(lamp.pixels[0], brightness, shares)

        steps = [0] * len(lamp.channels)
        width = len(steps) // count
        if (fill := self.fill.at(now)) is None:
            steps[:width] = pixel_steps(lamp.pixels[0], brightness, shares)
            steps[-width:] = pixel_steps(lamp.pixels[-1], brightness, shares)
            return steps
        if self.takes_scale and lamp.color_scale is not ColorScale.NONE:
            shares = lamp.color_scale.shares(fill)
        filled = fill * count
        places, span = range(min(ceil(filled), count)), max(filled, 1)
        phase = (now - self.epoch) / effect.period % 1 if effect and is_moving else 0
        shape = [1.0] * len(places)
        if is_moving and isinstance(effect, Motion):
            shape = effect.shape(phase, places, span)
        for place, part in enumerate(shape):
            if part > 0 and (level := min(filled - place, 1) * min(part, 1)) > SLIVER:
                if is_moving and isinstance(effect, Rainbow):
                    shares = effect.shares(phase, place, span)
                lit = pixel_steps(lamp.pixels[place], brightness * level, shares)
                steps[place * width : (place + 1) * width] = lit
        return steps

    def tracks(self, lamp: Lamp, dimmer: float, now: float) -> list[Track]:
        """Return a track for each of the lamp's outputs."""
        tracks = self._simplest_tracks(lamp, dimmer, now)
        if self.fill.level is None and len(lamp.pixels) == 2:
            # The two ends of such a row are all of it, which would read as full.
            for index in range(len(lamp.pixels[0])):
                tracks[index] = replace(
                    tracks[index], effect=NO_VALUE_BLINK, epoch=self.epoch
                )
        return tracks

    def _simplest_tracks(self, lamp: Lamp, dimmer: float, now: float) -> list[Track]:
        """Return the simplest tracks that show the picture, from now on.

        Plain fades and steady steps leave the chip its quick write and its timers.
        """
        ends, effect = self.steps(lamp, dimmer, inf), self.effect
        is_fading = now < self.brightness.ends
        rests_at = self.fill.ends if lamp.is_row else -inf
        if self.shares:
            # All shares glide at the same times, so the first stands for all.
            rests_at = max(rests_at, self.shares[0].ends)
        is_still = effect is None and now >= rests_at
        if not is_fading and (is_still or not self.brightness.end):
            return [steady(end, lamp.drive) for end in ends]
        pattern = effect if isinstance(effect, Blink | Gradation) else None
        period = effect.period if effect and not pattern else 0
        track = partial(Track, effect=pattern, epoch=self.epoch, on_host=self.on_host)
        if period or now < rests_at:
            steps_at = partial(self.steps, lamp, dimmer)
            frames = Frames(steps_at, max(rests_at, self.brightness.ends), period)
            return [
                track(steady(end).fade, frames=partial(frames.sample, index))
                for index, end in enumerate(ends)
            ]
        if is_fading:
            return [track(fade) for fade in self._fades(lamp, dimmer, ends)]
        return [track(steady(end).fade) for end in ends]

    def _fades(self, lamp: Lamp, dimmer: float, ends: list[int]) -> list[Fade]:
        glide = self.brightness
        at_start = self._replace(brightness=Glide(0, glide.start))
        starts = at_start.steps(lamp, dimmer, inf)
        return [
            Fade(
                start,
                end,
                glide.began,
                glide.seconds,
                channel.gamma,
                floor=int(end == max(ends) > 0),
                switches_light=not (any(starts) and any(ends)),
            )
            for channel, start, end in zip(lamp.channels, starts, ends, strict=True)
        ]
