"""A chip's one owner on the event loop, from its first set-up to its removal."""

import asyncio
from collections.abc import Callable, Sequence
from functools import partial
from math import inf

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.util.signal_type import SignalTypeFormat

from .alerts.events import AlertEvent, async_announce, events_between
from .const import DOMAIN, LOGGER
from .driver.lighting.lamp import Board
from .driver.lighting.lighting import Change, Lighting
from .driver.lighting.stack import Stack
from .driver.messages import Leave, Report, Request, Signal, Start
from .driver.player import Player
from .driver.ports.port import Port, PortOptions
from .ledger import Call, Ledger, Outcome
from .rules.rulebook import Rulebook
from .storage.store import LightingStore
from .translated_errors import translated
from .wiring.port import Wiring

type LTC32xxConfigEntry = ConfigEntry[LTC32xxCoordinator]
# It is given the context of the call that caused the change, if one did.
type Listener = Callable[[Context | None], None]

# Sent with the entry's id for each report of its player.
SIGNAL_REPORTED: SignalTypeFormat[()] = SignalTypeFormat(f"{DOMAIN}_reported_{{}}")

# An unload cannot tell whether a set-up follows, so GPIO lines are kept for this long.
HOLD_PORT = 10
LEAVE_TIMEOUT = 1


class LTC32xxCoordinator:
    """Takes a chip's requests, and passes its reports on to the entities and the file.

    There is nothing to fetch and each entity follows only its own key, so this is not
    a DataUpdateCoordinator.
    """

    # What the port was built from.
    wiring: Wiring
    report: Report
    _leaving: Outcome
    # A player that was too slow to leave is not waited for again as it closes.
    _has_left_in_time = True

    def __init__(
        self,
        hass: HomeAssistant,
        entry: LTC32xxConfigEntry,
        store: LightingStore,
        on_health: Callable[[LTC32xxCoordinator], None],
    ) -> None:
        """Prepare for `attach`. `on_health` hears of faults and moved devices."""
        self.hass = hass
        self.entry = entry
        self.store = store
        # The latest Leave, until the next Start.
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

    def attach(self, wiring: Wiring, port: Port, lighting: Lighting) -> None:
        """Begin with a new player, at first and whenever the chip has another port."""
        self.player = Player(port, lighting, self.hass.loop.time)
        self.ledger = Ledger(self.hass.loop, self.player, self._reported)
        self.wiring, self.report, self._options = (
            wiring,
            self.player.report,
            PortOptions(),
        )
        port.on_change = partial(self.hass.add_job, self.async_tell, Signal.REFRESH)

    @callback
    def async_add_listener(self, key: str | None, listener: Listener) -> CALLBACK_TYPE:
        """Call a listener when a key's value or the availability changes.

        The key None stands for any change of the lighting.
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
        """Send requests with the next batch. Nobody has to await the outcome."""
        return self.ledger.add(requests, context)

    def configure(self, options: PortOptions) -> None:
        """Tell the player how to open its port from now on."""
        if options != self._options:
            self._options = options
            self.async_tell(options)

    def start(self, refresh_interval: float, facts: Sequence[Change]) -> Outcome:
        """Have the player apply facts, and then write everything."""
        self.left, self._has_left_in_time = None, True
        return self.async_tell(Start(refresh_interval), *facts)

    def leave(self, *, dark: bool = False) -> Outcome:
        """Have the player stop playing, unless it has been told to."""
        if not self.left or (dark and not self.left.dark):
            self.left = Leave(inf if self.hass.is_stopping else HOLD_PORT, dark)
            self._leaving = self.async_tell(self.left)
        return self._leaving

    async def async_leave(self) -> None:
        """Leave, and wait a moment for the LEDs to settle."""
        done, _ = await asyncio.wait([self.leave()], timeout=LEAVE_TIMEOUT)
        self._has_left_in_time = bool(done)

    async def async_close(self, *, dark: bool = False) -> None:
        """Have the player close its port, and stop listening to it."""
        timeout = LEAVE_TIMEOUT if self._has_left_in_time else 0
        self.left = Leave(0, dark)
        await asyncio.wait([self.async_tell(self.left)], timeout=timeout)
        self.ledger.close()

    def _reported(self, report: Report, calls: list[Call]) -> None:
        before, self.report = self.report, report
        if report.lighting is not before.lighting:
            self.store.async_changed(report.lighting)
            self._notify_changed(before.lighting, calls)
        if report.error is not before.error or report.nodes != before.nodes:
            self._on_health(self)
        if self.available != (before.error is None):
            if report.error:
                reason = translated(report.error)
                LOGGER.info("%s is unavailable: %s", self.entry.title, reason)
            else:
                LOGGER.info("%s is back", self.entry.title)
            for listener in list(self._listeners.values()):
                listener(None)
        async_dispatcher_send(self.hass, self._signal)

    def _notify_changed(self, before: Lighting, calls: list[Call]) -> None:
        contexts: dict[str | None, Context | None] = {
            key: call.context
            for call in calls
            for request in call.requests
            if isinstance(request, Change)
            for key in (*request.keys, None)
        }
        changed = self.lighting.changed_since(before)
        for key in (*changed, None):
            self.async_notify(key, contexts.get(key))
        for key in changed:
            old, new = before.stacks.get(key), self.lighting.stacks.get(key)
            if old and new and old.alerts is not new.alerts:
                self._announce(old, new, contexts.get(key))

    def _announce(self, old: Stack, new: Stack, context: Context | None) -> None:
        for alert, turn in events_between(old, new, self.hass.loop.time()):
            cause = None if turn is AlertEvent.ENDED else context
            async_announce(self.hass, self.entry, new.lamp.key, alert.id, turn, cause)
            if alert.until == inf:
                self.store.async_hurry()
