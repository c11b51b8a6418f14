"""Replaces an entity's id wherever it is stored."""

import re
from typing import Any

from .memory import RuleMemory
from .saved import as_data, from_data


def with_entity_renamed(data: Any, old: str, new: str) -> Any:
    """Return a copy of plain data with the new id, also in keys and templates."""
    whole_id = re.compile(rf"\b{re.escape(old)}\b")
    domain, _, name = new.partition(".")
    # Jinja cannot read `states.sensor.1st_floor`.
    in_states = f"states.{domain}['{name}']" if name[0].isdigit() else f"states.{new}"
    through_states = re.compile(rf"\bstates\.{re.escape(old)}\b")

    def renamed(value: Any) -> Any:
        if isinstance(value, str):
            return whole_id.sub(new, through_states.sub(in_states, value))
        if isinstance(value, list):
            return [renamed(item) for item in value]
        if isinstance(value, dict):
            return {renamed(key): renamed(item) for key, item in value.items()}
        return value

    return renamed(data)


def rename_in_memory(memory: RuleMemory, old: str, new: str, now: float) -> bool:
    """Have a rule remember an entity by its new id. Return whether it knew that one."""
    data = as_data(memory, now)
    renamed_data = with_entity_renamed(data, old, new)
    if renamed_data == data:
        return False
    renamed = from_data(renamed_data, now)
    memory.annunciator = renamed.annunciator
    memory.points = renamed.points
    memory.groups = renamed.groups
    memory.without_value = renamed.without_value
    memory.old_alarm = renamed.old_alarm
    return True
