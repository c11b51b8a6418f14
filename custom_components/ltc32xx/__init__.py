"""The LTC32xx LED drivers integration."""

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ConfigEntryError, ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.importlib import async_import_module
from homeassistant.helpers.typing import ConfigType

from .const import DOMAIN, LOGGER, SUBENTRY_RULE
from .coordinator import LTC32xxConfigEntry
from .driver.errors import SettingsError
from .effect_names import async_load_labels
from .gauges.sources import async_follow_source, source_facts
from .issues import async_delete_issues
from .lifecycle import async_get_lifecycle
from .registries import async_sync_registries, async_watch_registries, disabling
from .renames import async_follow_renames
from .services.actions import async_setup_services
from .translated_errors import translated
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
# These build on other integrations, so a change there must cost only the feature.
SIDE_FEATURES = ("voice.sentences", "websocket")


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Set up what all chips share."""
    async_get_lifecycle(hass)
    async_follow_renames(hass)
    await async_load_labels(hass)
    for name in SIDE_FEATURES:
        try:
            feature = await async_import_module(hass, f"{__name__}.{name}")
            await feature.async_setup(hass)
        except Exception:  # noqa: BLE001
            LOGGER.exception("The lights work, but %s could not be set up", name)
    async_setup_services(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> bool:
    """Put the lighting on the chip, then create its entities."""
    try:
        board = build_board(entry.data, entry.options, entry.subentries.values())
    except SettingsError as error:
        raise translated(error, ConfigEntryError) from error

    rows = [lamp for lamp in board.lights if lamp.has_source]
    facts = [disabling(hass, entry)]
    for row in rows:
        facts += source_facts(hass, row, row_source(entry.subentries[row.key].data))
    coordinator = await async_get_lifecycle(hass).async_start(entry, board, facts)
    # Rules and their sensors work without the chip, so then the entry loads anyway.
    has_rules = entry.get_subentries_of_type(SUBENTRY_RULE)
    if (fault := coordinator.report.error) and not has_rules:
        raise translated(fault, ConfigEntryNotReady) from fault

    entry.runtime_data = coordinator
    async_sync_registries(hass, entry)
    async_watch_registries(hass, entry)
    for row in rows:
        # One that was deleted during the set-up goes with the reload that follows.
        if row.key in entry.subentries:
            async_follow_source(coordinator, row)
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    return True


async def async_unload_entry(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> bool:
    """Remove the entities. The LEDs stay lit."""
    is_unloaded = await hass.config_entries.async_unload_platforms(entry, PLATFORMS)
    await entry.runtime_data.async_leave()
    return is_unloaded


async def async_remove_entry(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> None:
    """Turn everything off and forget the chip."""
    await async_get_lifecycle(hass).async_remove(entry)
    async_delete_issues(hass, entry)
