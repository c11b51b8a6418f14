"""The random test's failures: glitches, outages, power cuts, reloads and restarts."""

import asyncio
from contextlib import suppress
import errno
from math import inf

from homeassistant.exceptions import HomeAssistantError
from tests.support.bench import ADDRESSES
from tests.support.fake_i2c import ERRNOS

from .user import reports


class Mishaps:
    def __init__(self, user):
        self.user = user
        self.rig = user.rig
        self.clock = user.clock
        self.bench = user.rig.bench
        self.examiner = user.examiner
        self.random = user.random
        # One that is listed several times is chosen that much more often.
        self.operations = [self.glitch] * 5
        self.operations += [self.outage, self.reset]
        self.operations += [self.reload, self.busy_reload, self.restart]

    def _reports(self):
        return reports(self.rig, self.examiner.lights)

    async def _await_reports(self, earlier):
        """Wait until the lights report what they did before, and judge them again."""
        deadline = self.clock.now + 15
        while self._reports() != earlier:
            assert self.clock.now < deadline
            await self.clock.advance(0.25)
        self.examiner.recover()
        self._check_alerts()

    async def _raise_and_clear(self):
        """Raise and clear alerts while the chip is away. None of that may be lost."""
        for _ in range(self.random.randrange(4)):
            action = self.random.choice([self.user.alert_unseen, self.user.clear_alert])
            await action()

    def _check_alerts(self):
        """Assert that no alert, not even a hidden one, is lost or stuck."""
        now = self.clock.now
        for name, light in self.user.lights.items():
            held = set(self.rig.state(name).attributes["alerts"])
            sure = {alert.name for alert in light.alerts.held if now < alert.earliest}
            possible = {alert.name for alert in light.alerts.held if now < alert.latest}
            assert sure <= held <= possible, name

    async def glitch(self):
        """Fail the next write, at any message of it."""
        device = self.rig.device
        random = self.random
        if self.rig.model == "ltc3210_1":
            gpio = self.bench.gpio
            stalled = gpio.operations + random.randrange(300)
            seconds = random.random() / 2000
            gpio.stall = lambda operation: seconds if operation == stalled else 0
        elif not device.faults:
            code = random.choice(ERRNOS)
            arrived = random.choice([0, 1, random.randrange(20)])
            if code == errno.EOPNOTSUPP:
                # An adapter refuses what it cannot do before it sends anything.
                arrived = 0
            device.faults.append((code, arrived))

    async def outage(self):
        """Unplug the adapter or GPIO chip, and plug it in again under any number."""
        rig = self.rig
        bench = self.bench
        random = self.random
        examiner = self.examiner
        earlier = self._reports()
        examiner.excuse_all()
        # Software cannot end a flash on a chip that it cannot reach.
        flashing = self.clock.now < examiner.flash_ends
        examiner.flash_ends = inf if flashing else -inf
        bench.host.unplug(rig.device)
        if random.random() < 0.5:
            rig.chip.power_cycle()
        await rig.call("update_entity", "total_current", domain="homeassistant")
        assert {state for state, _ in self._reports()} == {"unavailable"}
        await self._raise_and_clear()
        await self.clock.advance(random.choice([0, 1, 40]))
        kernel = bench.i2c if rig.model in ADDRESSES else bench.gpio
        kernel.plug(random.randrange(4), rig.device)
        await self._await_reports(earlier)
        examiner.flash_ends = self.clock.now + (0.6 if flashing else 0)

    async def reset(self):
        """Cut the chip's power for a moment, and then ask for a refresh."""
        self.examiner.excuse_all()
        self.rig.chip.power_cycle()
        for light in self.examiner.lights.values():
            light.take_power_cut()
        with suppress(HomeAssistantError):
            await self.rig.call("update_entity", "total_current", "homeassistant")
        self.examiner.recover()

    async def reload(self):
        """Reload the entry. A steady light must not flicker meanwhile."""
        examiner = self.examiner
        now = self.clock.now
        earlier = self._reports()
        examiner.flash_code = None
        moving = [x for x in examiner.lights.values() if not x.is_at_rest()]
        for light in examiner.lights.values():
            light.take_restart(now)
        for light in moving:
            light.excuse(True)
        await self.rig.reload()
        for light in moving:
            light.excuse(False)
        examiner.flash_ends = -inf
        assert self._reports() == earlier

    async def busy_reload(self):
        """Raise and clear alerts at some moment of a reload."""
        examiner = self.examiner
        earlier = self._reports()
        examiner.excuse_all()
        for light in examiner.lights.values():
            light.take_restart(self.clock.now)
        reload = asyncio.create_task(self.rig.reload())
        for _ in range(self.random.randrange(20)):
            await asyncio.sleep(0)
        await self._raise_and_clear()
        await reload
        examiner.flash_ends = -inf
        await self._await_reports(earlier)

    async def restart(self):
        examiner = self.examiner
        earlier = self._reports()
        examiner.excuse_all()
        for light in examiner.lights.values():
            light.take_restart(self.clock.now)
        cut = self.rig.chip.power_cycle if self.random.random() < 0.5 else None
        await self.rig.restart(cut)
        examiner.flash_ends = -inf
        await self._await_reports(earlier)
