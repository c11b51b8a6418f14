"""Seeded random commands and faults, examined at every STOP and every 25 ms."""

import asyncio
from contextlib import suppress
import errno
import logging
from math import inf
from random import Random

import pytest

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.setup import async_setup_component
from tests.conftest import ALL_READINGS
from tests.support.bench import ADDRESSES, LEDS, MODELS
from tests.support.effects import BLINKS, GRADATIONS
from tests.support.examiner import Examiner, read_codes
from tests.support.fake_i2c import ERRNOS, PROFILES

LOGGER = logging.getLogger(__name__)

TICK = 0.025
EFFECTS = ["off", "off", *BLINKS, *GRADATIONS]
TRANSITIONS = [0, 0, 0, 0, 0.1, 0.24, 0.24, 0.48, 0.5, 0.96, 1.3]
PAUSES = [0, 0, 0, TICK, 0.1, 0.1, 0.25, 0.45, 0.85, 1.7, 3.5]
ROLES = {
    "rgb": ["red", "green", "blue"],
    "rgbw": ["red", "green", "blue", "white"],
    "tunable_white": ["warm", "cold"],
}
OPERATIONS_PER_SEED = 100
# A gradation may first have to wait for the slowest ramp to come to rest.
RAMP_REST = 1.7


def pytest_generate_tests(metafunc):
    if metafunc.function is test_commands_and_faults:
        seeds = metafunc.config.getoption("operations") // OPERATIONS_PER_SEED
        metafunc.parametrize("seed", range(seeds))


@pytest.mark.parametrize("seed", range(len(ALL_READINGS)))
async def test_commands_under_every_reading(bench, seed):
    player = Player(bench, seed)
    await player.set_up(MODELS[seed % 2], readings=ALL_READINGS[seed])
    await player.play(40, faults=0)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("model", MODELS[2:])
async def test_commands_on_the_other_chips(bench, model, seed):
    player = Player(bench, f"{model} {seed}")
    await player.set_up(model)
    await player.play(60, faults=0)


async def test_commands_and_faults(bench, seed):
    player = Player(bench, seed)
    # Half of the runs go to the chip with the most to lose track of.
    model = [*MODELS, *MODELS[:2]][seed % 8]
    readings = {"readings": player.random.choice(ALL_READINGS)}
    await player.set_up(model, **readings if "3220" in model else {})
    await player.play(OPERATIONS_PER_SEED, faults=0.25)


