"""Virtual time for the event loop and for the players' real threads."""

import asyncio
from collections import deque
from math import inf
from operator import itemgetter
from queue import Empty
import threading

from custom_components.ltc32xx.driver import runner, watchdog

# The loop runs a timer once its time has passed.
LATE = 1e-9


class PlayerThread(threading.Thread):
    """A thread that counts itself out when it ends. The loop does that for a job."""


class Sleeper:
    """A thread that waits for a time, or to be woken."""

    def __init__(self, until):
        self.until = until
        self.is_in_executor = not isinstance(threading.current_thread(), PlayerThread)
        self.lock = threading.Lock()
        self.lock.acquire()


class Clock:
    """Time stands still while anything runs, and moves only when a test says so."""

    def __init__(self, hass, monkeypatch):
        self.now = 1000.0
        # Of the event loop and of the players together, the watchdogs' looks aside.
        self.wakeups = 0
        self.looks = 0
        self.pauses = 0
        self.changed = threading.Condition()
        self._running = 0
        self._sleepers = []
        self._loop = loop = hass.loop
        # The same start for every run makes a seed repeat to the last rounding.
        shift = self.now - loop.time()
        for timer in loop._scheduled:
            timer._when += shift
        run_in_executor = loop.run_in_executor

        def run_counted(executor, function, *args):
            self._count(1)
            job = run_in_executor(executor, function, *args)
            job.add_done_callback(lambda _: self._count(-1))
            return job

        monkeypatch.setattr(loop, "time", self)
        # A timer that ran early would set itself again, for ever.
        monkeypatch.setattr(loop, "_clock_resolution", 0)
        monkeypatch.setattr(loop, "run_in_executor", run_counted)
        monkeypatch.setattr(runner, "SimpleQueue", lambda: Queue(self))
        monkeypatch.setattr(runner, "Thread", self._thread)
        monkeypatch.setattr(watchdog, "Event", lambda: self)

    def __call__(self):
        return self.now

    def wait(self, seconds):
        """Count a watchdog's pause, which takes no virtual time."""
        self.pauses += 1

    def _count(self, change):
        with self.changed:
            self._running += change
            self.changed.notify()

    def _thread(self, target=None, **keywords):
        def run():
            try:
                target()
            finally:
                self._count(-1)

        self._count(target is not None)
        return PlayerThread(target=run, **keywords)

    def lie_down(self, until=inf):
        """Count this thread as idle. It must then acquire the sleeper's lock."""
        with self.changed:
            self._sleepers.append(sleeper := Sleeper(until))
            self._count(-1)
        return sleeper

    def wake(self, sleeper):
        with self.changed:
            if sleeper in self._sleepers:
                self._sleepers.remove(sleeper)
                self._running += 1
                sleeper.lock.release()

    def sleep(self, seconds):
        """Block a thread, as a slow system call does."""
        assert threading.current_thread() is not threading.main_thread()
        self.lie_down(self.now + seconds).lock.acquire()

    async def idle(self):
        """Run everything that needs no time to pass."""
        await asyncio.sleep(0)
        await self._settle()

    async def _settle(self):
        while True:
            with self.changed:
                if not self._loop._ready:
                    if not self._running:
                        return
                    # An executor job ends by waking the loop, not this condition.
                    self.changed.wait(2e-4)
            await asyncio.sleep(0)

    def timers(self):
        return [timer for timer in self._loop._scheduled if not timer.cancelled()]

    def _next(self, *, loop=True):
        """Return when the next thing is due, and its timer or sleeper."""
        things = [(sleeper.until, sleeper) for sleeper in self._sleepers]
        if loop:
            heap = self._loop._scheduled
            timers = self.timers() if heap and heap[0].cancelled() else heap[:1]
            things += [(timer.when(), timer) for timer in timers]
        return min(things, key=itemgetter(0), default=(inf, None))

    async def _reach(self, due, thing):
        self.now = max(self.now, due + LATE)
        owner = getattr(getattr(thing, "_callback", None), "__self__", None)
        is_look = isinstance(owner, watchdog.Watchdog)
        self.looks += is_look
        self.wakeups += not is_look
        if isinstance(thing, Sleeper):
            self._run_thread(thing)
        else:
            await asyncio.sleep(0)
        await self._settle()

    def _run_thread(self, sleeper):
        with self.changed:
            running = self._running
            self.wake(sleeper)
            if not sleeper.is_in_executor:
                self.changed.wait_for(lambda: self._running <= running)

    async def advance(self, seconds):
        """Let time pass, stopping at every timer on the way."""
        end = self.now + seconds
        await self._settle()
        while (upcoming := self._next())[0] <= end + LATE:
            await self._reach(*upcoming)
        self.now = max(self.now, end)

    async def run(self, coroutine):
        """Await something, and let just as much time pass as it needs."""
        task = asyncio.ensure_future(coroutine)
        await self.idle()
        while not task.done():
            await self._reach(*self._next())
        return task.result()

    def block_loop(self, seconds):
        """Let time pass for the threads alone, as a blocking integration does."""
        end = self.now + seconds
        while (upcoming := self._next(loop=False))[0] <= end + LATE:
            self.now = max(self.now, upcoming[0] + LATE)
            self._run_thread(upcoming[1])
        self.now = max(self.now, end)


class Queue:
    """A runner's queue, whose timeout runs in virtual time."""

    def __init__(self, clock):
        self._clock, self._items, self._sleeper = clock, deque(), None

    def put(self, item):
        with self._clock.changed:
            self._items.append(item)
            self._clock.wake(self._sleeper)

    def get(self, timeout):
        sleeper = None
        with self._clock.changed:
            if timeout and not self._items:
                sleeper = self._sleeper = self._clock.lie_down(self._clock() + timeout)
        if sleeper:
            sleeper.lock.acquire()
        if not self._items:
            raise Empty
        return self._items.popleft()


class Gate:
    """Once cleared, it makes threads hang until it is set again."""

    def __init__(self, clock):
        self._clock, self._is_set = clock, True
        self.hanging = []

    def clear(self):
        self._is_set = False

    def set(self):
        with self._clock.changed:
            self._is_set = True
            while self.hanging:
                self._clock.wake(self.hanging.pop())

    def wait(self):
        with self._clock.changed:
            if self._is_set:
                return
            self.hanging.append(sleeper := self._clock.lie_down())
        sleeper.lock.acquire()
