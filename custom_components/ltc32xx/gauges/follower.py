"""Keeps each row's fill at the value of its source."""

from functools import partial

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.debounce import Debouncer
from homeassistant.helpers.event import (
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
)
from homeassistant.helpers.start import async_at_started

from ..const import CONF_UNIT, LOGGER
from ..coordinator import LTC32xxCoordinator
from ..driver.lighting.changes import refill
from ..driver.lighting.glide import FILL_GLIDE, Fill
from ..driver.lighting.lamp import Board, Lamp
from ..driver.lighting.lighting import Change
from ..issues import SOURCE_MISSING, async_warn
from .readings import read_fill
from .source import row_source
from .units import current_unit

# A source may be without a value for this many seconds before its row shows that.
LONGEST_GAP = 2


def current_fills(
    hass: HomeAssistant, entry: ConfigEntry, board: Board
) -> list[Change]:
    """Return the changes that bring a board's rows to their sources' values."""
    changes = []
    for row in board.lights:
        if row.has_source:
            source = row_source(entry.subentries[row.key].data)
            if change := read_fill(hass, row, source):
                changes.append(change)
    return changes


@callback
def async_follow_sources(coordinator: LTC32xxCoordinator, board: Board) -> None:
    """Have a board's rows follow their sources, until the entry is unloaded."""
    for row in board.lights:
        # A row that was deleted during the set-up goes with the reload that follows.
        subentry = coordinator.entry.subentries.get(row.key)
        if row.has_source and subentry:
            SourceFollower(coordinator, row, subentry).async_start()


class SourceFollower:
    """Passes one source's changes on to its row, at most four times a second."""

    def __init__(
        self, coordinator: LTC32xxCoordinator, row: Lamp, subentry: ConfigSubentry
    ) -> None:
        """Prepare for `async_start`."""
        self._hass = coordinator.hass
        self._entry = coordinator.entry
        self._coordinator = coordinator
        self._row = row
        self._subentry = subentry
        self._source = row_source(subentry.data)
        self._rate_limit = Debouncer(
            self._hass,
            LOGGER,
            cooldown=FILL_GLIDE,
            immediate=True,
            function=self._update_row,
        )
        # Runs from the moment that the source is found without a value.
        self._gap_timer = Debouncer(
            self._hass,
            LOGGER,
            cooldown=LONGEST_GAP,
            immediate=False,
            function=self._gap_has_lasted,
        )

    @callback
    def async_start(self) -> None:
        """Follow the source until the entry is unloaded."""
        hass = self._hass
        entity_id = self._source.entity_id
        changed = self._source_changed
        on_unload = self._entry.async_on_unload
        on_unload(async_track_state_change_event(hass, entity_id, changed))
        on_unload(async_track_entity_registry_updated_event(hass, entity_id, changed))
        on_unload(async_at_started(hass, changed))
        on_unload(self._stop)
        # The source may have changed since the set-up read it.
        changed()

    @callback
    def _stop(self) -> None:
        self._rate_limit.async_shutdown()
        self._gap_timer.async_shutdown()
        self._update_repair(is_missing=False)

    @callback
    def _source_changed(self, _: object = None) -> None:
        self._rate_limit.async_schedule_call()

    @callback
    def _update_row(self) -> None:
        if change := read_fill(self._hass, self._row, self._source):
            self._show_value(change)
        else:
            self._gap_timer.async_schedule_call()

    @callback
    def _gap_has_lasted(self) -> None:
        if change := read_fill(self._hass, self._row, self._source):
            self._show_value(change)
        # While Home Assistant starts or stops, a source without a value has merely not
        # loaded yet, or has unloaded first. Then the row keeps what it shows.
        elif self._hass.state is CoreState.running:
            self._show_no_value()

    def _show_value(self, change: Change) -> None:
        self._gap_timer.async_cancel()
        self._coordinator.async_tell(change)
        self._update_repair(is_missing=False)
        if not self._source.unit:
            self._store_unit()

    def _show_no_value(self) -> None:
        """Light only the end pixels, and raise a repair if the source is deleted."""
        entity_id = self._source.entity_id
        state = self._hass.states.get(entity_id)
        # A washer that reports no end time has stopped, which ends its countdown.
        # One that is unavailable may still be running.
        is_cleared = state is not None and state.state != STATE_UNAVAILABLE
        without_value = partial(Fill.lost, cleared=is_cleared)
        self._coordinator.async_tell(refill(self._row, without_value))
        is_registered = er.async_get(self._hass).async_is_registered(entity_id)
        self._update_repair(is_missing=state is None and not is_registered)

    def _store_unit(self) -> None:
        """Take the source's first known unit as the unit of the row's range."""
        state = self._hass.states.get(self._source.entity_id)
        unit = current_unit(self._hass, state, self._source)
        if not unit:
            return
        # The row may have been deleted or edited, with its reload still to come.
        subentry = self._entry.subentries.get(self._row.key)
        if subentry is None or row_source(subentry.data) != self._source:
            return
        data = {**subentry.data, CONF_UNIT: unit}
        self._hass.config_entries.async_update_subentry(
            self._entry, subentry, data=data
        )

    def _update_repair(self, *, is_missing: bool) -> None:
        subject = self._source.entity_id if is_missing else None
        name = self._subentry.title
        async_warn(self._hass, self._row.key, SOURCE_MISSING, name, subject)
