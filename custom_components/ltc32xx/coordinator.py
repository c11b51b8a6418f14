"""Decides when one chip is written: gathers commands, and times frames and retries."""

import asyncio
from collections.abc import Iterable
from dataclasses import dataclass, field
from math import inf
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.util.signal_type import SignalTypeFormat

from .const import CONF_REFRESH_INTERVAL, DEFAULT_OPTIONS, DOMAIN, LOGGER, TOTAL_CURRENT
from .driver.animation import FRAME
from .driver.errors import ChipError, Fault
from .driver.scene import Command, Scene
from .errors import translated
from .link import PULSE_RETRY, Link
from .repairs import async_clear_issue, async_raise_issue
from .storage import SceneStore
from .worker import resolve

type LTC32xxConfigEntry = ConfigEntry[LTC32xxCoordinator]

# Sent with the entry's id whenever what its chip shows may have changed.
SIGNAL_SHOWN: SignalTypeFormat[()] = SignalTypeFormat(f"{DOMAIN}_shown_{{}}")

# Calls dispatched together arrive in one loop iteration, and each level of group
# nesting adds another. The cap stops a steady stream from holding back the write.
QUIET_ITERATIONS = 2
MOST_ITERATIONS = 32

FIRST_RETRY = 0.25
LONGEST_RETRY = 10
SETTLE_TIMEOUT = 1


@dataclass(slots=True)
class _Batch:
    """The requests for the next write."""

    commands: dict[str, Command] = field(default_factory=dict)
    controls: dict[str, Any] = field(default_factory=dict)
    afresh: bool = False
    reset: bool = False
    callers: list[asyncio.Future[None]] = field(default_factory=list)


