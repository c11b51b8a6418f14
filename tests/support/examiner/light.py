"""Works out what one light should show, from all that it has been told."""

from dataclasses import dataclass, replace
from math import inf

from .alerts import Alerts, BlinkCount
from .motion import Movement, Rainbow
from .pin import Wanted
from .timing import (
    BLINKS,
    GRADATIONS,
    MOVING,
    SLACK,
    TICK,
    Fade,
    longest_ramp,
    usual_period,
)

COLOR_FIELDS = {"rgb_color", "color_temp_kelvin"}
FLASH_SECONDS = 1
GLIDE_SECONDS = 0.25
# A fade with more seconds left goes on after a restart.
LONG_FADE = 10


@dataclass
class Board:
    """What a chip's lights have in common."""

    has_timers: bool
    slowness: float
    dimmer: float = 1
    standby: bool = False
    timers_restored: float = 0


@dataclass
class Show:
    """What is on top. Each number is a range, from the least to the most."""

    level: tuple
    shares: list
    fill: tuple
    effect: str = "off"
    period: float = 0
    slowness: float = 1
    cause: object = None
    is_moving: bool = False
    # Of a fade under way: the levels that it starts from, its target and its progress.
    fade: tuple | None = None


def read_shares(attributes):
    """Return how much of the brightness each colour's pin gets."""
    if kelvin := attributes.get("color_temp_kelvin"):
        cold = (1 / 2700 - 1 / kelvin) / (1 / 2700 - 1 / 6500)
        return [1 - cold, cold]
    color = attributes.get("rgbw_color") or attributes.get("rgb_color") or ()
    return [value / 255 for value in color]


