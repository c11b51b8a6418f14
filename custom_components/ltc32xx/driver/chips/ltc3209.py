"""LTC3209-1 and LTC3209-2: MAIN, CAM and AUX in three bytes."""

from collections.abc import Collection, Sequence
from enum import IntFlag
from typing import ClassVar, override

from ..track import Drive
from .chip import PUMP_MODE, ImageChip, Output, Parameter, Values, linear

REFERENCE_VOLTS = 1.23
# The index of the camera output.
CAM = 1


class RegC(IntFlag):
    """The option bits. C5 and C4 select test modes and have no name here."""

    DROP_2MS = 0x04
    SCAMHILO = 0x08
    FORCE_1P5X = 0x40
    FORCE_2X = 0x80


PUMP_MODES = {"auto": RegC(0), "1_5x": RegC.FORCE_1P5X, "2x": RegC.FORCE_2X}


def _circuit_parameters(main_leds: int, *more: Parameter) -> tuple[Parameter, ...]:
    return (
        Parameter("r_ref", 24.3, minimum=20, maximum=30, unit="kΩ"),
        Parameter("main_leds", main_leds, minimum=1, maximum=main_leds),
        *more,
        Parameter("camhl_wired", default=False),
    )


class LTC3209(ImageChip):
    """What both variants share."""

    address = 0x1B
    continuous_rating = 300
    pulsed_rating = 600
    camera = CAM

    cam_gain: ClassVar[int]
    cam_pin_rating: ClassVar[float]

    def __init__(self, circuit: Values, disabled: Collection[str] = ()) -> None:
        """Derive the currents from the reference resistor."""
        super().__init__(circuit, disabled)
        reference = REFERENCE_VOLTS / self.circuit["r_ref"]
        self.outputs = (
            Output(
                "main",
                "MAIN",
                linear(550 * reference, 255),
                pin_rating=31,
                leds=self.circuit["main_leds"],
            ),
            Output(
                "cam",
                "CAM",
                linear(self.cam_gain * reference, 15),
                pin_rating=self.cam_pin_rating,
                leds=self.circuit.get("cam_leds", 1),
            ),
            Output(
                "aux",
                "AUX",
                linear(272 * reference, 3),
                pin_rating=30,
                switch_drives=(Drive.CURRENT_LIMITED,),
                switches_at_full_scale=True,
            ),
        )
        self.controls = (
            Parameter(PUMP_MODE, "auto", options=tuple(PUMP_MODES)),
            # Every write puts the charge pump back to 1x. With the slow dropout delay,
            # the LEDs would flicker until it has stepped up again.
            Parameter("fast_dropout", default=True),
        )
        if self.circuit["camhl_wired"]:
            highest = self.outputs[CAM].currents[self.flash_step(CAM)]
            self.controls += (
                Parameter("camhl", default=True, output="cam"),
                Parameter(
                    "cam_high", 0.0, maximum=int(highest) + 1, unit="mA", output="cam"
                ),
            )

    @override
    def encode(self, steps: Sequence[int], controls: Values) -> bytes:
        main, cam, aux = steps
        options = PUMP_MODES[controls[PUMP_MODE]]
        if controls["fast_dropout"]:
            options |= RegC.DROP_2MS
        # The CAMHL pin selects one of two CAM steps. If it is not wired, it floats and
        # may select either, so the two are alike unless the user has asked otherwise.
        cam_high = cam
        if controls.get("camhl"):
            asked = self.outputs[CAM].highest_step(controls["cam_high"])
            cam_high = max(cam, min(asked, self.flash_step(CAM)))
        elif "camhl" in controls:
            # The user has turned the pin off. This bit selects the high step whatever
            # the pin says, and that step equals the low one.
            options |= RegC.SCAMHILO
        return bytes((main, cam_high << 4 | cam, options.value | aux))


class LTC3209Dash1(LTC3209):
    """Six MAIN pins and one CAM pin."""

    name = "LTC3209-1"
    circuit_parameters = _circuit_parameters(6)
    cam_gain = 7900
    cam_pin_rating = 500


class LTC3209Dash2(LTC3209):
    """Five MAIN pins and two CAM pins."""

    name = "LTC3209-2"
    circuit_parameters = _circuit_parameters(
        5, Parameter("cam_leds", 2, minimum=1, maximum=2)
    )
    cam_gain = 3950
    cam_pin_rating = 250
