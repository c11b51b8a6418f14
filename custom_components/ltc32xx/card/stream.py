"""Decides when an open card is sent what has changed."""

import asyncio
from collections.abc import Callable
from enum import StrEnum, auto
from math import inf
from typing import Any

from homeassistant.auth import EVENT_USER_UPDATED
from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
    ConfigEntryState,
)
from homeassistant.core import CALLBACK_TYPE, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..coordinator import SIGNAL_REPORTED, LTC32xxCoordinator
from ..lifecycle import async_get_lifecycle
from .rules import describe_rules
from .view import View
from .viewer import Viewer

# The seconds between two events, at least.
SHORTEST_INTERVAL = 0.04
# The seconds that the chip's thread is given to write a frame, before the stream looks.
FRAME_LAG = 0.005

# The card's knowledge comes in named parts, such as "levels" and "alerts". An event has
# only the parts that have changed, each of them whole.
type Parts = dict[str, Any]

NOTHING_TO_SHOW: Parts = {
    "fixtures": [],
    "disabled": [],
    "controls": {},
    "alerts": [],
    "statuses": [],
    "rules": [],
    "hidden": {},
    "fills": {},
    "levels": None,
}


class Absence(StrEnum):
    """What a user has done to a chip, so that the card lacks its lights."""

    CHIP_REMOVED = auto()
    CHIP_DISABLED = auto()
    # Combined lights and rows have devices of their own, so those go on working.
    DEVICE_DISABLED = auto()


class Stream:
    """One card's subscription. It lasts through reloads of the entry."""

    def __init__(
        self, viewer: Viewer, device_id: str, send_event: Callable[[Parts], None]
    ) -> None:
        """Prepare. Nothing is sent before `start`."""
        self._hass = viewer.hass
        self._entry = viewer.entry
        self._viewer = viewer
        self._device_id = device_id
        self._send_event = send_event
        self._sent: Parts = {}
        self._sent_at = -inf
        self._timer: asyncio.TimerHandle | None = None
        self._unsubscribers: list[CALLBACK_TYPE] = []
        # The coordinator whose rules are listened to, and what ends that.
        self._followed: LTC32xxCoordinator | None = None
        self._unfollow: CALLBACK_TYPE | None = None
        # Rules can have hundreds of causes, too many to describe for each frame of an
        # effect. So their description is kept until something reports a change.
        self._rules: list[dict[str, Any]] | None = None

    @callback
    def start(self) -> None:
        """Send every part, and listen for what may change one."""
        hass = self._hass
        reported = SIGNAL_REPORTED.format(self._entry.entry_id)
        self._unsubscribers = [
            async_dispatcher_connect(hass, reported, self._changed),
            async_dispatcher_connect(
                hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._entry_changed
            ),
            # This may change what the user is allowed to read.
            hass.bus.async_listen(EVENT_USER_UPDATED, self._changed),
            hass.bus.async_listen(dr.EVENT_DEVICE_REGISTRY_UPDATED, self._changed),
            hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, self._changed),
        ]
        self._send()

    @callback
    def stop(self) -> None:
        """Send nothing more."""
        for unsubscribe in self._unsubscribers:
            unsubscribe()
        self._follow_rules_of(None)
        self._cancel_timer()

    @callback
    def _entry_changed(self, change: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry is self._entry:
            self._changed()

    @callback
    def _changed(self, _: object = None) -> None:
        self._rules = None
        self._send_at(self._hass.loop.time())

    def _follow_rules_of(self, coordinator: LTC32xxCoordinator | None) -> None:
        """Listen to a coordinator's rules. A chip may get its first after `start`."""
        if coordinator is self._followed:
            return
        if self._unfollow is not None:
            self._unfollow()
            self._unfollow = None
        self._followed = coordinator
        if coordinator is not None:
            self._unfollow = coordinator.rules.async_add_listener(self._changed)

    def _cancel_timer(self) -> None:
        if self._timer is not None:
            self._timer.cancel()

    def _send_at(self, when: float) -> None:
        self._cancel_timer()
        if when < inf:
            earliest = self._sent_at + SHORTEST_INTERVAL
            self._timer = self._hass.loop.call_at(max(when, earliest), self._send)

    @callback
    def _send(self) -> None:
        """Send the parts that have changed, and set the timer for the next change."""
        now = self._hass.loop.time()
        self._sent_at = now
        parts, valid_until = self._describe(now)
        changed = {
            name: part
            for name, part in parts.items()
            if name not in self._sent or part != self._sent[name]
        }
        if changed:
            self._sent |= changed
            self._send_event(changed)
        self._send_at(valid_until)

    def _describe(self, now: float) -> tuple[Parts, float]:
        """Return all parts, and the time at which one may change unannounced."""
        absence = self._absence()
        coordinator = self._find_coordinator()
        self._follow_rules_of(coordinator)
        if coordinator is None or absence is Absence.CHIP_REMOVED:
            return NOTHING_TO_SHOW | {"absence": absence}, inf

        view = View(coordinator, self._viewer, now)
        if self._rules is None:
            self._rules = describe_rules(coordinator, self._viewer, view.lamps)
        parts: Parts = {
            "absence": absence,
            "fixtures": view.fixtures(),
            "disabled": view.disabled,
            "controls": view.controls(),
            "alerts": view.alerts(),
            "statuses": view.statuses(),
            "rules": self._rules,
            "hidden": view.hidden(),
            "fills": view.fills(),
            "levels": None,
        }
        if self._entry.state is not ConfigEntryState.LOADED:
            return parts, view.valid_until

        if plan := coordinator.plan:
            parts["levels"] = view.levels(plan)
        # The player does not report the frames of a fade or effect, so look after each.
        next_frame = coordinator.next_step_at + FRAME_LAG
        return parts, min(view.valid_until, next_frame)

    def _absence(self) -> Absence | None:
        device = dr.async_get(self._hass).async_get(self._device_id)
        if device is None:
            return Absence.CHIP_REMOVED
        if self._entry.disabled_by:
            return Absence.CHIP_DISABLED
        if device.disabled:
            return Absence.DEVICE_DISABLED
        return None

    def _find_coordinator(self) -> LTC32xxCoordinator | None:
        if self._entry.disabled_by:
            return None
        # An entry has no runtime data while it reloads or retries, but it has alerts.
        coordinators = async_get_lifecycle(self._hass).coordinators
        return coordinators.get(self._entry.entry_id)
