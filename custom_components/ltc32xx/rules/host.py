"""What the rules need of their chip's coordinator."""

from typing import Protocol

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Context, HomeAssistant

from ..driver.lighting.lighting import Lighting
from ..driver.messages import Request
from ..ledger import Outcome
from ..storage.store import LightingStore


class Coordinator(Protocol):
    """The coordinator imports the rules, so they cannot import it in turn."""

    hass: HomeAssistant
    entry: ConfigEntry
    store: LightingStore

    @property
    def lighting(self) -> Lighting:
        """Return all that the chip is to show."""

    def async_tell(self, *requests: Request, context: Context | None = None) -> Outcome:
        """Send requests to the chip."""

    def async_notify(self, key: str | None, context: Context | None) -> None:
        """Have the entity with a key write its state."""
