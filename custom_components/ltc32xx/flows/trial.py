"""Shows the board check's patterns on a chip, and takes them off again."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from homeassistant.core import CALLBACK_TYPE, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..const import CONF_QUICK_WRITE, CONF_SINGLE_WRITES
from ..coordinator import SIGNAL_REPORTED, LTC32xxCoordinator
from ..driver.chips.chip import STANDBY
from ..driver.lighting.changes import end_walk, start_walk
from ..driver.lighting.lighting import Change, Lighting
from ..driver.lighting.walk import Walk
from ..driver.messages import Request, Signal
from ..ledger import Outcome
from ..wiring.board import build_chip
from ..wiring.port import port_options

# What any chip understands. A trial departs from it in one way at most.
PLAIN_WRITES = {CONF_SINGLE_WRITES: True, CONF_QUICK_WRITE: False}


class Trial:
    """One dialog's hold on a chip. It lets go by itself when anything comes between."""

    def __init__(self, coordinator: LTC32xxCoordinator, name: str) -> None:
        """Show nothing yet."""
        self.coordinator, self._name = coordinator, name
        self._hass, self._entry = coordinator.hass, coordinator.entry
        self._unwatch: CALLBACK_TYPE | None = None
        self._is_closed = False

    @property
    def obstacle(self) -> str | None:
        """Return the error that says why no pattern may show now, if any does."""
        coordinator, lighting = self.coordinator, self.coordinator.lighting
        alerts = [x for stack in lighting.stacks.values() for x in stack.alerts]
        obstacles = {
            "check_away": coordinator.left or not coordinator.available,
            "check_standby": lighting.controls[STANDBY],
            "check_alert": not all(alert.is_dismissed for alert in alerts),
            "check_busy": lighting.walks.keys() - {self._name},
        }
        return next((error for error, applies in obstacles.items() if applies), None)

    @property
    def is_showing(self) -> bool:
        """Return whether the latest pattern has been on the chip without a break."""
        return self._unwatch is not None

    async def async_show(self, walk: Walk, options: Mapping[str, Any]) -> None:
        """Show a pattern, and write it as these options say."""
        self._stop_watching()
        # Whatever an earlier pattern has garbled is mended first. That also frees the
        # chip's timers, which take only an effect that starts anew.
        plain = start_walk(self._name, walk._replace(on_host=True))
        await self._tell(PLAIN_WRITES, plain, Signal.REFRESH)
        await self._tell(options, start_walk(self._name, walk), Signal.REFRESH)
        signal = SIGNAL_REPORTED.format(self._entry.entry_id)
        self._unwatch = async_dispatcher_connect(self._hass, signal, self._look)
        self._look()

    def close(self) -> None:
        """End the pattern, even one that is still on its way to the chip."""
        self._is_closed = True
        if self.is_showing:
            self._look()

    @callback
    def _look(self) -> None:
        has_ended = self._name not in self.coordinator.lighting.walks
        if self._is_closed or has_ended or self.obstacle:
            self._stop_watching()
            ended = self._tell(PLAIN_WRITES, end_walk(self._name), Signal.REFRESH)
            # Not sooner: the entry's options may be ones that this chip gets wrong.
            if not self._hass.is_stopping:
                ended.add_done_callback(lambda _: self._tell({}))

    def _stop_watching(self) -> None:
        if self._unwatch:
            self._unwatch()
        self._unwatch = None

    def _tell(self, options: Mapping[str, Any], *requests: Request) -> Outcome:
        """Send requests, with some of the entry's options overridden from now on."""
        hass, entry = self._hass, self._entry
        options = {**entry.options, **options}
        chip = build_chip(entry.data, options)
        singly = options.get(CONF_SINGLE_WRITES, False)
        port = replace(port_options(hass, entry), single_writes=singly)

        def swap(draft: Lighting, *_: object) -> None:
            if chip.disabled != draft.board.chip.disabled:
                draft.board = replace(draft.board, chip=chip)

        return self.coordinator.async_tell(port, Change(swap, is_fact=True), *requests)
