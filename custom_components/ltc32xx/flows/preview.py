"""Shows on the LEDs what an open form has chosen, and tells the form what is lit."""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import cycle
from typing import Any, NamedTuple

import voluptuous as vol

from homeassistant.components import websocket_api
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import Platform
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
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
    SUBENTRY_SWITCH,
)
from ..coordinator import LTC32xxConfigEntry, LTC32xxCoordinator
from ..driver.errors import RequestError
from ..driver.lighting.changes import end_walk, preview_alert, start_walk
from ..driver.lighting.lamp import ROLES, Kind
from ..driver.lighting.lighting import Change
from ..driver.lighting.walk import Walk
from ..registries import light_keys
from ..wiring.board import COLOR_ORDERS, TYPES_WITH_OUTPUTS, row_pixels
from .outputs import output_labels, row_outputs

# Ends the preview of the flow whose id it is formatted with.
SIGNAL_END: SignalTypeFormat[()] = SignalTypeFormat(f"{DOMAIN}_end_preview_{{}}")

# How long each group of outputs is lit, by the type of subentry.
SECONDS_EACH = {SUBENTRY_LIGHT: 1.0, SUBENTRY_ROW: 0.5}
# An alert's preview has one caption, so there is no hurry to send it again.
ALERT_CAPTION_SECONDS = 3600
ALL_ROLES = (*ROLES[Kind.RGBW], *ROLES[Kind.TUNABLE_WHITE])
NOTHING_LIT = "…"


class Caption(NamedTuple):
    """What the form says is lit. The frontend draws it like an entity's row."""

    name: str
    state: str = ""


class Preview(NamedTuple):
    """The changes that start and end a preview on the LEDs, and its captions."""

    start: Change
    end: Change
    # The form shows these in a loop, in time with the LEDs.
    captions: Sequence[Caption]
    seconds_per_caption: float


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
        preview = _walk_preview(coordinator, flow_id, subentry_type, msg["user_input"])
    else:
        preview = _alert_preview(coordinator, msg["user_input"])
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

    async def send_captions() -> None:
        next_at = hass.loop.time()
        for caption in cycle(preview.captions):
            attributes = {"friendly_name": caption.name, "icon": "mdi:led-on"}
            send_event({"state": caption.state, "attributes": attributes})
            next_at += preview.seconds_per_caption
            await asyncio.sleep(next_at - hass.loop.time())

    @callback
    def end() -> None:
        # Act only once. A late second call would end the flow's next preview.
        if not task.cancelling():
            task.cancel()
            coordinator.async_tell(preview.end)

    coordinator.async_tell(preview.start)
    # An unload cancels the task, and takes every preview off the LEDs.
    task = coordinator.entry.async_create_background_task(
        hass, send_captions(), "preview"
    )
    disconnect = async_dispatcher_connect(hass, SIGNAL_END.format(flow_id), end)
    task.add_done_callback(lambda _: disconnect())
    return end


def _alert_preview(
    coordinator: LTC32xxCoordinator, fields: Mapping[str, Any]
) -> Preview | None:
    """Show the look of a rule or a status on its lights, if that look is valid."""
    hass = coordinator.hass
    try:
        wanted = parse_alert(hass, fields)
    except RequestError:
        return None
    chosen = fields.get(CONF_LIGHTS)
    if not isinstance(chosen, list):
        chosen = []
    keys = light_keys(hass, coordinator.entry)
    states = [
        state
        for state in hass.states.async_all(Platform.LIGHT)
        if state.entity_id in keys and state.entity_id in chosen
    ]
    lights = [keys[state.entity_id] for state in states]
    names = ", ".join(state.name for state in states)
    return Preview(
        start=preview_alert(lights, wanted.fit),
        end=preview_alert(lights, None),
        captions=[Caption(names or NOTHING_LIT)],
        seconds_per_caption=ALERT_CAPTION_SECONDS,
    )


def _walk_preview(
    coordinator: LTC32xxCoordinator,
    flow_id: str,
    subentry_type: str,
    fields: Mapping[str, Any],
) -> Preview | None:
    """Light the outputs of a combined light or a row one after another, if any."""
    labels = output_labels(coordinator.hass, coordinator.entry)
    known = list(labels)
    if subentry_type == SUBENTRY_ROW:
        # An output that no subentry has is a lamp, under the output's own key.
        free = [key for key in coordinator.board.lamps if key in known]
        groups = _row_groups(fields, known, free)
    else:
        groups = _light_groups(fields, known)
    if not groups:
        return None

    captions = []
    for number, outputs in enumerate(groups, start=1):
        names = ", ".join(labels[key] for key in outputs)
        captions.append(Caption(names, f"{number} / {len(groups)}"))
    # A walk pauses for as long as one group before it repeats.
    captions.append(Caption(NOTHING_LIT))
    seconds = SECONDS_EACH[subentry_type]
    return Preview(
        start=start_walk(flow_id, Walk(groups, seconds, repeats=True)),
        end=end_walk(flow_id),
        captions=captions,
        seconds_per_caption=seconds,
    )


def _light_groups(fields: Mapping[str, Any], known: Sequence[str]) -> list[list[str]]:
    """Return the outputs that light together, in order, for a combined light's form.

    Each colour is a group. The outputs of a single-colour light are one group.
    """
    chosen = fields.get(CONF_OUTPUTS)
    if not isinstance(chosen, list):
        return [[fields[role]] for role in ALL_ROLES if fields.get(role) in known]
    outputs = _known_outputs(chosen, known)
    return [outputs] if outputs else []


def _row_groups(
    fields: Mapping[str, Any], known: Sequence[str], free: Sequence[str]
) -> list[list[str]]:
    """Return a group for each output, in the order of a row's pixels and colours."""
    if not isinstance(fields.get(CONF_OUTPUTS, []), list):
        return []
    outputs = _known_outputs(row_outputs(fields, free), known)
    if fields.get(CONF_COLOR_ORDER) not in COLOR_ORDERS:
        fields = {**fields, CONF_COLOR_ORDER: COLOR_ORDERS[0]}
    return [[key] for pixel in row_pixels(outputs, fields) for key in pixel]


def _known_outputs(chosen: Sequence[Any], known: Sequence[str]) -> list[str]:
    """Return each chosen output once. Nobody has validated a preview's fields."""
    return list(dict.fromkeys(key for key in chosen if key in known))
