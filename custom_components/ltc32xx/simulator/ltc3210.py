"""A model of the LTC3210-1.

This chip times its pulses in microseconds. How long Python takes to simulate a pulse
says nothing about a real one, so the model keeps its own time, which `elapse` moves.
"""

from dataclasses import dataclass
from typing import override

from .chip import Clock, SimulatedChip


@dataclass
class _Counter:
    """One enable pin with its down counter and DAC."""

    full_scale: int
    high: bool = False
    # For how long the pin has had its level.
    stable: float = 1
    # The counter's value, which is 0 after a reset.
    count: int = 0
    # The value that the LEDs show. It follows the count once the pin has been stable.
    dac: int = 0

    def drive(self, high: bool) -> None:
        if high == self.high:
            return
        self.high = high
        self.stable = 0
        if not high:
            return
        if self.count == 0:
            # The first rising edge after a reset.
            self.count = self.full_scale
        elif self.count > 1:
            self.count -= 1

    def elapse(self, seconds: float, threshold: float) -> None:
        self.stable += seconds
        if self.stable > threshold:
            if not self.high:
                self.count = 0
            self.dac = self.count

    @property
    def settled(self) -> float:
        """Return the part of full scale that flows if the pin stays as it is."""
        return self.count / self.full_scale if self.high else 0


class SimulatedLTC3210(SimulatedChip):
    """The counters of ENM and ENC. It also stands in for the two GPIO lines."""

    path = "simulator"

    def __init__(
        self,
        clock: Clock,
        r_m: float = 30.1,
        r_c: float = 24.3,
        main_leds: float = 4,
        *,
        threshold: float = 150e-6,
        power_up_strobes: bool = False,
    ) -> None:
        """Power up with set resistors in kΩ.

        The datasheet leaves two points open: the threshold of tSD and tEN, and whether
        power that returns while a pin is high counts as a strobe.
        """
        self._power_up_strobes = power_up_strobes
        self._main_pins = [f"MLED{n + 1}" for n in range(int(main_leds))]
        self.counters = (_Counter(63), _Counter(7))
        self.threshold = threshold
        self.time = 0.0
        self.held = False
        # The full-scale currents.
        self._main = 535 * 1215 / (r_m * 1000 + 500)
        self._cam = 7700 * 1215 / (r_c * 1000 + 500)
        super().__init__(clock)

    @override
    def power_cycle(self) -> None:
        for counter in self.counters:
            strobed = counter.high and self._power_up_strobes
            counter.count = counter.full_scale if strobed else 0
            counter.dac = counter.count

    def elapse(self, seconds: float) -> None:
        """Let time pass with the pins as they are."""
        self.time += seconds
        for counter in self.counters:
            counter.elapse(seconds, self.threshold)

    @override
    def currents(self) -> dict[str, float]:
        main, cam = self.counters
        return {
            **dict.fromkeys(self._main_pins, self._main * main.settled),
            "CLED": self._cam * cam.settled,
        }

    def request(self, high: bool) -> None:
        """Take both lines."""
        self.held = True
        for counter in self.counters:
            counter.drive(high)

    def set(self, index: int, high: bool) -> None:
        """Drive ENM or ENC."""
        self.counters[index].drive(high)

    def now(self) -> float:
        """Return the chip's time. Each call moves it on, so that a busy wait ends."""
        self.elapse(10e-6)
        return self.time

    def release(self) -> None:
        """Do nothing: like many hosts, this one leaves its lines as they are."""
