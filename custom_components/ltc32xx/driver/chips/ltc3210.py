"""LTC3210-1: MAIN and CAM, each counted down by strobing a line."""

from collections.abc import Collection, Mapping, Sequence
from functools import partial
from math import inf
from typing import ClassVar, override

from .chip import ImageChip, Output, Parameter, Plan, Values, linear

# The index of the camera output.
CAM = 1
# In seconds.
CAM_REFRESH_INTERVAL = 3


def _reference(resistor: float) -> float:
    """Return the mA that flow through a set resistor of so many kΩ."""
    return 1.215 / (resistor + 0.5)


class LTC3210Dash1(ImageChip):
    """A chip without registers, which counts the rising edges on two lines.

    After a reset, the first edge gives full scale and each further one a step less.
    A message holds the number of edges for each line, and 0 for off.
    """

    name = "LTC3210-1"
    strobe_lines: ClassVar[Mapping[str, str]] = {"main": "enm_line", "cam": "enc_line"}
    continuous_rating = 300
    pulsed_rating = 500
    camera = CAM
    circuit_parameters = (
        Parameter("r_m", 30.1, minimum=15, maximum=1000, unit="kΩ"),
        Parameter("r_c", 24.3, minimum=15, maximum=1000, unit="kΩ"),
        Parameter("main_leds", 4, minimum=1, maximum=4),
    )

    def __init__(self, circuit: Values, disabled: Collection[str] = ()) -> None:
        """Derive the currents from the two set resistors."""
        super().__init__(circuit, disabled)
        main = linear(535 * _reference(self.circuit["r_m"]), 63)
        cam = linear(7700 * _reference(self.circuit["r_c"]), 7)
        # Counting starts at full scale, which the LEDs show if the host stalls there.
        output = partial(Output, peaks_at_full_scale=True)
        self.outputs = (
            output("main", "MAIN", main, pin_rating=35, leds=self.circuit["main_leds"]),
            output("cam", "CAM", cam, pin_rating=500),
        )

    @override
    def longest_refresh_interval(self, plan: Plan) -> float:
        # If power returns while ENC is high, the chip may count that as a first edge.
        # CAM is then at full scale, beyond the chip's rating, until it is sent again.
        return CAM_REFRESH_INTERVAL if plan.image[CAM] else inf

    @override
    def encode(self, steps: Sequence[int], controls: Values) -> bytes:
        return bytes(
            len(output.currents) - step if step else 0
            for output, step in zip(self.outputs, steps, strict=True)
        )
