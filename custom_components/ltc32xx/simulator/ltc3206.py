"""A model of the LTC3206. Its currents are averages over the chip's PWM."""

from math import sqrt
from typing import override

from .chip import Clock, SimulatedThreeByteChip


class SimulatedLTC3206(SimulatedThreeByteChip):
    """Byte A is RED and options, B is BLUE and GREEN, C is MAIN and SUB."""

    def __init__(
        self,
        clock: Clock,
        r_ms: float = 12,
        r_rgb: float = 12,
        main_leds: float = 4,
        sub_leds: float = 2,
        **aux_wiring: str,
    ) -> None:
        """Power up with set resistors in kΩ.

        `aux_wiring` only says which AUX pins have an LED. Whether such a pin follows
        MAIN or SUB is set in byte A, as on the real chip.
        """
        super().__init__(clock)
        # The level of the ENRGB/S pin. Low darkens the RGB LED, or else SUB.
        self.enrgb = True
        self._r_ms = r_ms
        self._r_rgb = r_rgb
        self._main_pins = [f"MAIN{n + 1}" for n in range(int(main_leds))]
        self._sub_pins = [f"SUB{n + 1}" for n in range(int(sub_leds))]
        self._aux_pins = [n for n in (1, 2) if aux_wiring.get(f"aux{n}") != "unused"]

    @property
    def pump(self) -> str:
        """Return the charge pump's forced mode."""
        return "1.5x" if self.registers[0] & 0b1000 else "auto"

    def _white(self, code: int) -> float:
        return 400 * 0.6 / self._r_ms * sqrt(2) ** (code - 15) if code else 0.0

    def _color(self, code: int) -> float:
        return 400 * code / 15 * 0.6 / self._r_rgb

    @override
    def currents(self) -> dict[str, float]:
        red, options = divmod(self.registers[0], 16)
        blue, green = divmod(self.registers[1], 16)
        main, sub = divmod(self.registers[2], 16)
        if not self.enrgb:
            if options & 0b100:
                sub = 0
            else:
                red = 0
                green = 0
                blue = 0
        aux1 = sub if options & 0b01 else main
        aux2 = sub if options & 0b10 else main
        aux = {1: aux1, 2: aux2}
        return {
            **dict.fromkeys(self._main_pins, self._white(main)),
            **dict.fromkeys(self._sub_pins, self._white(sub)),
            **{f"AUX{n}": self._white(aux[n]) for n in self._aux_pins},
            "RED": self._color(red),
            "GREEN": self._color(green),
            "BLUE": self._color(blue),
        }
