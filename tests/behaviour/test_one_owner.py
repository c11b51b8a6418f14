"""No call hangs and no flash stays on, whatever meets a reload or the chip's thread."""

import asyncio
from contextlib import contextmanager, suppress
from random import Random
import sys
import threading
from unittest.mock import patch

import pytest

from custom_components.ltc32xx.driver import runner
from custom_components.ltc32xx.driver.lighting.stack import Stack
from homeassistant.exceptions import HomeAssistantError
from tests.support.bench import LEDS
from tests.support.clock import PlayerThread
from tests.support.fake_i2c import ERRNOS

# Coverage and debuggers have the lower ids.
TOOL = 4


@pytest.fixture
async def rig(bench):
    return await bench.add()


@contextmanager
def watching_the_thread(on_call):
    """Tell `on_call` of each function of ours that a chip's thread enters."""

    def entered(code, _):
        path = code.co_filename
        if "custom_components/ltc32xx" not in path or "/simulator/" in path:
            return sys.monitoring.DISABLE
        is_outermost = code.co_qualname == "Runner._run"
        if isinstance(threading.current_thread(), PlayerThread) and not is_outermost:
            on_call(code.co_qualname)
        return None

    sys.monitoring.use_tool_id(TOOL, "tests")
    sys.monitoring.register_callback(TOOL, sys.monitoring.events.PY_START, entered)
    sys.monitoring.set_events(TOOL, sys.monitoring.events.PY_START)
    try:
        yield
    finally:
        sys.monitoring.set_events(TOOL, 0)
        sys.monitoring.free_tool_id(TOOL)


async def test_a_flash_ends_whichever_function_raises(bench, clock, caplog):
    rig = await bench.add("ltc3209_1")

    async def flash(on_call):
        await rig.on("main", brightness=1)
        await clock.advance(30)
        with watching_the_thread(on_call):
            call = rig.call("camera_flash", "cam", "ltc32xx", duration=1)
            call = asyncio.create_task(call)
            await clock.advance(1.2)
        assert call.done()
        with suppress(HomeAssistantError):
            call.result()

    calls, failed = [], []
    await flash(calls.append)
    for doomed in range(len(calls)):
        countdown, before = iter(range(doomed, -1000, -1)), len(failed)

        def fail_once(name, countdown=countdown, message=f"call {doomed}"):
            if next(countdown) == 0:
                failed.append(name)
                raise ValueError(message)

        caplog.clear()
        await flash(fail_once)
        name = failed[-1]
        assert rig.milliamps("cam") == 0, name
        # The first flash makes a few calls more than the later ones, to fill caches.
        tracebacks = sum(bool(record.exc_info) for record in caplog.records)
        assert tracebacks == len(failed) - before, name
        await clock.advance(1)
        await rig.on("main", brightness=255)
        assert rig.milliamps("main") > 27, name
    assert len(set(failed)) > 26


@pytest.mark.parametrize("delay", range(8))
@pytest.mark.parametrize("action", ["on", "alert"])
async def test_a_call_that_starts_with_a_reload_returns(
    hass, rig, clock, action, delay
):
    async def reload():
        for _ in range(delay):
            await asyncio.sleep(0)
        await hass.config_entries.async_reload(rig.entry.entry_id)

    call = getattr(rig, action)(["led1", "led2"], effect="off")
    both = asyncio.gather(call, reload())
    await clock.advance(0.1)
    assert both.done()
    assert rig.codes(1, 2) == [63, 63]


async def test_300_reloads_leave_no_call_waiting(hass, rig, clock):
    random, calls = Random(0), []

    async def call(delay):
        for _ in range(delay):
            await asyncio.sleep(0)
        action = random.choice([rig.on, rig.off, rig.alert, rig.clear])
        with suppress(HomeAssistantError):
            await action(random.sample(LEDS[:4], 2))

    await rig.options(outputs=LEDS[:4])
    for _ in range(300):
        rig.device.faults += [(random.choice(ERRNOS), 0)] * random.choice([0, 0, 1, 3])
        if hangs := random.random() < 0.1:
            rig.device.gate.clear()
        calls += [asyncio.create_task(call(random.randrange(40))) for _ in range(6)]
        await rig.reload()
        await clock.advance(random.choice([0, 0.3, 7 * hangs]))
        rig.device.gate.set()
    rig.device.faults.clear()
    await clock.advance(15)
    assert [call.result() for call in calls] == [None] * 1800
    await rig.clear(LEDS[:4])
    await rig.on(LEDS[:4], brightness=85)
    assert rig.codes(1, 2, 3, 4) == [21] * 4


