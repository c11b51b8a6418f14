"""Virtual time for the event loop and for the players' real threads."""

import asyncio
from collections import deque
from math import inf
from operator import itemgetter
from queue import Empty
import threading

from custom_components.ltc32xx.driver import runner, watchdog

# The loop runs a timer only after its time, so the clock is set this much past it.
LATE = 1e-9


class PlayerThread(threading.Thread):
    """A chip's own thread, as opposed to one of the executor's."""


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
        # How often a timer has woken the event loop or a player's thread.
        self.wakeups = 0
        # How often a watchdog has looked at a player, which is not in `wakeups`.
        self.looks = 0
        # How often a watchdog has paused the event loop.
        self.pauses = 0
        self.changed = threading.Condition()
        # The threads and executor jobs that are at work. Time waits for them.
        self._running = 0
        self._sleepers = []
        loop = hass.loop
        self._loop = loop
        # Every run starts at the same time, so that floats round alike and a random
        # test repeats exactly. Timers that are already set move along.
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
        # The loop runs timers early by its resolution. Such a timer would find that
        # its time has not come and set itself again, for ever, as time stands still.
        monkeypatch.setattr(loop, "_clock_resolution", 0)
        monkeypatch.setattr(loop, "run_in_executor", run_counted)
        monkeypatch.setattr(runner, "SimpleQueue", lambda: Queue(self))
        monkeypatch.setattr(runner, "Thread", self._thread)
        monkeypatch.setattr(watchdog, "Event", lambda: self)

    def __call__(self):
        return self.now

    def wait(self, seconds):
        """Stand in for the `Event.wait` with which a watchdog pauses the loop."""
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

        # A runner also makes a placeholder without a target, which never runs.
        if target is not None:
            self._count(1)
        return PlayerThread(target=run, **keywords)

    def lie_down(self, until=inf):
        """Count this thread as idle. It must then acquire the sleeper's lock."""
        sleeper = Sleeper(until)
        with self.changed:
            self._sleepers.append(sleeper)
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
        sleeper = self.lie_down(self.now + seconds)
        sleeper.lock.acquire()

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
                    # Only briefly: an executor job that ends does not notify us.
                    self.changed.wait(2e-4)
            await asyncio.sleep(0)

    def timers(self):
        return [timer for timer in self._loop._scheduled if not timer.cancelled()]

    def _next(self, *, loop=True):
        """Return when the next thing is due, and its timer or sleeper."""
        things = [(sleeper.until, sleeper) for sleeper in self._sleepers]
        if loop:
            heap = self._loop._scheduled
            # The heap's first timer is the earliest, but it may have been cancelled.
            timers = self.timers() if heap and heap[0].cancelled() else heap[:1]
            things += [(timer.when(), timer) for timer in timers]
        return min(things, key=itemgetter(0), default=(inf, None))

    async def _reach(self, due, thing):
        """Move the time to a timer or a sleeper, and run all that follows from it."""
        self.now = max(self.now, due + LATE)
        callback = getattr(thing, "_callback", None)
        owner = getattr(callback, "__self__", None)
        if isinstance(owner, watchdog.Watchdog):
            self.looks += 1
        else:
            self.wakeups += 1
        if isinstance(thing, Sleeper):
            self._run_thread(thing)
        else:
            await asyncio.sleep(0)
        await self._settle()

    def _run_thread(self, sleeper):
        """Wake a thread. If it is a player's, wait until it sleeps again or ends."""
        with self.changed:
            running = self._running
            self.wake(sleeper)
            if not sleeper.is_in_executor:
                self.changed.wait_for(lambda: self._running <= running)

    async def advance(self, seconds):
        """Let time pass, stopping at every timer on the way."""
        end = self.now + seconds
        await self._settle()
        due, thing = self._next()
        while due <= end + LATE:
            await self._reach(due, thing)
            due, thing = self._next()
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
        due, sleeper = self._next(loop=False)
        while due <= end + LATE:
            self.now = max(self.now, due + LATE)
            self._run_thread(sleeper)
            due, sleeper = self._next(loop=False)
        self.now = max(self.now, end)


class Queue:
    """A runner's queue, whose timeout runs in virtual time."""

    def __init__(self, clock):
        self._clock = clock
        self._items = deque()
        self._sleeper = None

    def put(self, item):
        with self._clock.changed:
            self._items.append(item)
            self._clock.wake(self._sleeper)

    def get(self, timeout):
        sleeper = None
        with self._clock.changed:
            if timeout and not self._items:
                sleeper = self._clock.lie_down(self._clock() + timeout)
                self._sleeper = sleeper
        if sleeper:
            sleeper.lock.acquire()
        if not self._items:
            raise Empty
        return self._items.popleft()


class Gate:
    """Once cleared, it makes threads hang until it is set again."""

    def __init__(self, clock):
        self._clock = clock
        self._is_set = True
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
            sleeper = self._clock.lie_down()
            self.hanging.append(sleeper)
        sleeper.lock.acquire()
