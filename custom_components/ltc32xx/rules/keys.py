"""What identifies a point and a cause, also after an edit or a restart."""

from typing import NamedTuple


class PointKey(NamedTuple):
    """Identifies one test of one entity."""

    # The test as text, without its entities, delay, alias and note.
    test: str
    # Empty for a template, a time or the sun.
    entity_id: str


class CauseKey(NamedTuple):
    """Identifies one reason for an alarm. A key that is new raises the rule again."""

    point: PointKey
    # The entity to name to the user, such as a group's member. Empty if there is none.
    entity_id: str
    # Tells apart two alarms of one template, which have no entity to go by.
    number: int = 0
