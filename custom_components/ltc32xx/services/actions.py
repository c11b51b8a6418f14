"""The actions: alerts and the camera flash."""

import asyncio
from collections.abc import Callable, Mapping
from functools import partial
from math import inf
from typing import Any

import voluptuous as vol

from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv

from ..alerts.fields import (
    ATTR_ALERT_ID,
    ATTR_DURATION,
    FIELDS,
    parse_alert,
    parse_field,
)
from ..const import DOMAIN
from ..coordinator import LTC32xxCoordinator
from ..driver.camera import Fire
from ..driver.errors import DriverError, RequestError
from ..driver.lighting.changes import show_alert
from ..ledger import Outcome
from ..lifecycle import async_get_lifecycle
from ..translated_errors import translated
from .targets import async_find_lights

ATTR_CURRENT = "current"

# By chip, the entity id of each targeted light by its key.
type Targets = Mapping[LTC32xxCoordinator, Mapping[str, str]]
# Sends each chip its request, or raises a RequestError before it has sent any.
type Action = Callable[[Targets, ServiceCall], list[Outcome]]


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    flash_fields = {
        vol.Optional(ATTR_DURATION, default=0.2): vol.Coerce(float),
        vol.Optional(ATTR_CURRENT): vol.Coerce(float),
    }
    actions: list[tuple[str, Action, dict[Any, Any]]] = [
        ("alert", _alert, {vol.Optional(field): object for field in FIELDS}),
        ("clear_alert", _clear_alert, {vol.Optional(ATTR_ALERT_ID): object}),
        ("camera_flash", _camera_flash, flash_fields),
    ]
    for name, action, fields in actions:
        schema = cv.make_entity_service_schema(fields)
        hass.services.async_register(DOMAIN, name, partial(_perform, action), schema)


async def _perform(action: Action, call: ServiceCall) -> None:
    lights = await async_find_lights(call)
    known = async_get_lifecycle(call.hass).coordinators
    targets = {known[chip]: lights.pop(chip) for chip in list(lights) if chip in known}
    try:
        outcomes = action(targets, call) if targets else []
    except RequestError as error:
        raise translated(error) from error
    if failure := next(filter(None, await asyncio.gather(*outcomes)), None):
        raise translated(failure)
    if unknown := [light for chip in lights.values() for light in chip.values()]:
        # Their entry has never got as far as reading its options and its saved state.
        raise translated(DriverError("not_set_up", lights=", ".join(unknown)))


def _alert(targets: Targets, call: ServiceCall) -> list[Outcome]:
    now = call.hass.loop.time()
    stacks = {
        entity_id: stack
        for coordinator, lights in targets.items()
        for key, entity_id in lights.items()
        if (stack := coordinator.lighting.stacks.get(key))
    }
    wanted = parse_alert(call.hass, call.data, [s.lamp for s in stacks.values()])
    for coordinator, lights in targets.items():
        for rule in coordinator.rules:
            if rule.name == wanted.alert.id and lights.keys() & rule.lights:
                raise RequestError("id_of_rule", name=rule.name)
    for entity_id, stack in stacks.items():
        stack.check_room(wanted.alert.id, now, entity_id)
    dark_first = not all(stack.is_dark(now) for stack in stacks.values())
    show = partial(show_alert, fit=wanted.fit, raised=now, dark_first=dark_first)
    return [
        c.async_tell(show(keys), context=call.context) for c, keys in targets.items()
    ]


def _clear_alert(targets: Targets, call: ServiceCall) -> list[Outcome]:
    typed = call.data.get(ATTR_ALERT_ID)
    alert_id = None if typed is None else parse_field(ATTR_ALERT_ID, typed)
    return [c.rules.clear(keys, alert_id, call.context) for c, keys in targets.items()]


def _camera_flash(targets: Targets, call: ServiceCall) -> list[Outcome]:
    """Flash the cameras among the targets: a device or area has other lights too."""
    seconds, limit = call.data[ATTR_DURATION], call.data.get(ATTR_CURRENT, inf)
    requests = {}
    for coordinator, lights in targets.items():
        if any(map(coordinator.board.is_camera, lights)):
            if coordinator.board.is_remote:
                raise RequestError("flash_bridged", name=coordinator.entry.title)
            fire = Fire.within_ratings(coordinator.board.chip, seconds, limit)
            # Raises for a camera that is still resting, which keeps all from firing.
            coordinator.check_camera_rested()
            requests[coordinator] = fire
    if not requests:
        raise RequestError("no_camera")
    return [c.async_tell(fire, context=call.context) for c, fire in requests.items()]
