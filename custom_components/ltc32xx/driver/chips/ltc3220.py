"""LTC3220 and LTC3220-1: eighteen outputs with blink, gradation and quick write."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import override

from ..ports.port import Transaction
from ..track import Drive, Pattern, Track, steady
from .chip import (
    HARDWARE_EFFECTS,
    PUMP_MODE,
    QUICK_WRITE,
    STANDBY,
    Chip,
    Output,
    Parameter,
    Plan,
    Values,
)
from .ltc3220_timers import Timers

OUTPUTS = 18
REG_COMMAND = 0
REG_LED1 = 1
REG_TIMERS = 19
# The image of a chip about which nothing is known.
UNKNOWN = (None,) * 20

# REG0
QUICK_WRITE_BIT = 0x01
PUMP_MODES = {"auto": 0x00, "1x": 0x06, "1_5x": 0x02, "2x": 0x04}
SHUTDOWN = 0x08

# REG1 to REG18
LEVEL = 0x3F
MODE = 0xC0
MODE_BLINK = 0x40
MODE_GRADATION = 0x80
MODE_GPO = 0xC0
# The values of a register whose level is 0.
DARK = frozenset((0, MODE_BLINK, MODE_GRADATION, MODE_GPO))
# For each drive, the register's value for each steady step above 0.
STEADY = {
    Drive.LIGHT: bytes(range(64)),
    Drive.CURRENT_LIMITED: bytes(MODE_GPO | step for step in range(64)),
    Drive.PULL_DOWN: bytes(MODE_GPO for _ in range(64)),
}

# The first step is larger than the others.
CURRENTS = (0.0, *(0.395 + (20 - 0.395) * step / 62 for step in range(63)))


@dataclass(slots=True)
class RegisterPlan:
    """The plan of an LTC3220, which is sent only the registers that change."""

    transactions: Sequence[Transaction]
    wake: float
    image: Sequence[int | None]
    timers: Timers
    tracks: Sequence[Track]
    # This write includes REG19, which starts a ramp.
    restarts_ramp: bool
    in_standby: bool
    # The chip is shut down, by standby or because all its levels are 0.
    is_dark: bool
    # REG19 is still to be sent. A refresh left it out, as a ramp might be running.
    owes_timers: bool

    def acknowledge(self, now: float) -> None:
        """Count a new ramp from now, which is the latest that it can have begun."""
        timers = self.timers
        if self.restarts_ramp:
            timers.written = now
        if timers.has_followers:
            self.wake = min(self.wake, timers.rests_at)

    def forgotten(self) -> RegisterPlan:
        """Forget the registers but not the timers, as a ramp may still be running."""
        return replace(self, image=UNKNOWN)

    def shown(self, index: int) -> Track:
        """Read an output back from the image, assuming a chip of typical speed."""
        timers = self.timers
        register = self.image[REG_LED1 + index] or 0
        mode = register & MODE
        step = register & LEVEL
        if mode == MODE_BLINK:
            return Track(
                steady(step).fade, timers.blink_setting, self.tracks[index].epoch
            )
        if mode == MODE_GRADATION:
            return Track(timers.ramp_setting.fade(step, timers.rising, timers.written))
        if register == MODE_GPO:
            # A pull-down has no level, and is shown as fully on.
            return steady(LEVEL)
        return steady(0 if self.in_standby else step)

    def sustains(self, effect: Pattern) -> bool:
        """Return whether the blink timer plays an effect.

        A gradation never goes on by itself, because the host must reverse each ramp.
        """
        return effect == self.timers.blink


# Stands in for the last plan before the first write, and after one that failed.
_NOTHING_KNOWN = RegisterPlan(
    transactions=(),
    wake=inf,
    image=UNKNOWN,
    timers=Timers(),
    tracks=(),
    restarts_ramp=False,
    in_standby=False,
    is_dark=False,
    owes_timers=False,
)


class LTC3220(Chip):
    """The variant at 0x1C."""

    name = "LTC3220"
    address = 0x1C
    has_reset_pin = True
    has_subaddresses = True
    continuous_rating = 360
    outputs = tuple(
        Output(
            f"led{number}",
            f"LED {number}",
            CURRENTS,
            pin_rating=25,
            switch_drives=(Drive.CURRENT_LIMITED, Drive.PULL_DOWN),
        )
        for number in range(1, OUTPUTS + 1)
    )
    controls = (
        Parameter(PUMP_MODE, "auto", options=tuple(PUMP_MODES)),
        Parameter(STANDBY, default=False),
    )

    @override
    def plan(
        self,
        previous: Plan | None,
        tracks: Sequence[Track],
        controls: Values,
        now: float,
    ) -> Plan:
        before = previous if isinstance(previous, RegisterPlan) else _NOTHING_KNOWN
        in_standby = controls[STANDBY]
        is_waking = before.in_standby and not in_standby
        command = PUMP_MODES[controls[PUMP_MODE]]
        if in_standby:
            command |= SHUTDOWN
            tracks = [_in_standby(track) for track in tracks]

        timers = self._next_timers(before, tracks, now, is_waking=is_waking)
        leds, wake = _encode_outputs(tracks, timers, now)
        is_dark = in_standby or DARK.issuperset(leds)
        if before.is_dark and not is_dark:
            # The counter may have stood still in the middle of a ramp.
            timers = replace(timers, written=now)

        image = list(before.image)
        owes_timers = before.owes_timers or image[REG_LED1] is None
        if is_waking or (before.is_dark and leds != image[REG_LED1:REG_TIMERS]):
            # A dark chip gets no refresh, so a power cut may have cleared it unnoticed.
            # Only the registers that were 0 anyway are still known.
            image = [0 if value == 0 else None for value in image]

        # After standby, stay shut down until the registers hold what is to be shown.
        out = _Transactions(image, command | SHUTDOWN if is_waking else command)
        out.write_outputs(leds, may_be_quick=QUICK_WRITE not in self.disabled)
        restarts_ramp = (
            (owes_timers or timers.is_relied_on)
            and not timers.locked
            and image[REG_TIMERS] != timers.register
        )
        if restarts_ramp:
            # Last, so that outputs have joined or left the counter before it moves.
            out.write_single([(REG_TIMERS, timers.register)])
        out.finish(command)
        still_owes_timers = owes_timers and timers.locked
        return RegisterPlan(
            out.transactions,
            wake,
            image,
            timers,
            tracks,
            restarts_ramp,
            in_standby,
            is_dark,
            still_owes_timers,
        )

    def _next_timers(
        self,
        before: RegisterPlan,
        tracks: Sequence[Track],
        now: float,
        *,
        is_waking: bool,
    ) -> Timers:
        """Return which effects and fades the chip's timers play from now on."""
        timers = before.timers
        if before is _NOTHING_KNOWN:
            # Not the shared object, because `acknowledge` changes a plan's timers.
            timers = Timers()
        elif is_waking:
            # The counter may have stood still with the rest of the chip.
            timers = replace(timers, written=now)
        # Most frames have the same tracks as the last, and none that a timer can play.
        may_change = tracks is not before.tracks or timers.effects or timers.fades
        if may_change and HARDWARE_EFFECTS not in self.disabled:
            return timers.assign(tracks, now, may_fade=not before.is_dark)
        return timers


