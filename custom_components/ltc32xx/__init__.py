"""The LTC32xx LED drivers integration."""

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ConfigEntryError, ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.importlib import async_import_module
from homeassistant.helpers.typing import ConfigType

from .const import DOMAIN, LOGGER
from .coordinator import LTC32xxConfigEntry
from .driver.errors import SettingsError
from .gauges.follower import async_follow_sources, current_fills
from .issues import async_delete_issues
from .languages import async_load_languages
from .lifecycle import async_get_lifecycle
from .registries import async_sync_registries, async_watch_registries, disabling
from .removed_entities import async_watch_removed_entities
from .renames import async_follow_renames
from .services.actions import async_setup_services
from .translated_errors import translated
from .wiring.board import build_board

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)
PLATFORMS = [
    Platform.BUTTON,
    Platform.LIGHT,
    Platform.NUMBER,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
]
# These build on other integrations. If one of those changes, the lights still load.
SIDE_FEATURES = ("voice.sentences", "websocket")


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Set up what all chips share."""
    async_get_lifecycle(hass)
    async_follow_renames(hass)
    async_watch_removed_entities(hass)
    await async_load_languages(hass)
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

    facts = [disabling(hass, entry), *current_fills(hass, entry, board)]
    coordinator = await async_get_lifecycle(hass).async_start(entry, board, facts)
    # Rules and their sensors work without the chip, so then the entry loads anyway.
    fault = coordinator.report.error
    if fault and not any(coordinator.rules):
        raise translated(fault, ConfigEntryNotReady) from fault

    entry.runtime_data = coordinator
    async_sync_registries(hass, entry)
    async_watch_registries(hass, entry)
    async_follow_sources(coordinator, board)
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
