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
from .report import Row, p99, ratio, spread

FRAME = 0.02


def record_wakeups(entry):
    """Return a list that gets the time for which each wake-up was due."""
    player, dues = entry.runtime_data.player, []
    step = player.step

    def record(batch):
        if not batch:
            dues.append(player.due)
        return step(batch)

    patch.object(player, "step", record).start()
    return dues


async def _empty_frames(hass):
    """Return the % of a core that it takes to hand the executor nothing, each frame."""
    began, cpu = monotonic(), process_time()
    for frame in range(1, 76):
        await asyncio.sleep(began + frame * FRAME - monotonic())
        await hass.async_add_executor_job(int)
    return 100 * (process_time() - cpu) / (monotonic() - began)


async def fades(home):
    entry = await home.add()
    lights, dues = home.lights(entry), record_wakeups(entry)
    durations = [3 + n / 30 for n in range(18)]
    await home.turn_on(lights, brightness=1)
    lateness, overshoots, floors = [], [], []
    busy = frames = elapsed = 0
    for brightness in (255, 1) * 2:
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
        frames += len(dues)
        await asyncio.sleep(0.7)
        floors.append(await _empty_frames(home.hass))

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
    yield Row("", "% of one core", f"{load:.1f}", f"{median(floors):.1f}")
    yield ratio("", "CPU ratio", load / median(floors), 0.8)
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
    home.hass.config_entries.async_update_entry(entry, options={"refresh_interval": 10})
    await home.hass.async_block_till_done()
    lights, dues = home.lights(entry), record_wakeups(entry)
    await home.turn_on(lights[:9])
    await home.turn_on(lights[9:], effect="blink")
    home.wire.take()
    await asyncio.sleep(15)
    sent = home.wire.take()
    yield Row(
        "Steady and blinking, 15 s",
        "wake-ups",
        len(dues),
        "",
        "2 (closing the port, refresh)",
        len(dues) == 2,
    )
    yield Row("", "bytes", size(sent), "", "60 (refresh)", size(sent) == 60)


async def _cost_per_chip(home, count):
    began = perf_counter()
    entries = await home.add_chips(count)
    set_up = perf_counter() - began
    chips = [home.lights(entry) for entry in entries]

    rounds, cpu = 100 // count, process_time()
    for n in range(rounds):
        for lights in chips:
            await home.scene(lights, n)
    scenes = (process_time() - cpu) / rounds

    await home.turn_on(
        [x for lights in chips for x in lights], brightness=1, transition=1.5
    )
    cpu = process_time()
    await asyncio.sleep(1)
    fading = process_time() - cpu
    await home.remove(entries)

    tracemalloc.start()
    entries = await home.add_chips(count)
    await home.scene([light for e in entries for light in home.lights(e)], 0)
    home.wire.take()
    gc.collect()
    allocated, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    await home.remove(entries)
    return [
        cost / count
        for cost in (1e3 * set_up, 100 * fading, 1e3 * scenes, allocated / 1e6)
    ]


async def scale(home):
    await _cost_per_chip(home, 2)
    runs = {2: [], 20: []}
    for count in (2, 20) * 5:
        runs[count].append(await _cost_per_chip(home, count))
    few, many = (list(map(median, zip(*run, strict=True))) for run in runs.values())
    name = "Per chip, 20 against 2"
    measures = ("set-up, ms", "fading, % of one core", "a scene, CPU ms", "memory, MB")
    for measure, two, twenty in zip(measures, few, many, strict=True):
        met = twenty <= 1.2 * two
        yield Row(name, measure, f"{twenty:.2f}", f"{two:.2f}", "≤ 1.2 times", met)
        name = ""
    most = max(few[-1], many[-1])
    yield Row("", "memory at most, MB", f"{most:.2f}", "", "< 1", most < 1)


async def memory(home):
    lights = home.lights(await home.add())
    blocks = []
    for _ in range(5):
        for n in range(10_000):
            await home.turn_on(lights[n % 18], brightness=1 + n * 7 % 255)
        home.wire.take()
        gc.collect()
        blocks.append(sys.getallocatedblocks())
    growth = blocks[-1] - blocks[0]
    yield Row(
        "50,000 commands",
        "memory blocks gained",
        growth,
        "",
        "< 400",
        growth < 400,
    )
