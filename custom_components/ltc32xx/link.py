"""Gets scenes onto one chip.

A link outlasts its entry's reloads, as the hardware does: GPIO lines must stay driven,
a write that hangs is still in flight, and a camera LED is still warm.
"""

import asyncio
from collections import Counter, deque
from functools import partial

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey

from .connection import Connection, async_install_gpiod, buses_in_use
from .const import CONF_SINGLE_WRITES, DOMAIN, LOGGER
from .driver.chips.chip import Plan
from .driver.errors import ChipError, Fault
from .driver.pulse import PulseGuard
from .driver.reset import ResettablePort
from .driver.scene import Scene
from .worker import Worker

LINKS: HassKey[dict[str, Link]] = HassKey(DOMAIN)

ATTEMPTS = 3
PULSE_RETRY = 0.1
# An unload cannot tell whether a set-up follows, so lines are kept for this long.
HOLD_LINES = 10


async def async_get_link(hass: HomeAssistant, entry: ConfigEntry) -> Link:
    """Return the entry's link, which is a new one only if the chip is elsewhere."""
    links = hass.data.setdefault(LINKS, {})
    link = links.get(entry.entry_id)
    if link is None or not link.connection.serves(entry):
        earlier, link = link, Link(hass, entry)
        links[entry.entry_id] = link
        if earlier is not None:
            link.has_started = earlier.has_started
            await earlier.async_release(for_good=True)
    await link.async_resume()
    return link


class Link:
    """One write at a time, each retried at once if it fails."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        """Prepare; nothing is opened before the first write."""
        self._hass = hass
        self._entry = entry
        self._worker = Worker(hass, f"{DOMAIN} {entry.entry_id}")
        self._is_open = False
        self._lingering: asyncio.Task[None] | None = None
        self._confirmed: Scene | None = None

        self.connection = Connection(hass, entry)
        # The last write that the chip acknowledged, while that can be relied on.
        self.plan: Plan | None = None
        self.pulse_guard = PulseGuard()
        # The entry's chip has been written since Home Assistant started.
        self.has_started = False
        # The entry is being updated with what the link already knows.
        self.is_following = False
        self.counters: Counter[str] = Counter()
        self.errors: deque[dict[str, str]] = deque(maxlen=10)

    @property
    def can_reset(self) -> bool:
        """Return whether the chip's reset pin is ours to pulse."""
        return isinstance(self.connection.port, ResettablePort)

    async def async_resume(self) -> None:
        """Get ready for a set-up, assuming nothing about the chip."""
        await self._async_stop_lingering()
        if bus := self.connection.bus:
            bus.single_writes = self._entry.options.get(CONF_SINGLE_WRITES, False)
        if self.connection.lines:
            await async_install_gpiod(self._hass)
        self.plan, self._is_open = None, False

    async def async_show(
        self, scene: Scene, now: float, *, afresh: bool = False, reset: bool = False
    ) -> Plan:
        """Write what a scene needs at this time, or raise a ChipError."""
        pulsing = now < scene.pulse_end
        if pulsing:
            self.pulse_guard.sent(now)
        try:
            plan = self.plan = await self._async_write(scene, now, afresh, reset)
        except BaseException:
            self.plan = None
            raise
        acknowledged = self._hass.loop.time()
        plan.acknowledge(acknowledged)
        self._confirmed, self.has_started = scene, True
        if not pulsing:
            self.pulse_guard.ended(acknowledged)
        return plan

    async def _async_write(
        self, scene: Scene, now: float, afresh: bool, reset: bool
    ) -> Plan:
        previous = None if reset else self.plan
        attempt = 1
        while True:
            plan = scene.board.chip.plan(
                previous, scene.tracks, scene.controls, now, afresh
            )
            try:
                if plan.transactions:
                    await self._async_send(plan, afresh, reset)
            except ChipError as error:
                self._is_open = False
                self._record(error)
                if attempt == ATTEMPTS or error.key == Fault.HUNG:
                    raise
                # Any part of the write may have landed.
                attempt, afresh = attempt + 1, True
            else:
                return plan

    async def _async_send(self, plan: Plan, afresh: bool, reset: bool) -> None:
        twins = None
        if not self._is_open:
            model, entry_id = self._entry.data[CONF_MODEL], self._entry.entry_id
            twins = {bus.name for bus in buses_in_use(self._hass, model, entry_id)}
        await self._worker.async_run(partial(self._send, plan, twins, afresh, reset))

        for messages in plan.transactions:
            self.counters["transactions"] += 1
            self.counters["messages"] += len(messages)
        if not self._is_open:
            self._is_open = True
            self._follow_moved_devices()

    def _send(
        self, plan: Plan, twins: set[str] | None, afresh: bool, reset: bool
    ) -> None:
        """Open and write in one go: a line just requested is dark until written."""
        port = self.connection.port
        # Before opening: the chip may be what is holding the bus.
        if reset and isinstance(port, ResettablePort):
            port.reset()
        if twins is not None:
            port.open(twins)
        port.write(plan.transactions, afresh)

    def _follow_moved_devices(self) -> None:
        known, found = self.connection.data, self.connection.found_data()
        # The entry may have been reconfigured or removed meanwhile.
        entry = self._hass.config_entries.async_get_entry(self._entry.entry_id)
        if entry and entry.data == known != found:
            LOGGER.info("%s has moved, and was followed", entry.title)
            self.connection.data = found
            self.is_following = True
            self._hass.config_entries.async_update_entry(entry, data=found)
            self.is_following = False

    def _record(self, error: ChipError) -> None:
        LOGGER.debug("Writing to %s failed: %s", self._entry.title, error)
        self.counters["failures"] += 1
        self.errors.append(
            {
                "time": dt_util.utcnow().isoformat(),
                "fault": error.key,
                "cause": str(error.__cause__ or ""),
                **error.details,
            }
        )

    async def async_end_pulse(self) -> None:
        """Keep writing until any camera pulse has surely ended."""
        while self.pulse_guard.may_be_alight and (scene := self._confirmed):
            try:
                await self.async_show(scene.settled(None), self._hass.loop.time())
            except ChipError:
                await asyncio.sleep(PULSE_RETRY)

    async def async_release(self, *, for_good: bool = False) -> None:
        """Close the port, in the background if something must wait."""
        await self._async_stop_lingering()
        lines = self.connection.lines
        hold = HOLD_LINES if lines and lines.held and not for_good else 0
        if not (hold or self.pulse_guard.may_be_alight):
            await self._async_close_port()
            return

        async def linger() -> None:
            await self.async_end_pulse()
            await asyncio.sleep(hold)
            await self._async_close_port()

        self._lingering = self._hass.async_create_background_task(
            linger(), f"{DOMAIN} release"
        )

    async def async_close(self) -> None:
        """Close the port now."""
        await self._async_stop_lingering()
        await self._async_close_port()

    async def _async_stop_lingering(self) -> None:
        if (task := self._lingering) is not None:
            self._lingering = None
            task.cancel()
            await asyncio.wait([task])

    async def _async_close_port(self) -> None:
        self._is_open = False
        await self._worker.async_stop(self.connection.port.close)
