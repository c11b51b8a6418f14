"""Says, at any instant, whether a simulated chip does what its entities report.

It knows the datasheets and the promised behaviour, and nothing of the driver.
"""

from dataclasses import dataclass, field
from math import ceil, inf, log2

from .bench import LEDS
from .effects import BLINKS, GRADATIONS

# Continuous and pulsed, in mA.
RATINGS = {
    "ltc3220": (360, 360),
    "ltc3220_1": (360, 360),
    "ltc3209_1": (300, 600),
    "ltc3209_2": (300, 600),
    "ltc3206": (400, 400),
    "ltc3210_1": (300, 500),
}
# A frame's delay, and the time between two looks.
SLACK = 0.046


def read_codes(rig):
    """Return each output's DAC code, worked back from its pin in a typical circuit."""
    chip = rig.chip
    if "3220" in rig.model:
        return {
            led: 63 if chip.pulls_down(pin) else chip.code(pin)
            for pin, led in enumerate(LEDS, 1)
        }
    if rig.model == "ltc3210_1":
        return {"main": chip.counters[0].dac, "cam": chip.counters[1].dac}
    pins = chip.currents()
    if rig.model == "ltc3206":
        white = {"main": pins["MAIN1"], "sub": pins["SUB1"]}
        return {
            **{
                k: round(15 + 2 * log2(ma / 20)) if ma else 0 for k, ma in white.items()
            },
            **{k: round(pins[k.upper()] / 20 * 15) for k in ("red", "green", "blue")},
        }
    cam = pins["CAM"] if rig.model == "ltc3209_1" else 2 * pins["CAM1"]
    return {
        "main": round(pins["MAIN1"] / 27.84 * 255),
        "cam": round(cam / 399.88 * 15),
        "aux": round(pins["AUX"] / 13.77 * 3),
    }


@dataclass
class Pin:
    """One output, and what has been seen of it since its light settled."""

    top: int = 0
    gamma: float = 1
    lowest: int = 0
    highest: int = 0
    # Brightness and colour fade apart, so any colour may meet this brightness.
    reach: int = 0
    effect: str = "off"
    # Until it settles, a pin may show anything up to the ceiling.
    settles: float = 0
    ceiling: int = 0
    seen: dict = field(default_factory=dict)

    def unsettle(self, now, seconds, ceiling=0):
        earlier = self.ceiling if now < self.settles else 0
        self.ceiling = max(earlier, self.reach, ceiling)
        self.settles = now + seconds
        self.seen.clear()

    def expect(self, state, share):
        """Take the range of codes that an entity's state allows."""
        self.effect = state.attributes.get("effect") or "off"
        part = (state.attributes.get("brightness", 255) or 0) / 255
        code = max(ceil(self.top * part**self.gamma - 1e-9), 1)
        if state.state != "on" or share == 0:
            self.lowest = self.highest = 0
        elif share is None:
            self.lowest = self.highest = code
        else:
            # Mixing may round either way, once for the lead and once for this colour.
            self.lowest = max(int(self.top * part**self.gamma * share) - 1, 0)
            self.highest = min(ceil(code * share) + 2, self.top)
        self.reach = max(self.highest, code * (state.state == "on"))
        self.ceiling = max(self.ceiling, self.reach)

    def check(self, now, code, slowness):
        if now < self.settles:
            assert code <= self.ceiling, "a level that nobody asked for"
        elif self.effect == "off" or not self.highest:
            self._check_level(code)
        elif self.effect in BLINKS:
            self._check_blink(now, code, slowness)
        else:
            self._check_gradation(now, code, slowness)

    def _check_level(self, code):
        assert self.lowest <= code <= self.highest, "not the level that is reported"
        assert self.seen.setdefault("level", code) == code, "disturbed"

    def _check_blink(self, now, code, slowness):
        if code:
            self._check_level(code)
        was_lit, since, whole = self.seen.setdefault("run", (bool(code), now, False))
        lit, period = BLINKS[self.effect]
        length = lit if was_lit else period - lit
        if was_lit or self.lowest:
            assert now - since < length * max(slowness, 1) + SLACK, "a blink stuck"
        if was_lit != bool(code):
            shortest = length * min(slowness, 1) - SLACK
            assert not whole or now - since > shortest, "a blink stumbled"
            self.seen["run"] = (bool(code), now, True)

    def _check_gradation(self, now, code, slowness):
        ramp, half_cycle = GRADATIONS[self.effect]
        assert code <= self.highest, "above the level that is reported"
        then, before = self.seen.get("last", (now, code))
        speed = self.highest / (ramp * min(slowness, 1))
        assert abs(code - before) <= speed * (now - then + SLACK) + 1, "a ramp jumped"
        self.seen["last"] = (now, code)
        for end, reached in (("dark", not code), ("lit", code >= self.lowest)):
            if reached or end not in self.seen:
                self.seen[end] = now
            assert now - self.seen[end] < 2 * half_cycle, f"a ramp never got {end}"


class Examiner:
    def __init__(self, rig, lights, limits):
        """Take each light's outputs by its name, and the user's limits in mA."""
        self.rig, self.lights, self.limits = rig, lights, limits
        self.pins = {output: Pin() for output in read_codes(rig)}
        self.flash_ends = -inf
        self.failure = None
        readings = getattr(rig.chip, "readings", None)
        self.slowness = readings.slowness if readings else 1

    def unsettle(self, name, seconds, *, any_level=False):
        for output in self.lights[name]:
            pin = self.pins[output]
            pin.unsettle(self.rig.clock.now, seconds, pin.top * any_level)

    def take_state(self, name):
        """Expect from now on what an entity reports."""
        state, outputs = self.rig.state(name), self.lights[name]
        attributes = state.attributes
        shares = [None] * len(outputs)
        if kelvin := attributes.get("color_temp_kelvin"):
            cold = (1 / 2700 - 1 / kelvin) / (1 / 2700 - 1 / 6500)
            shares = [1 - cold, cold]
        elif color := attributes.get("rgbw_color") or attributes.get("rgb_color"):
            shares = [value / 255 for value in color]
        standby = self.rig.entity_id("standby") and self.rig.state("standby").state
        for output, share in zip(outputs, shares, strict=True):
            self.pins[output].expect(state, 0 if standby == "on" else share)

    def check_limits(self):
        flashing = self.rig.clock.now < self.flash_ends
        total = sum(self.rig.chip.currents().values())
        assert total <= RATINGS[self.rig.model][flashing] + 1e-6, "over the rating"
        for output, limit in self.limits.items():
            if not (flashing and output == "cam"):
                assert self.rig.milliamps(output) <= limit + 1e-6, "over a limit"

    def check(self):
        if self.failure:
            raise self.failure
        now = self.rig.clock.now
        if self.rig.model == "ltc3210_1":
            self.rig.chip.elapse(1e-3)
        self.check_limits()
        for output, code in read_codes(self.rig).items():
            if output == "cam" and now < self.flash_ends:
                continue
            try:
                self.pins[output].check(now, code, self.slowness)
            except AssertionError as error:
                error.add_note(f"{output} shows {code} at {now}: {self.pins[output]}")
                raise

    def check_from_the_bus(self):
        """Check in the middle of a write, where raising would look like a fault."""
        try:
            self.check()
        except AssertionError as error:
            self.failure = error
