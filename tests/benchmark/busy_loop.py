"""Whether a chip keeps its time while another integration abuses the event loop."""

import asyncio
from itertools import pairwise
from time import monotonic, sleep

from .report import longest

FLASH = 0.2
RUNS = 3


def _spin(seconds):
    until = monotonic() + seconds
    while monotonic() < until:
        pass


async def _block(seconds):
    sleep(seconds)  # noqa: ASYNC251


async def _compute(seconds):
    _spin(seconds)


async def _churn(seconds):
    until = monotonic() + seconds
    while monotonic() < until:
        _spin(0.002)
        await asyncio.sleep(0)


async def _flash_overrun(home, camera, abuse):
    home.wire.take()
    data = {"entity_id": camera, "duration": FLASH}
    await home.hass.services.async_call("ltc32xx", "camera_flash", data, blocking=True)
    await abuse(2)
    await asyncio.sleep(0.05)
    # The second byte of an LTC3209's message is CAM.
    sent = [(time, messages[0][1]) for time, messages in home.wire.take()]
    began = next(time for time, cam in sent if cam)
    ended = next(time for time, cam in sent if time > began and not cam)
    # The LED is owed a rest of nine times the flash, overrun included.
    await asyncio.sleep(began + 10 * (ended - began) + 0.05 - monotonic())
    return ended - began - FLASH


async def _longest_gap(home, light, abuse):
    await home.turn_on(light, brightness=1)
    home.wire.take()
    # MAIN has 255 steps, so every frame has something to write.
    await home.turn_on(light, brightness=255, transition=0.8)
    await asyncio.sleep(0.1)
    await abuse(0.5)
    await asyncio.sleep(0.3)
    return max(b - a for (a, _), (b, _) in pairwise(home.wire.take()))


async def flash_and_fade(home):
    entry = await home.add("ltc3209_1", {"bus": home.bus(1)}, {})
    main, camera, _ = home.lights(entry)
    for name, abuse, gap_target in (
        ("Loop blocks", _block, 60),
        ("Loop computes", _compute, 60),
        ("Loop churns, 2 ms callbacks", _churn, 150),
    ):
        overruns = [await _flash_overrun(home, camera, abuse) for _ in range(RUNS)]
        yield longest(name, "a 0.2 s flash overruns, ms", overruns, 70)
        gaps = [await _longest_gap(home, main, abuse) for _ in range(RUNS)]
        yield longest("", "longest gap in a fade, ms", gaps, gap_target)
