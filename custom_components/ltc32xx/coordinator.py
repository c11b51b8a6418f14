"""Looks after one chip on the event loop, from its first set-up to its removal."""

import asyncio
from collections.abc import Callable, Sequence
from functools import partial
from math import inf
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.util.signal_type import SignalTypeFormat

from .alerts.events import async_announce
from .alerts.happenings import happenings
from .const import DOMAIN, LOGGER
from .driver.chips.chip import Plan
from .driver.lighting.lamp import Board
from .driver.lighting.lighting import Change, Lighting
from .driver.messages import Leave, Report, Request, Signal, Start
from .driver.player import Player
from .driver.ports.port import Port, PortOptions
from .ledger import Call, Ledger, Outcome
from .rules.rulebook import Rulebook
from .storage.store import LightingStore
from .translated_errors import translated
from .wiring.port import Wiring

type LTC32xxConfigEntry = ConfigEntry[LTC32xxCoordinator]
# A listener is given the context of the call that caused the change, if a call did.
type Listener = Callable[[Context | None], None]

# Sent for each report of a chip's player. Its name has the entry's id in it.
SIGNAL_REPORTED: SignalTypeFormat[()] = SignalTypeFormat(f"{DOMAIN}_reported_{{}}")

# An unload cannot tell whether a set-up follows. So the port stays open for this many
# seconds, and a reload does not release GPIO lines that keep the LEDs lit.
HOLD_PORT = 10
# The most seconds that an unload or a stop waits for the player.
LEAVE_TIMEOUT = 1


