"""The camera flash action."""

import asyncio
from math import ceil, inf

import voluptuous as vol

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.service import async_register_batched_platform_entity_service

from .const import DOMAIN
from .driver.scene import Command, Pulse
from .entity import FixtureEntity

SERVICE_CAMERA_FLASH = "camera_flash"
ATTR_CURRENT = "current"
ATTR_DURATION = "duration"

LONGEST_FLASH = 2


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


async def _async_camera_flash(lights: list[FixtureEntity], call: ServiceCall) -> None:
    """Flash the cameras among the targets: a device or area has other lights too."""
    seconds = call.data[ATTR_DURATION]
    if not 0 < seconds <= LONGEST_FLASH:
        raise _refusal("flash_duration", duration=seconds, longest=LONGEST_FLASH)
    limit = call.data.get(ATTR_CURRENT, inf)
    pulses = [
        (light, Pulse(seconds, _pulse_step(light, channel.index, limit)))
        for light in lights
        for channel in light.fixture.channels
        if channel.index == light.coordinator.scene.board.chip.camera
    ]
    if not pulses:
        raise _refusal("no_camera")

    now = call.hass.loop.time()
    for light, _ in pulses:
        if (wait := light.coordinator.link.pulse_guard.ready_at(now) - now) > 0:
            raise _refusal("flash_duty", seconds=ceil(wait * 10) / 10)
    for light, _ in pulses:
        light.coordinator.link.pulse_guard.reserve(now, seconds)
    await asyncio.gather(
        *(
            light.coordinator.async_command(light.key, Command(interlude=pulse))
            for light, pulse in pulses
        )
    )


def _pulse_step(light: FixtureEntity, index: int, limit: float) -> int:
    chip = light.coordinator.scene.board.chip
    output = chip.outputs[index]
    if not limit >= output.currents[1]:
        raise _refusal("flash_current", lowest=ceil(output.currents[1]))
    return min(chip.pulse_step(index), output.highest_step(limit))


def _refusal(key: str, **figures: float) -> ServiceValidationError:
    return ServiceValidationError(
        translation_domain=DOMAIN,
        translation_key=key,
        translation_placeholders={name: f"{x:g}" for name, x in figures.items()},
    )
