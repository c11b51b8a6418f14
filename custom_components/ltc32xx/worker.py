"""A thread for one chip's blocking calls.

Home Assistant's executor will not do: shutdown waits for its threads, so a hanging
adapter would hold that up, and a busy pool would delay the end of a camera flash.
"""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from threading import Event, Thread

from homeassistant.core import HomeAssistant

from .driver.errors import ChipError, Fault

TIMEOUT = 5
STOP_TIMEOUT = 1
# A loop that is never idle takes the GIL back before a waiting thread has woken, which
# can starve that thread for seconds. So an overdue call is given a moment to take it.
PATIENCE = 0.02
HAND_OVER = 0.0002

type _Job = tuple[Callable[[], None], asyncio.Future[None]]


class Worker:
    """Runs one call at a time, and none while an earlier one hangs."""

    def __init__(self, hass: HomeAssistant, name: str) -> None:
        """Prepare; the thread starts with the first call."""
        self._hass = hass
        self._name = name
        self._thread: Thread | None = None
        self._jobs: SimpleQueue[_Job | None] = SimpleQueue()
        self._unfinished = 0

    async def async_run(self, function: Callable[[], None]) -> None:
        """Run a call, or raise a ChipError if it or an earlier one hangs."""
        if self._unfinished:
            raise ChipError(Fault.HUNG)
        await self._async_wait(self._submit(function), TIMEOUT)

    async def async_stop(self, last: Callable[[], None]) -> None:
        """End the thread after one last call, waiting only if it is idle."""
        if (thread := self._thread) is None:
            return
        idle = not self._unfinished
        future = self._submit(last)
        self._jobs.put(None)
        self._thread = None
        if not idle:
            future.cancel()
            return
        with suppress(ChipError, OSError):
            await self._async_wait(future, STOP_TIMEOUT)
            await self._hass.async_add_executor_job(thread.join, STOP_TIMEOUT)

    async def _async_wait(self, future: asyncio.Future[None], seconds: float) -> None:
        loop = self._hass.loop
        deadline = loop.time() + seconds
        timer: asyncio.TimerHandle

        def overdue() -> None:
            nonlocal timer
            if loop.time() >= deadline:
                resolve(future, ChipError(Fault.HUNG))
                return
            Event().wait(HAND_OVER)
            timer = loop.call_later(PATIENCE, overdue)

        timer = loop.call_later(PATIENCE, overdue)
        try:
            await future
        finally:
            timer.cancel()

    def _submit(self, function: Callable[[], None]) -> asyncio.Future[None]:
        if self._thread is None:
            self._jobs = SimpleQueue()
            self._thread = Thread(
                target=self._serve, args=(self._jobs,), name=self._name, daemon=True
            )
            self._thread.start()
        future = self._hass.loop.create_future()
        self._unfinished += 1
        self._jobs.put((function, future))
        return future

    def _serve(self, jobs: SimpleQueue[_Job | None]) -> None:
        while (job := jobs.get()) is not None:
            function, future = job
            error = None
            try:
                function()
            except Exception as raised:  # noqa: BLE001
                error = raised
            # A call that hung may outlive the event loop.
            with suppress(RuntimeError):
                self._hass.loop.call_soon_threadsafe(self._finish, future, error)

    def _finish(self, future: asyncio.Future[None], error: Exception | None) -> None:
        self._unfinished -= 1
        resolve(future, error)


def resolve(future: asyncio.Future[None], error: Exception | None) -> None:
    """Finish a future, unless its caller has given up on it."""
    if future.done():
        return
    if error is None:
        future.set_result(None)
    else:
        future.set_exception(error)
