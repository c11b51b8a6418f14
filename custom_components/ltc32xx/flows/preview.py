"""Lights the outputs that an open form has chosen, and names the one that is lit."""

import asyncio
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

import voluptuous as vol

from homeassistant.components import websocket_api
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant, callback
from homeassistant.data_entry_flow import UnknownFlow
from homeassistant.helpers.dispatcher import (
    async_dispatcher_connect,
    async_dispatcher_send,
)
from homeassistant.util.signal_type import SignalTypeFormat

from ..const import CONF_COLOR_ORDER, CONF_OUTPUTS, DOMAIN, SUBENTRY_LIGHT, SUBENTRY_ROW
from ..driver.lighting.changes import end_walk, start_walk
from ..driver.lighting.lamp import ROLES, Kind
from ..driver.lighting.walk import Walk
from ..wiring.board import COLOR_ORDERS, row_pixels
from .outputs import output_labels, row_outputs

# Sent with a flow's id.
SIGNAL_END: SignalTypeFormat[()] = SignalTypeFormat(f"{DOMAIN}_end_preview_{{}}")

# Seconds for each output.
TURNS = {SUBENTRY_LIGHT: 1.0, SUBENTRY_ROW: 0.5}
ALL_ROLES = (*ROLES[Kind.RGBW], *ROLES[Kind.TUNABLE_WHITE])


@callback
def async_setup_preview(hass: HomeAssistant) -> None:
    """Register the command that the frontend sends at every change of a field."""
    websocket_api.async_register_command(hass, _start)


@callback
def async_end_preview(hass: HomeAssistant, flow_id: str) -> None:
    """Give the outputs of a flow's preview, if it has one, back to their lights."""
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
def _start(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: dict[str, Any]
) -> None:
    flow_id = msg["flow_id"]
    try:
        entry_id, kind = hass.config_entries.subentries.async_get(flow_id)["handler"]
    except UnknownFlow:
        entry_id = kind = ""
    entry = hass.config_entries.async_get_entry(entry_id)
    if entry is None or entry.domain != DOMAIN or kind not in TURNS:
        connection.send_error(msg["id"], websocket_api.ERR_NOT_FOUND, "Unknown flow")
        return

    async_end_preview(hass, flow_id)
    connection.send_result(msg["id"])
    connection.subscriptions[msg["id"]] = lambda: None
    labels = output_labels(hass, entry)
    # A free output is a lamp of its own.
    is_loaded = entry.state is ConfigEntryState.LOADED
    free = list(entry.runtime_data.board.lamps) if is_loaded else []
    groups = _groups(kind, msg["user_input"], list(labels), free)
    if not groups or not is_loaded:
        return

    async def name_each_turn() -> None:
        for turn in count():
            # A pause of one turn follows the last group.
            place = turn % (len(groups) + 1)
            name, state, icon = "…", "", "mdi:led-outline"
            if place < len(groups):
                name = ", ".join(labels[key] for key in groups[place])
                state, icon = f"{place + 1} / {len(groups)}", "mdi:led-on"
            attributes = {"friendly_name": name, "icon": icon}
            connection.send_event(msg["id"], {"state": state, "attributes": attributes})
            await asyncio.sleep(walk.began + (turn + 1) * walk.turn - hass.loop.time())

    @callback
    def end() -> None:
        # A second call must not end the flow's next walk.
        if naming.cancelling() == 0:
            naming.cancel()
            coordinator.async_tell(end_walk(flow_id))

    coordinator = entry.runtime_data
    walk = Walk(groups, TURNS[kind], repeats=True, began=hass.loop.time())
    coordinator.async_tell(start_walk(flow_id, walk))
    # An unload cancels the task, and ends the walk too.
    naming = entry.async_create_background_task(hass, name_each_turn(), "preview")
    disconnect = async_dispatcher_connect(hass, SIGNAL_END.format(flow_id), end)
    naming.add_done_callback(lambda _: disconnect())
    # Core calls this when the form changes or closes, or the connection drops.
    connection.subscriptions[msg["id"]] = end


def _groups(
    kind: str, fields: Mapping[str, Any], known: Sequence[str], free: Sequence[str]
) -> list[list[str]]:
    """Return the outputs of each turn. The form may be half filled in."""
    chosen = fields.get(CONF_OUTPUTS)
    if kind == SUBENTRY_ROW and isinstance(fields.get(CONF_OUTPUTS, []), list):
        chosen = row_outputs(fields, free)
    if not isinstance(chosen, list):
        return [[fields[role]] for role in ALL_ROLES if fields.get(role) in known]
    chosen = list(dict.fromkeys(key for key in chosen if key in known))
    if kind == SUBENTRY_LIGHT:
        return [chosen] if chosen else []
    if fields.get(CONF_COLOR_ORDER) not in COLOR_ORDERS:
        fields = {**fields, CONF_COLOR_ORDER: COLOR_ORDERS[0]}
    return [[key] for pixel in row_pixels(chosen, fields) for key in pixel]
