"""What the integration costs the host: processor, wake-ups and memory."""

import asyncio
from bisect import bisect
import gc
from statistics import median
import sys
from time import monotonic, perf_counter, process_time
import tracemalloc
from unittest.mock import patch

from .home import size
from .report import Row, p99, spread

FRAME = 0.02


def record_wakeups(entry):
    """Return a list that gets the time for which each wake-up was due."""
    coordinator, dues = entry.runtime_data, []
    wake = coordinator._wake
    patch.object(
        coordinator, "_wake", lambda due: (dues.append(due), wake(due))
    ).start()
    return dues


async def fades(home):
    entry = await home.add()
    lights, dues = home.lights(entry), record_wakeups(entry)
    durations = [3 + n / 30 for n in range(18)]
    await home.turn_on(lights, brightness=1)
    lateness, overshoots, busy, frames, elapsed = [], [], 0, 0, 0
    for brightness in (255, 1) * 4:
        await asyncio.gather(
            *(
                home.turn_on(light, brightness=brightness, transition=seconds)
                for light, seconds in zip(lights, durations, strict=True)
            )
        )
        home.wire.take()
        dues.clear()
        began, cpu = monotonic(), process_time()
        await asyncio.sleep(durations[0])
        busy += process_time() - cpu
        elapsed += monotonic() - began
        frames += len(home.wire.transactions)
        await asyncio.sleep(0.7)

        sent = home.wire.take()
        lateness += [time - dues[bisect(dues, time) - 1] for time, _ in sent]
        ended = {message[0]: time for time, messages in sent for message in messages}
        # The last of 62 steps is due half a step before the end.
        overshoots += [
            ended[register] - began - seconds * 61.5 / 62
            for register, seconds in enumerate(durations, 1)
        ]
    load, drift = 100 * busy / elapsed, max(overshoots)
    yield Row("18 different fades", "frames a second", f"{frames / elapsed:.1f}")
    yield Row("", "% of one core", f"{load:.1f}", "", "< 3", load < 3)
    yield Row(
        "",
        "lateness, median / p99, ms",
        spread(lateness),
        "",
        "p99 < 5",
        p99(lateness) < 0.005,
    )
    yield Row(
        "", "latest end, ms", f"{drift * 1e3:.0f}", "", "≤ 25", drift <= FRAME + 0.005
    )


async def idle(home):
    entry = await home.add()
    lights, dues = home.lights(entry), record_wakeups(entry)
    await home.turn_on(lights[:9])
    await home.turn_on(lights[9:], effect="blink")
    home.wire.take()
    await asyncio.sleep(62)
    sent = home.wire.take()
    yield Row(
        "Steady and blinking, 62 s",
        "wake-ups",
        len(dues),
        "",
        "1 (refresh)",
        len(dues) == 1,
    )
    yield Row("", "bytes", size(sent), "", "60 (refresh)", size(sent) == 60)


async def _add_chips(home, count):
    models = ("ltc3220", "ltc3220_1")
    return [await home.add(models[n % 2], bus=n // 2) for n in range(count)]


async def _remove(home, entries):
    for entry in entries:
        await home.hass.config_entries.async_remove(entry.entry_id)
    gc.collect()


async def _cost_per_chip(home, count):
    began = perf_counter()
    entries = await _add_chips(home, count)
    set_up = perf_counter() - began
    rounds, cpu = 400 // count, process_time()
    for n in range(rounds):
        await asyncio.gather(*(home.scene(home.lights(e), n) for e in entries))
    cpu = (process_time() - cpu) / rounds
    home.wire.take()
    await _remove(home, entries)

    tracemalloc.start()
    entries = await _add_chips(home, count)
    await home.scene([light for e in entries for light in home.lights(e)], 0)
    gc.collect()
    allocated, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    await _remove(home, entries)
    return 1e3 * set_up / count, 1e3 * cpu / count, allocated / 1e6 / count


async def scale(home):
    await _cost_per_chip(home, 2)
    runs = {2: [], 20: []}
    for count in (2, 20) * 5:
        runs[count].append(await _cost_per_chip(home, count))
    few, many = (list(map(median, zip(*run, strict=True))) for run in runs.values())
    name = "20 chips (baseline: 2)"
    measures = ("set-up per chip, ms", "CPU per chip and scene, ms", "MB per chip")
    for measure, two, twenty in zip(measures, few, many, strict=True):
        met = twenty <= 1.2 * two
        yield Row(name, measure, f"{twenty:.2f}", f"{two:.2f}", "≤ 1.2 times", met)
        name = ""
    yield Row(
        "",
        "MB per chip, at most",
        f"{max(few[2], many[2]):.2f}",
        "",
        "< 1",
        max(few[2], many[2]) < 1,
    )


async def memory(home):
    lights = home.lights(await home.add())
    blocks = []
    for _ in range(10):
        for n in range(10_000):
            await home.turn_on(lights[n % 18], brightness=1 + n * 7 % 255)
        home.wire.take()
        gc.collect()
        blocks.append(sys.getallocatedblocks())
    growth = blocks[-1] - blocks[0]
    yield Row(
        "100,000 commands",
        "blocks gained after the first 10,000",
        growth,
        "",
        "< 900",
        growth < 900,
    )
