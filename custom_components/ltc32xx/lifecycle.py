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
from .driver.lighting.lamp import Board
from .driver.lighting.lighting import Change, Lighting
from .driver.player import FLASH_RETRY
from .driver.runner import Runner
from .issues import async_update_fault
from .storage.format import carried_over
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
# SETUP_RETRY is not among these: the player goes on looking for the missing chip.
ENDED_STATES = (ConfigEntryState.NOT_LOADED, ConfigEntryState.SETUP_ERROR)


@singleton(DOMAIN)
@callback
def async_get_lifecycle(hass: HomeAssistant) -> Lifecycle:
    """Return the integration's one object in hass.data."""
    return Lifecycle(hass)


def rewire(board: Board) -> Change:
    """Return the change that moves the lighting over to the board of a new set-up."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        draft.become(carried_over(draft, board, now))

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
        # For each entry without a coordinator, the entities renamed meanwhile.
        self._renames: dict[str, list[tuple[str, str]]] = {}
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
        # The rules do not wait for a slow chip.
        await coordinator.rules.async_start()
        await started
        # Only now does the coordinator have the new board, with its lights.
        coordinator.rules.refresh()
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

    def rename_entity(self, old: str, new: str) -> None:
        """Tell each chip's rules of an entity's new id, now or once there are any."""
        for entry in self._hass.config_entries.async_entries(DOMAIN):
            if coordinator := self.coordinators.get(entry.entry_id):
                coordinator.rules.rename_entity(old, new)
            else:
                self._renames.setdefault(entry.entry_id, []).append((old, new))

    async def _async_attach(
        self, entry: LTC32xxConfigEntry, board: Board, *, restore: bool
    ) -> LTC32xxCoordinator:
        """Return the entry's coordinator, with a port that leads to its chip."""
        wiring = Wiring.of(entry)
        coordinator = self.coordinators.get(entry.entry_id)
        if coordinator is None or not wiring.shares_port(coordinator.wiring):
            port = await async_build_port(self._hass, wiring, self.bridges)
            if coordinator:
                lighting = await _async_close_old_port(coordinator, wiring)
            else:
                coordinator, lighting = await self._async_create(entry, board, restore)
            coordinator.attach(wiring, port, lighting)
            self.coordinators[entry.entry_id] = coordinator
            for old, new in self._renames.pop(entry.entry_id, ()):
                coordinator.rules.rename_entity(old, new)
            self._runners.add(coordinator.ledger.runner)
        coordinator.configure(port_options(self._hass, entry))
        return coordinator

    async def _async_create(
        self, entry: LTC32xxConfigEntry, board: Board, restore: bool
    ) -> tuple[LTC32xxCoordinator, Lighting]:
        """Return a new coordinator, and the lighting that it is to begin with."""
        store = LightingStore(self._hass, entry)
        coordinator = LTC32xxCoordinator(self._hass, entry, store, self._check_health)
        if restore:
            return coordinator, await store.async_restore(board)
        return coordinator, Lighting.start(board, self._hass.loop.time())

    @callback
    def _entry_changed(self, _: ConfigEntryChange, entry: LTC32xxConfigEntry) -> None:
        if entry.domain != DOMAIN:
            return
        # How a port is opened depends on the other entries too.
        for other in self.coordinators.values():
            other.configure(port_options(self._hass, other.entry))
        coordinator = self.coordinators.get(entry.entry_id)
        if coordinator:
            coordinator.rules.follow_entry()

        if entry.state is ConfigEntryState.SETUP_IN_PROGRESS:
            self._set_up_with.setdefault(entry.entry_id, Wiring.of(entry))
            return
        if entry.state is ConfigEntryState.NOT_LOADED:
            self._set_up_with.pop(entry.entry_id, None)
        if coordinator and (entry.state in ENDED_STATES or self._hass.is_stopping):
            self._leave(coordinator)
        # With its first rule, an entry loads even though its chip is missing.
        is_retrying = entry.state is ConfigEntryState.SETUP_RETRY
        can_load_now = coordinator and is_retrying and any(coordinator.rules)
        if can_load_now or self._set_up_with.get(entry.entry_id) != Wiring.of(entry):
            self._reload(entry)

    def _leave(self, coordinator: LTC32xxCoordinator) -> None:
        """Let go of the chip of an entry that has been unloaded or has failed."""
        entry = coordinator.entry
        is_disabled = entry.disabled_by is not None
        # Before the player leaves, so that it still writes the end of the statuses.
        if is_disabled or self._hass.is_stopping:
            coordinator.rules.stop()
        coordinator.leave(dark=is_disabled)
        async_update_fault(self._hass, entry, None)

    def _reload(self, entry: LTC32xxConfigEntry) -> None:
        """Reload an entry, unless it is unloaded or a reload is already on its way."""
        if self._set_up_with.pop(entry.entry_id, None) and not self._hass.is_stopping:
            self._hass.config_entries.async_schedule_reload(entry.entry_id)

    def _check_health(self, coordinator: LTC32xxCoordinator) -> None:
        """Act on a fault that has come or gone, or on a device that has moved."""
        if coordinator.left:
            return
        entry = coordinator.entry
        error = coordinator.report.error
        async_update_fault(self._hass, entry, error)
        if error:
            return
        self._store_moved_device(coordinator)
        if entry.state is ConfigEntryState.SETUP_RETRY:
            # The chip is back, and core's own retries may be minutes apart by now.
            self._reload(entry)

    def _store_moved_device(self, coordinator: LTC32xxCoordinator) -> None:
        """Update the entry if the port has found its device under a new number."""
        entry = coordinator.entry
        wiring = self._set_up_with.get(entry.entry_id)
        # If these differ, the entry is being reconfigured.
        if not wiring or not wiring.data == entry.data == coordinator.wiring.data:
            return
        data = with_nodes(wiring.data, coordinator.report.nodes)
        if data is wiring.data:
            return
        LOGGER.info("%s has moved, and was followed", entry.title)
        # Noted first, so that the update does not look like a reason to reload.
        coordinator.wiring = wiring._replace(data=data)
        self._set_up_with[entry.entry_id] = coordinator.wiring
        self._hass.config_entries.async_update_entry(entry, data=data)

    async def _async_stop(self, _: Event) -> None:
        coordinators = self.coordinators.values()
        # Sensors go unavailable as their integrations stop, which is no alarm.
        for coordinator in coordinators:
            coordinator.rules.stop()
        await asyncio.gather(*(each.async_leave() for each in coordinators))

    async def _async_save(self, _: Event) -> None:
        stores = [coordinator.store for coordinator in self.coordinators.values()]
        await asyncio.gather(*(store.async_save() for store in stores))

    async def _async_close(self, _: Event) -> None:
        coordinators = self.coordinators.values()
        await asyncio.gather(*(each.async_close() for each in coordinators))
        # The threads die with the process, which would leave a camera flash alight.
        loop = self._hass.loop
        deadline = loop.time() + END_FLASH_TIMEOUT
        for runner in list(self._runners):
            while runner.is_flashing and loop.time() < deadline:  # noqa: ASYNC110
                await asyncio.sleep(FLASH_RETRY)
            if runner.due == inf:
                await self._hass.async_add_executor_job(runner.join, LEAVE_TIMEOUT)


async def _async_close_old_port(
    coordinator: LTC32xxCoordinator, wiring: Wiring
) -> Lighting:
    """Close a port, whose GPIO lines the next one may need. Return what it showed."""
    # A chip that is left behind in another place has no entities, so it goes dark.
    is_left_behind = describe_wiring(coordinator.wiring.data) != describe_wiring(
        wiring.data
    )
    await coordinator.async_close(dark=is_left_behind)
    return coordinator.lighting
