"""The actions: alerts and the camera flash."""

import asyncio
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from math import inf
from typing import Any

import voluptuous as vol

from homeassistant.const import ATTR_ENTITY_ID, Platform
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.helpers.group import get_entity_ids
from homeassistant.helpers.service import async_register_batched_platform_entity_service

from ..const import DOMAIN
from ..coordinator import LTC32xxCoordinator
from ..driver.camera import Fire
from ..driver.errors import RequestError
from ..driver.lighting.changes import clear_alerts, show_alert
from ..driver.lighting.effects import EFFECTS
from ..driver.messages import Request
from ..entity import LampEntity
from ..errors import translated
from ..wiring.bridges import is_bridged
from .alert_fields import (
    ATTR_ALERT_ID,
    ATTR_DURATION,
    FIELDS,
    fit_alert,
    parse_alert,
    parse_id,
)

ATTR_CURRENT = "current"

# The targets of a call, by chip.
type Targets = Mapping[LTC32xxCoordinator, list[LampEntity]]
# Returns a request for each chip, or raises a RequestError before any is sent.
type Action = Callable[[Targets, ServiceCall], Mapping[LTC32xxCoordinator, Request]]


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    _register(hass, "alert", _alert, {vol.Optional(field): object for field in FIELDS})
    _register(hass, "clear_alert", _clear_alert, {vol.Optional(ATTR_ALERT_ID): object})
    flash_fields = {
        vol.Optional(ATTR_DURATION, default=0.2): vol.Coerce(float),
        vol.Optional(ATTR_CURRENT): vol.Coerce(float),
    }
    _register(hass, "camera_flash", _camera_flash, flash_fields)


def _register(
    hass: HomeAssistant, name: str, action: Action, fields: dict[Any, Any]
) -> None:
    async def perform(lights: list[LampEntity], call: ServiceCall) -> None:
        targets = defaultdict(list)
        for light in lights:
            targets[light.coordinator].append(light)
        try:
            requests = action(targets, call)
        except RequestError as error:
            raise translated(error) from error
        await asyncio.gather(
            *(
                coordinator.async_request([r], call.context)
                for coordinator, r in requests.items()
            )
        )

    async_register_batched_platform_entity_service(
        hass,
        DOMAIN,
        name,
        entity_domain=Platform.LIGHT,
        func=perform,
        schema=vol.All(
            cv.make_entity_service_schema(fields), partial(_expand_groups, hass)
        ),
    )


def _expand_groups(hass: HomeAssistant, data: dict[str, Any]) -> dict[str, Any]:
    """Replace each light group by those of its members that are ours.

    Core leaves a light group to pass calls on, and that knows only its own actions.
    """
    if not isinstance(named := data.get(ATTR_ENTITY_ID), list):
        return data
    entities = er.async_get(hass)
    targets = []
    for entity_id in named:
        ours = [
            member
            for member in _members(hass, entity_id, set())
            if (entity := entities.async_get(member)) and entity.platform == DOMAIN
        ]
        # Left as it is, core warns that it is no light of ours.
        targets += ours or [entity_id]
    return data | {ATTR_ENTITY_ID: targets}


def _members(hass: HomeAssistant, entity_id: str, seen: set[str]) -> Iterator[str]:
    """Yield the members of a group, and theirs."""
    for member in get_entity_ids(hass, entity_id, Platform.LIGHT):
        if member not in seen:
            seen.add(member)
            yield member
            yield from _members(hass, member, seen)


def _alert(targets: Targets, call: ServiceCall) -> dict[LTC32xxCoordinator, Request]:
    now = call.hass.loop.time()
    lights = [light for group in targets.values() for light in group]
    offered = [name for name in EFFECTS if any(name in x.lamp.effects for x in lights)]
    alert = parse_alert(call.hass, call.data, offered)
    for light in lights:
        light.stack.check_room(alert.id, now, light.entity_id)
    dark_first = not all(light.stack.is_dark(now) for light in lights)
    return {
        coordinator: show_alert(
            [x.key for x in group],
            partial(fit_alert, alert),
            now,
            dark_first=dark_first,
        )
        for coordinator, group in targets.items()
    }


def _clear_alert(
    targets: Targets, call: ServiceCall
) -> dict[LTC32xxCoordinator, Request]:
    typed = call.data.get(ATTR_ALERT_ID)
    alert_id = None if typed is None else parse_id(typed)
    return {
        coordinator: clear_alerts([light.key for light in lights], alert_id)
        for coordinator, lights in targets.items()
    }


def _camera_flash(
    targets: Targets, call: ServiceCall
) -> dict[LTC32xxCoordinator, Request]:
    """Flash the cameras among the targets: a device or area has other lights too."""
    seconds, limit = call.data[ATTR_DURATION], call.data.get(ATTR_CURRENT, inf)
    requests: dict[LTC32xxCoordinator, Request] = {}
    for coordinator, lights in targets.items():
        if any(coordinator.board.is_camera(light.key) for light in lights):
            if is_bridged(coordinator.entry.data):
                raise RequestError("flash_bridged", name=coordinator.entry.title)
            fire = Fire.within_ratings(coordinator.board.chip, seconds, limit)
            # Raises for a camera that is still resting, which keeps all from firing.
            coordinator.player.camera_flash.fired(fire, call.hass.loop.time())
            requests[coordinator] = fire
    if not requests:
        raise RequestError("no_camera")
    return requests
