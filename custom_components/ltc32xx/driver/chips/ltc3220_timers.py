"""Shares the LTC3220's one blink timer and one ramp counter between its outputs.

REG19 sets the blink's rhythm, and the ramp's speed and direction. A ramp runs once and
then rests, so for a gradation the host reverses it at every half cycle. Any effect or
fade that does not get a timer is played by the host.

The datasheet does not say what the counter does when REG19 is written during a ramp,
or rewritten unchanged. So while any output follows the counter, REG19 is written only
to reverse it, and only once it has surely come to rest.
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

# A ramp can play a fade whose duration is within this part of the ramp's own.
FADE_TOLERANCE = 0.05


@dataclass(slots=True)
class Timers:
    """What REG19 holds, and which effects and fades the two timers play."""

    # The three fields of REG19.
    blink_setting: Blink = BLINK
    # The datasheet's speed "disabled" is never used, because only a ramp that has run
    # leaves the counter in a known place.
    ramp_setting: Gradation = GRADATION_FAST
    rising: bool = False
    # When the latest ramp began, at the latest.
    written: float = -inf

    # All the effects in use that a timer could play, whether or not one does.
    effects: frozenset[Pattern] = frozenset()
    # What the blink timer plays.
    blink: Blink | None = None
    # What the counter plays: a gradation, or some fades by the index of their output.
    gradation: Gradation | None = None
    fades: Mapping[int, Fade] = field(default_factory=dict)
    # Outputs follow a ramp that may still be running, so REG19 must not be written.
    locked: bool = False

    @property
    def register(self) -> int:
        """Return the value of REG19."""
        blink_code = BLINK_CODES[self.blink_setting]
        ramp_code = RAMP_CODES[self.ramp_setting]
        return blink_code << 3 | ramp_code << 1 | self.rising

    @property
    def has_followers(self) -> bool:
        """Return whether any output follows the counter."""
        return bool(self.gradation or self.fades)

    @property
    def is_relied_on(self) -> bool:
        """Return whether it would matter if REG19 had its power-on value instead."""
        return bool(self.blink) or self.has_followers or self.rising

    @property
    def rests_at(self) -> float:
        """Return when even the slowest chip has finished its ramp."""
        return self.written + self.ramp_setting.half_cycle

    def assign(self, tracks: Sequence[Track], now: float, *, may_fade: bool) -> Timers:
        """Return the timers for these tracks, without disturbing what is playing.

        A fade needs the counter at one end. After a shutdown it is not known where the
        counter is, and `may_fade` is then False.
        """
        playable = [track for track in tracks if track.effect and _is_playable(track)]
        after = Timers(self.blink_setting, self.ramp_setting, self.rising, self.written)
        has_new_fade = now in [track.fade.began for track in tracks]
        if not (playable or self.fades or has_new_fade):
            return after

        users = Counter(track.effect for track in playable if track.effect)
        after.effects = frozenset(users)
        # The new effects, the one on the most outputs first.
        starting = [
            effect for effect, _ in users.most_common() if effect not in self.effects
        ]

        # The counter keeps what it plays. If that has ended, a gradation may take it.
        is_resting = now >= self.rests_at
        if self.gradation in users:
            after.gradation = self.gradation
        elif not is_resting:
            after.fades = self._continuing_fades(tracks)
        if not after.has_followers:
            after.gradation = self._next_gradation(starting, playable, now)
        after.locked = not is_resting and self.has_followers and after.has_followers

        # If the counter is at rest and there is a gradation or a new fade to play,
        # start it again in the other direction.
        if is_resting:
            ramp = after.gradation
            if ramp is None and may_fade:
                ramp, after.fades = self._next_fades(tracks, now)
            if ramp is not None:
                after.ramp_setting = ramp
                after.rising = not self.rising

        after.blink = self._blink_with_priority(after, playable)
        if after.blink is None:
            after.blink = self._next_blink(after, starting)
        if after.blink is not None:
            after.blink_setting = after.blink
        return after

    def _continuing_fades(self, tracks: Sequence[Track]) -> dict[int, Fade]:
        """Return those of the counter's fades that no command has replaced."""
        return {
            index: fade
            for index, fade in self.fades.items()
            if tracks[index].fade == fade and tracks[index].effect is None
        }

    def _next_gradation(
        self, starting: Sequence[Pattern], tracks: Sequence[Track], now: float
    ) -> Gradation | None:
        """Pick a gradation for a counter that is free.

        One that starts now is best. One that the host plays can move to the counter
        without a jump only as it begins a ramp in the direction that the counter goes
        next.
        """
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
        """Pick a speed for the next ramp, and the new fades that it can play."""
        candidates = {
            index: track.fade
            for index, track in enumerate(tracks)
            if track.fade.began == now and self._can_ramp(track)
        }
        for ramp in RAMP_CODES:
            fades = {
                index: fade
                for index, fade in candidates.items()
                if _takes_as_long(fade, ramp)
            }
            if fades:
                return ramp, fades
        return None, {}

    def _can_ramp(self, track: Track) -> bool:
        """Return whether a track fades on or off in the next ramp's direction."""
        fade = track.fade
        if track.effect is not None or not fade.switches_light:
            return False
        if self.rising:
            # The counter rests at the top, so it can only go down.
            return fade.end < fade.start
        return fade.end > fade.start

    def _blink_with_priority(
        self, after: Timers, tracks: Sequence[Track]
    ) -> Blink | None:
        """Pick the blink with the highest `timer_priority`, if any has one.

        Between equals, the one that has the timer keeps it.
        """
        by_rank = {
            (track.timer_priority, track.effect == self.blink): track.effect
            for track in tracks
            if track.timer_priority and isinstance(track.effect, Blink)
        }
        if not by_rank:
            return None
        blink = by_rank[max(by_rank)]
        return blink if after.can_blink(blink) else None

    def _next_blink(self, after: Timers, starting: Sequence[Pattern]) -> Blink | None:
        """Pick the blink that has the timer, or one that starts now.

        One that the host already plays stays there: the timer's phase is unknown, so
        handing it over would break its rhythm.
        """
        if self.blink in after.effects:
            return self.blink
        for effect in starting:
            if isinstance(effect, Blink) and after.can_blink(effect):
                return effect
        return None

    def can_blink(self, blink: Blink) -> bool:
        """Return whether REG19 is set to a blink already, or may be written."""
        return blink == self.blink_setting or not self.locked


def _is_playable(track: Track) -> bool:
    """Return whether one of the timers could play a track's effect."""
    if track.on_host:
        return False
    return track.effect in BLINK_CODES or track.effect in RAMP_CODES


def _takes_as_long(fade: Fade, ramp: Gradation) -> bool:
    deviation = abs(fade.duration / ramp.ramp - 1)
    # Rounded, so that a fade at the very edge of the tolerance is inside it.
    return round(deviation, 6) <= FADE_TOLERANCE
