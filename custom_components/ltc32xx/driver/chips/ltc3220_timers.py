"""Shares the LTC3220's one blink timer and one ramp counter between its outputs.

The datasheet does not say what the counter does when REG19 is written during a ramp,
or rewritten unchanged. So while any output follows the counter, REG19 is written only
to turn it round, and only once it has surely come to rest.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import inf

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
    Fade,
    Gradation,
    Pattern,
    Track,
)

# REG19's codes for the patterns that the chip can play. Other effects stay on the host.
BLINK_CODES = {BLINK: 0, BLINK_SHORT: 1, BLINK_SLOW: 2, BLINK_SHORT_SLOW: 3}
RAMP_CODES = {GRADATION_FAST: 1, GRADATION: 2, GRADATION_SLOW: 3}

FADE_TOLERANCE = 0.05


@dataclass(slots=True)
class Timers:
    """REG19, and who relies on it."""

    pattern: Blink = BLINK
    # Never "disabled": only a ramp that has run leaves the counter in a known place.
    speed: Gradation = GRADATION_FAST
    rising: bool = False
    written: float = -inf

    effects: frozenset[Pattern] = frozenset()
    blinking: Blink | None = None
    breathing: Gradation | None = None
    fading: Mapping[int, Fade] = field(default_factory=dict)
    # Outputs were following the counter already, so REG19 must not be touched.
    locked: bool = False

    @property
    def register(self) -> int:
        """Return the value of REG19."""
        return (
            BLINK_CODES[self.pattern] << 3 | RAMP_CODES[self.speed] << 1 | self.rising
        )

    @property
    def has_followers(self) -> bool:
        """Return whether any output follows the counter."""
        return bool(self.breathing or self.fading)

    @property
    def is_relied_on(self) -> bool:
        """Return whether it would matter if REG19 had its power-on value instead."""
        return bool(self.blinking) or self.has_followers or self.rising

    @property
    def rests_at(self) -> float:
        """Return when even the slowest chip has finished its ramp."""
        return self.written + self.speed.half_cycle

    def assign(self, tracks: Sequence[Track], now: float, *, may_fade: bool) -> Timers:
        """Return the assignment that follows this one and disturbs no light.

        A fade needs the counter at one end, which is not known after a shutdown.
        """
        moving = [
            track
            for track in tracks
            if track.effect
            and (track.effect in BLINK_CODES or track.effect in RAMP_CODES)
            and not track.on_host
        ]
        after = Timers(self.pattern, self.speed, self.rising, self.written)
        if not (moving or self.fading or now in [t.fade.began for t in tracks]):
            return after

        users = Counter(track.effect for track in moving if track.effect)
        starting = [e for e, _ in users.most_common() if e not in self.effects]
        rested = now >= self.rests_at

        after.effects = frozenset(users)
        if self.breathing in users:
            after.breathing = self.breathing
        elif not rested:
            after.fading = {
                index: fade
                for index, fade in self.fading.items()
                if tracks[index].fade == fade and tracks[index].effect is None
            }
        if not after.has_followers:
            after.breathing = self._next_breathing(starting, moving, now)
        after.locked = not rested and self.has_followers and after.has_followers
        if rested:
            speed = after.breathing
            if speed is None and may_fade:
                speed, after.fading = self._next_fades(tracks, now)
            if speed is not None:
                after.speed, after.rising = speed, not self.rising

        after.blinking = self._claimed(after, moving) or self._next_blinking(
            after, starting
        )
        after.pattern = after.blinking or self.pattern
        return after

    def _next_breathing(
        self, starting: Sequence[Pattern], tracks: Sequence[Track], now: float
    ) -> Gradation | None:
        """Pick a gradation that starts now, or one that can leave the host unseen."""
        for effect in starting:
            if isinstance(effect, Gradation):
                return effect
        for track in tracks:
            if isinstance(track.effect, Gradation) and now >= self.rests_at:
                rising, began = track.effect.position(track.epoch, now)
                if rising != self.rising and now - began < FRAME:
                    return track.effect
        return None

    def _next_fades(
        self, tracks: Sequence[Track], now: float
    ) -> tuple[Gradation | None, dict[int, Fade]]:
        """Pick the new fades that begin where the counter rests and suit one ramp."""
        fades = {
            index: fade
            for index, track in enumerate(tracks)
            if (fade := track.fade).began == now
            and fade.switches_light
            and (fade.start > fade.end if self.rising else fade.start < fade.end)
            and track.effect is None
        }
        for speed in RAMP_CODES:
            if carried := {
                index: fade
                for index, fade in fades.items()
                if round(abs(fade.duration / speed.ramp - 1), 6) <= FADE_TOLERANCE
            }:
                return speed, carried
        return None, {}

    def _claimed(self, after: Timers, tracks: Sequence[Track]) -> Blink | None:
        """Pick the blink with the highest claim, as soon as REG19 may be written."""
        claims = {
            (track.timer_priority, track.effect == self.blinking): track.effect
            for track in tracks
            if track.timer_priority and isinstance(track.effect, Blink)
        }
        effect = claims[max(claims)] if claims else None
        return effect if not after.locked or effect == self.pattern else None

    def _next_blinking(
        self, after: Timers, starting: Sequence[Pattern]
    ) -> Blink | None:
        """Pick the blink that has the timer, or one that starts now.

        One that the host already plays stays there: the timer's phase is unknown, so
        handing it over would make it stumble.
        """
        if self.blinking in after.effects:
            return self.blinking
        for effect in starting:
            if isinstance(effect, Blink) and (
                not after.locked or effect == self.pattern
            ):
                return effect
        return None
