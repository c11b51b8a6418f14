"""Lights."""

from collections.abc import Mapping
from typing import Any, cast, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_FLASH,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_TRANSITION,
    EFFECT_OFF,
    FLASH_LONG,
    FLASH_SHORT,
    ColorMode,
    LightEntity,
    LightEntityFeature,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import ATTR_ALERT, ATTR_ALERTS
from .coordinator import LTC32xxConfigEntry, LTC32xxCoordinator
from .driver.errors import RequestError
from .driver.lighting.changes import OFF, blink_briefly, command
from .driver.lighting.lamp import Kind, Lamp
from .effect_names import parse_effect
from .entity import LampEntity
from .translated_errors import translated

# Calls must reach the coordinator together to become one write.
PARALLEL_UPDATES = 0

ATTR_STATUS = "status"

COLOR_MODES = {
    Kind.SINGLE: ColorMode.BRIGHTNESS,
    Kind.RGB: ColorMode.RGB,
    Kind.RGBW: ColorMode.RGBW,
    Kind.TUNABLE_WHITE: ColorMode.COLOR_TEMP,
}
# How long a light blinks for the `flash` field of `light.turn_on`.
BLINK_SECONDS = {FLASH_SHORT: 1, FLASH_LONG: 5}


async def async_setup_entry(
    hass: HomeAssistant,
    entry: LTC32xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a light for each lamp that is not a switch."""
    coordinator = entry.runtime_data
    for lamp in coordinator.board.lights:
        light = LTC32xxLight(coordinator, lamp)
        async_add_entities([light], config_subentry_id=light.subentry_id)


class LTC32xxLight(LampEntity, LightEntity):
    """Translates between Home Assistant's light values and a lamp's look."""

    _unrecorded_attributes = frozenset({ATTR_ALERTS})
    _attr_supported_features = (
        LightEntityFeature.EFFECT
        | LightEntityFeature.FLASH
        | LightEntityFeature.TRANSITION
    )

    def __init__(self, coordinator: LTC32xxCoordinator, lamp: Lamp) -> None:
        """Offer the one colour mode that the lamp has."""
        super().__init__(coordinator, lamp)
        self._attr_effect_list = [EFFECT_OFF, *lamp.effects]
        self._attr_color_mode = COLOR_MODES[lamp.kind]
        self._attr_supported_color_modes = {self._attr_color_mode}
        board = coordinator.board
        if board.is_camera(lamp.key) and not board.is_remote:
            # The Camera flash action offers only lights with this class as targets.
            self._attr_device_class = "camera_flash"
        if lamp.kind is Kind.TUNABLE_WHITE:
            warm, cold = lamp.kelvin
            self._attr_min_color_temp_kelvin = warm
            self._attr_max_color_temp_kelvin = cold

    @property
    @override
    def is_on(self) -> bool:
        return self.stack.look.on

    @property
    @override
    def brightness(self) -> int:
        return self.stack.look.brightness

    @property
    @override
    def effect(self) -> str:
        return self.stack.look.effect or EFFECT_OFF

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        stack = self.stack
        alert_ids = stack.alert_ids
        status = stack.status
        return {
            ATTR_ALERT: alert_ids[0] if alert_ids else None,
            ATTR_ALERTS: alert_ids,
            ATTR_STATUS: status.id if status else None,
        }

    # Core reads only the colour property of the light's own mode.

    @property
    @override
    def rgb_color(self) -> tuple[int, int, int]:
        return cast("tuple[int, int, int]", self.stack.look.color)

    @property
    @override
    def rgbw_color(self) -> tuple[int, int, int, int]:
        return cast("tuple[int, int, int, int]", self.stack.look.color)

    @property
    @override
    def color_temp_kelvin(self) -> int | None:
        color = self.stack.look.color
        return color[0] if color else None

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        fields = self._look_fields(kwargs)
        if length := kwargs.get(ATTR_FLASH):
            change = blink_briefly(self.key, fields, BLINK_SECONDS[length])
        else:
            change = command(self.key, fields, kwargs.get(ATTR_TRANSITION, 0))
        await self.async_request(change)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        changes = [command(self.key, OFF, kwargs.get(ATTR_TRANSITION, 0))]
        if length := kwargs.get(ATTR_FLASH):
            changes.append(blink_briefly(self.key, {"on": True}, BLINK_SECONDS[length]))
        await self.async_request(*changes)

    def _look_fields(self, data: Mapping[str, Any]) -> Mapping[str, Any]:
        """Return the fields of the lamp's Look that `light.turn_on` sets."""
        fields: dict[str, Any] = {"on": True}
        if ATTR_BRIGHTNESS in data:
            fields["brightness"] = data[ATTR_BRIGHTNESS]
        if ATTR_EFFECT in data:
            fields["effect"] = self._parse_effect(data[ATTR_EFFECT])
        if ATTR_COLOR_TEMP_KELVIN in data:
            warm, cold = self.lamp.kelvin
            kelvin = min(max(data[ATTR_COLOR_TEMP_KELVIN], warm), cold)
            fields["color"] = (kelvin,)
        elif color := data.get(ATTR_RGB_COLOR) or data.get(ATTR_RGBW_COLOR):
            if not any(color):
                # Black lights nothing, so it means off, as brightness 0 does.
                return OFF
            fields["color"] = tuple(color)
        return fields

    def _parse_effect(self, typed: str) -> str | None:
        try:
            return parse_effect(self.hass, typed, self.lamp.effects)
        except RequestError as error:
            raise translated(error) from error
