"""The LTC32xx LED drivers integration."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ConfigEntryError, ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import ConfigType

from .board import build_board
from .card import async_setup_card
from .const import DOMAIN, LOGGER
from .coordinator import LTC32xxConfigEntry, LTC32xxCoordinator
from .driver.errors import ChipError, WiringError
from .driver.scene import Scene
from .entity import async_sync_registries
from .errors import translated
from .link import LINKS, async_get_link
from .repairs import async_clear_issue, async_raise_issue
from .retry import async_retry_soon
from .services import async_setup_services
from .shutdown import async_setup_shutdown
from .storage import SceneStore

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
    await async_setup_card(hass)
    async_setup_shutdown(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> bool:
    """Put the saved state on the chip, then create its entities."""
    try:
        board = build_board(entry.data, entry.options, entry.subentries.values())
    except WiringError as error:
        raise translated(error, ConfigEntryError) from error

    # From here on, a change must not be missed: it may be a lower current limit.
    entry.async_on_unload(entry.add_update_listener(_async_reload))
    link = await async_get_link(hass, entry)
    store = SceneStore(hass, entry)
    scene = await store.async_restore(board, first_start=not link.has_started)
    try:
        await link.async_show(scene, hass.loop.time())
    except ChipError as error:
        await link.async_release()
        async_raise_issue(hass, entry, error)
        async_retry_soon(hass, entry)
        raise translated(error, ConfigEntryNotReady) from error
    async_clear_issue(hass, entry)
    store.async_confirm_restored(scene)

    entry.runtime_data = LTC32xxCoordinator(hass, entry, link, store, scene)
    async_sync_registries(entry.runtime_data)
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    if hass.is_stopping:
        await entry.runtime_data.async_settle()
    return True


async def async_unload_entry(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> bool:
    """Let go of the chip and leave its LEDs lit."""
    if unloaded := await hass.config_entries.async_unload_platforms(entry, PLATFORMS):
        coordinator = entry.runtime_data
        await coordinator.async_settle()
        await coordinator.store.async_flush()
        await coordinator.link.async_release()
        async_clear_issue(hass, entry)
    return unloaded


async def async_remove_entry(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> None:
    """Turn everything off and forget the chip."""
    async_clear_issue(hass, entry)
    await SceneStore(hass, entry).async_remove()
    link = await async_get_link(hass, entry)
    now = hass.loop.time()
    try:
        board = build_board(entry.data, entry.options, ())
        await link.async_show(Scene.start(board, {}, {}, now), now)
    except (ChipError, WiringError) as error:
        LOGGER.warning("Could not turn %s off: %s", entry.title, translated(error))
    await link.async_release(for_good=True)
    del hass.data[LINKS][entry.entry_id]


async def _async_reload(hass: HomeAssistant, entry: ConfigEntry) -> None:
    link = hass.data[LINKS].get(entry.entry_id)
    if not (link and link.is_following):
        hass.config_entries.async_schedule_reload(entry.entry_id)
