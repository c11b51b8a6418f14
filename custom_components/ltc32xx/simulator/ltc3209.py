"""A model of the LTC3209-1 and LTC3209-2."""

from typing import override

from .chip import Clock, MisreadError, SimulatedThreeByteChip


class SimulatedLTC3209(SimulatedThreeByteChip):
    """REGA is MAIN, REGB is CAM high and low, REGC is options and AUX."""

    def __init__(
        self,
        clock: Clock,
        variant: int,
        r_ref: float = 24.3,
        main_leds: float | None = None,
        cam_leds: float = 2,
        camhl_wired: bool = False,
    ) -> None:
        """Power up with a reference resistor in kΩ."""
        super().__init__(clock)
        # A pin that nobody drives may read high, which is the worse case.
        self.camhl = not camhl_wired
        self._reference = 1.23 / r_ref
        self._cam_gain = {1: 7900, 2: 3950}[variant]
        self._main_pins = [f"MAIN{n + 1}" for n in range(int(main_leds or 7 - variant))]
        self._cam_pins = ["CAM"] if variant == 1 else ["CAM1", "CAM2"][: int(cam_leds)]

    @override
    def latch(self, message: bytes) -> None:
        if message[2] & 0b0011_0000:
            raise MisreadError(f"Test mode selected: {message.hex()}")
        super().latch(message)

    @property
    def pump(self) -> str:
        """Return the charge pump's forced mode."""
        return ("auto", "1.5x", "2x", "2x")[self.registers[2] >> 6]

    @override
    def currents(self) -> dict[str, float]:
        a, b, c = self.registers
        high, low = divmod(b, 16)
        cam = high if self.camhl or c & 0b1000 else low
        return {
            **dict.fromkeys(self._main_pins, self._reference * 550 * a / 255),
            **dict.fromkeys(
                self._cam_pins, self._reference * self._cam_gain * cam / 15
            ),
            "AUX": self._reference * 272 * (c % 4) / 3,
        }
