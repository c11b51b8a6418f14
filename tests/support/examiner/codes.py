"""What each chip may carry, and how to read its outputs."""

from math import log2

from tests.support.bench import LEDS

# Continuous and pulsed, in mA.
RATINGS = {
    "ltc3220": (360, 360),
    "ltc3220_1": (360, 360),
    "ltc3209_1": (300, 600),
    "ltc3209_2": (300, 600),
    "ltc3206": (400, 400),
    "ltc3210_1": (300, 500),
}


def read_codes(rig):
    """Return each output's DAC code, worked back from its pin in a typical circuit."""
    chip = rig.chip
    if "3220" in rig.model:
        return {
            led: chip.code(pin) or (63 if chip.pulls_down(pin) else 0)
            for pin, led in enumerate(LEDS, 1)
        }
    if rig.model == "ltc3210_1":
        chip.elapse(1e-3)
        return {"main": chip.counters[0].dac, "cam": chip.counters[1].dac}
    pins = chip.currents()
    if rig.model == "ltc3206":
        # MAIN and SUB are exponential, with two steps for each doubling.
        codes = {}
        for output, pin in (("main", "MAIN1"), ("sub", "SUB1")):
            codes[output] = round(15 + 2 * log2(pins[pin] / 20)) if pins[pin] else 0
        for output in ("red", "green", "blue"):
            codes[output] = round(pins[output.upper()] / 20 * 15)
        return codes
    cam = pins["CAM"] if rig.model == "ltc3209_1" else 2 * pins["CAM1"]
    return {
        "main": round(pins["MAIN1"] / 27.84 * 255),
        "cam": round(cam / 399.88 * 15),
        "aux": round(pins["AUX"] / 13.77 * 3),
    }
