"""The event loop's end of a player: sends it batches and hands out its reports."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from math import inf
from typing import Any

from homeassistant.core import HomeAssistant, callback

from ..const import DOMAIN
from ..driver.chips.chip import Plan
from ..driver.errors import ChipError, Fault
from ..driver.lighting.changes import Disable
from ..driver.messages import Batch, Leave, Report, Signal, Start
from ..driver.player import Player
from ..driver.ports.port import PortOptions
from ..driver.runner import Runner
from ..wiring import Wiring
from .watchdog import Watchdog

# An unload cannot tell whether a set-up follows, so GPIO lines are kept for this long.
HOLD_PORT = 10
LEAVE_TIMEOUT = 1
END_FLASH_TIMEOUT = 10


class PlayerHandle:
    """One player, as the event loop sees it. No method waits for one that hangs."""

    def __init__(self, hass: HomeAssistant, player: Player, wiring: Wiring) -> None:
        """Prepare. The wiring is the one from which the player's port was built."""
        self.player = player
        self.wiring = wiring
        self.report = player.report
        self.listeners: list[Callable[[Report], None]] = []
        self.is_leaving = False
        self._hass = hass
        self._options = PortOptions()
        self._unanswered = 0
        self._runner = Runner(player, hass.loop.time, DOMAIN, self._tell)
        self._watchdog = Watchdog(hass.loop, self._runner, self.give_up)

    @property
    def is_hung(self) -> bool:
        """Return whether the player is stuck in a call that has been given up."""
        return self.player.writer.is_given_up

    @property
    def plan(self) -> Plan | None:
        """Return the last write that the chip acknowledged, frames included."""
        return self.player.writer.plan

    @property
    def due(self) -> float:
        """Return when the player next has work of its own."""
        return self.player.due

    def describe(self) -> dict[str, Any]:
        """Return what diagnostics should show of the chip and its port."""
        return self.player.writer.describe()

    def send(self, batch: Batch) -> None:
        """Send a batch. The listeners will get its report."""
        self._unanswered += 1
        self._runner.submit(batch)
        self._watchdog.expect()

    async def async_start(self, start: Start, options: PortOptions) -> None:
        """Start the player, and wait for its first write."""
        self.is_leaving, self._options = False, options
        self.send((options, start))
        await self._async_wait_for(lambda: not self._unanswered)

    def configure(self, options: PortOptions) -> None:
        """Tell the player how to open its port from now on."""
        if options != self._options and not self.is_leaving:
            self._options = options
            self.send((options,))

    @callback
    def refresh(self) -> None:
        """Send the state again, which also finds out whether the chip is there."""
        if not self.is_leaving:
            self.send((Signal.REFRESH,))

    def darken(self) -> None:
        """Turn the chip off, even after leaving. Nothing saves this."""
        lighting = self.report.lighting
        everything = frozenset((*lighting.stacks, *lighting.controls))
        if not everything <= lighting.disabled:
            self.send((Disable(everything),))

    def leave(self) -> None:
        """Have the player leave its LEDs lit, and close its port in due course."""
        if not self.is_leaving:
            self.is_leaving = True
            self.send((Leave(inf if self._hass.is_stopping else HOLD_PORT),))

    async def async_leave(self) -> None:
        """Leave, and give the player up if it is slow to."""
        self.leave()
        if not await self._async_wait_for(lambda: not self._unanswered, LEAVE_TIMEOUT):
            self.give_up()

    async def async_close(self, *, end_flash: bool = False) -> None:
        """Close the port. `end_flash` also waits out a camera flash that is stuck."""
        self.is_leaving = True
        self.send((Leave(0),))
        await self._async_wait_for(lambda: not self._unanswered, LEAVE_TIMEOUT)
        if end_flash and self.report.camera_flash.may_be_alight:
            await self._async_wait_for(
                lambda: not self.report.camera_flash.may_be_alight, END_FLASH_TIMEOUT
            )
        if self.due == inf and not self.is_hung:
            await self._hass.async_add_executor_job(self._runner.join, LEAVE_TIMEOUT)

    def give_up(self) -> None:
        """Report a hang, and make the player drop that write when it returns."""
        if not self.is_hung:
            self.player.writer.is_given_up = True
            self.send((Signal.RESUME,))
            self._receive(replace(self.report, batch=()))

    async def _async_wait_for(
        self, is_done: Callable[[], bool], seconds: float | None = None
    ) -> bool:
        """Return False if neither the awaited reports nor a hang came in time."""
        arrived = asyncio.Event()

        def listener(_: Report) -> None:
            if self.is_hung or is_done():
                arrived.set()

        listener(self.report)
        self.listeners.append(listener)
        try:
            with suppress(TimeoutError):
                await asyncio.wait_for(arrived.wait(), seconds)
        finally:
            self.listeners.remove(listener)
        return arrived.is_set()

    def _tell(self, report: Report) -> None:
        # A call that hung may outlive the event loop.
        with suppress(RuntimeError):
            self._hass.loop.call_soon_threadsafe(self._receive, report)

    def _receive(self, report: Report) -> None:
        if self.is_hung:
            report = replace(report, error=ChipError(Fault.HUNG))
        self.report = report
        self._unanswered -= bool(report.batch)
        for listener in self.listeners.copy():
            listener(report)
        self._watchdog.expect()