class LTC32xxCoordinator:
    """Holds the scene that the chip has confirmed.

    There is nothing to fetch and each entity follows only its own key, so this is not
    a DataUpdateCoordinator.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        entry: LTC32xxConfigEntry,
        link: Link,
        store: SceneStore,
        scene: Scene,
    ) -> None:
        """Take over a link whose chip has just acknowledged a scene."""
        self.hass = hass
        self.entry = entry
        self.link = link
        self.store = store
        self.scene = scene
        self.available = True

        options: dict[str, Any] = DEFAULT_OPTIONS | entry.options
        self._refresh_interval: float = options[CONF_REFRESH_INTERVAL] or inf
        self._signal = SIGNAL_SHOWN.format(entry.entry_id)
        self._listeners: dict[str, CALLBACK_TYPE] = {}
        self._batch = _Batch()
        self._task: asyncio.Task[None] | None = None
        self._writing = False
        self._timer: asyncio.TimerHandle | None = None
        self._last_frame = -inf
        self._refresh_at = inf
        self._retry_delay = FIRST_RETRY
        self._settled = False
        self._schedule()

    @callback
    def async_add_listener(self, key: str, listener: CALLBACK_TYPE) -> CALLBACK_TYPE:
        """Call a listener when its key's value or the availability changes."""
        self._listeners[key] = listener

        @callback
        def remove() -> None:
            del self._listeners[key]

        return remove

    async def async_command(self, key: str, command: Command) -> None:
        """Command a fixture, and return once the chip has acknowledged it."""
        commands = self._batch.commands
        commands[key] = commands[key].then(command) if key in commands else command
        await self._request()

    async def async_set_control(self, key: str, value: bool | float | str) -> None:
        """Set one of the chip's own controls."""
        self._batch.controls[key] = value
        await self._request()

    async def async_refresh(self) -> None:
        """Send everything again, in case the chip has lost it."""
        self._batch.afresh = True
        await self._request()

    async def async_reset(self) -> None:
        """Pulse the reset line and restore the scene."""
        self._batch.reset = True
        await self._request()

    async def async_settle(self) -> None:
        """From now on, show only what needs no further writes."""
        self._settled = True
        self._schedule()
        if self.available:
            self._start()
        if self._writing and (task := self._task):
            await asyncio.wait([task], timeout=SETTLE_TIMEOUT)
            task.cancel()
            await asyncio.wait([task])

    def _request(self) -> asyncio.Future[None]:
        caller = self.hass.loop.create_future()
        self._batch.callers.append(caller)
        self._start()
        return caller

    def _start(self) -> None:
        if not self._writing:
            self._writing = True
            self._task = self.hass.async_create_task(self._async_run(), DOMAIN)

    async def _async_run(self) -> None:
        """Write once, and again for as long as requests arrive meanwhile."""
        batch = self._batch
        try:
            while True:
                await self._async_gather()
                batch, self._batch = self._batch, _Batch()
                settled = self._settled
                await self._async_write(batch)
                if not self._batch.callers and settled == self._settled:
                    break
        except (Exception, asyncio.CancelledError) as error:
            # Only a write that holds up an unload is ever cancelled.
            hung = translated(ChipError(Fault.HUNG))
            for caller in batch.callers + self._batch.callers:
                resolve(caller, error if isinstance(error, Exception) else hung)
            self._batch = _Batch()
            raise
        finally:
            self._writing = False
        self._schedule()

    async def _async_gather(self) -> None:
        """Let the rest of a dispatch arrive, without waiting on a clock."""
        callers = self._batch.callers
        quiet = 0
        for _ in range(MOST_ITERATIONS):
            if not callers or quiet == QUIET_ITERATIONS:
                return
            seen = len(callers)
            await asyncio.sleep(0)
            quiet = quiet + 1 if len(callers) == seen else 0

    async def _async_write(self, batch: _Batch) -> None:
        now = self.hass.loop.time()
        scene = self.scene
        if batch.commands or batch.controls:
            scene = scene.after(batch.commands, batch.controls, self.link.plan, now)
        if self._settled:
            scene = scene.settled(self.link.plan)
        afresh = batch.afresh or now >= self._refresh_at or not self.available
        if afresh:
            self._refresh_at = inf
        try:
            await self.link.async_show(scene, now, afresh=afresh, reset=batch.reset)
        except ChipError as error:
            self._fail(batch, error)
        else:
            self._confirm(batch, scene)
        async_dispatcher_send(self.hass, self._signal)

    def _confirm(self, batch: _Batch, scene: Scene) -> None:
        before, self.scene = self.scene, scene
        changed = [k for k in batch.commands if scene.states[k] != before.states[k]]
        changed += [k for k, v in batch.controls.items() if v != before.controls[k]]
        if changed:
            self.store.async_save_soon(scene)
            self._notify([*changed, TOTAL_CURRENT])
        if not self.available:
            LOGGER.info("%s is back", self.entry.title)
            async_clear_issue(self.hass, self.entry)
            self.available, self._retry_delay = True, FIRST_RETRY
            self._notify(list(self._listeners))
        for caller in batch.callers:
            resolve(caller, None)

    def _fail(self, batch: _Batch, error: ChipError) -> None:
        callers = batch.callers
        # Requests that came in meanwhile would meet the same failure, but for a reset.
        if not self._batch.reset:
            callers += self._batch.callers
            self._batch = _Batch()
        async_raise_issue(self.hass, self.entry, error)
        if self.available:
            LOGGER.warning("%s is unavailable: %s", self.entry.title, translated(error))
            self.available = False
            self._notify(list(self._listeners))
        else:
            self._retry_delay = min(2 * self._retry_delay, LONGEST_RETRY)
        for caller in callers:
            resolve(caller, translated(error))

    def _notify(self, keys: Iterable[str]) -> None:
        for key in keys:
            if listener := self._listeners.get(key):
                listener()

    def _schedule(self) -> None:
        """Set the one timer to whatever is due first."""
        due = inf if self._settled else self._next_due()
        if self._timer is not None:
            if self._timer.when() == due:
                return
            self._timer.cancel()
            self._timer = None
        if due < inf:
            self._timer = self.hass.loop.call_at(due, self._wake, due)

    def _next_due(self) -> float:
        now, link = self.hass.loop.time(), self.link
        pulsing = link.pulse_guard.may_be_alight
        if link.plan is None:
            return now + (PULSE_RETRY if pulsing else self._retry_delay)
        if self.scene.is_blank(now):
            self._refresh_at = inf
        elif self._refresh_at == inf:
            self._refresh_at = now + self._refresh_interval
        return min(
            max(link.plan.wake, self._last_frame + FRAME),
            self._refresh_at,
            self.scene.pulse_end if pulsing else inf,
        )

    @callback
    def _wake(self, due: float) -> None:
        self._timer = None
        # Count frames from when they were due, so that lateness does not add up.
        self._last_frame = max(due, self.hass.loop.time() - FRAME)
        self._start()
