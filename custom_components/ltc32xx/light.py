"""Lights."""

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
from .driver.lighting.changes import OFF, command, flash
from .driver.lighting.lamp import Kind, Lamp
from .effect_names import parse_effect
from .entity import LampEntity
from .translated_errors import translated

# Calls must reach the coordinator together to become one write.
PARALLEL_UPDATES = 0

COLOR_MODES = {
    Kind.SINGLE: ColorMode.BRIGHTNESS,
    Kind.RGB: ColorMode.RGB,
    Kind.RGBW: ColorMode.RGBW,
    Kind.TUNABLE_WHITE: ColorMode.COLOR_TEMP,
}
FLASH_SECONDS = {FLASH_SHORT: 1, FLASH_LONG: 5}


async def async_setup_entry(
    hass: HomeAssistant,
    entry: LTC32xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a light for each lamp that is one."""
    for lamp in entry.runtime_data.board.lights:
        light = LTC32xxLight(entry.runtime_data, lamp)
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
        if coordinator.board.is_camera(lamp.key) and not coordinator.board.is_remote:
            # The form of the action picks its targets by this.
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
        ids = self.stack.alert_ids
        return {ATTR_ALERT: ids[0] if ids else None, ATTR_ALERTS: ids}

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
        return next(iter(self.stack.look.color), None)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        fields: dict[str, Any] = {"on": True}
        if ATTR_BRIGHTNESS in kwargs:
            fields["brightness"] = kwargs[ATTR_BRIGHTNESS]
        if ATTR_EFFECT in kwargs:
            fields["effect"] = self._parse_effect(kwargs[ATTR_EFFECT])
        if ATTR_COLOR_TEMP_KELVIN in kwargs:
            warm, cold = self.lamp.kelvin
            fields["color"] = (min(max(kwargs[ATTR_COLOR_TEMP_KELVIN], warm), cold),)
        elif color := kwargs.get(ATTR_RGB_COLOR) or kwargs.get(ATTR_RGBW_COLOR):
            # Black lights nothing, so it means off, as brightness 0 does.
            fields = fields | {"color": tuple(color)} if any(color) else OFF

        if length := kwargs.get(ATTR_FLASH):
            await self.async_request(flash(self.key, fields, FLASH_SECONDS[length]))
        else:
            transition = kwargs.get(ATTR_TRANSITION, 0)
            await self.async_request(command(self.key, fields, transition))

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        requests = [command(self.key, OFF, kwargs.get(ATTR_TRANSITION, 0))]
        if length := kwargs.get(ATTR_FLASH):
            requests.append(flash(self.key, {"on": True}, FLASH_SECONDS[length]))
        await self.async_request(*requests)

    def _parse_effect(self, typed: str) -> str | None:
        try:
            return parse_effect(self.hass, typed, self.lamp.effects)
        except RequestError as error:
            raise translated(error) from error
