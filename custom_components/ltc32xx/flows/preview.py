"""Lights the outputs that an open form has chosen, and names the one that is lit."""

from asyncio import TimerHandle
from collections.abc import Mapping, Sequence
from typing import Any

import voluptuous as vol

from homeassistant.components import websocket_api
from homeassistant.core import HomeAssistant, callback
from homeassistant.data_entry_flow import UnknownFlow
from homeassistant.helpers.dispatcher import (
    async_dispatcher_connect,
    async_dispatcher_send,
)
from homeassistant.util.signal_type import SignalTypeFormat

from ..const import CONF_COLOR_ORDER, CONF_OUTPUTS, DOMAIN, SUBENTRY_LIGHT, SUBENTRY_ROW
from ..coordinator import LTC32xxCoordinator
from ..driver.lighting.changes import EndWalk, StartWalk
from ..driver.lighting.lamp import ROLES, Kind
from ..wiring.board import COLOR_ORDERS, row_pixels
from .outputs import output_labels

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
    groups = _groups(kind, msg["user_input"], list(output_labels(hass, entry)))
    if groups and entry in hass.config_entries.async_loaded_entries(DOMAIN):
        walk = StartWalk(flow_id, groups, TURNS[kind], repeats=True)
        preview = _Preview(entry.runtime_data, walk, connection, msg["id"])
        connection.subscriptions[msg["id"]] = preview.end


def _groups(
    kind: str, fields: Mapping[str, Any], known: Sequence[str]
) -> list[list[str]]:
    """Return the outputs of each turn. The form may be half filled in."""
    chosen = fields.get(CONF_OUTPUTS)
    if not isinstance(chosen, list):
        return [[fields[role]] for role in ALL_ROLES if fields.get(role) in known]
    chosen = list(dict.fromkeys(key for key in chosen if key in known))
    if kind == SUBENTRY_LIGHT:
        return [chosen] if chosen else []
    if fields.get(CONF_COLOR_ORDER) not in COLOR_ORDERS:
        fields = {**fields, CONF_COLOR_ORDER: COLOR_ORDERS[0]}
    return [[key] for pixel in row_pixels(chosen, fields) for key in pixel]


class _Preview:
    """One subscription's walk. Core ends it too if the connection drops."""

    def __init__(
        self,
        coordinator: LTC32xxCoordinator,
        walk: StartWalk,
        connection: websocket_api.ActiveConnection,
        message_id: int,
    ) -> None:
        hass = coordinator.hass
        self._coordinator = coordinator
        self._walk = walk
        self._connection = connection
        self._id = message_id
        self._labels = output_labels(hass, coordinator.entry)
        self._began = hass.loop.time()
        self._timer: TimerHandle | None = None
        self._disconnect = async_dispatcher_connect(
            hass, SIGNAL_END.format(walk.name), self.end
        )
        coordinator.async_tell(walk)
        self._show(0)

    @callback
    def end(self) -> None:
        """End the walk. A second call must not end the flow's next one."""
        if self._timer:
            self._timer.cancel()
            self._timer = None
            self._disconnect()
            self._coordinator.async_tell(EndWalk(self._walk.name))

    def _show(self, turn: int) -> None:
        coordinator, groups = self._coordinator, self._walk.groups
        is_reloaded = (
            getattr(coordinator.entry, "runtime_data", None) is not coordinator
        )
        # A pause of one turn follows the last group.
        place = turn % (len(groups) + 1)
        name, state, icon = "…", "", "mdi:led-outline"
        if place < len(groups) and not is_reloaded:
            name = ", ".join(self._labels[key] for key in groups[place])
            state, icon = f"{place + 1} / {len(groups)}", "mdi:led-on"
        self._connection.send_event(
            self._id,
            {"state": state, "attributes": {"friendly_name": name, "icon": icon}},
        )
        due = self._began + (turn + 1) * self._walk.turn
        self._timer = coordinator.hass.loop.call_at(due, self._show, turn + 1)
        if is_reloaded:
            self.end()
