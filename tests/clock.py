"""Virtual time for an event loop that also waits on real threads."""

import asyncio
from math import inf
from threading import Event

from custom_components.ltc32xx.worker import Worker

# The loop runs a timer once its time has passed.
LATE = 1e-9


class Clock:
    """Time stands still while anything runs, and moves only when a test says so."""

    def __init__(self, hass, monkeypatch):
        self.now = 1000.0
        self.wakeups = 0
        self.blocked_threads = 0
        self._workers = set()
        self._loop = loop = hass.loop
        self._jobs = set()
        # The same start for every run makes a seed repeat to the last rounding.
        shift = self.now - loop.time()
        for timer in loop._scheduled:
            timer._when += shift
        run_in_executor = loop.run_in_executor

        def tracked(*args):
            job = run_in_executor(*args)
            self._jobs.add(job)
            job.add_done_callback(self._jobs.discard)
            return job

        def submit(worker, function, submit=Worker._submit):
            self._workers.add(worker)
            return submit(worker, function)

        monkeypatch.setattr(Worker, "_submit", submit)
        monkeypatch.setattr(loop, "time", self)
        # A timer that ran early would set itself again, for ever.
        monkeypatch.setattr(loop, "_clock_resolution", 0)
        monkeypatch.setattr(loop, "run_in_executor", tracked)

    def __call__(self):
        return self.now

    def _busy(self):
        writing = sum(bool(worker._unfinished) for worker in self._workers)
        return self._loop._ready or self._jobs or writing > self.blocked_threads

    async def idle(self):
        """Run everything that needs no time to pass."""
        await asyncio.sleep(0)
        while self._busy():
            if not self._loop._ready:
                # Only threads have work, and spinning would keep the GIL from them.
                Event().wait(1e-5)
            await asyncio.sleep(0)

    def timers(self):
        return [timer for timer in self._loop._scheduled if not timer.cancelled()]

    async def advance(self, seconds):
        """Let time pass, stopping at every timer on the way."""
        end = self.now + seconds
        await self.idle()
        while (
            due := min((t.when() for t in self.timers()), default=inf)
        ) <= end + LATE:
            self.now = max(self.now, due + LATE)
            self.wakeups += 1
            await asyncio.sleep(0)
            await self.idle()
        self.now = max(self.now, end)
