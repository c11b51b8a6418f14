"""An exception on the chip's thread leaves no call waiting and no flash on."""

import asyncio
from contextlib import contextmanager, suppress
import sys
import threading
from unittest.mock import patch

import pytest

from custom_components.ltc32xx.driver import runner
from custom_components.ltc32xx.driver.lighting.stack import Stack
from homeassistant.exceptions import HomeAssistantError
from tests.support.clock import PlayerThread

# Coverage and debuggers have the lower ids.
TOOL = 4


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