class Light:
    """A light, a row or a switch. It starts on, at full brightness."""

    def __init__(self, board, pixels, state):
        self.board, self.pixels = board, pixels
        self.pins = [pin for pixel in pixels for pin in pixel]
        self.is_row, self.is_switch = len(pixels) > 1, state.domain == "switch"
        self.level, self.fill = Fade(1), Fade(1)
        self.shares = [Fade(share) for share in read_shares(state.attributes)]
        self.is_on, self.brightness, self.effect = True, 255, "off"
        self.period = 2 if self.is_row else None
        self.effects = ["off", *BLINKS, *GRADATIONS]
        self.effects += ["rainbow"] * (len(self.shares) > 2) + MOVING * self.is_row
        self.alerts = Alerts(self.effects)
        # A rainbow or a moving effect goes on until its light has faded out.
        self.parting_effect = "off"
        self.commands = 0
        self.flash_ends = -inf
        # While this is set, the pins may show anything.
        self.is_excused = False
        # When the pins' expectations must be worked out again.
        self.due = 0
        self.on_top, self.alert_names = [None], {None}
        self.reported_alert = self.motion = self.count = self._motion_of = None

    def take_command(self, now, is_on, data, state, *, ends_camera_flash):
        """Check what a light reports after a command, and expect that of its pins."""
        self.commands += 1
        self.due, self.count = 0, None
        was_on, old_effect = self.is_on, self._own_effect(now)
        was_flashing = ends_camera_flash or now < self.flash_ends
        self.flash_ends = now + FLASH_SECONDS + SLACK if "flash" in data else -inf
        if is_on and "flash" in data:
            return
        self.is_on, self.brightness = is_on, data.get("brightness", self.brightness)
        self.effect = data.get("effect", self.effect) if is_on else "off"
        assert state.state == ("on" if is_on else "off")
        if is_on and not self.is_switch:
            assert state.attributes["brightness"] == self.brightness
            assert state.attributes["effect"] == self.effect

        seconds = data.get("transition", 0)
        is_parting = seconds and not is_on and old_effect in ("rainbow", *MOVING)
        self.parting_effect = old_effect if is_parting else "off"
        if was_flashing and seconds:
            self._start_from_anywhere(now, seconds)
        if not (is_on and was_on) or "brightness" in data:
            self._fade_level(now, seconds, old_effect != "off")
        if is_on and data.keys() & COLOR_FIELDS:
            shares = zip(self.shares, read_shares(state.attributes), strict=True)
            self.shares = [fade.towards(to, now, seconds) for fade, to in shares]

    def _start_from_anywhere(self, now, seconds):
        """Allow a fade to start from what a flash was showing."""
        self.level, *self.shares = (
            Fade(fade.target, ends=max(fade.ends, now + seconds + SLACK), span=(0, 1))
            for fade in (self.level, *self.shares)
        )

    def _fade_level(self, now, seconds, had_effect):
        target = self.is_on * self.brightness / 255
        fade = self.level.towards(target, now, seconds, evenly=True)
        if seconds and self.level.progress(now):
            fade.low, fade.high = self._levels_shown(now)
        self.level = fade
        if had_effect and seconds:
            # It may start from the effect's dark part.
            fade.low, fade.span = 0, (0, fade.span[1])
        if self.board.has_timers and (longest := longest_ramp(seconds)):
            fade.ramp_rests = now + longest + TICK
            fade.seconds, fade.ends = None, now + seconds * 1.4 + 2 * TICK

    def _levels_shown(self, now):
        """Return the levels that the pins may stand for, in the middle of a fade."""
        show = self._own_show(now)
        at_full = self._codes(replace(show, level=(1, 1), fade=None))
        lead = at_full.index(max(at_full))
        (lowest, highest), (least, most) = self._codes(show)[lead], at_full[lead]
        root, (bottom, top) = 1 / self.pins[lead].gamma, show.level
        low, high = self.level.bounds(now)
        return (
            max(min(low, (lowest / most) ** root if most else 0), bottom),
            min(max(high, (highest / least) ** root if least else 1), top),
        )

    def take_alert(self, now, data):
        """Return a count to start once the alert has been written, if one is due."""
        alert, is_repeat = self.alerts.add(now, data, self.period)
        self.due = 0
        is_on_top = alert is self.alerts.held[0]
        if is_on_top or (self.count and self.count.name == alert.name):
            self.count = None
        if not is_on_top:
            return None
        if not (alert.effect in BLINKS and (cycles := data.get("cycles"))):
            return None
        lit, period = BLINKS[alert.effect]
        if alert.period * lit / period < SLACK:
            return None
        # A repeat first finishes the cycle that is under way.
        return alert.name, (cycles, cycles + is_repeat)

    def start_count(self, name, allowed):
        if any(pin.wanted.lowest for pin in self.pins):
            self.count = BlinkCount(name, allowed, any(pin.code for pin in self.pins))

    def clear_alert(self, name):
        self.alerts.clear(name)
        self.due = 0
        if self.count and name in (None, self.count.name):
            self.count = None

    def take_fill(self, now, percent):
        self.fill, self.due = self.fill.towards(percent / 100, now, GLIDE_SECONDS), 0

    def take_restart(self, now):
        """Allow a short fade to have jumped to its target."""
        if self.level.ends - now < LONG_FADE + 2 * SLACK:
            self.level.seconds = None

    def take_power_cut(self):
        """Allow a fade to stand still until REG19 can safely be written again."""
        self.level.ends = max(self.level.ends, self.level.ramp_rests)

    def excuse(self, is_excused):
        self.is_excused, self.due, self.count = is_excused, 0, None
        self._motion_of = None
        for pin in self.pins:
            pin.excuse(is_excused)

    def is_at_rest(self):
        """Return whether its pins should stand still without any help from the host."""
        return all(pin.wanted.effect == "off" for pin in self.pins) and all(
            alert is None or alert.latest == inf for alert in self.on_top
        )

    def _own_shares(self, now):
        shares = [fade.bounds(now) for fade in self.shares]
        return shares, any(now < fade.ends for fade in self.shares)

    def _own_effect(self, now):
        if self.is_on:
            return self.effect
        return self.parting_effect if now < self.level.ends else "off"

    def _own_show(self, now):
        shares, is_moving = self._own_shares(now)
        is_moving |= now < self.level.ends or now < self.fill.ends
        level, effect = self.level, self._own_effect(now)
        progress = level.progress(now)
        return Show(
            level.extremes(now),
            shares,
            self.fill.bounds(now),
            effect,
            usual_period(effect, self.period),
            self.board.slowness,
            self.commands,
            is_moving,
            progress and ((level.low, level.high), (level.target,) * 2, progress),
        )

    def _alert_show(self, now, alert):
        shares, is_moving = self._own_shares(now)
        level = alert.fields["brightness_pct"] / 100
        if alert.color and len(shares) > 2:
            # Black is dark, even as a rainbow.
            level *= any(alert.color)
            color = [*alert.color, 0][: len(shares)]
            shares, is_moving = [(value / 255, value / 255) for value in color], False
        fill = alert.fields["fill"] / 100 if self.is_row else 1
        return Show(
            tuple(sorted((level, round(level * 255) / 255))),
            shares,
            (fill, fill),
            alert.effect,
            alert.period,
            # The host plays an alert that has an end.
            self.board.slowness if alert.latest == inf else 1,
            alert,
            is_moving,
        )

    def update(self, now):
        """Tell each pin what to expect."""
        self.on_top, self.due = self.alerts.candidates(now)
        self.alert_names = {alert and alert.name for alert in self.on_top}
        shows = [
            self._alert_show(now, alert) if alert else self._own_show(now)
            for alert in self.on_top
        ]
        if now < self.flash_ends:
            self.due, self.count = min(self.due, self.flash_ends), None
            self.alert_names.add(None)
        elif any(show.is_moving for show in shows):
            self.due = min(self.due, now + TICK / 2)

        motion = None
        if self.board.standby:
            wanted = [Wanted()] * len(self.pins)
        elif now < self.flash_ends:
            wanted = [Wanted(0, p.code_for(self.board.dimmer), None) for p in self.pins]
        elif len(shows) > 1:
            choices = zip(*map(self._wanted, shows), strict=True)
            wanted = [Wanted(0, max(w.highest for w in ws), None) for ws in choices]
        else:
            wanted = self._wanted(shows[0])
            motion = None if shows[0].is_moving else shows[0]
        for pin, expectation in zip(self.pins, wanted, strict=True):
            pin.expect(now, expectation, self.board.timers_restored)
        if (motion, self.board.dimmer) != self._motion_of:
            self._motion_of = (motion, self.board.dimmer)
            self.motion = motion and self._motion(motion)

    def _levels(self, level, fill):
        """Return each pixel's range of levels."""
        dimmer, count = 1 if self.is_switch else self.board.dimmer, len(self.pixels)
        (low, high), (least, most) = level, fill
        return [
            (
                low * dimmer * min(max(round(least * count - n, 9), 0), 1),
                high * dimmer * min(max(round(most * count - n, 9), 0), 1),
            )
            for n in range(count)
        ]

    def _codes_at(self, level, show):
        shares = show.shares
        if show.effect == "rainbow":
            shares = [(0, 1)] * len(shares)
        levels = zip(self.pixels, self._levels(level, show.fill), strict=True)
        return [
            pin.codes_for(low, high, shares[n] if shares else None)
            for pixel, (low, high) in levels
            for n, pin in enumerate(pixel)
        ]

    def _codes(self, show):
        """Return each pin's range of codes while it is lit."""
        codes = self._codes_at(show.level, show)
        if not show.fade:
            return codes
        *levels, progress = show.fade
        starts, ends = (self._codes_at(level, show) for level in levels)
        for n, (least, most) in enumerate(codes):
            lowest, highest = self.pins[n].codes_between(starts[n], ends[n], progress)
            # A mixed colour follows its lead, whose step is rounded up.
            codes[n] = max(lowest, least), min(highest + bool(show.shares), most)
        return codes

    def _wanted(self, show):
        effect, codes = show.effect, self._codes(show)
        if show.is_moving or effect == "rainbow" or effect in MOVING:
            return [Wanted(low * (effect == "off"), high, None) for low, high in codes]
        rhythm = (
            () if effect == "off" else (effect, show.period, show.slowness, show.cause)
        )
        mix = (show.level, show.shares, show.fill, self.board.dimmer)
        return [
            Wanted(low, high, *rhythm, mix=mix if low < high else None)
            if high
            else Wanted()
            for low, high in codes
        ]

    def _motion(self, show):
        levels = [level for level in self._levels(show.level, show.fill) if level[0]]
        pixels = self.pixels[: len(levels)]
        if not pixels or not any(pin.wanted.highest for pin in pixels[0]):
            return None
        if show.effect == "rainbow":
            return Rainbow(pixels, levels, show.period)
        if show.effect in MOVING:
            return Movement(show.effect, pixels, show.period, levels[-1] != levels[0])
        return None

    def check(self, now):
        """Check what only a finished write can show."""
        assert self.reported_alert in self.alert_names, "the wrong alert is reported"
        if self.count and self.reported_alert == self.count.name:
            self.count.see(any(pin.code for pin in self.pins))
        elif self.count:
            self.count.finish()
            self.count = None
        if self.motion:
            self.motion.check(now)