class Player:
    """A user who does anything, on a host where anything goes wrong."""

    def __init__(self, bench, seed):
        self.bench, self.clock, self.random = bench, bench.clock, Random(seed)
        self.timers_restored = 0

    async def set_up(self, model, **simulator):
        await async_setup_component(self.bench.hass, "homeassistant", {})
        pick = self.random.choice
        device = None
        if model in ADDRESSES:
            device = self.bench.adapter(profile=pick(["bcm2835", pick([*PROFILES])]))
        rig = self.rig = await self.bench.add(model, device, **simulator)
        lights, limits = await self._wire(list(read_codes(rig)))
        dimming = pick(["linear", "perceptual"])
        in_use = [output for outputs in lights.values() for output in outputs]
        await rig.options(
            outputs=in_use,
            limits=limits,
            dimming=dimming,
            refresh_interval=pick([3, 60]),
        )

        examiner = self.examiner = Examiner(rig, lights, limits)
        await self._measure_full_brightness()
        for output, pin in examiner.pins.items():
            exponential = model == "ltc3206" and output in ("main", "sub")
            pin.gamma = 2.2 if dimming == "perceptual" and not exponential else 1
        rig.device.on_stop = examiner.check_from_the_bus

    async def _wire(self, outputs):
        rig, random = self.rig, self.random
        if rig.model == "ltc3206":
            lights = {"main": ["main"], "sub": ["sub"], "LTC3206 RGB": outputs[2:]}
            return lights, {"main": random.uniform(1, 20)}
        if outputs != LEDS:
            return {o: [o] for o in outputs}, {"main": random.uniform(5, 21)}
        if random.random() < 0.3:
            return {led: [led] for led in LEDS}, {}

        random.shuffle(outputs)
        lights = {"strip": outputs[:3], "switch": outputs[3:4]}
        await rig.combine("strip", "single", outputs=lights["strip"])
        drive = random.choice(["current_limited", "pull_down"])
        await rig.switch("switch", outputs[3], drive=drive)
        rest = outputs[4:]
        for kind, roles in ROLES.items():
            lights[kind], rest = rest[: len(roles)], rest[len(roles) :]
            await rig.combine(kind, kind, **dict(zip(roles, lights[kind], strict=True)))
        lights |= {led: [led] for led in rest[random.randrange(2) :]}
        return lights, {led: random.uniform(1, 20) for led in (outputs[0], rest[-1])}

    async def _measure_full_brightness(self):
        rig, examiner = self.rig, self.examiner
        for name in examiner.lights:
            await rig.on(name)
        if rig.model == "ltc3210_1":
            rig.chip.elapse(1e-3)
        examiner.check_limits()
        codes = read_codes(rig)
        for name, outputs in examiner.lights.items():
            for output in outputs:
                examiner.pins[output].top = 63 if name in ROLES else codes[output]
            examiner.take_state(name)

    async def play(self, operations, faults):
        commands = [self.command] * 12 + [self.everything, self.control, self.camera]
        mishaps = [self.glitch] * 5 + [
            self.outage,
            self.reset,
            self.reload,
            self.restart,
        ]
        for _ in range(operations):
            failing = self.random.random() < faults
            operation = self.random.choice(mishaps if failing else commands)
            LOGGER.info("%.3f %s", self.clock.now, operation.__name__)
            await operation()
            await self.wait(self.random.choice(PAUSES))
            assert faults or not getattr(self.rig.chip, "gambles", 0)
        self.rig.device.faults.clear()
        await self.wait(10)

    async def wait(self, seconds):
        self.examiner.check()
        for _ in range(round(seconds / TICK)):
            await self.clock.advance(TICK)
            self.examiner.check()

    def _look(self, names):
        random, data = self.random, {}
        if random.random() < 0.6:
            data["brightness"] = random.choice([1, 255, random.randint(1, 255)])
        if random.random() < 0.4:
            data["effect"] = random.choice(EFFECTS)
        if random.random() < 0.4 and "tunable_white" in names:
            data["color_temp_kelvin"] = random.randint(2700, 6500)
        elif random.random() < 0.4:
            data["rgb_color"] = [255, 0, random.randrange(256)]
            random.shuffle(data["rgb_color"])
        return data

    async def _send(self, names):
        """Give some lights one random command, and expect what they then report."""
        random, examiner = self.random, self.examiner
        on = random.random() < 0.7
        data, seconds = self._look(names) if on else {}, 0
        if names == ["switch"]:
            data = {}
        elif random.random() < 0.07:
            data["flash"], seconds = "short", 1
        else:
            data["transition"] = seconds = random.choice(TRANSITIONS)

        before = {o: examiner.pins[o] for name in names for o in examiner.lights[name]}
        earlier = {o: (pin.settles, pin.ceiling) for o, pin in before.items()}
        now = self.clock.now
        LOGGER.info("%s %s %s", "on" if on else "off", names, data)
        for name in names:
            examiner.unsettle(name, inf, any_level=True)
        await self.rig.call("turn_on" if on else "turn_off", names, **data)

        for output, pin in before.items():
            pin.settles, pin.ceiling = earlier[output]
            # A fade goes on beneath a flash, and beneath a command that omits it.
            left = pin.settles - now if on or "flash" in data else 0
            pin.unsettle(now, max(seconds * 1.4 + 2 * TICK * bool(seconds), left))
        for name in names:
            self._confirm(name, on, data)

    def _confirm(self, name, on, data):
        examiner, state = self.examiner, self.rig.state(name)
        if not (on and "flash" in data):
            assert state.state == ("on" if on else "off")
            for key in data.keys() & {"brightness", "effect"}:
                assert state.attributes[key] == data[key]
        examiner.take_state(name)
        for output in examiner.lights[name]:
            pin = examiner.pins[output]
            if "flash" in data or self.clock.now < examiner.flash_ends:
                pin.ceiling = pin.top
            if pin.effect != "off":
                pin.settles += RAMP_REST if pin.effect in GRADATIONS else TICK
                pin.settles = max(pin.settles, self.timers_restored)

    async def command(self):
        """Send up to three commands at the same moment, to different lights."""
        names = list(self.examiner.lights)
        self.random.shuffle(names)
        groups = [names[n::3][: self.random.randint(1, 3)] for n in range(3)]
        groups = [["switch"] if "switch" in g else g for g in groups if g]
        await asyncio.gather(*map(self._send, groups[: self.random.choice([1, 1, 3])]))

    async def everything(self):
        await self._send([name for name in self.examiner.lights if name != "switch"])

    async def control(self):
        if self.rig.entity_id("standby") and self.random.random() < 0.5:
            self._disturb(inf)
            await self.rig.call("toggle", "standby")
            self._recover()
            await self.wait(self.random.choice(PAUSES))
            self._disturb(inf)
            await self.rig.off("standby")
            self._recover()
        elif self.rig.entity_id("pump_mode"):
            await self.rig.call("select_next", "pump_mode")

    async def camera(self):
        if "cam" not in self.examiner.lights:
            await self.command()
            return
        seconds, examiner = self.random.uniform(0.01, 0.6), self.examiner
        ends, examiner.flash_ends = examiner.flash_ends, inf
        with suppress(ServiceValidationError):
            await self.rig.call("camera_flash", "cam", "ltc32xx", duration=seconds)
            ends = self.clock.now + seconds + 1e-4
            examiner.pins["cam"].seen.clear()
        examiner.flash_ends = ends

    def _disturb(self, seconds):
        for name in self.examiner.lights:
            self.examiner.unsettle(name, seconds, any_level=True)

    def _recover(self):
        """Allow the time that any fade, flash or ramp may still need, and no more."""
        self._disturb(2 * RAMP_REST)
        # REG19 is not sent again while a ramp may be running.
        self.timers_restored = self.clock.now + RAMP_REST + TICK
        for name in self.examiner.lights:
            self.examiner.take_state(name)

    def _reports(self):
        states = map(self.rig.state, self.examiner.lights)
        return [(state.state, state.attributes) for state in states]

    async def glitch(self):
        """Fail the next write, at any message of it."""
        device, random = self.rig.device, self.random
        if self.rig.model == "ltc3210_1":
            gpio = self.bench.gpio
            at, stall = gpio.operations + random.randrange(300), random.random() / 2000
            gpio.stall = lambda operation: stall * (operation == at)
        elif not device.faults:
            code = random.choice(ERRNOS)
            # An adapter refuses what it cannot do before it sends anything.
            arrived = random.choice([0, 1, random.randrange(20)])
            device.faults.append((code, 0 if code == errno.EOPNOTSUPP else arrived))

    async def outage(self):
        rig, bench, random = self.rig, self.bench, self.random
        reports = self._reports()
        self._disturb(inf)
        # Software cannot end a flash on a chip that it cannot reach.
        flashing = self.clock.now < self.examiner.flash_ends
        self.examiner.flash_ends = inf if flashing else -inf
        bench.host.unplug(rig.device)
        if random.random() < 0.5:
            rig.chip.power_cycle()
        await rig.call("update_entity", "total_current", domain="homeassistant")
        assert {state for state, _ in self._reports()} == {"unavailable"}
        await self.clock.advance(random.choice([0, 1, 40]))
        (bench.i2c if rig.model in ADDRESSES else bench.gpio).plug(
            random.randrange(4), rig.device
        )
        await self._await_reports(reports)
        self.examiner.flash_ends = self.clock.now + 0.6 * flashing

    async def _await_reports(self, reports):
        deadline = self.clock.now + 15
        while self._reports() != reports:
            assert self.clock.now < deadline
            await self.clock.advance(0.25)
        self._recover()

    async def reset(self):
        self._disturb(inf)
        self.rig.chip.power_cycle()
        with suppress(HomeAssistantError):
            await self.rig.call("update_entity", "total_current", "homeassistant")
        self._recover()

    async def reload(self):
        """Reload, which a steady light must not show."""
        reports = self._reports()
        for pin in self.examiner.pins.values():
            if pin.effect != "off":
                pin.unsettle(self.clock.now, 2 * RAMP_REST)
        await self.rig.reload()
        assert self._reports() == reports

    async def restart(self):
        reports = self._reports()
        self._disturb(inf)
        cut = self.rig.chip.power_cycle if self.random.random() < 0.5 else None
        await self.rig.restart(cut)
        await self._await_reports(reports)
