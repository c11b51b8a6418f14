"""A model of the LTC3220, with a switch for each point its datasheet leaves open."""

from dataclasses import dataclass
from typing import Literal, override

from .chip import Clock, MisreadError, SimulatedI2CChip

RAMP_SECONDS = {1: 0.24, 2: 0.48, 3: 0.96}
LONGEST_GRADATION_PERIOD = {1: 0.410, 2: 0.820, 3: 1.640}
PINS = range(1, 19)


@dataclass(frozen=True)
class Readings:
    """One way to read the datasheet."""

    quick_write_acts_before_stop: bool = False
    # A reversal starts from the far end, as the vendor's example says, rather than
    # from where the counter is.
    reversal_reloads: bool = True
    # Writing REG19 with an unchanged direction runs the ramp again.
    rewrite_restarts: bool = False
    blink_phase: Literal["free", "from_pattern", "per_output"] = "free"
    # How much longer than typical the timers take. The oscillator allows 0.81 to 1.3.
    slowness: float = 1
    # The ramp counter stands still in shutdown, which all levels at 0 also cause.
    counter_stops: bool = False


class SimulatedLTC3220(SimulatedI2CChip):
    """Twenty registers, a blink timer and a ramp counter."""

    message_length = 2

    def __init__(self, clock: Clock, readings: Readings | None = None) -> None:
        """Power up."""
        self.readings = readings or Readings()
        # Writes to REG19 whose result depended on a reading while an output showed it.
        self.gambles = 0
        super().__init__(clock)

    @override
    def power_cycle(self) -> None:
        self.registers = [0] * 20
        self._latches: dict[int, int] = {}
        # How long the counter had run when the registers were last written.
        self._ran, self._written = 0.0, self.clock()
        self._ramp_began = -1e9
        self._ramp_origin = 0.0
        self._pattern_began = self.clock()
        self._mode_began = dict.fromkeys(PINS, 0.0)

    @override
    def latch(self, message: bytes) -> None:
        address, data = message
        if address > 19 or data >= {0: 0x10, 19: 0x20}.get(address, 0x100):
            raise MisreadError(f"No such register or bit: {message.hex()}")
        command = self.registers[0]
        if self.readings.quick_write_acts_before_stop:
            command = self._latches.get(0, command)
        if command & 1 and address == 1:
            self._latches |= dict.fromkeys(PINS, data)
        else:
            self._latches[address] = data

    @override
    def stop(self) -> None:
        latches, self._latches = self._latches, {}
        self._ran, self._written = self._running_time(), self.clock()
        if 19 in latches:
            watched = any(
                self.registers[pin] >> 6 == 2 == latches.get(pin, 0x80) >> 6
                and self._mode_began[pin] < self.clock()
                for pin in PINS
            )
            self._load_timers(latches[19], watched)
        for address, data in latches.items():
            if address in PINS and data >> 6 != self.registers[address] >> 6:
                self._mode_began[address] = self.clock()
            self.registers[address] = data

    def _running_time(self) -> float:
        """Return for how long the ramp counter has been clocked."""
        if self.readings.counter_stops and (
            self.registers[0] & 0x08 or not any(self.registers[p] % 64 for p in PINS)
        ):
            return self._ran
        return self._ran + self.clock() - self._written

    def _load_timers(self, data: int, watched: bool) -> None:
        now, old = self._running_time(), self.registers[19]
        if data >> 3 != old >> 3:
            self._pattern_began = self.clock()
        turned = (data ^ old) & 1
        period = LONGEST_GRADATION_PERIOD.get(old >> 1 & 3, 0)
        unfinished = now - self._ramp_began < period - 1e-6
        if watched and (unfinished or not turned):
            self.gambles += 1
        from_far_end = (
            self.readings.reversal_reloads if turned else self.readings.rewrite_restarts
        )
        self._ramp_origin = 1 - (data & 1) if from_far_end else self._counter()
        self._ramp_began = now

    def _counter(self) -> float:
        """Return the ramp's position, from dark at 0 to the programmed level at 1."""
        timers = self.registers[19]
        if (seconds := RAMP_SECONDS.get(timers >> 1 & 3)) is None:
            return self._ramp_origin
        elapsed = self._running_time() - self._ramp_began
        moved = elapsed / (seconds * self.readings.slowness)
        return min(max(self._ramp_origin + (moved if timers & 1 else -moved), 0), 1)

    def _blink_is_lit(self, pin: int) -> bool:
        began = {
            "free": 0.37,
            "from_pattern": self._pattern_began,
            "per_output": self._mode_began[pin],
        }[self.readings.blink_phase]
        elapsed = (self.clock() - began) / self.readings.slowness
        period = 2.5 if self.registers[19] & 0x10 else 1.25
        return elapsed % period < (0.156 if self.registers[19] & 0x08 else 0.625)

    def code(self, pin: int) -> int:
        """Return the value at a pin's DAC, now."""
        mode, code = divmod(self.registers[pin], 64)
        if self.registers[0] & 0x08 or (mode == 1 and not self._blink_is_lit(pin)):
            return 0
        if mode == 2 and self.registers[19] & 0x06:
            return round(code * self._counter())
        return code

    def pulls_down(self, pin: int) -> bool:
        """Return whether a pin is switched to ground, which shutdown does not end."""
        return self.registers[pin] == 0b1100_0000

    @property
    def pump(self) -> str:
        """Return the charge pump's forced mode."""
        return ("auto", "1.5x", "2x", "1x")[self.registers[0] >> 1 & 3]

    @override
    def currents(self) -> dict[str, float]:
        codes = {f"ULED{pin}": self.code(pin) for pin in PINS}
        # Code 1 gives 0.395 mA and code 63 gives 20 mA, with equal steps between.
        return {
            pin: 20 - (63 - code) * 19.605 / 62 if code else 0.0
            for pin, code in codes.items()
        }