async def test_a_hang_keeps_the_newest_fact_and_no_backlog(hass, rig, clock):
    row = {"name": "Row", "kind": "single", "outputs": LEDS[:4], "source": "sensor.a"}
    await rig.subentry("row", row)
    await rig.on("Row")
    rig.device.gate.clear()
    for value in [*range(100), 50]:
        hass.states.async_set("sensor.a", value)
        await clock.advance(0.3)
    rig.traffic()
    rig.device.gate.set()
    await clock.advance(1)
    assert rig.codes(1, 2, 3, 4) == [63, 63, 0, 0]
    assert len(rig.traffic()) <= 6, "the write that hung, a refresh, and the fill"


async def test_a_running_chase_is_not_disturbed_by_other_periods(rig, clock):
    await rig.subentry("row", {"name": "Row", "kind": "single", "outputs": LEDS[:6]})
    await rig.call("set_value", f"{rig.subentry_id('Row')}_period", value=3)
    await rig.on("Row", effect="chase")
    await clock.advance(1.51)
    before = rig.codes()[:6]
    for n in range(300):
        await rig.alert("led9", period=1 + n / 100)
    await rig.on("Row", brightness=255)
    assert rig.codes()[:6] == before


async def test_the_total_current_counts_identify(rig):
    await rig.on("led2", brightness=85)
    await rig.call("press", "identify")
    assert sum(rig.chip.currents().values()) == pytest.approx(20)
    assert rig.state("total_current").state == "20.0"
    await rig.clock.advance(11)
    assert rig.state("total_current").state == "6.72"


@pytest.mark.parametrize("how", ["moved", "removed"])
async def test_a_chip_that_is_left_in_a_hang_goes_dark(hass, bench, rig, clock, how):
    await rig.alert("led1", effect="off")
    other = bench.wire(device=bench.adapter(2))
    rig.device.gate.clear()
    call = asyncio.create_task(rig.alert("led2", effect="off"))
    await clock.advance(0.1)
    if how == "moved":
        await rig.reconfigure({"bus": bench.host.path(other.device)})
    else:
        await clock.run(hass.config_entries.async_remove(rig.entry.entry_id))
    await clock.advance(10)
    call.result()
    assert other.codes(1, 2) == [63 * (how == "moved")] * 2
    rig.device.gate.set()
    await clock.advance(30)
    assert rig.codes(1, 2) == [0, 0]


async def test_a_thread_that_cannot_start_leaves_no_call_waiting(rig, clock):
    await clock.advance(100)
    error = RuntimeError("can't start new thread")
    with patch.object(runner, "Thread", side_effect=error):
        first = asyncio.create_task(rig.alert("led1", effect="off"))
        await clock.advance(0.1)
    second = asyncio.create_task(rig.alert("led2", effect="off"))
    await clock.advance(60)
    done = first.done(), second.done()
    assert (done, rig.codes(1, 2)) == ((True, True), [63, 63])


@pytest.mark.parametrize("hangs", [False, True], ids=["working", "hanging"])
async def test_an_alert_that_raises_fails_alone(rig, clock, hangs):
    def check_room(stack, alert_id, now, name=""):
        # Only the action's own check, before anything is sent, names the light.
        if alert_id == "bad" and not name:
            raise ValueError(alert_id)

    if hangs:
        rig.device.gate.clear()
        hanging = asyncio.create_task(rig.alert("led3"))
        await clock.advance(0.1)
    with patch.object(Stack, "check_room", check_room):
        bad = asyncio.create_task(rig.alert("led1", alert_id="bad"))
        good = asyncio.create_task(rig.alert("led2", effect="off"))
        await clock.advance(10)
    rig.device.gate.set()
    await clock.advance(10)
    assert (bad.done(), good.done(), not hangs or hanging.done()) == (True,) * 3
    with pytest.raises(HomeAssistantError):
        bad.result()
    assert (good.result(), rig.codes(1, 2)) == (None, [0, 63])
