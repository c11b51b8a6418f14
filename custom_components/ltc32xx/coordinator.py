"""Gathers requests into batches for a chip's player, and passes on its reports."""

import asyncio
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import CALLBACK_TYPE, Context, Event, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.util.signal_type import SignalTypeFormat

from .const import DOMAIN, LOGGER, TOTAL_CURRENT, LTC32xxConfigEntry
from .driver.errors import ChipError, DriverError, Fault
from .driver.lighting.lighting import Change, Lighting
from .driver.messages import Batch, Report, Request
from .errors import translated
from .players.handle import LEAVE_TIMEOUT, PlayerHandle
from .storage import LightingStore

# Sent with the entry's id for each report of its player.
SIGNAL_REPORTED: SignalTypeFormat[()] = SignalTypeFormat(f"{DOMAIN}_reported_{{}}")

# Calls dispatched together arrive in one loop iteration, and each level of group
# nesting adds another. The cap stops a steady stream from holding back the write.
QUIET_ITERATIONS = 2
MOST_ITERATIONS = 32


# It is given the context of the call that caused the change, if one did.
type Listener = Callable[[Context | None], None]


class _Call(NamedTuple):
    """Requests, and whoever waits for them."""

    requests: Sequence[Request]
    context: Context | None = None
    done: asyncio.Future[None] | None = None

    def finish(self, error: DriverError | None) -> None:
        if self.done is None or self.done.done():
            return
        if error is None:
            self.done.set_result(None)
        else:
            self.done.set_exception(translated(error))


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
        self._listeners: dict[str, Listener] = {}
        self._gathered: list[_Call] = []
        self._sent: list[_Call] = []
        self._batch: Batch | None = None
        handle.listeners.append(self._reported)
        entry.async_on_unload(
            hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, self._async_save_at_stop)
        )

    @property
    def lighting(self) -> Lighting:
        """Return what the chip has acknowledged."""
        return self.report.lighting

    @property
    def available(self) -> bool:
        """Return whether the latest write reached the chip."""
        return self.report.error is None

    @callback
    def async_add_listener(self, key: str, listener: Listener) -> CALLBACK_TYPE:
        """Call a listener when its key's value or the availability changes."""
        self._listeners[key] = listener

        @callback
        def remove() -> None:
            del self._listeners[key]

        return remove

    async def async_request(
        self, requests: Sequence[Request], context: Context | None
    ) -> None:
        """Return once the chip has acknowledged requests, or raise why it has not."""
        if self.handle.is_hung:
            raise translated(ChipError(Fault.HUNG))
        done = self.hass.loop.create_future()
        self._add(_Call(requests, context, done))
        await done

    @callback
    def async_tell(self, change: Change) -> None:
        """Send a change with the next batch, and do not wait for the outcome."""
        if not self.handle.is_hung:
            self._add(_Call([change]))
        elif change.is_fact:
            # A hang can last, so keep only the newest fact about each thing.
            self._gathered = [
                call
                for call in self._gathered
                if not (change.keys and _keys(call) == change.keys)
            ]
            self._gathered.append(_Call([change]))

    async def async_shutdown(self) -> None:
        """Let the player finish, and save what the chip then shows."""
        if waiting := [call.done for call in self._sent + self._gathered if call.done]:
            _, unanswered = await asyncio.wait(waiting, timeout=LEAVE_TIMEOUT)
            if unanswered:
                self.handle.give_up()
        self.handle.listeners.remove(self._reported)
        await self.handle.async_leave()
        await self._store.async_flush()

    async def _async_save_at_stop(self, _: Event) -> None:
        await self._store.async_flush()

    def _add(self, call: _Call) -> None:
        self._gathered.append(call)
        if len(self._gathered) == 1:
            self._gather()

    @callback
    def _gather(self, seen: int = 0, quiet: int = -1, iterations: int = 0) -> None:
        """Let the rest of a dispatch arrive, without waiting on a clock."""
        count = len(self._gathered)
        if not count or self._batch or self.handle.is_hung:
            return
        quiet = quiet + 1 if count == seen else 0
        if quiet < QUIET_ITERATIONS and iterations < MOST_ITERATIONS:
            self.hass.loop.call_soon(self._gather, count, quiet, iterations + 1)
        elif self._reported in self.handle.listeners:
            self._sent, self._gathered = self._gathered, []
            self._batch = tuple(r for call in self._sent for r in call.requests)
            self.handle.send(self._batch)

    @callback
    def _reported(self, report: Report) -> None:
        before, self.report = self.report, report
        answered = []
        if report.batch is self._batch:
            answered, self._sent, self._batch = self._sent, [], None
        if report.lighting is not before.lighting:
            self._store.async_save_soon(report.lighting)
            contexts = {key: call.context for call in answered for key in _keys(call)}
            contexts[TOTAL_CURRENT] = answered[-1].context if answered else None
            changed = report.lighting.changed_since(before.lighting)
            self._notify([*changed, TOTAL_CURRENT], contexts)
        if (report.error is None) != (before.error is None):
            if report.error:
                reason = translated(report.error)
                LOGGER.info("%s is unavailable: %s", self.entry.title, reason)
            else:
                LOGGER.info("%s is back", self.entry.title)
            self._notify(list(self._listeners), {})

        for call in answered:
            call.finish(report.refused.get(call.requests[0], report.error))
        if self.handle.is_hung:
            for call in self._sent + self._gathered:
                call.finish(ChipError(Fault.HUNG))
            self._gathered = [call for call in self._gathered if call.done is None]
        self._gather()
        async_dispatcher_send(self.hass, self._signal)

    def _notify(
        self, keys: Iterable[str], contexts: Mapping[str, Context | None]
    ) -> None:
        for key in keys:
            if listener := self._listeners.get(key):
                listener(contexts.get(key))


def _keys(call: _Call) -> Collection[str]:
    """Return the keys of the entities that a call is about."""
    request = call.requests[0]
    return request.keys if isinstance(request, Change) else ()
