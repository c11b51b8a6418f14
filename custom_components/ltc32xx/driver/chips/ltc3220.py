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
DARK = frozenset((0, MODE_BLINK, MODE_GRADATION, MODE_GPO))
# The register that holds each step, when it is not 0.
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
    restarts_ramp: bool
    in_standby: bool
    # The chip is shut down, by standby or because all its levels are 0.
    is_dark: bool
    # A refresh has had to leave REG19 alone, because a ramp might be running.
    owes_timers: bool

    def acknowledge(self, now: float) -> None:
        """Time the ramp from its acknowledgement, the latest it can have begun."""
        timers = self.timers
        if self.restarts_ramp:
            timers.written = now
        if timers.has_followers:
            self.wake = min(self.wake, timers.rests_at)

    def forgotten(self) -> RegisterPlan:
        """Keep the timers: a ramp that may be running must still be waited for."""
        return replace(self, image=UNKNOWN)

    def shown(self, index: int) -> Track:
        """Read an output back from the image, assuming a chip of typical speed."""
        timers = self.timers
        register = self.image[REG_LED1 + index] or 0
        mode, step = register & MODE, register & LEVEL
        if mode == MODE_BLINK:
            return Track(steady(step).fade, timers.pattern, self.tracks[index].epoch)
        if mode == MODE_GRADATION:
            return Track(timers.speed.fade(step, timers.rising, timers.written))
        if register == MODE_GPO:
            return steady(LEVEL)
        return steady(0 if self.in_standby else step)

    def sustains(self, effect: Pattern) -> bool:
        """Return whether the blink timer plays an effect. A ramp needs turning."""
        return effect == self.timers.blinking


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
        if isinstance(previous, RegisterPlan):
            image, timers = list(previous.image), previous.timers
            waking = previous.in_standby and not controls[STANDBY]
            was_dark = previous.is_dark
        else:
            image, timers, waking, was_dark = list(UNKNOWN), Timers(), False, False
        owes_timers = image[REG_LED1] is None or (
            isinstance(previous, RegisterPlan) and previous.owes_timers
        )
        if waking:
            # The counter may have stood still with the rest of the chip.
            timers = replace(timers, written=now)

        command = PUMP_MODES[controls[PUMP_MODE]]
        if controls[STANDBY]:
            command |= SHUTDOWN
            # A strong pull-down would go on conducting in shutdown.
            tracks = [
                steady(track.fade.end if track.drive is Drive.LIGHT else 0)
                for track in tracks
            ]

        # Only a new track, or one that the timers can play, changes who has them.
        is_new = not isinstance(previous, RegisterPlan) or tracks is not previous.tracks
        may_change = is_new or timers.effects or timers.fading
        if may_change and HARDWARE_EFFECTS not in self.disabled:
            timers = timers.assign(tracks, now, may_fade=not was_dark)
        leds, wake = _encode_outputs(tracks, timers, now)
        is_dark = controls[STANDBY] or DARK.issuperset(leds)
        if waking or (was_dark and leds != image[REG_LED1:REG_TIMERS]):
            # A dark chip gets no refresh, so a power cut may have cleared it unnoticed.
            # Only the registers that were 0 anyway are still known.
            image = [0 if value == 0 else None for value in image]
        if was_dark and not is_dark:
            # The counter may have stood still in the middle of a ramp.
            timers = replace(timers, written=now)

        # Stay shut down until the registers hold what is to be shown.
        out = _Transactions(image, command | (SHUTDOWN if waking else 0))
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
        return RegisterPlan(
            out.transactions,
            wake,
            image,
            timers,
            tracks,
            restarts_ramp,
            controls[STANDBY],
            is_dark,
            owes_timers and timers.locked,
        )


class LTC3220Dash1(LTC3220):
    """The variant at 0x1D."""

    name = "LTC3220-1"
    address = 0x1D


def _encode_outputs(
    tracks: Sequence[Track], timers: Timers, now: float
) -> tuple[list[int], float]:
    """Return REG1 to REG18, and when the host must next change one."""
    registers = []
    wake = inf
    for index, track in enumerate(tracks):
        fade, effect = track.fade, track.effect
        if (
            effect
            and not track.on_host
            and effect in (timers.blinking, timers.breathing)
        ):
            step, change = track.before_effect(now)
            mode = MODE_BLINK if effect == timers.blinking else MODE_GRADATION
            register = step and mode | step
        elif effect:
            register, change = track.sample(now)
        elif track.frames:
            register, change = track.frames(now)
        elif index in timers.fading:
            register, change = MODE_GRADATION | max(fade.start, fade.end), inf
        elif fade.duration:
            register, change = fade.sample(now)
        else:
            register, change = fade.end and STEADY[track.drive][fade.end], inf
        registers.append(register)
        if change < wake:
            wake = change
    return registers, wake


class _Transactions:
    """Gathers writes into transactions and keeps the quick-write bit in step.

    Whether that bit acts before its STOP is not documented, so REG0 always has a
    transaction to itself.
    """

    def __init__(self, image: list[int | None], command: int) -> None:
        self.transactions: list[list[bytes]] = []
        self._image = image
        self._command = command
        self._messages: list[bytes] = []

    @property
    def _quick_bit(self) -> int:
        return (self._image[REG_COMMAND] or 0) & QUICK_WRITE_BIT

    def write_outputs(self, leds: list[int], *, may_be_quick: bool) -> None:
        image = self._image
        changed = [
            (register, value)
            for register, value in enumerate(leds, REG_LED1)
            if image[register] != value
        ]
        # Quick write takes two messages at most, so it pays from the third.
        if may_be_quick and len(changed) > 2 and leds.count(leds[0]) == OUTPUTS:
            self._write_command(self._command | QUICK_WRITE_BIT)
            self._messages.append(bytes((REG_LED1, leds[0])))
            image[REG_LED1:REG_TIMERS] = leds
        elif changed:
            self.write_single(changed)

    def write_single(self, writes: list[tuple[int, int]]) -> None:
        self._write_command(self._command)
        for register, value in writes:
            self._messages.append(bytes((register, value)))
            self._image[register] = value

    def finish(self, command: int) -> None:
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