class LTC3220Dash1(LTC3220):
    """The variant at 0x1D."""

    name = "LTC3220-1"
    address = 0x1D


def _in_standby(track: Track) -> Track:
    """Return what an output's register holds while the chip is shut down."""
    if track.drive is not Drive.LIGHT:
        # A strong pull-down would go on conducting in shutdown.
        return steady(0)
    return steady(track.fade.end)


def _encode_outputs(
    tracks: Sequence[Track], timers: Timers, now: float
) -> tuple[list[int], float]:
    """Return REG1 to REG18, and when the host must next change one."""
    registers = []
    wake = inf
    for index, track in enumerate(tracks):
        fade = track.fade
        effect = track.effect
        if effect and not track.on_host and effect in (timers.blink, timers.gradation):
            # The chip plays the effect.
            step, change = track.before_effect(now)
            mode = MODE_BLINK if effect == timers.blink else MODE_GRADATION
            register = mode | step if step else 0
        elif effect:
            register, change = track.sample(now)
        elif track.frames:
            register, change = track.frames(now)
        elif index in timers.fades:
            # The chip's ramp plays the fade, between dark and this level.
            register = MODE_GRADATION | max(fade.start, fade.end)
            change = inf
        elif fade.duration:
            register, change = fade.sample(now)
        else:
            register = STEADY[track.drive][fade.end] if fade.end else 0
            change = inf
        registers.append(register)
        if change < wake:
            wake = change
    return registers, wake


class _Transactions:
    """Gathers writes into transactions and sets or clears the quick-write bit.

    With that bit set, a write to REG1 goes to all eighteen outputs. Whether the bit
    acts before its STOP is not documented, so REG0 always has a transaction to itself.
    """

    def __init__(self, image: list[int | None], command: int) -> None:
        """Keep `image` up to date. `command` is REG0 while outputs are written."""
        self.transactions: list[list[bytes]] = []
        self._image = image
        self._command = command
        self._messages: list[bytes] = []

    @property
    def _quick_bit(self) -> int:
        return (self._image[REG_COMMAND] or 0) & QUICK_WRITE_BIT

    def write_outputs(self, leds: list[int], *, may_be_quick: bool) -> None:
        """Write those of REG1 to REG18 that differ from the image."""
        image = self._image
        changed = [
            (register, value)
            for register, value in enumerate(leds, REG_LED1)
            if image[register] != value
        ]
        # Quick write takes up to two messages, so it is shorter from three changes on.
        if may_be_quick and len(changed) > 2 and leds.count(leds[0]) == OUTPUTS:
            self._write_command(self._command | QUICK_WRITE_BIT)
            self._messages.append(bytes((REG_LED1, leds[0])))
            image[REG_LED1:REG_TIMERS] = leds
        elif changed:
            self.write_single(changed)

    def write_single(self, writes: list[tuple[int, int]]) -> None:
        """Write values to registers, each given as a pair, with quick write off."""
        self._write_command(self._command)
        for register, value in writes:
            self._messages.append(bytes((register, value)))
            self._image[register] = value

    def finish(self, command: int) -> None:
        """Leave REG0 at `command`. Quick write stays on, as it may be needed again."""
        self._write_command(command | self._quick_bit)
        self._stop()

    def _write_command(self, value: int) -> None:
        if self._image[REG_COMMAND] != value:
            self._stop()
            self.transactions.append([bytes((REG_COMMAND, value))])
            self._image[REG_COMMAND] = value

    def _stop(self) -> None:
        if self._messages:
            self.transactions.append(self._messages)
            self._messages = []
