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
        # The level of the CAMHL pin. One that is not wired may read high, which is the
        # worse case.
        self.camhl = not camhl_wired
        self._reference = 1.23 / r_ref
        self._cam_gain = {1: 7900, 2: 3950}[variant]
        main_count = int(main_leds or {1: 6, 2: 5}[variant])
        self._main_pins = [f"MAIN{n + 1}" for n in range(main_count)]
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
        main, reg_b, reg_c = self.registers
        cam_high, cam_low = divmod(reg_b, 16)
        selects_high = self.camhl or reg_c & 0b1000
        cam = cam_high if selects_high else cam_low
        aux = reg_c % 4
        return {
            **dict.fromkeys(self._main_pins, self._reference * 550 * main / 255),
            **dict.fromkeys(
                self._cam_pins, self._reference * self._cam_gain * cam / 15
            ),
            "AUX": self._reference * 272 * aux / 3,
        }
