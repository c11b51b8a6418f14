"""Decides when each chip's coordinator starts, leaves and ends.

A coordinator outlasts its entry's reloads, as the hardware does: GPIO lines must stay
driven, a write that hangs is still in flight, and a camera LED is still cooling down.
"""

import asyncio
from collections.abc import Sequence
from math import inf
from weakref import WeakSet

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntryChange,
    ConfigEntryState,
)
from homeassistant.const import (
    EVENT_HOMEASSISTANT_CLOSE,
    EVENT_HOMEASSISTANT_FINAL_WRITE,
    EVENT_HOMEASSISTANT_STOP,
)
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.singleton import singleton

from .const import CONF_REFRESH_INTERVAL, DEFAULT_OPTIONS, DOMAIN, LOGGER
from .coordinator import LEAVE_TIMEOUT, LTC32xxConfigEntry, LTC32xxCoordinator
from .driver.chips.chip import Plan
from .driver.lighting.changes import command
from .driver.lighting.lamp import Board
from .driver.lighting.lighting import Change, Lighting
from .driver.player import FLASH_RETRY
from .driver.runner import Runner
from .issues import async_update_fault
from .storage.format import Reader, serialize
from .storage.store import LightingStore
from .translated_errors import translated
from .wiring.board import build_board
from .wiring.bridges import Bridges
from .wiring.port import (
    Wiring,
    async_build_port,
    describe_wiring,
    port_options,
    with_nodes,
)

END_FLASH_TIMEOUT = 10


@singleton(DOMAIN)
@callback
def async_get_lifecycle(hass: HomeAssistant) -> Lifecycle:
    """Return the integration's one object in hass.data."""
    return Lifecycle(hass)


