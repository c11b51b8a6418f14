"""Caps the wait before a failed set-up is retried: core's own grows to minutes."""

from datetime import datetime

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN
from .coordinator import LONGEST_RETRY
from .repairs import async_clear_issue

TIMERS: HassKey[dict[str, CALLBACK_TYPE]] = HassKey(f"{DOMAIN}_retries")


@callback
def async_retry_soon(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Reload the entry if it is then still waiting for its chip."""
    timers = hass.data.setdefault(TIMERS, {})

    @callback
    def retry(_: datetime) -> None:
        del timers[entry.entry_id]
        if entry.state is ConfigEntryState.SETUP_RETRY:
            hass.config_entries.async_schedule_reload(entry.entry_id)
        elif entry.disabled_by:
            async_clear_issue(hass, entry)

    if cancel := timers.get(entry.entry_id):
        cancel()
    job = HassJob(retry, cancel_on_shutdown=True)
    timers[entry.entry_id] = async_call_later(hass, LONGEST_RETRY, job)
