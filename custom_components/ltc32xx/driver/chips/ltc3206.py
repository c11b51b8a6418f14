"""LTC3206: two white displays and an RGB LED in three bytes."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import override

from .chip import PUMP_MODE, ImageChip, Output, Parameter, Values, linear

# 400 times the current that 0.6 V drives through a set resistor, in mA times kΩ.
FULL_SCALE = 400 * 0.6
AUX_USES = ("main", "sub", "unused")


class LTC3206(ImageChip):
    """MAIN and SUB on an exponential scale; RED, GREEN and BLUE on a linear one."""

    name = "LTC3206"
    address = 0x1B
    continuous_rating = 400
    rgb_outputs = ("red", "green", "blue")
    circuit_parameters = (
        Parameter("r_ms", 12.0, minimum=1, maximum=1000, unit="kΩ"),
        Parameter("r_rgb", 12.0, minimum=1, maximum=1000, unit="kΩ"),
        Parameter("main_leds", 4, minimum=1, maximum=4),
        Parameter("sub_leds", 2, minimum=1, maximum=2),
        Parameter("aux1", "main", options=AUX_USES),
        Parameter("aux2", "main", options=AUX_USES),
    )
    controls = (
        Parameter(PUMP_MODE, "auto", options=("auto", "1_5x")),
        Parameter("enrgb_target", "rgb", options=("rgb", "sub")),
    )

    def __init__(self, circuit: Values, disabled: Collection[str] = ()) -> None:
        """Derive the currents from the two set resistors."""
        super().__init__(circuit, disabled)
        white_scale = FULL_SCALE / self.circuit["r_ms"]
        # Every two steps down halve the current.
        white = (0.0, *(white_scale * 2 ** ((step - 15) / 2) for step in range(1, 16)))
        color = linear(FULL_SCALE / self.circuit["r_rgb"], 15)
        aux = [self.circuit["aux1"], self.circuit["aux2"]]
        main_leds = self.circuit["main_leds"] + aux.count("main")
        sub_leds = self.circuit["sub_leds"] + aux.count("sub")
        # The chip dims by PWM, so these currents are averages.
        output = partial(Output, pin_rating=100, peaks_at_full_scale=True)
        self.outputs = (
            output("main", "MAIN", white, leds=main_leds, exponential=True),
            output("sub", "SUB", white, leds=sub_leds, exponential=True),
            *(output(key, key.upper(), color) for key in self.rgb_outputs),
        )

    @override
    def encode(self, steps: Sequence[int], controls: Values) -> bytes:
        main, sub, red, green, blue = steps
        # The low half of the first byte.
        options = (
            (controls[PUMP_MODE] == "1_5x") << 3
            | (controls["enrgb_target"] == "sub") << 2
            | (self.circuit["aux2"] == "sub") << 1
            | (self.circuit["aux1"] == "sub")
        )
        return bytes((red << 4 | options, blue << 4 | green, main << 4 | sub))
