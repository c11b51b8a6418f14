"""Looks at a whole chip: its ratings, its camera flash, and each light and pin."""

from math import inf

from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import callback
from tests.support.bench import first_pin

from .codes import RATINGS, read_codes
from .light import Board, Light
from .pin import Pin
from .timing import RAMP_REST, TICK


class Examiner:
    def __init__(self, rig, wiring):
        """Start from a chip whose lights are all on, at full brightness."""
        self.rig = rig
        self.clock = rig.clock
        self.limits = wiring.limits
        readings = getattr(rig.chip, "readings", None)
        slowness = readings.slowness if readings else 1
        self.board = Board(has_timers=bool(readings), slowness=slowness)
        self.pins = {output: Pin(output) for output in read_codes(rig)}
        pin_names = rig.chip.currents()
        self._limited = {output: first_pin(output, pin_names) for output in self.limits}
        self.lights = {}
        for name, pixels in wiring.lights.items():
            pins = [[self.pins[output] for output in pixel] for pixel in pixels]
            self.lights[name] = Light(self.board, pins, rig.state(name))
        self._measure_full_brightness(wiring.dimming)

        self.flash_ends = -inf
        # The code that a camera flash must keep, unless something may have ended it.
        self.flash_code = None
        # What a check in the middle of a write has found, for the next one to raise.
        self._failure = None
        # The codes that were last found to be within the limits.
        self._within_limits = None
        self._by_entity = {
            rig.entity_id(name): light for name, light in self.lights.items()
        }
        rig.hass.bus.async_listen(EVENT_STATE_CHANGED, self._note_alert)
        rig.device.on_stop = self._check_from_the_bus

    def _measure_full_brightness(self, dimming):
        codes = read_codes(self.rig)
        for light in self.lights.values():
            for pin in light.pins:
                # A mixed light may start in a colour that leaves some pins dark.
                is_mixed = light.shares and self.board.has_timers
                is_whole = is_mixed and pin.output not in self.limits
                pin.top = 63 if is_whole else codes[pin.output]
                exponential = self.rig.model == "ltc3206" and not light.shares
                pin.gamma = 2.2 if dimming == "perceptual" and not exponential else 1
            for pixel in light.pixels:
                for pin in pixel:
                    pin.can_lead = pin.top == max(other.top for other in pixel)

    @callback
    def _note_alert(self, event):
        light = self._by_entity.get(event.data["entity_id"])
        if light and (state := event.data["new_state"]):
            light.reported_alert = state.attributes.get("alert")

    def reconsider(self):
        """Have every light work out anew what its pins should show."""
        for light in self.lights.values():
            light.due = 0

    def excuse_all(self):
        """Look only at the limits, until `recover`."""
        self.flash_code = None
        for light in self.lights.values():
            light.excuse(True)

    def recover(self):
        """Judge the lights again. Effects get the time that a ramp may still need."""
        now = self.clock.now
        # REG19 is not sent again while a ramp may be running.
        self.board.timers_restored = now
        if self.board.has_timers:
            self.board.timers_restored += RAMP_REST + TICK
        for light in self.lights.values():
            light.excuse(False)

    def check(self, *, is_writing=False):
        if self._failure:
            raise self._failure
        now = self.clock.now
        codes = read_codes(self.rig)
        is_flashing = now < self.flash_ends
        # On an LTC3220 the same codes mean the same currents, which saves a check.
        if not self.board.has_timers or codes != self._within_limits:
            self._check_limits(is_flashing)
            self._within_limits = codes
        for light in self.lights.values():
            if now >= light.due:
                light.update(now)
        for pin, code in zip(self.pins.values(), codes.values(), strict=True):
            if is_flashing and pin.output == "cam":
                self._check_flash(now, code)
            elif code != pin.code or now >= pin.due:
                try:
                    pin.check(now, code, is_writing)
                except AssertionError as error:
                    error.add_note(f"at {now}: {pin}")
                    raise
        if not is_writing:
            self._check_lights(now)

    def _check_lights(self, now):
        for name, light in self.lights.items():
            if not light.is_excused:
                try:
                    light.check(now)
                except AssertionError as error:
                    codes = [pin.code for pin in light.pins]
                    error.add_note(f"at {now}: {name} shows {codes}")
                    error.add_note(f"{light.reported_alert} of {light.alerts.held}")
                    raise

    def _check_flash(self, now, code):
        if self.flash_code and now < self.flash_ends - 1e-3:
            assert code == self.flash_code, "a camera flash was cut short or dimmed"
        self.lights["cam"].count = None
        self.pins["cam"].seen.clear()
        self.pins["cam"].due = now

    def _check_limits(self, is_flashing):
        currents = self.rig.chip.currents()
        continuous, pulsed = RATINGS[self.rig.model]
        rating = pulsed if is_flashing else continuous
        assert sum(currents.values()) <= rating + 1e-6, "over the rating"
        for output, limit in self.limits.items():
            if not (is_flashing and output == "cam"):
                assert currents[self._limited[output]] <= limit + 1e-6, "over a limit"

    def _check_from_the_bus(self):
        """Check in the middle of a write, where raising would look like a fault."""
        try:
            self.check(is_writing=True)
        except AssertionError as error:
            self._failure = error
