"""A row's source: the entity that its fill follows, and the range that it shows."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from homeassistant.const import CONF_ATTRIBUTE

from ..const import CONF_MAXIMUM, CONF_MINIMUM, CONF_SOURCE, CONF_UNIT


class Source(NamedTuple):
    """What a row follows, as the user has set it up."""

    # Empty for a row without a source.
    entity_id: str
    # The attribute that is followed in place of the entity's state, if any.
    attribute: str | None
    # The values for an empty and for a full row. None leaves that end to the entity.
    minimum: float | None
    maximum: float | None
    # The unit of the minimum and the maximum. The entity may report in another later.
    unit: str | None

    @property
    def domain(self) -> str:
        """Return the entity's domain."""
        return self.entity_id.partition(".")[0]

    @property
    def is_timer(self) -> bool:
        """Return whether the row shows the time that a timer has left."""
        return self.domain == "timer" and not self.attribute

    def is_same_as(self, other: Source) -> bool:
        """Return whether both follow the same value, whatever their ranges are."""
        return self.entity_id == other.entity_id and self.attribute == other.attribute


def row_source(fields: Mapping[str, Any]) -> Source:
    """Return the source in a row's stored data, or in its submitted form."""
    return Source(
        entity_id=fields.get(CONF_SOURCE, ""),
        attribute=fields.get(CONF_ATTRIBUTE) or None,
        minimum=fields.get(CONF_MINIMUM),
        maximum=fields.get(CONF_MAXIMUM),
        unit=fields.get(CONF_UNIT),
    )
