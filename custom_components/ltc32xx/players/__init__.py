"""Decides how long players live.

A player outlasts its entry's reloads, as the hardware does: GPIO lines must stay
driven, a write that hangs is still in flight, and a camera LED is still cooling down.
"""

import asyncio
from functools import partial
from math import inf
from weakref import WeakSet

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntryChange,
    ConfigEntryState,
)
from homeassistant.const import EVENT_HOMEASSISTANT_CLOSE, EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.singleton import singleton

from ..const import (
    CONF_REFRESH_INTERVAL,
    DEFAULT_OPTIONS,
    DOMAIN,
    LOGGER,
    LTC32xxConfigEntry,
)
from ..driver.lighting.lighting import Lighting
from ..driver.messages import Report, Start
from ..driver.player import Player
from ..errors import translated
from ..repairs import async_update_issue
from ..wiring import Wiring
from ..wiring.board import build_board
from ..wiring.bridges import Bridges
from ..wiring.port import (
    async_build_port,
    describe_wiring,
    port_options,
    share_port,
    with_nodes,
)
from .handle import PlayerHandle


@singleton(DOMAIN)
@callback
def async_get_players(hass: HomeAssistant) -> Players:
    """Return the integration's one object in hass.data."""
    return Players(hass)


class Players:
    """Every chip's player, and the entry events that start and end them."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Listen to all entries: one whose set-up failed has no update listener."""
        self._hass = hass
        self.handles: dict[str, PlayerHandle] = {}
        self.bridges = Bridges(hass)
        # The ids of the entries that have been set up since Home Assistant started.
        self.started: set[str] = set()
        # What each entry's latest set-up read. Dropped once a reload is on its way.
        self._set_up_with: dict[str, Wiring] = {}
        # Also the players of removed entries, which may still be ending a camera flash.
        self._all: WeakSet[PlayerHandle] = WeakSet()
        async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._entry_changed)
        # Core does not unload entries when it stops.
        hass.bus.async_listen_once(EVENT_HOMEASSISTANT_STOP, self._async_stop)
        hass.bus.async_listen_once(EVENT_HOMEASSISTANT_CLOSE, self._async_close)

    async def async_start(
        self, entry: LTC32xxConfigEntry, lighting: Lighting
    ) -> PlayerHandle:
        """Have the entry's player show a lighting. Its report says how that went."""
        hass, wiring = self._hass, Wiring.of(entry)
        handle = self.handles.get(entry.entry_id)
        if handle is None or not share_port(handle.wiring, wiring):
            if handle:
                if describe_wiring(handle.wiring.data) != describe_wiring(wiring.data):
                    # Any chip that is still at the old place has no entities now.
                    handle.darken()
                # The new port may need the same GPIO lines.
                await handle.async_close()
            port = await async_build_port(hass, wiring, self.bridges)
            handle = PlayerHandle(hass, Player(port, lighting, hass.loop.time), wiring)
            handle.listeners.append(partial(self._reported, entry, handle))
            port.on_change = partial(hass.add_job, handle.refresh)
            self.handles[entry.entry_id] = handle
            self._all.add(handle)
        interval = (DEFAULT_OPTIONS | entry.options)[CONF_REFRESH_INTERVAL]
        await handle.async_start(
            Start(lighting, interval or inf), port_options(hass, entry)
        )
        return handle

    async def async_remove(self, entry: LTC32xxConfigEntry) -> None:
        """Turn an entry's chip off, and end its player."""
        # Default options, so that this works even if the stored ones are invalid.
        board = build_board(entry.data, {}, ())
        dark = Lighting.start(board, {}, {}, self._hass.loop.time())
        handle = await self.async_start(entry, dark)
        if error := handle.report.error:
            LOGGER.warning("Could not turn %s off: %s", entry.title, translated(error))
        await self.handles.pop(entry.entry_id).async_close()
        async_update_issue(self._hass, entry, None)

    @callback
    def _entry_changed(self, _: ConfigEntryChange, entry: LTC32xxConfigEntry) -> None:
        if entry.domain != DOMAIN:
            return
        hass, entry_id = self._hass, entry.entry_id
        # How a port is opened depends on the other entries too.
        for other in hass.config_entries.async_entries(DOMAIN):
            if handle := self.handles.get(other.entry_id):
                handle.configure(port_options(hass, other))

        if entry.state is ConfigEntryState.SETUP_IN_PROGRESS:
            self._set_up_with.setdefault(entry_id, Wiring.of(entry))
            return
        if entry.state is ConfigEntryState.NOT_LOADED:
            self._set_up_with.pop(entry_id, None)
        # SETUP_RETRY is no end: the player goes on looking for the missing chip.
        ended = (ConfigEntryState.NOT_LOADED, ConfigEntryState.SETUP_ERROR)
        handle = self.handles.get(entry_id)
        if handle and (entry.state in ended or hass.is_stopping):
            handle.leave()
            if entry.disabled_by:
                handle.darken()
            async_update_issue(hass, entry, None)
        if self._set_up_with.get(entry_id) != Wiring.of(entry):
            self._reload(entry)

    def _reload(self, entry: LTC32xxConfigEntry) -> None:
        """Reload an entry, unless it is unloaded or a reload is already on its way."""
        if self._set_up_with.pop(entry.entry_id, None) and not self._hass.is_stopping:
            self._hass.config_entries.async_schedule_reload(entry.entry_id)

    @callback
    def _reported(
        self, entry: LTC32xxConfigEntry, handle: PlayerHandle, report: Report
    ) -> None:
        if handle.is_leaving:
            return
        async_update_issue(self._hass, entry, report.error)
        if report.error:
            return
        self._store_moved_nodes(entry, handle)
        if entry.state is ConfigEntryState.SETUP_RETRY:
            # The chip is back, and core's own retries may be minutes apart by now.
            self._reload(entry)

    def _store_moved_nodes(
        self, entry: LTC32xxConfigEntry, handle: PlayerHandle
    ) -> None:
        """Keep the new number of a bus or GPIO chip that the port has followed."""
        wiring = self._set_up_with.get(entry.entry_id)
        # If these differ, the entry is being reconfigured or removed.
        if not (wiring and wiring.data == entry.data == handle.wiring.data):
            return
        data = with_nodes(wiring.data, handle.report.nodes)
        if data is not wiring.data:
            LOGGER.info("%s has moved, and was followed", entry.title)
            # Noted first, so that the update does not look like a reason to reload.
            handle.wiring = wiring._replace(data=data)
            self._set_up_with[entry.entry_id] = handle.wiring
            self._hass.config_entries.async_update_entry(entry, data=data)

    async def _async_stop(self, _: Event) -> None:
        await asyncio.gather(*(h.async_leave() for h in self.handles.values()))

    async def _async_close(self, _: Event) -> None:
        await asyncio.gather(*(h.async_close(end_flash=True) for h in self._all))
