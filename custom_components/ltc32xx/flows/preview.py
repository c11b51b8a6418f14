"""Shows on the LEDs what an open form has chosen, and tells the form what is lit."""

import asyncio
from collections.abc import Callable
from functools import partial
from itertools import cycle
from typing import Any

import voluptuous as vol

from homeassistant.components import websocket_api
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.data_entry_flow import UnknownFlow
from homeassistant.helpers.dispatcher import (
    async_dispatcher_connect,
    async_dispatcher_send,
)
from homeassistant.util.signal_type import SignalTypeFormat

from ..const import DOMAIN, SUBENTRY_SWITCH
from ..coordinator import LTC32xxConfigEntry, LTC32xxCoordinator
from ..languages import translated_text
from ..ledger import Outcome
from ..wiring.board import TYPES_WITH_OUTPUTS
from .preview_content import Caption, Preview, alert_preview, walk_preview

# Ends the preview of the flow whose id it is formatted with.
SIGNAL_END: SignalTypeFormat[()] = SignalTypeFormat(f"{DOMAIN}_end_preview_{{}}")


@callback
def async_setup_preview(hass: HomeAssistant) -> None:
    """Register the command that the frontend sends at every change of a field."""
    websocket_api.async_register_command(hass, _start_preview)


@callback
def async_end_preview(hass: HomeAssistant, flow_id: str) -> None:
    """End a flow's preview, if it has one, so that the lights show again."""
    async_dispatcher_send(hass, SIGNAL_END.format(flow_id))


@websocket_api.require_admin
@websocket_api.websocket_command(
    {
        vol.Required("type"): f"{DOMAIN}/start_preview",
        vol.Required("flow_id"): str,
        vol.Required("flow_type"): "config_subentries_flow",
        vol.Required("user_input"): dict,
    }
)
@callback
def _start_preview(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: dict[str, Any]
) -> None:
    """Replace a flow's preview with one of the fields as they are now."""
    flow_id = msg["flow_id"]
    entry, subentry_type = _entry_and_type(hass, flow_id)
    # A switch has no preview, because it may drive something other than an LED.
    if entry is None or entry.domain != DOMAIN or subentry_type == SUBENTRY_SWITCH:
        connection.send_error(msg["id"], websocket_api.ERR_NOT_FOUND, "Unknown flow")
        return

    async_end_preview(hass, flow_id)
    connection.send_result(msg["id"])
    # The frontend unsubscribes later even if there was nothing to show.
    connection.subscriptions[msg["id"]] = lambda: None
    if entry.state is not ConfigEntryState.LOADED:
        return

    coordinator = entry.runtime_data
    if subentry_type in TYPES_WITH_OUTPUTS:
        preview = walk_preview(coordinator, flow_id, subentry_type, msg["user_input"])
    else:
        preview = alert_preview(coordinator, msg["user_input"])
    if preview is not None:
        send_event = partial(connection.send_event, msg["id"])
        # Core calls this when the form changes or closes, or the connection drops.
        connection.subscriptions[msg["id"]] = _show(
            coordinator, flow_id, preview, send_event
        )


def _entry_and_type(
    hass: HomeAssistant, flow_id: str
) -> tuple[LTC32xxConfigEntry | None, str]:
    """Return a subentry flow's entry, or None if it is gone, and its subentry type."""
    try:
        flow = hass.config_entries.subentries.async_get(flow_id)
    except UnknownFlow:
        return None, ""
    entry_id, subentry_type = flow["handler"]
    return hass.config_entries.async_get_entry(entry_id), subentry_type


def _show(
    coordinator: LTC32xxCoordinator,
    flow_id: str,
    preview: Preview,
    send_event: Callable[[dict[str, Any]], None],
) -> CALLBACK_TYPE:
    """Start a preview on the LEDs and in the form. Return the function that ends it."""
    hass = coordinator.hass

    @callback
    def end() -> None:
        # Act only once. A late second call would end the flow's next preview.
        if not task.cancelling():
            task.cancel()
            coordinator.async_tell(preview.end)

    started = coordinator.async_tell(preview.start)
    captions = _async_send_captions(coordinator, preview, started, send_event)
    # An unload cancels the task, and takes every preview off the LEDs.
    task = coordinator.entry.async_create_background_task(hass, captions, "preview")
    disconnect = async_dispatcher_connect(hass, SIGNAL_END.format(flow_id), end)
    task.add_done_callback(lambda _: disconnect())
    return end


async def _async_send_captions(
    coordinator: LTC32xxCoordinator,
    preview: Preview,
    started: Outcome,
    send_event: Callable[[dict[str, Any]], None],
) -> None:
    """Keep telling the form what is lit, or that the board is not showing it."""
    hass = coordinator.hass
    not_showing = Caption(translated_text(hass, "common.preview_not_showing"))
    # Cancelling this task must not cancel the outcome, which the ledger will set.
    await asyncio.shield(started)
    next_at = hass.loop.time()
    last_sent = None
    for planned in cycle(preview.captions):
        is_lit = coordinator.available and preview.is_lit(coordinator.lighting)
        caption = planned if is_lit else not_showing
        if caption != last_sent:
            icon = "mdi:led-on" if is_lit else "mdi:led-off"
            attributes = {"friendly_name": caption.name, "icon": icon}
            send_event({"state": caption.state, "attributes": attributes})
            last_sent = caption
        next_at += preview.seconds_per_caption
        await asyncio.sleep(next_at - hass.loop.time())