def rewire(board: Board) -> Change:
    """Carry a lighting over to a reload's board: it keeps what a restart would."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        added = [lamp for lamp in board.lights if lamp.key not in draft.stacks]
        draft.become(Reader(board, now, 0).read(serialize(draft, now, 0)))
        for lamp in added:
            if lamp.has_source:
                command(lamp.key, {"on": True}).apply(draft, None, now)

    return Change(apply, is_fact=True)


class Lifecycle:
    """Every chip's coordinator, and the events that start and end them."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Listen to all entries: one whose set-up failed has no update listener."""
        self._hass = hass
        self.coordinators: dict[str, LTC32xxCoordinator] = {}
        self.bridges = Bridges(hass)
        # What each entry's latest set-up read. Dropped once a reload is on its way.
        self._set_up_with: dict[str, Wiring] = {}
        # Also those of removed entries, which may still be ending a camera flash.
        self._runners: WeakSet[Runner] = WeakSet()
        async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._entry_changed)
        # Core does not unload entries when it stops.
        hass.bus.async_listen_once(EVENT_HOMEASSISTANT_STOP, self._async_stop)
        hass.bus.async_listen_once(EVENT_HOMEASSISTANT_FINAL_WRITE, self._async_save)
        hass.bus.async_listen_once(EVENT_HOMEASSISTANT_CLOSE, self._async_close)

    async def async_start(
        self, entry: LTC32xxConfigEntry, board: Board, facts: Sequence[Change]
    ) -> LTC32xxCoordinator:
        """Have the entry's chip show its lighting. The report says how that went."""
        coordinator = await self._async_attach(entry, board, restore=True)
        interval = (DEFAULT_OPTIONS | entry.options)[CONF_REFRESH_INTERVAL]
        started = coordinator.start(interval or inf, [rewire(board), *facts])
        # Rules do not wait for a slow chip. Its answer brings the new board's lights.
        await coordinator.rules.async_start()
        await started
        for rule in coordinator.rules:
            rule.check()
        return coordinator

    async def async_remove(self, entry: LTC32xxConfigEntry) -> None:
        """Turn an entry's chip off, and forget it."""
        # Default options, so that this works even if the stored ones are invalid.
        board = build_board(entry.data, {}, ())
        coordinator = await self._async_attach(entry, board, restore=False)
        del self.coordinators[entry.entry_id]
        coordinator.rules.stop()
        await coordinator.async_close(dark=True)
        if error := coordinator.report.error:
            LOGGER.warning("Could not turn %s off: %s", entry.title, translated(error))
        await coordinator.store.async_remove()

    async def _async_attach(
        self, entry: LTC32xxConfigEntry, board: Board, *, restore: bool
    ) -> LTC32xxCoordinator:
        """Return the entry's coordinator, with a port that leads to its chip."""
        hass, wiring = self._hass, Wiring.of(entry)
        coordinator = self.coordinators.get(entry.entry_id)
        if coordinator is None or not wiring.shares_port(coordinator.wiring):
            port = await async_build_port(hass, wiring, self.bridges)
            if coordinator:
                # The new port may need the same GPIO lines. And a chip that is left
                # behind in another place has no entities, so it must not stay lit.
                was = describe_wiring(coordinator.wiring.data)
                await coordinator.async_close(dark=was != describe_wiring(wiring.data))
                lighting = coordinator.lighting
            else:
                store = LightingStore(hass, entry)
                coordinator = LTC32xxCoordinator(hass, entry, store, self._check_health)
                lighting = Lighting.start(board, hass.loop.time())
                if restore:
                    lighting = await store.async_restore(board)
            coordinator.attach(wiring, port, lighting)
            self.coordinators[entry.entry_id] = coordinator
            self._runners.add(coordinator.ledger.runner)
        coordinator.configure(port_options(hass, entry))
        return coordinator

    @callback
    def _entry_changed(self, _: ConfigEntryChange, entry: LTC32xxConfigEntry) -> None:
        if entry.domain != DOMAIN:
            return
        hass, entry_id = self._hass, entry.entry_id
        # How a port is opened depends on the other entries too.
        for other in self.coordinators.values():
            other.configure(port_options(hass, other.entry))

        if entry.state is ConfigEntryState.SETUP_IN_PROGRESS:
            self._set_up_with.setdefault(entry_id, Wiring.of(entry))
            return
        if entry.state is ConfigEntryState.NOT_LOADED:
            self._set_up_with.pop(entry_id, None)
        # SETUP_RETRY is no end: the player goes on looking for the missing chip.
        ended = (ConfigEntryState.NOT_LOADED, ConfigEntryState.SETUP_ERROR)
        coordinator = self.coordinators.get(entry_id)
        if coordinator and (entry.state in ended or hass.is_stopping):
            coordinator.leave(dark=entry.disabled_by is not None)
            async_update_fault(hass, entry, None)
            if entry.disabled_by or hass.is_stopping:
                coordinator.rules.stop()
        if self._set_up_with.get(entry_id) != Wiring.of(entry):
            self._reload(entry)

    def _reload(self, entry: LTC32xxConfigEntry) -> None:
        """Reload an entry, unless it is unloaded or a reload is already on its way."""
        if self._set_up_with.pop(entry.entry_id, None) and not self._hass.is_stopping:
            self._hass.config_entries.async_schedule_reload(entry.entry_id)

    def _check_health(self, coordinator: LTC32xxCoordinator) -> None:
        if coordinator.left:
            return
        entry, report = coordinator.entry, coordinator.report
        async_update_fault(self._hass, entry, report.error)
        if report.error:
            return
        wiring = self._set_up_with.get(entry.entry_id)
        # If these differ, the entry is being reconfigured.
        if wiring and wiring.data == entry.data == coordinator.wiring.data:
            data = with_nodes(wiring.data, report.nodes)
            if data is not wiring.data:
                LOGGER.info("%s has moved, and was followed", entry.title)
                # Noted first, so that the update does not look like a reason to reload.
                coordinator.wiring = wiring._replace(data=data)
                self._set_up_with[entry.entry_id] = coordinator.wiring
                self._hass.config_entries.async_update_entry(entry, data=data)
        if entry.state is ConfigEntryState.SETUP_RETRY:
            # The chip is back, and core's own retries may be minutes apart by now.
            self._reload(entry)

    async def _async_stop(self, _: Event) -> None:
        # Sensors go unavailable as their integrations stop, which is no alarm.
        for coordinator in self.coordinators.values():
            coordinator.rules.stop()
        await asyncio.gather(*(c.async_leave() for c in self.coordinators.values()))

    async def _async_save(self, _: Event) -> None:
        await asyncio.gather(
            *(c.store.async_save() for c in self.coordinators.values())
        )

    async def _async_close(self, _: Event) -> None:
        await asyncio.gather(*(c.async_close() for c in self.coordinators.values()))
        # The threads die with the process, which would leave a camera flash alight.
        deadline = self._hass.loop.time() + END_FLASH_TIMEOUT
        for runner in list(self._runners):
            while runner.is_flashing and self._hass.loop.time() < deadline:  # noqa: ASYNC110
                await asyncio.sleep(FLASH_RETRY)
            if runner.due == inf:
                await self._hass.async_add_executor_job(runner.join, LEAVE_TIMEOUT)
