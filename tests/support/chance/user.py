"""The random test's user, who gives commands and tells the examiner of each."""

import asyncio
from contextlib import suppress
import logging
from math import inf

import pytest

from homeassistant.exceptions import ServiceValidationError
from tests.support.examiner.alerts import COLOR_NAMES
from tests.support.examiner.codes import read_codes
from tests.support.examiner.light import COLOR_FIELDS
from tests.support.examiner.timing import BLINKS, GRADATIONS, MOVING, TICK

LOGGER = logging.getLogger(__name__)

# In these lists, a value that is repeated is chosen that much more often.
TRANSITIONS = [0, 0, 0, 0, 0.1, 0.24, 0.24, 0.48, 0.5, 0.96, 1.3] * 3 + [12]
PAUSES = [0] * 16 + [TICK] * 8 + [0.1] * 6 + [0.25, 0.25, 0.45, 0.85, 1.7, 3.5]
PERIODS = [0.2, 0.3, 0.5, 0.8, 1.25, 2]
ALERT_IDS = ["alert", "alarm", "mail"]
ALERT_EFFECTS = ["off", "off", *BLINKS, *GRADATIONS, "rainbow", *MOVING]


def reports(rig, names):
    """Return the lights' states, less the alerts, which come and go by themselves."""
    states = map(rig.state, names)
    return [
        (state.state, {**state.attributes, "alert": None, "alerts": None})
        for state in states
    ]


