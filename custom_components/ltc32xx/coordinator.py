"""Gathers requests into batches for a chip's player, and passes on its reports."""

import asyncio
from collections.abc import Iterable

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.util.signal_type import SignalTypeFormat

from .const import DOMAIN, LOGGER, TOTAL_CURRENT
from .driver.errors import ChipError, DriverError, Fault
from .driver.lighting.lighting import Lighting
from .driver.messages import Batch, Report, Request
from .errors import translated
from .handle import LEAVE_TIMEOUT, PlayerHandle
from .storage import LightingStore

type LTC32xxConfigEntry = ConfigEntry[LTC32xxCoordinator]

# Sent with the entry's id for each report of its player.
SIGNAL_REPORTED: SignalTypeFormat[()] = SignalTypeFormat(f"{DOMAIN}_reported_{{}}")

# Calls dispatched together arrive in one loop iteration, and each level of group
# nesting adds another. The cap stops a steady stream from holding back the write.
QUIET_ITERATIONS = 2
MOST_ITERATIONS = 32


class LTC32xxCoordinator:
    """Keeps one batch with the player, and gathers the next meanwhile.

    There is nothing to fetch and each entity follows only its own key, so this is not
    a DataUpdateCoordinator.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        entry: LTC32xxConfigEntry,
        handle: PlayerHandle,
        store: LightingStore,
    ) -> None:
        """Take over a player whose chip has just acknowledged its start."""
        self.hass = hass
        self.entry = entry
        self.handle = handle
        self.report = handle.report
        self.board = self.lighting.board
        self._store = store
        self._signal = SIGNAL_REPORTED.format(entry.entry_id)
        self._listeners: dict[str, CALLBACK_TYPE] = {}
        self._gathered: list[tuple[Request, asyncio.Future[None]]] = []
        self._sent: Batch = ()
        self._callers: tuple[asyncio.Future[None], ...] = ()
        handle.listeners.append(self._reported)

    @property
    def lighting(self) -> Lighting:
        """Return what the chip has acknowledged."""
        return self.report.lighting

    @property
    def available(self) -> bool:
        """Return whether the latest write reached the chip."""
        return self.report.error is None

    @callback
    def async_add_listener(self, key: str, listener: CALLBACK_TYPE) -> CALLBACK_TYPE:
        """Call a listener when its key's value or the availability changes."""
        self._listeners[key] = listener

        @callback
        def remove() -> None:
            del self._listeners[key]

        return remove

    async def async_request(self, request: Request) -> None:
        """Return once the chip has acknowledged a request, or raise why it has not."""
        if self.handle.is_hung:
            raise translated(ChipError(Fault.HUNG))
        caller = self.hass.loop.create_future()
        self._gathered.append((request, caller))
        if len(self._gathered) == 1 and not self._sent:
            self._gather()
        await caller

    async def async_shutdown(self) -> None:
        """Let the player finish, and save what the chip then shows."""
        if callers := self._waiting_callers():
            _, unanswered = await asyncio.wait(callers, timeout=LEAVE_TIMEOUT)
            if unanswered:
                self.handle.give_up()
        await self.handle.async_leave()
        self.handle.listeners.remove(self._reported)
        await self._store.async_flush()

    @callback
    def _gather(self, seen: int = 0, quiet: int = -1, iterations: int = 0) -> None:
        """Let the rest of a dispatch arrive, without waiting on a clock."""
        count = len(self._gathered)
        quiet = quiet + 1 if count == seen else 0
        if not count or self._sent:
            return
        if quiet < QUIET_ITERATIONS and iterations < MOST_ITERATIONS:
            self.hass.loop.call_soon(self._gather, count, quiet, iterations + 1)
            return
        self._sent, self._callers = zip(*self._gathered, strict=True)
        self._gathered = []
        self.handle.send(self._sent)

    @callback
    def _reported(self, report: Report) -> None:
        before, self.report = self.report, report
        if changed := report.lighting.changed_since(before.lighting):
            self._store.async_save_soon(report.lighting)
            self._notify([*changed, TOTAL_CURRENT])
        if (report.error is None) != (before.error is None):
            if report.error:
                reason = translated(report.error)
                LOGGER.warning("%s is unavailable: %s", self.entry.title, reason)
            else:
                LOGGER.info("%s is back", self.entry.title)
            self._notify(list(self._listeners))

        if self._sent and report.batch is self._sent:
            for place, caller in enumerate(self._callers):
                _resolve(caller, report.refused.get(place, report.error))
            self._sent = self._callers = ()
            self._gather()
        elif self.handle.is_hung:
            for caller in self._waiting_callers():
                _resolve(caller, ChipError(Fault.HUNG))
            self._gathered = []
        async_dispatcher_send(self.hass, self._signal)

    def _waiting_callers(self) -> list[asyncio.Future[None]]:
        return [*self._callers, *(caller for _, caller in self._gathered)]

    def _notify(self, keys: Iterable[str]) -> None:
        for key in keys:
            if listener := self._listeners.get(key):
                listener()


def _resolve(caller: asyncio.Future[None], error: DriverError | None) -> None:
    """Finish a call, unless its caller has given up on it."""
    if caller.done():
        return
    if error is None:
        caller.set_result(None)
    else:
        caller.set_exception(translated(error))
