"""Keeps a row's fill at the value of another entity."""

from contextlib import suppress
from datetime import datetime
from functools import partial

from homeassistant.const import STATE_OFF, STATE_UNAVAILABLE
from homeassistant.core import CoreState, HomeAssistant, State, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.debounce import Debouncer
from homeassistant.helpers.event import (
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
)
from homeassistant.helpers.start import async_at_started
from homeassistant.util import dt as dt_util

from ..const import CONF_UNIT, LOGGER
from ..coordinator import LTC32xxCoordinator
from ..driver.errors import SettingsError
from ..driver.lighting.changes import refill, set_fill
from ..driver.lighting.glide import FILL_GLIDE, Fill, still
from ..driver.lighting.lamp import Lamp
from ..driver.lighting.lighting import Change
from ..issues import SOURCE_MISSING, async_warn
from ..wiring.board import Source, row_source
from .readings import (
    UNREADABLE,
    in_row_unit,
    parse_value,
    source_range,
    timer_level,
    unit_of,
)

# A source may be without a value for this many seconds before its row says so.
LONGEST_GAP = 2


def source_facts(hass: HomeAssistant, row: Lamp, source: Source) -> list[Change]:
    """Return the change that brings a row to its source's value, if it has one."""
    state = hass.states.get(source.entity_id)
    with suppress(SettingsError, *UNREADABLE):
        if state and state.state != STATE_UNAVAILABLE:
            return [_follow(row, source, state, hass.loop.time())]
    return []


def _follow(row: Lamp, source: Source, state: State, now: float) -> Change:
    """Return the change that a state calls for, or raise if it has no usable value."""
    if state.domain == "timer" and not source.attribute:
        return set_fill(row, timer_level(state, now))
    raw = state.attributes.get(source.attribute) if source.attribute else state.state
    if raw is None and state.state == STATE_OFF:
        # A light that is off has no brightness, and a player no volume.
        return set_fill(row, still(0))
    if isinstance(value := parse_value(raw), datetime):
        set_at = state.last_updated if source.attribute else state.last_changed
        began = now - max((dt_util.utcnow() - set_at).total_seconds(), 0)
        ends = now + (value - dt_util.utcnow()).total_seconds()
        return refill(row, lambda fill, now: fill.counting_down(began, ends, now))
    empty, full = source_range(state, source)
    part = (in_row_unit(state, source, value) - empty) / (full - empty)
    return set_fill(row, still(min(max(part, 0), 1)))


@callback
def async_follow_source(coordinator: LTC32xxCoordinator, row: Lamp) -> None:
    """Pass on a source's changes, at most four times a second, until the unload."""
    hass, entry = coordinator.hass, coordinator.entry
    subentry = entry.subentries[row.key]
    source = row_source(subentry.data)
    entity_id = source.entity_id

    @callback
    def follow(*, is_overdue: bool = False) -> None:
        state = hass.states.get(entity_id)
        if facts := source_facts(hass, row, source):
            gap.async_cancel()
            coordinator.async_tell(*facts)
            warn(None)
            if not source.unit and (unit := unit_of(state, source)):
                keep_unit(unit)
        elif not is_overdue:
            gap.async_schedule_call()
        # While Home Assistant starts or stops, a source without a value has merely not
        # loaded yet, or has unloaded first. The row keeps what it shows.
        elif hass.state is CoreState.running:
            is_cleared = state is not None and state.state != STATE_UNAVAILABLE
            coordinator.async_tell(refill(row, partial(Fill.lost, cleared=is_cleared)))
            exists = state or er.async_get(hass).async_get(entity_id)
            warn(None if exists else entity_id)

    def keep_unit(unit: str) -> None:
        # The row may have been edited or deleted, with its reload still to come.
        if row.key in entry.subentries and row_source(subentry.data) == source:
            data = {**subentry.data, CONF_UNIT: unit}
            hass.config_entries.async_update_subentry(entry, subentry, data=data)

    @callback
    def changed(_: object = None) -> None:
        debouncer.async_schedule_call()

    warn = partial(async_warn, hass, row.key, SOURCE_MISSING, subentry.title)
    debouncer = Debouncer(
        hass, LOGGER, cooldown=FILL_GLIDE, immediate=True, function=follow
    )
    overdue = partial(follow, is_overdue=True)
    gap = Debouncer(
        hass, LOGGER, cooldown=LONGEST_GAP, immediate=False, function=overdue
    )
    for stop in (
        async_track_state_change_event(hass, entity_id, changed),
        async_track_entity_registry_updated_event(hass, entity_id, changed),
        async_at_started(hass, changed),
        debouncer.async_shutdown,
        gap.async_shutdown,
        partial(warn, None),
    ):
        entry.async_on_unload(stop)
    # The source may have changed since the set-up read it.
    changed()
