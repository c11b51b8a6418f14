"""Leaves every chip in a state that needs no host when Home Assistant stops."""

import asyncio
from contextlib import suppress

from homeassistant.const import EVENT_HOMEASSISTANT_CLOSE, EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Event, HomeAssistant, callback

from .const import DOMAIN
from .coordinator import LTC32xxConfigEntry
from .link import LINKS

END_PULSE_TIMEOUT = 10


@callback
def async_setup_shutdown(hass: HomeAssistant) -> None:
    """Listen for the stop, at which core does not unload entries."""
    links = hass.data.setdefault(LINKS, {}).values()

    async def settle(_: Event) -> None:
        entries: list[LTC32xxConfigEntry]
        entries = hass.config_entries.async_loaded_entries(DOMAIN)
        await asyncio.gather(*(entry.runtime_data.async_settle() for entry in entries))
        with suppress(TimeoutError):
            async with asyncio.timeout(END_PULSE_TIMEOUT):
                await asyncio.gather(*(link.async_end_pulse() for link in links))

    async def close(_: Event) -> None:
        await asyncio.gather(*(link.async_close() for link in links))

    hass.bus.async_listen_once(EVENT_HOMEASSISTANT_STOP, settle)
    hass.bus.async_listen_once(EVENT_HOMEASSISTANT_CLOSE, close)
