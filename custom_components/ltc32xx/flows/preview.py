"""Shows on the LEDs what an open form has chosen, and names what is lit."""

import asyncio
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any, NamedTuple

import voluptuous as vol

from homeassistant.components import websocket_api
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.data_entry_flow import UnknownFlow
from homeassistant.helpers.dispatcher import (
    async_dispatcher_connect,
    async_dispatcher_send,
)
from homeassistant.util.signal_type import SignalTypeFormat

from ..alerts.fields import parse_alert
from ..const import (
    CONF_COLOR_ORDER,
    CONF_LIGHTS,
    CONF_OUTPUTS,
    DOMAIN,
    SUBENTRY_LIGHT,
    SUBENTRY_ROW,
    SUBENTRY_RULE,
)
from ..coordinator import LTC32xxCoordinator
from ..driver.errors import RequestError
from ..driver.lighting.changes import end_walk, preview_alert, start_walk
from ..driver.lighting.lamp import ROLES, Kind
from ..driver.lighting.lighting import Change
from ..driver.lighting.walk import Walk
from ..registries import light_keys
from ..wiring.board import COLOR_ORDERS, row_pixels
from .outputs import output_labels, row_outputs

# Sent with a flow's id.
SIGNAL_END: SignalTypeFormat[()] = SignalTypeFormat(f"{DOMAIN}_end_preview_{{}}")

# Seconds for each output.
TURN_SECONDS = {SUBENTRY_LIGHT: 1.0, SUBENTRY_ROW: 0.5}
ALL_ROLES = (*ROLES[Kind.RGBW], *ROLES[Kind.TUNABLE_WHITE])


class Preview(NamedTuple):
    """What starts and ends a preview on the LEDs, and what the form says of it."""

    start: Change
    end: Change
    # A name and a state for each turn, which lasts some seconds.
    captions: Sequence[tuple[str, str]]
    turn: float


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
    if (
        entry is None
        or entry.domain != DOMAIN
        or kind not in (*TURN_SECONDS, SUBENTRY_RULE)
    ):
        connection.send_error(msg["id"], websocket_api.ERR_NOT_FOUND, "Unknown flow")
        return

    async_end_preview(hass, flow_id)
    connection.send_result(msg["id"])
    connection.subscriptions[msg["id"]] = lambda: None
    if entry.state is not ConfigEntryState.LOADED:
        return
    coordinator, fields = entry.runtime_data, msg["user_input"]
    if kind == SUBENTRY_RULE:
        preview = _alert(coordinator, fields)
    else:
        preview = _walk(coordinator, flow_id, kind, fields)
    if preview is None:
        return

    async def name_each_turn() -> None:
        began = hass.loop.time()
        for turn, (name, state) in enumerate(cycle(preview.captions), 1):
            attributes = {"friendly_name": name, "icon": "mdi:led-on"}
            connection.send_event(msg["id"], {"state": state, "attributes": attributes})
            await asyncio.sleep(began + turn * preview.turn - hass.loop.time())

    @callback
    def end() -> None:
        # A second call must not end the flow's next preview.
        if not naming.cancelling():
            naming.cancel()
            coordinator.async_tell(preview.end)

    coordinator.async_tell(preview.start)
    # An unload cancels the task, and takes every preview off the LEDs.
    naming = entry.async_create_background_task(hass, name_each_turn(), "preview")
    disconnect = async_dispatcher_connect(hass, SIGNAL_END.format(flow_id), end)
    naming.add_done_callback(lambda _: disconnect())
    # Core calls this when the form changes or closes, or the connection drops.
    connection.subscriptions[msg["id"]] = end


def _alert(
    coordinator: LTC32xxCoordinator, fields: Mapping[str, Any]
) -> Preview | None:
    hass, chosen = coordinator.hass, fields.get(CONF_LIGHTS)
    keys = light_keys(hass, coordinator.entry)
    states = [s for s in hass.states.async_all(Platform.LIGHT) if s.entity_id in keys]
    states = [s for s in states if isinstance(chosen, list) and s.entity_id in chosen]
    try:
        wanted = parse_alert(hass, fields)
    except RequestError:
        return None
    lights = [keys[state.entity_id] for state in states]
    names = ", ".join(state.name for state in states)
    start, end = preview_alert(lights, wanted.fit), preview_alert(lights, None)
    return Preview(start, end, [(names or "…", "")], 3600)


def _walk(
    coordinator: LTC32xxCoordinator, flow_id: str, kind: str, fields: Mapping[str, Any]
) -> Preview | None:
    labels = output_labels(coordinator.hass, coordinator.entry)
    # A free output is a lamp of its own.
    free = list(coordinator.board.lamps)
    if not (groups := _groups(kind, fields, list(labels), free)):
        return None
    captions = [
        (", ".join(labels[key] for key in group), f"{number} / {len(groups)}")
        for number, group in enumerate(groups, 1)
    ]
    start = start_walk(flow_id, Walk(groups, TURN_SECONDS[kind], repeats=True))
    # A pause of one turn follows the last group.
    return Preview(start, end_walk(flow_id), [*captions, ("…", "")], TURN_SECONDS[kind])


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
