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
    # How much longer than the datasheet says the chip's own timers take.
    slowness: float
    dimmer: float = 1
    standby: bool = False
    # After a fault, the time by which the chip's timers must be set again.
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


def up_to(highest):
    """Allow a pin any movement between dark and this code."""
    return Wanted(lowest=0, highest=highest, effect=None)


def filled_part(fill, index, count):
    """Return how much of a pixel, from 0 to 1, a row's fill covers."""
    part = round(fill * count - index, 9)
    return min(max(part, 0), 1)


class Light:
    """A light, a row or a switch. It starts on, at full brightness."""

    def __init__(self, board, pixels, state):
        self.board = board
        self.pixels = pixels
        self.pins = [pin for pixel in pixels for pin in pixel]
        self.is_row = len(pixels) > 1
        self.is_switch = state.domain == "switch"
        self.level = Fade(1)
        self.fill = Fade(1)
        self.shares = [Fade(share) for share in read_shares(state.attributes)]
        self.is_on = True
        self.brightness = 255
        self.effect = "off"
        self.period = 2 if self.is_row else None
        self.effects = ["off", *BLINKS, *GRADATIONS]
        if len(self.shares) > 2:
            self.effects.append("rainbow")
        if self.is_row:
            self.effects += MOVING
        self.alerts = Alerts(self.effects)
        # A rainbow or a moving effect goes on until its light has faded out.
        self.parting_effect = "off"
        self.commands = 0
        self.flash_ends = -inf
        # While this is set, the pins may show anything.
        self.is_excused = False
        # When the pins' expectations must be worked out again.
        self.due = 0
        self.on_top = [None]
        self.alert_names = {None}
        self.reported_alert = None
        # The BlinkCount of an alert with a number of cycles, while it is on top.
        self.count = None
        # The judge of a rainbow or a moving effect, and what it was made for.
        self.motion = None
        self._motion_of = None

    def take_command(self, now, is_on, data, state, *, ends_camera_flash):
        """Check what a light reports after a command, and expect that of its pins."""
        self.commands += 1
        self.due = 0
        self.count = None
        was_on = self.is_on
        old_effect = self._own_effect(now)
        was_flashing = ends_camera_flash or now < self.flash_ends
        self.flash_ends = now + FLASH_SECONDS + SLACK if "flash" in data else -inf
        if is_on and "flash" in data:
            return
        self.is_on = is_on
        self.brightness = data.get("brightness", self.brightness)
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

        def from_anywhere(fade):
            ends = max(fade.ends, now + seconds + SLACK)
            return Fade(fade.target, ends=ends, span=(0, 1))

        self.level = from_anywhere(self.level)
        self.shares = [from_anywhere(share) for share in self.shares]

    def _fade_level(self, now, seconds, had_effect):
        target = self.brightness / 255 if self.is_on else 0
        fade = self.level.towards(target, now, seconds, evenly=True)
        if seconds and self.level.progress(now):
            fade.low, fade.high = self._levels_shown(now)
        self.level = fade
        if had_effect and seconds:
            # It may start from the effect's dark part.
            fade.low = 0
            fade.span = (0, fade.span[1])
        if self.board.has_timers and (longest := longest_ramp(seconds)):
            fade.ramp_rests = now + longest + TICK
            fade.seconds = None
            fade.ends = now + seconds * 1.4 + 2 * TICK

    def _levels_shown(self, now):
        """Return the levels that the pins may stand for, in the middle of a fade."""
        show = self._own_show(now)
        at_full = self._codes(replace(show, level=(1, 1), fade=None))
        # The brightest pin tells the level best.
        lead = at_full.index(max(at_full))
        lowest, highest = self._codes(show)[lead]
        least, most = at_full[lead]
        root = 1 / self.pins[lead].gamma
        lowest_shown = (lowest / most) ** root if most else 0
        highest_shown = (highest / least) ** root if least else 1

        low, high = self.level.bounds(now)
        low = min(low, lowest_shown)
        high = max(high, highest_shown)
        bottom, top = show.level
        return max(low, bottom), min(high, top)

    def take_alert(self, now, data):
        """Expect an alert.

        If its blinks can be counted, return the arguments with which to call
        `start_count` once it has been written.
        """
        alert, is_repeat = self.alerts.add(now, data, self.period)
        self.due = 0
        is_on_top = alert is self.alerts.held[0]
        if is_on_top or (self.count and self.count.name == alert.name):
            self.count = None
        if not is_on_top:
            return None
        cycles = data.get("cycles")
        if alert.effect not in BLINKS or not cycles:
            return None
        lit, period = BLINKS[alert.effect]
        if alert.period * lit / period < SLACK:
            return None
        # A repeat first finishes the cycle that is under way.
        most = cycles + 1 if is_repeat else cycles
        return alert.name, (cycles, most)

    def start_count(self, name, allowed):
        if any(pin.wanted.lowest for pin in self.pins):
            self.count = BlinkCount(name, allowed, any(pin.code for pin in self.pins))

    def clear_alert(self, name):
        self.alerts.clear(name)
        self.due = 0
        if self.count and name in (None, self.count.name):
            self.count = None

    def take_fill(self, now, percent):
        self.fill = self.fill.towards(percent / 100, now, GLIDE_SECONDS)
        self.due = 0

    def take_restart(self, now):
        """Allow a short fade to have jumped to its target."""
        if self.level.ends - now < LONG_FADE + 2 * SLACK:
            self.level.seconds = None

    def take_power_cut(self):
        """Allow a fade to stand still until REG19 can safely be written again."""
        self.level.ends = max(self.level.ends, self.level.ramp_rests)

    def excuse(self, is_excused):
        """Stop judging the pins, or start again."""
        self.is_excused = is_excused
        self.due = 0
        self.count = None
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
        level = self.level
        effect = self._own_effect(now)
        fade = None
        if progress := level.progress(now):
            fade = ((level.low, level.high), (level.target, level.target), progress)
        return Show(
            level=level.extremes(now),
            shares=shares,
            fill=self.fill.bounds(now),
            effect=effect,
            period=usual_period(effect, self.period),
            slowness=self.board.slowness,
            cause=self.commands,
            is_moving=is_moving,
            fade=fade,
        )

    def _alert_show(self, now, alert):
        shares, is_moving = self._own_shares(now)
        level = alert.fields["brightness_pct"] / 100
        if alert.color and len(shares) > 2:
            # Black is dark, even as a rainbow.
            if not any(alert.color):
                level = 0
            color = [*alert.color, 0][: len(shares)]
            shares = [(value / 255, value / 255) for value in color]
            is_moving = False
        fill = alert.fields["fill"] / 100 if self.is_row else 1
        # The level may or may not have been rounded to a brightness of 0 to 255.
        rounded = round(level * 255) / 255
        return Show(
            level=(min(level, rounded), max(level, rounded)),
            shares=shares,
            fill=(fill, fill),
            effect=alert.effect,
            period=alert.period,
            # An alert with an end is played by the host, not by the chip's timers.
            slowness=self.board.slowness if alert.latest == inf else 1,
            cause=alert,
            is_moving=is_moving,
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
            self.due = min(self.due, self.flash_ends)
            self.count = None
            self.alert_names.add(None)
        elif any(show.is_moving for show in shows):
            self.due = min(self.due, now + TICK / 2)

        motion = None
        if self.board.standby:
            wanted = [Wanted()] * len(self.pins)
        elif now < self.flash_ends:
            wanted = [up_to(pin.code_for(self.board.dimmer)) for pin in self.pins]
        elif len(shows) > 1:
            # An alert is just ending, so each pin may show the brightest of them.
            wanted = []
            for choices in zip(*map(self._wanted, shows), strict=True):
                highest = max(choice.highest for choice in choices)
                wanted.append(up_to(highest))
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
        dimmer = 1 if self.is_switch else self.board.dimmer
        count = len(self.pixels)
        low, high = level
        least, most = fill
        return [
            (
                low * dimmer * filled_part(least, index, count),
                high * dimmer * filled_part(most, index, count),
            )
            for index in range(count)
        ]

    def _codes_at(self, level, show):
        shares = show.shares
        if show.effect == "rainbow":
            shares = [(0, 1)] * len(shares)
        levels = zip(self.pixels, self._levels(level, show.fill), strict=True)
        codes = []
        for pixel, (low, high) in levels:
            for index, pin in enumerate(pixel):
                share = shares[index] if shares else None
                codes.append(pin.codes_for(low, high, share))
        return codes

    def _codes(self, show):
        """Return each pin's range of codes while it is lit."""
        codes = self._codes_at(show.level, show)
        if not show.fade:
            return codes
        start, target, progress = show.fade
        starts = self._codes_at(start, show)
        ends = self._codes_at(target, show)
        for n, (least, most) in enumerate(codes):
            lowest, highest = self.pins[n].codes_between(starts[n], ends[n], progress)
            if show.shares:
                # A mixed colour follows its brightest pin, whose step is rounded up.
                highest += 1
            codes[n] = max(lowest, least), min(highest, most)
        return codes

    def _wanted(self, show):
        effect = show.effect
        codes = self._codes(show)
        if show.is_moving or effect == "rainbow" or effect in MOVING:
            if effect != "off":
                return [up_to(high) for _, high in codes]
            return [Wanted(low, high, effect=None) for low, high in codes]
        rhythm = ()
        if effect != "off":
            rhythm = (effect, show.period, show.slowness, show.cause)
        mix = (show.level, show.shares, show.fill, self.board.dimmer)
        wanted = []
        for low, high in codes:
            if not high:
                wanted.append(Wanted())
            elif low < high:
                wanted.append(Wanted(low, high, *rhythm, mix=mix))
            else:
                wanted.append(Wanted(low, high, *rhythm))
        return wanted

    def _motion(self, show):
        levels = [level for level in self._levels(show.level, show.fill) if level[0]]
        pixels = self.pixels[: len(levels)]
        if not pixels or not any(pin.wanted.highest for pin in pixels[0]):
            return None
        if show.effect == "rainbow":
            return Rainbow(pixels, levels, show.period)
        if show.effect in MOVING:
            ends_in_a_part = levels[-1] != levels[0]
            return Movement(show.effect, pixels, show.period, ends_in_a_part)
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
