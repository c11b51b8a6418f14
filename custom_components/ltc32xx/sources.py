"""Keeps a row's fill at the value of another entity."""

from contextlib import suppress
from functools import partial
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

from .const import CONF_SOURCE, DOMAIN, LOGGER
from .coordinator import LTC32xxCoordinator
from .driver.errors import WiringError
from .driver.lighting.changes import set_fill
from .driver.lighting.glide import FILL_GLIDE, Glide, still
from .driver.lighting.lamp import Lamp
from .driver.lighting.lighting import Change
from .issues import SOURCE_MISSING, async_warn
from .wiring.board import Source, check_range, row_source


def source_facts(hass: HomeAssistant, row: Lamp, source: Source) -> list[Change]:
    """Return the change that brings a row to its source's value, if one is due."""
    level = _read(hass, source)
    # While Home Assistant starts or stops, a source without a value has merely not
    # loaded yet, or has unloaded first. The row keeps what it shows.
    if level is None and hass.state is not CoreState.running:
        return []
    return [set_fill(row, level)]


def source_range(hass: HomeAssistant, source: Source) -> tuple[float, float]:
    """Return each end as the user gave it, or else the source's own, or 0 or 100."""
    state = hass.states.get(source.entity_id)
    own = state.attributes if state else {}
    lowest = _first_number(source.minimum, own.get("min"), own.get("minimum"), 0)
    highest = _first_number(source.maximum, own.get("max"), own.get("maximum"), 100)
    check_range(lowest, highest)
    return lowest, highest


def _first_number(*values: object) -> float:
    return next(value for value in values if isinstance(value, int | float))


def _read(hass: HomeAssistant, source: Source) -> Glide | None:
    """Return the fill that a source calls for, or None if it has no usable value."""
    if (state := hass.states.get(source.entity_id)) is None:
        return None
    with suppress(KeyError, TypeError, ValueError, WiringError, ZeroDivisionError):
        if state.domain == "timer":
            return _countdown(state, hass.loop.time())
        lowest, highest = source_range(hass, source)
        if isfinite(value := float(state.state)):
            return still(min(max((value - lowest) / (highest - lowest), 0), 1))
    return None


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


@callback
def async_follow_renames(hass: HomeAssistant) -> None:
    """Keep every row's source under its new entity id, whether or not it is loaded."""

    @callback
    def renamed(event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        if not (old := event.data.get("old_entity_id")):
            return
        for entry in hass.config_entries.async_entries(DOMAIN):
            for row in entry.subentries.values():
                if row.data.get(CONF_SOURCE) == old:
                    data = {**row.data, CONF_SOURCE: event.data["entity_id"]}
                    hass.config_entries.async_update_subentry(entry, row, data=data)

    hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, renamed)


@callback
def async_follow_source(coordinator: LTC32xxCoordinator, row: Lamp) -> None:
    """Pass on a source's changes, at most four times a second, until the unload."""
    hass, entry = coordinator.hass, coordinator.entry
    source, title = (
        row_source(entry.subentries[row.key].data),
        entry.subentries[row.key].title,
    )
    entity_id = source.entity_id

    @callback
    def follow() -> None:
        if facts := source_facts(hass, row, source):
            coordinator.async_tell(*facts)
        exists = hass.states.get(entity_id) or er.async_get(hass).async_get(entity_id)
        warn(None if exists or hass.state is not CoreState.running else entity_id)

    @callback
    def changed(_: object = None) -> None:
        debouncer.async_schedule_call()

    warn = partial(async_warn, hass, row.key, SOURCE_MISSING, title)
    debouncer = Debouncer(
        hass, LOGGER, cooldown=FILL_GLIDE, immediate=True, function=follow
    )
    for stop in (
        async_track_state_change_event(hass, entity_id, changed),
        async_track_entity_registry_updated_event(hass, entity_id, changed),
        async_at_started(hass, changed),
        debouncer.async_shutdown,
        partial(warn, None),
    ):
        entry.async_on_unload(stop)
    # The source may have changed since the set-up read it.
    changed()
