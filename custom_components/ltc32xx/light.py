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
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import DOMAIN
from .coordinator import LTC32xxConfigEntry, LTC32xxCoordinator
from .driver.lighting.animation import EFFECTS, Drive
from .driver.lighting.lamp import Kind, Lamp
from .driver.lighting.lighting import Command, Flash
from .entity import LampEntity

# Calls must reach the coordinator together to become one write.
PARALLEL_UPDATES = 0

COLOR_MODES = {
    Kind.SINGLE: ColorMode.BRIGHTNESS,
    Kind.RGB: ColorMode.RGB,
    Kind.RGBW: ColorMode.RGBW,
    Kind.TUNABLE_WHITE: ColorMode.COLOR_TEMP,
}
EFFECT_LIST = [EFFECT_OFF, *EFFECTS]
FLASH_SECONDS = {FLASH_SHORT: 1, FLASH_LONG: 5}
OFF = {"on": False, "effect": None}


async def async_setup_entry(
    hass: HomeAssistant,
    entry: LTC32xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a light for each lamp that is one."""
    for lamp in entry.runtime_data.board.lamps.values():
        if lamp.drive is Drive.LIGHT:
            light = LTC32xxLight(entry.runtime_data, lamp)
            async_add_entities([light], config_subentry_id=light.subentry_id)


class LTC32xxLight(LampEntity, LightEntity):
    """Translates between Home Assistant's light values and a lamp's state."""

    _attr_effect_list = EFFECT_LIST
    _attr_supported_features = (
        LightEntityFeature.EFFECT
        | LightEntityFeature.FLASH
        | LightEntityFeature.TRANSITION
    )

    def __init__(self, coordinator: LTC32xxCoordinator, lamp: Lamp) -> None:
        """Offer the one colour mode that the lamp has."""
        super().__init__(coordinator, lamp)
        self._attr_color_mode = COLOR_MODES[lamp.kind]
        self._attr_supported_color_modes = {self._attr_color_mode}
        if lamp.kind is Kind.TUNABLE_WHITE:
            warm, cold = lamp.kelvin
            self._attr_min_color_temp_kelvin = warm
            self._attr_max_color_temp_kelvin = cold

    @property
    @override
    def is_on(self) -> bool:
        return self.confirmed.on

    @property
    @override
    def brightness(self) -> int:
        return self.confirmed.brightness

    @property
    @override
    def effect(self) -> str:
        return self.confirmed.effect or EFFECT_OFF

    # Core reads only the colour property of the light's own mode.

    @property
    @override
    def rgb_color(self) -> tuple[int, int, int]:
        return cast("tuple[int, int, int]", self.confirmed.color)

    @property
    @override
    def rgbw_color(self) -> tuple[int, int, int, int]:
        return cast("tuple[int, int, int, int]", self.confirmed.color)

    @property
    @override
    def color_temp_kelvin(self) -> int | None:
        return next(iter(self.confirmed.color), None)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        changes: dict[str, Any] = {"on": True}
        if ATTR_BRIGHTNESS in kwargs:
            changes["brightness"] = kwargs[ATTR_BRIGHTNESS]
        if ATTR_EFFECT in kwargs:
            changes["effect"] = _parse_effect(kwargs[ATTR_EFFECT])
        if ATTR_COLOR_TEMP_KELVIN in kwargs:
            warm, cold = self.lamp.kelvin
            changes["color"] = (min(max(kwargs[ATTR_COLOR_TEMP_KELVIN], warm), cold),)
        elif color := kwargs.get(ATTR_RGB_COLOR) or kwargs.get(ATTR_RGBW_COLOR):
            # Black lights nothing, so it means off, as brightness 0 does.
            changes = changes | {"color": tuple(color)} if any(color) else OFF

        if flash := kwargs.get(ATTR_FLASH):
            command = Command(self.key, flash=Flash(FLASH_SECONDS[flash], changes))
        else:
            command = Command(self.key, changes, kwargs.get(ATTR_TRANSITION, 0))
        await self.coordinator.async_request(command)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        flash = None
        if length := kwargs.get(ATTR_FLASH):
            flash = Flash(FLASH_SECONDS[length], {"on": True})
        command = Command(self.key, OFF, kwargs.get(ATTR_TRANSITION, 0), flash)
        await self.coordinator.async_request(command)


def _parse_effect(text: str) -> str | None:
    name = text.strip().lower()
    # YAML reads an unquoted `off` as false.
    if name in (EFFECT_OFF, "false"):
        return None
    if name not in EFFECTS:
        raise ServiceValidationError(
            translation_domain=DOMAIN,
            translation_key="unknown_effect",
            translation_placeholders={
                "effect": text,
                "effects": ", ".join(EFFECT_LIST),
            },
        )
    return name
