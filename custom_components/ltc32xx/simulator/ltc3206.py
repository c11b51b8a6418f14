"""A model of the LTC3206. Its currents are averages over the chip's PWM."""

from math import sqrt
from typing import override

from .chip import Clock, SimulatedThreeByteChip


class SimulatedLTC3206(SimulatedThreeByteChip):
    """Byte A is RED and options, B is BLUE and GREEN, C is MAIN and SUB."""

    def __init__(
        self, clock: Clock, r_ms: float = 12, r_rgb: float = 12, **aux_wiring: str
    ) -> None:
        """Power up with set resistors in kΩ. Only byte A assigns the AUX pins."""
        super().__init__(clock)
        self.enrgb = True
        self._r_ms = r_ms
        self._r_rgb = r_rgb

    @property
    def pump(self) -> str:
        """Return the charge pump's forced mode."""
        return "1.5x" if self.registers[0] & 0b1000 else "auto"

    def _white(self, code: int) -> float:
        return 400 * 0.6 / self._r_ms * sqrt(2) ** (code - 15) if code else 0.0

    @override
    def currents(self) -> dict[str, float]:
        red, options = divmod(self.registers[0], 16)
        blue, green = divmod(self.registers[1], 16)
        main, sub = divmod(self.registers[2], 16)
        if not self.enrgb:
            if options & 0b100:
                sub = 0
            else:
                red = green = blue = 0
        colors = {"RED": red, "GREEN": green, "BLUE": blue}
        return {
            **{f"MAIN{n}": self._white(main) for n in (1, 2, 3, 4)},
            **{f"SUB{n}": self._white(sub) for n in (1, 2)},
            "AUX1": self._white(sub if options & 0b01 else main),
            "AUX2": self._white(sub if options & 0b10 else main),
            **{pin: 400 * d / 15 * 0.6 / self._r_rgb for pin, d in colors.items()},
        }
