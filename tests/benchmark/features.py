"""What moving rows and piled-up alerts cost."""

import asyncio
from statistics import median
from time import monotonic, process_time, thread_time
from unittest.mock import patch

from .report import Row, ratio

LEDS = [f"led{n}" for n in range(1, 19)]
MOST_ALERTS = 32


async def _add_row(home, entry):
    flows = home.hass.config_entries.subentries
    form = await flows.async_init((entry.entry_id, "row"), context={"source": "user"})
    row = {"name": "Row", "kind": "single", "outputs": LEDS}
    await flows.async_configure(form["flow_id"], row)
    await home.hass.async_block_till_done()
    (light,) = home.lights(entry)
    return light


async def _chasing(home, rows):
    """Return the % of a core that a chase on these rows takes, over one period."""
    await home.turn_on(rows, effect="chase")
    await asyncio.sleep(0.1)
    home.wire.take()
    began, cpu = monotonic(), process_time()
    await asyncio.sleep(2)
    load = 100 * (process_time() - cpu) / (monotonic() - began)
    assert len(home.wire.take()) > 10 * len(rows), "the chase did not move"
    await home.turn_on(rows, effect="off")
    return load


async def chase(home):
    rows = [await _add_row(home, entry) for entry in await home.add_chips(20)]
    # Saving the new entries would count towards the first run.
    await asyncio.sleep(1.5)
    runs = [[await _chasing(home, rows[:n]) for n in (2, 20)] for _ in range(3)]
    few, many = map(median, zip(*runs, strict=True))
    name = "A chase, 20 chips against 2"
    yield Row(name, "% of one core", f"{many:.1f}", f"{few:.1f}", "≤ 12", many <= 12)
    yield ratio("", "CPU ratio per chip", (many / 20) / (few / 2), 1.2)


def _record_frames(entry):
    """Return a list that gets the processor time of each frame."""
    player, costs = entry.runtime_data.player, []
    step = player.step

    def record(batch):
        began = thread_time()
        report = step(batch)
        if not batch:
            costs.append(thread_time() - began)
        return report

    patch.object(player, "step", record).start()
    return costs


async def _raise_alerts(home, lights, count):
    """Give each light alerts with an end and a period of their own, for the host."""
    for priority in range(100 - count, 100):
        for n, light in enumerate(lights):
            data = {
                "entity_id": light,
                "alert_id": f"alert {priority}",
                "priority": priority,
                "effect": "gradation",
                "period": 2 + n / 19,
                "duration": 600 + priority,
            }
            await home.hass.services.async_call("ltc32xx", "alert", data, blocking=True)


async def alerts(home):
    entries = await home.add_chips(2)
    for entry, count in zip(entries, (MOST_ALERTS, 1), strict=True):
        await _raise_alerts(home, home.lights(entry), count)
    # Both chips play at once, so that the machine's changing speed affects both alike.
    costs = [_record_frames(entry) for entry in entries]
    await asyncio.sleep(5)
    many, one = map(median, costs)
    name = "32 alerts a light against 1"
    yield Row(name, "a frame, CPU µs", f"{many * 1e6:.0f}", f"{one * 1e6:.0f}")
    yield ratio("", "CPU ratio", many / one, 1.2)
