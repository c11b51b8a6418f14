"""How long commands take, against plain lights that each write their own register."""

import asyncio
from math import ceil
from statistics import median
from time import perf_counter

from smbus2 import SMBus

from homeassistant.components.light import DATA_COMPONENT, ColorMode, LightEntity
from homeassistant.helpers import entity_registry as er

from .home import final_codes, size
from .report import Row, ratio, spread

SECONDS_PER_BYTE = 90e-6
ROUNDS = 1000
WARM_UP = 100
# Calls in a row on each side. A call's threads wind down during the next one.
TURN = 10


class PlainLight(LightEntity):
    _attr_color_mode = ColorMode.BRIGHTNESS
    _attr_supported_color_modes = frozenset([ColorMode.BRIGHTNESS])
    _attr_should_poll = False

    def __init__(self, bus, register):
        self._bus, self._register = bus, register
        self._attr_name = self._attr_unique_id = f"plain {register}"

    async def async_turn_on(self, brightness):
        await self.hass.async_add_executor_job(
            self._bus.write_byte_data, 0x1C, self._register, ceil(brightness * 63 / 255)
        )
        self._attr_is_on, self._attr_brightness = True, brightness
        self.async_write_ha_state()


async def against_the_baseline(home):
    entry = await home.add()

    def one(lights, n):
        return home.turn_on(lights[0], brightness=50 + n % 2 * 99)

    def alike(lights, n):
        return home.turn_on(lights, brightness=9 + n % 2 * 99)

    with SMBus(home.bus(2)) as bus:
        plain = [PlainLight(bus, register) for register in range(1, 19)]
        await home.hass.data[DATA_COMPONENT].async_add_entities(plain)
        sides = (home.lights(entry), [light.entity_id for light in plain])
        # The last figure is the fewest bytes that the protocol allows.
        for name, call, target, aim, fewest in (
            ("One light", one, 1.2, 1.0, 3),
            ("All 18 alike", alike, 0.25, 0.2, 3),
            ("Scene of 18 values", home.scene, 0.85, 0.75, 54),
        ):
            times, stops, sizes = await _compare(home, sides, call)
            yield _ratio(name, times, target, aim)
            yield Row("", "median / p99, ms", *map(spread, times))
            yield Row("", "transactions", *map(max, stops), 1, max(stops[0]) == 1)
            met = max(sizes[0]) == fewest
            yield Row("", "bytes", *map(max, sizes), f"{fewest} (fewest)", met)

        # The baseline has no total to keep up to date.
        er.async_get(home.hass).async_remove("sensor.ltc3220_total_led_current")
        await home.hass.async_block_till_done()
        times, _, _ = await _compare(home, sides, one)
        yield _ratio("One light, sensor disabled", times, 1.2, 1.0)


def _ratio(name, times, target, aim):
    return ratio(name, "time ratio", median(times[0]) / median(times[1]), target, aim)


async def _compare(home, sides, call):
    """Return the times, transactions and bytes of every call, each for both sides."""
    runs = ([], [])
    for _ in range((WARM_UP + ROUNDS) // TURN):
        for lights, run in zip(sides, runs, strict=True):
            run += [await _time(home, call(lights, n)) for n in range(TURN)]
    return zip(*(zip(*run[WARM_UP:], strict=True) for run in runs), strict=True)


async def _time(home, call):
    home.wire.take()
    began = perf_counter()
    await call
    seconds = perf_counter() - began
    sent = home.wire.take()
    return seconds + size(sent) * SECONDS_PER_BYTE, len(sent), size(sent)


async def burst(home):
    lights = home.lights(await home.add())
    set_up = home.wire.take()
    home.wire.seconds_per_transaction = 0.005
    commands = [(lights[n % 18], 1 + n * 7 % 255) for n in range(5000)]
    await asyncio.gather(*(home.turn_on(x, brightness=b) for x, b in commands))
    sent = home.wire.take()
    newest = dict(commands)
    right = final_codes(set_up + sent) == [ceil(newest[x] * 63 / 255) for x in lights]
    yield Row(
        "5,000 at once, slow bus",
        "transactions",
        len(sent),
        "",
        "≤ 20",
        len(sent) <= 20,
    )
    yield Row("", "final state", "right" if right else "wrong", "", "right", right)
