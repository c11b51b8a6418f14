"""The user who looks at a card, and the entities that the card may name to them."""

from collections.abc import Iterable
from dataclasses import dataclass

from homeassistant.auth.models import User
from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..alerts.names import readable_name
from ..ids import entity_of


@dataclass(frozen=True)
class Viewer:
    """A user who looks at one chip. Every entity id that is sent is checked here."""

    hass: HomeAssistant
    entry: ConfigEntry
    user: User
    # None stands for the system's language.
    language: str | None

    def may_read(self, entity_id: str) -> bool:
        """Return whether the user has the permission to read an entity."""
        return self.user.permissions.check_entity(entity_id, POLICY_READ)

    def readable(self, entity_ids: Iterable[str]) -> list[str]:
        """Return those of some entities that the user may read."""
        return [entity_id for entity_id in entity_ids if self.may_read(entity_id)]

    def name_of(self, alert_id: str) -> str:
        """Return what an alert, a rule or a status is called in the user's language."""
        return readable_name(self.hass, alert_id, self.language)

    def entity_id(self, platform: Platform, key: str) -> str | None:
        """Return the id of one of the chip's entities, if enabled and readable."""
        entity = self.entity(platform, key)
        if entity is None or entity.disabled:
            return None
        return entity.entity_id

    def entity(self, platform: Platform, key: str) -> er.RegistryEntry | None:
        """Return one of the chip's entities, if the user may read it."""
        entity = entity_of(self.hass, self.entry, platform, key)
        if entity is None or not self.may_read(entity.entity_id):
            return None
        return entity
