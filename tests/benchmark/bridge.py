"""A chip on an ESPHome device that takes 30 ms to answer, as on mediocre Wi-Fi."""

import asyncio
from time import monotonic

from custom_components.ltc32xx.simulator import SIMULATORS
from tests.support.fake_esphome import FakeESPHome, announce

from .report import Row, spread

ROUND_TRIP = 0.03
SCENES = 100
FADE = 2


async def with_a_slow_round_trip(home):
    device = FakeESPHome()
    device.round_trip = ROUND_TRIP
    device.chips[0x1C] = chip = SIMULATORS["ltc3220"](monotonic)
    device.start()
    try:
        announce(home.hass, device)
        lights = home.lights(await home.add("ltc3220", {"bus": "Hallway"}))
        device.take()
        times, requests = [], []
        for n in range(SCENES):
            began = monotonic()
            await home.scene(lights, n)
            times.append(monotonic() - began)
            requests.append(len(device.take()))
        most = max(requests)
        name = "Bridge with a 30 ms round trip"
        yield Row(name, "requests for a scene of 18", most, "", 1, most == 1)
        yield Row("", "its median / p99, ms", spread(times))

        await home.turn_on(lights, brightness=1)
        device.take()
        began = monotonic()
        await home.turn_on(lights, brightness=255, transition=FADE)
        await asyncio.sleep(FADE + 0.5)
        assert [chip.code(pin) for pin in range(1, 19)] == [63] * 18
        error = device.requests[-1][0] - began - FADE
        result = f"{error * 1e3:+.0f}"
        yield Row("", "end of a 2 s fade, ms", result, "", "±100", abs(error) <= 0.1)
        yield Row("", "its requests", len(device.take()))
    finally:
        await asyncio.to_thread(device.stop)