class LTC32xxCoordinator:
    """Sends requests to a chip's player, and its reports to the entities and the store.

    This is not a DataUpdateCoordinator, because there is nothing to fetch, and a change
    updates only the entities that it concerns.
    """

    # What the port was built from.
    wiring: Wiring
    # The player's latest report.
    report: Report
    # The outcome of the Leave in `left`.
    _leaving: Outcome
    # If the player has not answered its Leave in time, `async_close` does not wait.
    _has_left_in_time = True

    def __init__(
        self,
        hass: HomeAssistant,
        entry: LTC32xxConfigEntry,
        store: LightingStore,
        on_health: Callable[[LTC32xxCoordinator], None],
    ) -> None:
        """Prepare for `attach`.

        `on_health` is called when a fault begins, changes or ends, and when the chip's
        adapter turns up under another path.
        """
        self.hass = hass
        self.entry = entry
        self.store = store
        # The Leave that the player was last sent, or None if it has been started since.
        self.left: Leave | None = None
        self.rules = Rulebook(self)
        self._on_health = on_health
        self._signal = SIGNAL_REPORTED.format(entry.entry_id)
        self._listeners: dict[str | None, Listener] = {}

    @property
    def lighting(self) -> Lighting:
        """Return what the chip has acknowledged, and the facts that have come since."""
        return self.report.lighting

    @property
    def board(self) -> Board:
        """Return the chip and what is wired to it."""
        return self.report.lighting.board

    @property
    def available(self) -> bool:
        """Return whether the latest write reached the chip."""
        return self.report.error is None

    @property
    def plan(self) -> Plan | None:
        """Return the last write that the chip acknowledged, or None in an outage."""
        return self.player.plan if self.available else None

    @property
    def next_step_at(self) -> float:
        """Return the loop time of the player's next frame, refresh or retry."""
        return self.player.due

    @property
    def can_combine_writes(self) -> bool:
        """Return whether the port can send several messages with a single STOP."""
        return self.player.can_combine_writes

    def describe_chip(self) -> dict[str, Any]:
        """Return the chip's registers, port and recent errors, for diagnostics."""
        return self.player.describe()

    def check_camera_rested(self) -> None:
        """Raise a RequestError if it is too soon for another camera flash."""
        self.player.check_camera_rested(self.hass.loop.time())

    def attach(self, wiring: Wiring, port: Port, lighting: Lighting) -> None:
        """Create the player, at the first set-up and whenever the port is replaced."""
        self.player = Player(port, lighting, self.hass.loop.time)
        self.ledger = Ledger(self.hass.loop, self.player, self._handle_report)
        self.wiring = wiring
        self.report = self.player.report
        self._options = PortOptions()
        # A bridge calls this, from its own thread, when it connects or disconnects.
        port.on_change = partial(self.hass.add_job, self.async_tell, Signal.REFRESH)

    @callback
    def async_add_listener(self, key: str | None, listener: Listener) -> CALLBACK_TYPE:
        """Call a listener when a key's value or the availability changes.

        A key has one listener, its entity. The listener of the key None is called for
        every change of the lighting.
        """
        self._listeners[key] = listener
        return partial(self._listeners.__delitem__, key)

    @callback
    def async_notify(self, key: str | None, context: Context | None) -> None:
        """Call a key's listener, if it has one."""
        if listener := self._listeners.get(key):
            listener(context)

    @callback
    def async_tell(self, *requests: Request, context: Context | None = None) -> Outcome:
        """Send requests with the next batch. Awaiting the outcome is optional."""
        return self.ledger.add(requests, context)

    def configure(self, options: PortOptions) -> None:
        """Tell the player how to open its port from now on."""
        if options != self._options:
            self._options = options
            self.async_tell(options)

    def start(self, refresh_interval: float, facts: Sequence[Change]) -> Outcome:
        """Have the player apply some facts, write every register, and play on."""
        self.left = None
        self._has_left_in_time = True
        return self.async_tell(Start(refresh_interval), *facts)

    def leave(self, *, dark: bool = False) -> Outcome:
        """Have the player show only what the chip can keep up alone, or go dark.

        A second call sends nothing, unless it is the first to ask for dark.
        """
        if self.left and (self.left.dark or not dark):
            return self._leaving
        # When Home Assistant stops, the port stays open until `async_close`.
        close_after = inf if self.hass.is_stopping else HOLD_PORT
        self.left = Leave(close_after, dark)
        self._leaving = self.async_tell(self.left)
        return self._leaving

    async def async_leave(self) -> None:
        """Leave, and wait a moment for the player's last write."""
        done, _ = await asyncio.wait([self.leave()], timeout=LEAVE_TIMEOUT)
        self._has_left_in_time = bool(done)

    async def async_close(self, *, dark: bool = False) -> None:
        """Have the player close its port, and stop listening to it."""
        timeout = LEAVE_TIMEOUT if self._has_left_in_time else 0
        self.left = Leave(close_after=0, dark=dark)
        await asyncio.wait([self.async_tell(self.left)], timeout=timeout)
        self.ledger.close()

    def _handle_report(self, report: Report, calls: list[Call]) -> None:
        """Pass on what has changed since the last report. `calls` led to this one."""
        before = self.report
        was_available = self.available
        self.report = report
        if report.lighting is not before.lighting:
            self.store.async_changed(report.lighting)
            self._notify_changed(before.lighting, calls)
        if report.error is not before.error or report.nodes != before.nodes:
            self._on_health(self)
        if self.available != was_available:
            self._notify_availability()
        async_dispatcher_send(self.hass, self._signal)

    def _notify_availability(self) -> None:
        if error := self.report.error:
            LOGGER.info("%s is unavailable: %s", self.entry.title, translated(error))
        else:
            LOGGER.info("%s is back", self.entry.title)
        for listener in list(self._listeners.values()):
            listener(None)

    def _notify_changed(self, before: Lighting, calls: list[Call]) -> None:
        """Update the entities that have changed, and fire the alerts' events."""
        changed = self.lighting.changed_since(before)
        contexts = _contexts_by_key(calls)
        for key in (*changed, None):
            self.async_notify(key, contexts.get(key))

        now = self.hass.loop.time()
        for key, alert, event, context in happenings(
            before, self.report, changed, calls, now
        ):
            async_announce(self.hass, self.entry, key, alert.id, event, context)
            # A crash must neither lose an alert that has no end, nor bring one back.
            if alert.until == inf:
                self.store.async_hurry()


def _contexts_by_key(calls: list[Call]) -> dict[str | None, Context | None]:
    """Return the context to credit with each entity's new state."""
    contexts: dict[str | None, Context | None] = {}
    for call in calls:
        for request in call.requests:
            if not isinstance(request, Change):
                continue
            for key in (*request.keys, None):
                # If a light gets a command and an alert in one write, it is the
                # command that has turned it on or off.
                if not request.is_fact or key not in contexts:
                    contexts[key] = call.context
    return contexts
