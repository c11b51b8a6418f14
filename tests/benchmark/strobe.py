"""The LTC3210-1's pulses, in real time, while the event loop fights for the GIL."""

import asyncio
from contextlib import suppress
import ctypes
from math import ceil
from random import Random
from time import perf_counter
from unittest.mock import patch

from custom_components.ltc32xx.driver.ports import gpio as gpio_driver
from custom_components.ltc32xx.simulator import SIMULATORS
from homeassistant.exceptions import HomeAssistantError
from tests.support.fake_gpio import FakeGpio, GpioChip

from .report import Row

CHANGES = 1000


class TimedLine:
    """Makes a real system call for each edge, to no device, and notes its time."""

    def __init__(self):
        self._edges = []
        self._ioctl = ctypes.PyDLL(None).ioctl
        self._chips = [
            SIMULATORS["ltc3210_1"](float, threshold=us * 1e-6) for us in (50, 150, 250)
        ]

    def ioctl(self, fd, request, argument):
        self._ioctl(-1, request, argument)
        self._edges.append((perf_counter(), argument))
        return 0

    def codes(self):
        """Return the codes at which chips of every threshold have ended."""
        edges, self._edges = self._edges, []
        for chip in self._chips:
            for time, argument in edges:
                chip.elapse(time - chip.time)
                chip.set(0, any(argument[:8]))
        return {round(63 * chip.counters[0].settled) for chip in self._chips}


async def keep_busy():
    while True:
        until = perf_counter() + 0.001
        while perf_counter() < until:
            pass
        await asyncio.sleep(0)


async def with_a_busy_loop(home):
    gpio, line, random = FakeGpio(home.host), TimedLine(), Random(0)
    wiring = {"gpio_chip": gpio.plug(0, GpioChip()), "enm_line": 17}
    succeeded = wrong = code = 0
    with patch("gpiod.Chip", gpio.open_chip), patch.object(gpio_driver, "_libc", line):
        (light,) = home.lights(await home.add("ltc3210_1", wiring, {}))
        busy = asyncio.create_task(keep_busy())
        for _ in range(CHANGES):
            others = [b for b in range(1, 256) if ceil(b * 63 / 255) != code]
            brightness = random.choice(others)
            with suppress(HomeAssistantError):
                await home.turn_on(light, brightness=brightness)
                succeeded += 1
                code = ceil(brightness * 63 / 255)
            while home.hass.states.get(light).state == "unavailable":
                await asyncio.sleep(0.05)
            wrong += line.codes() != {code}
        busy.cancel()
    yield Row(
        "LTC3210-1, busy loop",
        "of 1,000 changes, succeeded",
        succeeded,
        "",
        "≥ 999",
        succeeded >= 999,
    )
    yield Row("", "ended on a wrong level", wrong, "", 0, not wrong)
