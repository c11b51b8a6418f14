"""The LTC32xx LED drivers integration."""

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ConfigEntryError, ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import ConfigType

from .const import DOMAIN, LTC32xxConfigEntry
from .coordinator import LTC32xxCoordinator
from .driver.errors import WiringError
from .driver.lighting.lighting import Change
from .effect_names import async_load_labels
from .errors import translated
from .players import async_get_players
from .registries import (
    async_register_chip,
    async_sync_registries,
    async_watch_disabling,
    disabling,
)
from .repairs.notices import async_delete_notices
from .services import async_setup_services
from .sources import SourceFollower, async_follow_renames, source_facts
from .storage import LightingStore
from .voice import async_setup_voice
from .websocket import async_setup_card
from .wiring.board import build_board, row_source

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)
PLATFORMS = [
    Platform.BUTTON,
    Platform.LIGHT,
    Platform.NUMBER,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
]


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Set up what all chips share."""
    async_setup_services(hass)
    async_setup_voice(hass)
    async_follow_renames(hass)
    await async_load_labels(hass)
    await async_setup_card(hass)
    async_get_players(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> bool:
    """Put the saved state on the chip, then create its entities."""
    try:
        board = build_board(entry.data, entry.options, entry.subentries.values())
    except WiringError as error:
        raise translated(error, ConfigEntryError) from error

    players, store = async_get_players(hass), LightingStore(hass, entry)
    is_first_start = entry.entry_id not in players.started
    rows = [lamp for lamp in board.lights if lamp.has_source]
    facts: list[Change] = [disabling(hass, entry)]
    for row in rows:
        facts += source_facts(hass, row, row_source(entry.subentries[row.key].data))
    lighting = await store.async_restore(board, facts, first_start=is_first_start)
    handle = await players.async_start(entry, lighting)
    if fault := handle.report.error:
        raise translated(fault, ConfigEntryNotReady) from fault
    players.started.add(entry.entry_id)
    store.async_confirm_restored(lighting)

    entry.runtime_data = LTC32xxCoordinator(hass, entry, handle, store)
    # Core also calls this if the rest of the set-up fails.
    entry.async_on_unload(entry.runtime_data.async_shutdown)
    entry.async_on_unload(entry.add_update_listener(_async_follow_names))
    async_sync_registries(hass, entry)
    async_watch_disabling(hass, entry)
    for row in rows:
        # One that was deleted during the set-up goes with the reload that follows.
        if row.key in entry.subentries:
            SourceFollower(entry.runtime_data, row)
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    return True


async def async_unload_entry(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> bool:
    """Remove the entities. The LEDs stay lit."""
    return await hass.config_entries.async_unload_platforms(entry, PLATFORMS)


async def async_remove_entry(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> None:
    """Turn everything off and forget the chip."""
    async_delete_notices(hass, entry)
    await LightingStore(hass, entry).async_remove()
    await async_get_players(hass).async_remove(entry)


async def _async_follow_names(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> None:
    """Rename the chip's device. Players reloads the entry for any other change."""
    async_register_chip(hass, entry)
