"""The button for a wired reset line."""

from typing import override

from homeassistant.components.button import ButtonDeviceClass, ButtonEntity
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import CONF_RESET_LINE, RESET
from .coordinator import LTC32xxConfigEntry
from .driver.messages import Signal
from .entity import LTC32xxEntity

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: LTC32xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the button, if there is a line."""
    if CONF_RESET_LINE in entry.data:
        async_add_entities([ResetButton(entry.runtime_data, RESET)])


class ResetButton(LTC32xxEntity, ButtonEntity):
    """Resets the chip and restores its lights."""

    _attr_device_class = ButtonDeviceClass.RESTART
    _attr_entity_category = EntityCategory.CONFIG

    @property
    @override
    def available(self) -> bool:
        # A chip that has stopped answering is the one that needs a reset.
        return True

    @override
    async def async_press(self) -> None:
        await self.coordinator.async_request(Signal.RESET)
