"""Finds the members of groups."""

from homeassistant.helpers import group

from .home import Home


class Groups:
    """Remembers each group's members, because an unavailable group lists none."""

    def __init__(self, home: Home, remembered: dict[str, list[str]]) -> None:
        """Keep the members in a rule's memory."""
        self._home = home
        self._remembered = remembered

    def members(self, entity_id: str) -> frozenset[str]:
        """Return a group's members, and theirs in turn. Other entities have none."""
        found: set[str] = set()
        unopened = [entity_id]
        while unopened:
            for member in self._own_members(unopened.pop()):
                if member not in found and member != entity_id:
                    found.add(member)
                    unopened.append(member)
        return frozenset(found)

    def is_group(self, entity_id: str) -> bool:
        """Return whether an entity has been seen to have members."""
        return entity_id in self._remembered

    def _own_members(self, entity_id: str) -> list[str]:
        listed = group.get_entity_ids(self._home.hass, entity_id)
        # Some sensors use the same attribute for the one entity that they follow.
        if listed and isinstance(listed, list | tuple):
            self._remembered[entity_id] = [str(member) for member in listed]
        elif self._home.has_value(entity_id):
            self._remembered.pop(entity_id, None)
        return self._remembered.get(entity_id, [])
