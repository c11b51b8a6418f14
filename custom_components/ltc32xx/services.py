"""The camera flash action."""

import asyncio
from math import inf

import voluptuous as vol

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers.service import async_register_batched_platform_entity_service

from .const import DOMAIN
from .driver.camera import Fire
from .driver.errors import RequestError
from .entity import LampEntity
from .errors import translated

SERVICE_CAMERA_FLASH = "camera_flash"
ATTR_CURRENT = "current"
ATTR_DURATION = "duration"


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the action."""
    async_register_batched_platform_entity_service(
        hass,
        DOMAIN,
        SERVICE_CAMERA_FLASH,
        entity_domain=Platform.LIGHT,
        func=_async_camera_flash,
        schema={
            vol.Optional(ATTR_DURATION, default=0.2): vol.Coerce(float),
            vol.Optional(ATTR_CURRENT): vol.Coerce(float),
        },
    )


async def _async_camera_flash(lights: list[LampEntity], call: ServiceCall) -> None:
    """Flash the cameras among the targets: a device or area has other lights too."""
    seconds, limit = call.data[ATTR_DURATION], call.data.get(ATTR_CURRENT, inf)
    coordinators = [
        light.coordinator
        for light in lights
        if light.coordinator.board.is_camera(light.key)
    ]
    if not coordinators:
        raise translated(RequestError("no_camera"))
    requests = {}
    try:
        for coordinator in coordinators:
            fire = Fire.within_ratings(coordinator.board.chip, seconds, limit)
            # A trial, so that one camera that is still resting keeps all from firing.
            coordinator.report.flash.fired(fire, call.hass.loop.time())
            requests[coordinator] = fire
    except RequestError as error:
        raise translated(error) from error
    await asyncio.gather(*(c.async_request(fire) for c, fire in requests.items()))
