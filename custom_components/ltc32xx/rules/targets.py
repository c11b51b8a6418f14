"""Finds the entities that a condition reads through its target, such as an area."""

from collections.abc import Callable
from itertools import filterfalse
from typing import NamedTuple

from homeassistant.const import CONF_CONDITION, CONF_ENTITY_ID, CONF_TARGET
from homeassistant.core import HomeAssistant
from homeassistant.helpers import condition, target
from homeassistant.helpers.typing import ConfigType

from .home import Home


class Target(NamedTuple):
    """A target, as it is at the moment."""

    entity_ids: list[str]
    # The entities that it names, and that this kind of condition cannot read.
    unreadable: list[str]
    # Its other entities that have no value. One may turn out to be readable, if it
    # gets its device class only with its state.
    undecided: set[str]
    # Its areas, devices, floors and labels that are gone. If it has nothing to read,
    # then all of them.
    missing: set[str]
    # Picks the entities that this kind of condition can read, such as leak sensors.
    readable: Callable[[set[str]], set[str]]
    # Core's class for this kind of condition.
    checker_class: type[condition.Condition]


async def async_find_target(
    home: Home, config: ConfigType, *, only_named: bool
) -> Target | None:
    """Return a condition's target, if core checks that one entity at a time.

    With `only_named`, its areas, devices, floors and labels are not looked into.
    """
    hass = home.hass
    checker = await condition.async_from_config(hass, config)
    checker.async_unload()
    readable = getattr(checker, "entity_filter", None)
    if readable is None or not isinstance(checker, condition.Condition):
        return None

    fields = config[CONF_TARGET]
    if only_named:
        fields = {CONF_ENTITY_ID: fields.get(CONF_ENTITY_ID)}
    selection = target.TargetSelection(fields)
    found = target.async_extract_referenced_entity_ids(
        hass,
        selection,
        expand_group=False,
        primary_entities_only=await _async_skips_diagnostics(hass, config),
    )
    # An entity may have no device class until it has loaded, so only one that has a
    # value is ruled out.
    unfit = found.referenced - readable(found.referenced)
    unreadable = {entity_id for entity_id in unfit if home.has_value(entity_id)}
    entity_ids = found.referenced - unreadable
    for entity_id in readable(found.indirectly_referenced):
        if not home.is_disabled(entity_id):
            entity_ids.add(entity_id)

    others = found.indirectly_referenced - entity_ids
    without_value = filterfalse(home.has_value, others)
    undecided = set(filterfalse(home.is_disabled, without_value))

    missing = found.missing_areas | found.missing_devices
    missing |= found.missing_floors | found.missing_labels
    if not entity_ids:
        missing |= selection.area_ids | selection.device_ids
        missing |= selection.floor_ids | selection.label_ids
        missing |= unreadable
    return Target(
        sorted(entity_ids),
        sorted(unreadable),
        undecided,
        missing,
        readable,
        type(checker),
    )


async def _async_skips_diagnostics(hass: HomeAssistant, config: ConfigType) -> bool:
    """Return whether a kind of condition skips diagnostic and configuration entities.

    Most kinds do. Those for batteries do not, and say so in their description.
    """
    descriptions = await condition.async_get_all_descriptions(hass)
    description = descriptions.get(config[CONF_CONDITION]) or {}
    return bool(description.get(CONF_TARGET, {}).get("primary_entities_only", True))
