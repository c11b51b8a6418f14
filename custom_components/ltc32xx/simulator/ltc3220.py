"""A model of the LTC3220, with an option for each point its datasheet leaves open."""

from dataclasses import dataclass
from typing import Literal, override

from .chip import Clock, MisreadError, SimulatedI2CChip

# By the speed code in REG19. Code 0 turns the ramp off.
RAMP_SECONDS = {1: 0.24, 2: 0.48, 3: 0.96}
LONGEST_GRADATION_PERIOD = {1: 0.410, 2: 0.820, 3: 1.640}
# Each pin's register has the pin's number.
PINS = range(1, 19)
# The modes, which are the two highest bits of a pin's register.
BLINK = 1
GRADATION = 2
# The bits of REG0.
QUICK_WRITE = 0x01
SHUTDOWN = 0x08


@dataclass(frozen=True)
class Readings:
    """One way to read the datasheet. The driver must work under every combination."""

    # The quick-write bit already affects later messages of its own transaction.
    quick_write_acts_before_stop: bool = False
    # A reversal starts from the far end, as the vendor's example says, rather than
    # from where the counter is.
    reversal_reloads: bool = True
    # Writing REG19 with an unchanged direction runs the ramp again.
    rewrite_restarts: bool = False
    # Whether the blink timer runs freely, starts when its pattern is set, or starts for
    # each output as that begins to blink.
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
        # Counts the writes to REG19 whose visible result depends on the readings. The
        # tests expect none.
        self.gambles = 0
        super().__init__(clock)

    @override
    def power_cycle(self) -> None:
        self.registers = [0] * 20
        self._latches: dict[int, int] = {}
        # When the registers were last written, and how long the counter had run then.
        self._written = self.clock()
        self._ran = 0.0
        # The running time at which the latest ramp began, and where the counter was.
        self._ramp_began = -1e9
        self._ramp_origin = 0.0
        self._pattern_began = self.clock()
        self._mode_began = dict.fromkeys(PINS, 0.0)

    @override
    def latch(self, message: bytes) -> None:
        address, data = message
        # REG0 has four bits, and REG19 five.
        highest = {0: 0x0F, 19: 0x1F}.get(address, 0xFF)
        if address > 19 or data > highest:
            raise MisreadError(f"No such register or bit: {message.hex()}")
        command = self.registers[0]
        if self.readings.quick_write_acts_before_stop:
            command = self._latches.get(0, command)
        if command & QUICK_WRITE and address == 1:
            self._latches |= dict.fromkeys(PINS, data)
        else:
            self._latches[address] = data

    @override
    def stop(self) -> None:
        latches = self._latches
        self._latches = {}
        self._ran = self._running_time()
        self._written = self.clock()
        if 19 in latches:
            is_visible = any(self._stays_in_gradation(pin, latches) for pin in PINS)
            self._load_timers(latches[19], is_visible)
        for address, data in latches.items():
            if address in PINS and data >> 6 != self.registers[address] >> 6:
                self._mode_began[address] = self.clock()
            self.registers[address] = data

    def _stays_in_gradation(self, pin: int, latches: dict[int, int]) -> bool:
        """Return whether a pin has been following the counter, and goes on doing so."""
        old = self.registers[pin]
        new = latches.get(pin, old)
        if old >> 6 != GRADATION or new >> 6 != GRADATION:
            return False
        return self._mode_began[pin] < self.clock()

    def _is_shut_down(self) -> bool:
        """Return whether the chip is shut down, by its bit or as all levels are 0."""
        if self.registers[0] & SHUTDOWN:
            return True
        return not any(self.registers[pin] % 64 for pin in PINS)

    def _running_time(self) -> float:
        """Return for how long the ramp counter has been clocked."""
        if self.readings.counter_stops and self._is_shut_down():
            return self._ran
        return self._ran + self.clock() - self._written

    def _load_timers(self, data: int, is_visible: bool) -> None:
        """Act on a write to REG19. `is_visible` says that an LED shows the counter."""
        now = self._running_time()
        old = self.registers[19]
        if data >> 3 != old >> 3:
            self._pattern_began = self.clock()
        rises = data & 1
        reverses = rises != old & 1
        period = LONGEST_GRADATION_PERIOD.get(old >> 1 & 3, 0)
        unfinished = now - self._ramp_began < period - 1e-6
        if is_visible and (unfinished or not reverses):
            self.gambles += 1
        if reverses:
            from_far_end = self.readings.reversal_reloads
        else:
            from_far_end = self.readings.rewrite_restarts
        if from_far_end:
            self._ramp_origin = 0 if rises else 1
        else:
            self._ramp_origin = self._counter()
        self._ramp_began = now

    def _counter(self) -> float:
        """Return the ramp's position, from dark at 0 to the programmed level at 1."""
        timers = self.registers[19]
        seconds = RAMP_SECONDS.get(timers >> 1 & 3)
        if seconds is None:
            return self._ramp_origin
        elapsed = self._running_time() - self._ramp_began
        moved = elapsed / (seconds * self.readings.slowness)
        direction = 1 if timers & 1 else -1
        position = self._ramp_origin + direction * moved
        return min(max(position, 0), 1)

    def _blink_is_lit(self, pin: int) -> bool:
        began = {
            # Any phase that the driver cannot know.
            "free": 0.37,
            "from_pattern": self._pattern_began,
            "per_output": self._mode_began[pin],
        }[self.readings.blink_phase]
        elapsed = (self.clock() - began) / self.readings.slowness
        period = 2.5 if self.registers[19] & 0x10 else 1.25
        lit = 0.156 if self.registers[19] & 0x08 else 0.625
        return elapsed % period < lit

    def code(self, pin: int) -> int:
        """Return the value at a pin's DAC, now."""
        mode, code = divmod(self.registers[pin], 64)
        if self.registers[0] & SHUTDOWN:
            return 0
        if mode == BLINK and not self._blink_is_lit(pin):
            return 0
        if mode == GRADATION and self.registers[19] & 0x06:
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
