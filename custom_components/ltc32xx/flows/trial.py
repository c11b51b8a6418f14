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

# The options for the simplest way to write, which every chip and adapter understands.
# A pattern overrides at most one of them, so that a fault can have only one cause.
PLAIN_WRITES = {CONF_SINGLE_WRITES: True, CONF_QUICK_WRITE: False}
# The start of a pattern's name, which tells it from Identify and a form's preview.
WALK_PREFIX = "board_check_"


class Trial:
    """Shows the board check's patterns for one dialog.

    An alert, standby, a reload or a fault stops the pattern. The chip then shows its
    lights again, and is written as its own options say.

    Another dialog's check takes the chip over. It cannot wait for this dialog to close,
    because nothing closes the flow of a page that was reloaded.
    """

    def __init__(self, coordinator: LTC32xxCoordinator, flow_id: str) -> None:
        """Show nothing yet."""
        self.coordinator = coordinator
        self._walk_name = WALK_PREFIX + flow_id
        self._hass = coordinator.hass
        self._entry = coordinator.entry
        self._unsubscribe: CALLBACK_TYPE | None = None
        self._is_closed = False

    @property
    def obstacle(self) -> str | None:
        """Return the key of the error that says why no pattern may show, if any."""
        lighting = self.coordinator.lighting
        if self.coordinator.left or not self.coordinator.available:
            return "check_away"
        if lighting.controls[STANDBY]:
            return "check_standby"
        if lighting.dimmer == 0:
            return "check_dimmer"
        for stack in lighting.stacks.values():
            if any(not alert.is_dismissed for alert in stack.alerts):
                return "check_alert"
        if any(not name.startswith(WALK_PREFIX) for name in lighting.walks):
            return "check_busy"
        return None

    @property
    def is_showing(self) -> bool:
        """Return whether the latest pattern has been on the chip without a break."""
        return self._unsubscribe is not None

    @property
    def can_combine_writes(self) -> bool:
        """Return whether the adapter sends several registers in one transaction."""
        return self.coordinator.can_combine_writes

    async def async_show(self, walk: Walk, overrides: Mapping[str, Any]) -> None:
        """Show a pattern, written with some of the entry's options overridden."""
        self._stop_watching()
        # Start with plain writes and without the chip's timers. That corrects whatever
        # the previous pattern garbled. It also frees the timers, which are given only
        # an effect that is just starting.
        await self._start(walk._replace(on_host=True), PLAIN_WRITES)
        await self._start(walk, overrides)
        signal = SIGNAL_REPORTED.format(self._entry.entry_id)
        self._unsubscribe = async_dispatcher_connect(
            self._hass, signal, self._stop_if_interrupted
        )
        self._stop_if_interrupted()

    def close(self) -> None:
        """End the pattern. One that is on its way to the chip ends as it arrives."""
        self._is_closed = True
        if self.is_showing:
            self._stop()

    def _other_checks(self) -> list[str]:
        """Return the names of the walks that other dialogs' checks are showing."""
        return [
            name
            for name in self.coordinator.lighting.walks
            if name.startswith(WALK_PREFIX) and name != self._walk_name
        ]

    def _start(self, walk: Walk, overrides: Mapping[str, Any]) -> Outcome:
        """Start a walk in place of any other check's, and write everything anew."""
        takeovers = [end_walk(name) for name in self._other_checks()]
        start = start_walk(self._walk_name, walk)
        return self._send(overrides, *takeovers, start, Signal.REFRESH)

    @callback
    def _stop_if_interrupted(self) -> None:
        has_ended = self._walk_name not in self.coordinator.lighting.walks
        if has_ended and self._other_checks():
            # The check that took over decides how the chip is written, until it ends.
            self._stop_watching()
        elif self._is_closed or has_ended or self.obstacle:
            self._stop()

    def _stop(self) -> None:
        """Take the pattern off the chip, then go back to the entry's own options."""
        self._stop_watching()
        # Use plain writes for this, because the entry's options may be the very ones
        # that this chip gets wrong.
        ended = self._send(PLAIN_WRITES, end_walk(self._walk_name), Signal.REFRESH)
        if not self._hass.is_stopping:
            ended.add_done_callback(self._restore_options)

    def _restore_options(self, _ended: Outcome) -> None:
        # A request to a coordinator that is closing would be reported as a hung write.
        left = self.coordinator.left
        is_closing = left is not None and left.close_after == 0
        if not is_closing and not self._other_checks():
            self._send(overrides={})

    def _stop_watching(self) -> None:
        if self._unsubscribe:
            self._unsubscribe()
        self._unsubscribe = None

    def _send(self, overrides: Mapping[str, Any], *requests: Request) -> Outcome:
        """Send requests, with some of the entry's options overridden from now on."""
        options = {**self._entry.options, **overrides}
        chip = build_chip(self._entry.data, options)
        port = replace(
            port_options(self._hass, self._entry),
            single_writes=options.get(CONF_SINGLE_WRITES, False),
        )

        def replace_chip(draft: Lighting, *_: object) -> None:
            # The chip's description says whether quick write and the timers are used.
            if chip.disabled != draft.board.chip.disabled:
                draft.board = replace(draft.board, chip=chip)

        change = Change(replace_chip, is_fact=True)
        return self.coordinator.async_tell(port, change, *requests)
