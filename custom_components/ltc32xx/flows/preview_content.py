"""Works out what a form's preview shows, from fields that may be half filled in."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from homeassistant.const import Platform

from ..alerts.fields import parse_alert
from ..const import (
    CONF_COLOR_ORDER,
    CONF_LIGHTS,
    CONF_OUTPUTS,
    SUBENTRY_LIGHT,
    SUBENTRY_ROW,
)
from ..coordinator import LTC32xxCoordinator
from ..driver.chips.chip import STANDBY
from ..driver.errors import RequestError
from ..driver.lighting.changes import end_walk, preview_alert, start_walk
from ..driver.lighting.lamp import ROLES, Kind
from ..driver.lighting.lighting import Change, Lighting
from ..driver.lighting.walk import Walk
from ..registries import light_keys
from ..wiring.board import COLOR_ORDERS, row_pixels
from .outputs import output_labels, row_outputs

# How long each group of outputs is lit, by the type of subentry.
SECONDS_EACH = {SUBENTRY_LIGHT: 1.0, SUBENTRY_ROW: 0.5}
# An alert's preview has one caption. This is how often it is checked for being true.
ALERT_CAPTION_SECONDS = 1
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
    # False while standby or the dimmer hides it, or once an alert has ended it.
    is_lit: Callable[[Lighting], bool]
    # The form shows these in a loop, in time with the LEDs.
    captions: Sequence[Caption]
    seconds_per_caption: float


def alert_preview(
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
        is_lit=partial(_is_alert_lit, lights),
        captions=[Caption(names or NOTHING_LIT)],
        seconds_per_caption=ALERT_CAPTION_SECONDS,
    )


def _is_alert_lit(lights: Sequence[str], lighting: Lighting) -> bool:
    """Return whether every chosen light shows the preview."""
    for key in lights:
        stack = lighting.stacks.get(key)
        if stack is None or not stack.has_preview:
            return False
        if lighting.hidden_by(key, stack.overlay):
            return False
    return True


def _is_walk_lit(name: str, lighting: Lighting) -> bool:
    is_dark = lighting.controls.get(STANDBY) or lighting.dimmer == 0
    return name in lighting.walks and not is_dark


def walk_preview(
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
        is_lit=partial(_is_walk_lit, flow_id),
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