class User:
    def __init__(self, rig, examiner, random):
        self.rig = rig
        self.clock = rig.clock
        self.examiner = examiner
        self.random = random
        self.lights = {
            name: light
            for name, light in examiner.lights.items()
            if not light.is_switch
        }
        self.rows = [name for name, light in self.lights.items() if light.is_row]
        self.last_alert = None
        self.operations = [self.command] * 12
        self.operations += [self.everything, self.control, self.camera, self.dim]
        self.operations += [self.alert] * 4
        self.operations += [self.repeat_alert]
        self.operations += [self.clear_alert, self.clear_alert, self.clear_alerts]
        if self.rows:
            self.operations += [self.fill, self.fill, self.period]
        if "cam" in self.lights:
            self.operations += [self.camera]

    async def wait(self, seconds):
        self.examiner.check()
        for _ in range(round(seconds / TICK)):
            await self.clock.advance(TICK)
            self.examiner.check()

    async def pause(self):
        await self.wait(self.random.choice(PAUSES))

    def _maybe(self, chance, **choices):
        """Return a field with one of its values, with this chance, or else no field."""
        ((key, values),) = choices.items()
        if self.random.random() < chance:
            return {key: self.random.choice(values)}
        return {}

    def _color(self):
        return self.random.sample([255, 0, self.random.randrange(256)], 3)

    def _percent(self, least=0):
        return self.random.choice([least, 100, *self.random.sample(range(1, 100), 2)])

    def _some_lights(self):
        names = list(self.lights)
        count = self.random.choice([1, 1, 1, 2, 3, len(names)])
        return self.random.sample(names, min(count, len(names)))

    def _look(self, names):
        random = self.random
        lights = [self.lights[name] for name in names]
        effects = [
            effect
            for effect in lights[0].effects
            if all(effect in light.effects for light in lights)
        ]
        special = [effect for effect in effects if effect in ("rainbow", *MOVING)]
        data = self._maybe(0.6, brightness=[1, 255, random.randint(1, 255)])
        data |= self._maybe(0.4, effect=["off", *effects, *special])
        if random.random() < 0.4 and "tunable_white" in names:
            data["color_temp_kelvin"] = random.randint(2700, 6500)
        elif random.random() < 0.4:
            data["rgb_color"] = self._color()
        return data

    async def _send(self, names):
        """Give some lights one random command."""
        random = self.random
        is_on = random.random() < 0.7
        data = {}
        if names != ["switch"]:
            data = self._look(names) if is_on else {}
            data |= self._maybe(0.07, flash=["short"])
            if "flash" not in data:
                data["transition"] = random.choice(TRANSITIONS)
        await self.send(names, is_on, **data)

    async def send(self, names, is_on, **data):
        examiner = self.examiner
        LOGGER.info("%s %s %s", "on" if is_on else "off", names, data)
        now = self.clock.now
        lights = [examiner.lights[name] for name in names]
        for light in lights:
            # A command to a light under an alert must not change the pins, so those
            # are still judged. But a flash shows over an alert, and an alert without
            # a colour takes the light's.
            is_hidden = all(light.on_top) and now >= light.flash_ends
            if not is_hidden or data.keys() & {"flash", *COLOR_FIELDS}:
                light.excuse(True)
        ends_flash = "cam" in names and now < examiner.flash_ends
        if ends_flash:
            examiner.flash_code = None
        await self.rig.call("turn_on" if is_on else "turn_off", names, **data)

        if ends_flash:
            examiner.flash_ends = -inf
        for name, light in zip(names, lights, strict=True):
            if light.is_excused:
                light.excuse(False)
            light.take_command(
                now,
                is_on,
                data,
                self.rig.state(name),
                ends_camera_flash=ends_flash and name == "cam",
            )

    async def command(self):
        """Send up to three commands at the same moment, to different lights."""
        names = list(self.examiner.lights)
        self.random.shuffle(names)
        groups = []
        for first in range(3):
            size = self.random.randint(1, 3)
            group = names[first::3][:size]
            if "switch" in group:
                # A switch cannot take a light's action.
                groups.append(["switch"])
            elif group:
                groups.append(group)
        count = self.random.choice([1, 1, 3])
        await asyncio.gather(*map(self._send, groups[:count]))

    async def everything(self):
        await self._send(list(self.lights))

    async def control(self):
        if self.rig.entity_id("standby") and self.random.random() < 0.5:
            await self._set_standby(True)
            await self.pause()
            await self._set_standby(False)
        elif self.rig.entity_id("pump_mode"):
            await self.rig.call("select_next", "pump_mode")

    async def _set_standby(self, is_on):
        self.examiner.excuse_all()
        await self.rig.call("turn_on" if is_on else "turn_off", "standby")
        self.examiner.board.standby = is_on
        self.examiner.recover()

    async def camera(self):
        if "cam" not in self.lights:
            await self.command()
            return
        seconds = self.random.uniform(0.01, 0.6)
        examiner = self.examiner
        # The earlier flash's end still holds if this one is refused.
        ends = examiner.flash_ends
        examiner.flash_ends = inf
        if self.clock.now >= ends - 1e-3:
            examiner.flash_code = None
        with suppress(ServiceValidationError):
            await self.rig.call("camera_flash", "cam", "ltc32xx", duration=seconds)
            ends = self.clock.now + seconds + 1e-4
            examiner.flash_code = read_codes(self.rig)["cam"]
            assert examiner.flash_code > examiner.pins["cam"].top
        examiner.flash_ends = ends
        if self.random.random() < 0.5:
            self.examiner.check()
            await self.send_alert(["cam"], self._alert_fields())

    async def _set_number(self, name, value):
        LOGGER.info("%s %s", name, value)
        before = reports(self.rig, self.examiner.lights)
        await self.rig.call("set_value", name, value=value)
        assert float(self.rig.state(name).state) == value
        assert reports(self.rig, self.examiner.lights) == before

    async def dim(self):
        percent = self.random.choice([100, 100, 0, self._percent(1)])
        self.examiner.board.dimmer = percent / 100
        if percent == 0:
            # Blinks cannot be counted in the dark.
            for light in self.lights.values():
                light.count = None
        self.examiner.reconsider()
        await self._set_number("dimmer", percent)

    async def fill(self):
        name = self.random.choice(self.rows)
        percent = self._percent()
        self.lights[name].take_fill(self.clock.now, percent)
        await self._set_number(f"{self.rig.subentry_id(name)}_fill", percent)

    async def period(self):
        name = self.random.choice(self.rows)
        seconds = self.random.choice(PERIODS)
        self.lights[name].period = seconds
        self.lights[name].due = 0
        await self._set_number(f"{self.rig.subentry_id(name)}_period", seconds)

    def _alert_fields(self):
        random = self.random
        maybe = self._maybe
        data = {
            **maybe(0.8, alert_id=ALERT_IDS),
            **maybe(0.6, priority=[0, 50, 80, 100]),
            **maybe(0.7, effect=ALERT_EFFECTS),
            **maybe(0.6, period=PERIODS),
            **maybe(0.4, brightness_pct=[self._percent()]),
            **maybe(0.4, fill=[self._percent()]),
            **maybe(0.4, rgb_color=[self._color()]),
        }
        if "rgb_color" not in data:
            data |= maybe(0.2, color_name=[*COLOR_NAMES])
        is_brief = "short" in data.get("effect", "") and data.get("period", 1) < 0.8
        if is_brief and self.rig.model == "ltc3210_1":
            # This chip has no STOPs at which the examiner would look, so it could
            # miss so short a blink between two of its ticks.
            del data["period"]
        if random.random() < 0.2:
            return data
        if data.get("effect") != "off" and random.random() < 0.6:
            return data | {"cycles": random.randint(1, 3)}
        return data | {"duration": random.choice([0.1, 0.33, 1, 2.5, 6])}

    async def send_alert(self, names, data):
        LOGGER.info("alert %s %s", names, data)
        rig = self.rig
        lights = [self.lights[name] for name in names]
        if not any(data.get("effect", "blink") in light.effects for light in lights):
            with pytest.raises(ServiceValidationError):
                await rig.call("alert", names, "ltc32xx", **data)
            return
        self.last_alert = (names, data)
        before = reports(rig, names)
        counts = [light.take_alert(self.clock.now, data) for light in lights]
        await rig.call("alert", names, "ltc32xx", **data)
        assert reports(rig, names) == before
        self.examiner.check()
        for light, count in zip(lights, counts, strict=True):
            if count:
                light.start_count(*count)

    async def alert(self):
        await self.send_alert(self._some_lights(), self._alert_fields())

    async def alert_unseen(self):
        """Raise an alert at a time when the pins and the states cannot be judged."""
        names = self._some_lights()
        data = self._alert_fields()
        LOGGER.info("alert unseen %s %s", names, data)
        if any(data.get("effect", "blink") in self.lights[n].effects for n in names):
            for name in names:
                self.lights[name].take_alert(self.clock.now, data)
            await self.rig.call("alert", names, "ltc32xx", **data)

    async def repeat_alert(self):
        """Repeat the last alert, sometimes to other lights as well."""
        names, data = self.last_alert or ([], self._alert_fields())
        if not names or self.random.random() < 0.3:
            names = list(dict.fromkeys(names + self._some_lights()))
        await self.send_alert(names, data)

    async def clear_alert(self):
        names = self._some_lights()
        data = self._maybe(0.6, alert_id=ALERT_IDS)
        LOGGER.info("clear %s %s", names, data)
        for name in names:
            self.lights[name].clear_alert(data.get("alert_id"))
        await self.rig.call("clear_alert", names, "ltc32xx", **data)

    async def clear_alerts(self):
        for light in self.lights.values():
            light.clear_alert(None)
        await self.rig.call("press", "clear_alerts")
