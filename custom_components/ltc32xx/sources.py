"""Keeps a row's fill at the value of another entity."""

from contextlib import suppress
from math import isfinite

from homeassistant.core import CoreState, Event, HomeAssistant, State, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.debounce import Debouncer
from homeassistant.helpers.event import (
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
)
from homeassistant.helpers.start import async_at_started
from homeassistant.util import dt as dt_util

from .const import CONF_SOURCE, LOGGER
from .coordinator import LTC32xxCoordinator
from .driver.lighting.changes import FollowSource
from .driver.lighting.glide import FILL_GLIDE, Glide, still
from .driver.lighting.lamp import Lamp
from .repairs import async_update_source_issue
from .wiring.board import DEFAULT_RANGE, Source, row_source


def read_source(hass: HomeAssistant, source: Source) -> Glide | None:
    """Return the fill that a source calls for, or None if it has no usable value."""
    if (state := hass.states.get(source.entity_id)) is None:
        return None
    with suppress(KeyError, TypeError, ValueError, ZeroDivisionError):
        if state.domain == "timer":
            return _countdown(state, hass.loop.time())
        lowest, highest = source.range or _own_range(state)
        if isfinite(value := float(state.state)):
            return still(min(max((value - lowest) / (highest - lowest), 0), 1))
    return None


def _own_range(state: State) -> tuple[float, float]:
    """Return the limits of a number or counter that has both."""
    for names in (("min", "max"), ("minimum", "maximum")):
        lowest, highest = map(state.attributes.get, names)
        if isinstance(lowest, int | float) and isinstance(highest, int | float):
            return lowest, highest
    return DEFAULT_RANGE


def _countdown(state: State, now: float) -> Glide | None:
    """Return the part of a timer that is left. One that has ended has none."""
    # Core's constants for these names are not in the same module in every release.
    if state.state == "idle":
        return still(0)
    if state.state == "paused":
        left = dt_util.parse_duration(state.attributes["remaining"])
    elif state.state == "active":
        finishes_at = state.attributes["finishes_at"]
        left = (
            dt_util.parse_datetime(finishes_at, raise_on_error=True) - dt_util.utcnow()
        )
    else:
        return None
    whole = dt_util.parse_duration(state.attributes["duration"])
    if left is None or whole is None:
        return None
    part = min(max(left / whole, 0), 1)
    if state.state == "paused" or not part:
        return still(part)
    return Glide(part, 0, now, left.total_seconds())


class SourceFollower:
    """Passes on a source's changes, at most one for each glide of the row."""

    def __init__(self, coordinator: LTC32xxCoordinator, row: Lamp) -> None:
        """Follow the row's source until the entry unloads."""
        self._hass = hass = coordinator.hass
        self._coordinator = coordinator
        self._entry = entry = coordinator.entry
        self._row = row
        self._subentry = entry.subentries[row.key]
        self._source = row_source(self._subentry)
        self._debouncer = Debouncer(
            hass, LOGGER, cooldown=FILL_GLIDE, immediate=True, function=self._follow
        )
        entity_id = self._source.entity_id
        for stop in (
            async_track_state_change_event(hass, entity_id, self._changed),
            async_track_entity_registry_updated_event(
                hass, entity_id, self._registered
            ),
            async_at_started(hass, self._changed),
            self._stop,
        ):
            entry.async_on_unload(stop)
        # The source may have changed since the set-up read it.
        self._changed()

    @callback
    def _changed(self, _: object = None) -> None:
        self._debouncer.async_schedule_call()

    @callback
    def _registered(self, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        entity_id = event.data["entity_id"]
        if (
            entity_id != self._source.entity_id
            and self._row.key in self._entry.subentries
        ):
            self._source = self._source._replace(entity_id=entity_id)
            self._hass.config_entries.async_update_subentry(
                self._entry,
                self._subentry,
                data={**self._subentry.data, CONF_SOURCE: entity_id},
            )
        else:
            self._changed()

    @callback
    def _follow(self) -> None:
        hass, entity_id = self._hass, self._source.entity_id
        level = read_source(hass, self._source)
        self._coordinator.async_tell(FollowSource(self._row, level))
        # While Home Assistant starts, the source may only be late.
        exists = hass.states.get(entity_id) or er.async_get(hass).async_get(entity_id)
        missing = None if exists or hass.state is not CoreState.running else entity_id
        async_update_source_issue(hass, self._subentry, missing)

    @callback
    def _stop(self) -> None:
        self._debouncer.async_shutdown()
        async_update_source_issue(self._hass, self._subentry, None)
