"""The LTC32xx LED drivers integration."""

import asyncio
from contextlib import suppress
from datetime import datetime
from functools import partial

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import (
    EVENT_HOMEASSISTANT_CLOSE,
    EVENT_HOMEASSISTANT_STOP,
    Platform,
)
from homeassistant.core import CALLBACK_TYPE, Event, HassJob, HomeAssistant, callback
from homeassistant.exceptions import ConfigEntryError, ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.typing import ConfigType

from .board import build_board
from .card import async_setup_card
from .const import DOMAIN, LOGGER
from .coordinator import LONGEST_RETRY, LTC32xxConfigEntry, LTC32xxCoordinator
from .driver.errors import ChipError, WiringError
from .driver.scene import Scene
from .entity import async_sync_registries
from .errors import translated
from .link import LINKS, Link
from .repairs import async_clear_issue, async_raise_issue
from .services import async_setup_services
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
END_PULSE_TIMEOUT = 10


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Set up what all chips share."""
    async_setup_services(hass)
    await async_setup_card(hass)
    hass.bus.async_listen_once(EVENT_HOMEASSISTANT_STOP, partial(_async_stop, hass))
    hass.bus.async_listen_once(EVENT_HOMEASSISTANT_CLOSE, partial(_async_close, hass))
    return True


async def async_setup_entry(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> bool:
    """Put the saved state on the chip, then create its entities."""
    try:
        board = build_board(entry.data, entry.options, entry.subentries.values())
    except WiringError as error:
        raise translated(error, ConfigEntryError) from error

    link = await _async_attach_link(hass, entry)
    store = SceneStore(hass, entry)
    scene = await store.async_restore(board, first_start=not link.has_started)
    try:
        await link.async_show(scene, hass.loop.time())
    except ChipError as error:
        await link.async_release()
        async_raise_issue(hass, entry, error)
        link.cancel_retry = _async_retry_soon(hass, entry)
        raise translated(error, ConfigEntryNotReady) from error
    async_clear_issue(hass, entry)
    if store.is_stale:
        store.async_save_soon(scene)

    entry.runtime_data = LTC32xxCoordinator(hass, entry, link, store, scene)
    async_sync_registries(entry.runtime_data)
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    entry.async_on_unload(entry.add_update_listener(_async_reload))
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
    link = await _async_attach_link(hass, entry)
    now = hass.loop.time()
    try:
        board = build_board(entry.data, entry.options, ())
        await link.async_show(Scene.start(board, {}, {}, now), now)
    except (ChipError, WiringError) as error:
        LOGGER.warning("Could not turn %s off: %s", entry.title, translated(error))
    await link.async_close()
    del hass.data[LINKS][entry.entry_id]


async def _async_reload(hass: HomeAssistant, entry: LTC32xxConfigEntry) -> None:
    if not entry.runtime_data.link.is_following:
        hass.config_entries.async_schedule_reload(entry.entry_id)


async def _async_attach_link(hass: HomeAssistant, entry: ConfigEntry) -> Link:
    links = hass.data.setdefault(LINKS, {})
    if entry.entry_id not in links:
        links[entry.entry_id] = Link(hass, entry)
    await links[entry.entry_id].async_attach()
    return links[entry.entry_id]


def _async_retry_soon(hass: HomeAssistant, entry: ConfigEntry) -> CALLBACK_TYPE:
    """Cap the wait for the next set-up: core's own back-off grows to minutes."""

    @callback
    def retry(_: datetime) -> None:
        if entry.state is ConfigEntryState.SETUP_RETRY:
            hass.config_entries.async_schedule_reload(entry.entry_id)
        elif entry.disabled_by:
            async_clear_issue(hass, entry)

    job = HassJob(retry, cancel_on_shutdown=True)
    return async_call_later(hass, LONGEST_RETRY, job)


async def _async_stop(hass: HomeAssistant, _: Event) -> None:
    """Leave every chip in a state that needs no host."""
    entries: list[LTC32xxConfigEntry] = hass.config_entries.async_loaded_entries(DOMAIN)
    await asyncio.gather(*(entry.runtime_data.async_settle() for entry in entries))
    links = hass.data.get(LINKS, {}).values()
    with suppress(TimeoutError):
        async with asyncio.timeout(END_PULSE_TIMEOUT):
            await asyncio.gather(*(link.async_end_pulse() for link in links))


async def _async_close(hass: HomeAssistant, _: Event) -> None:
    links = hass.data.get(LINKS, {}).values()
    await asyncio.gather(*(link.async_close() for link in links))
