"""Finds the lights and rules that an action's target names.

Core's entity actions would find the lights, but they skip any that is unavailable.
"""

from collections.abc import Iterator
from itertools import chain

from homeassistant.auth.models import User
from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.const import (
    ATTR_ENTITY_ID,
    ENTITY_MATCH_ALL,
    STATE_UNAVAILABLE,
    Platform,
)
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.exceptions import Unauthorized, UnknownUser
from homeassistant.helpers import entity_registry as er, group, target
from homeassistant.helpers.entity_platform import async_get_platforms

from ..const import DOMAIN, LOGGER
from ..ids import entity_of


async def async_find_targets(
    call: ServiceCall, *, with_rules: bool
) -> list[er.RegistryEntry]:
    """Return the lights that a call targets, and the sensors of the rules it names.

    Raise if the caller may not control one of them, except that `all` means only the
    lights that the caller may control. Log what is missing.
    """
    hass = call.hass
    user = await _async_get_user(call)
    selection = target.TargetSelection(call.data)
    selected = target.async_extract_referenced_entity_ids(hass, selection)
    excluded = _excluded(hass, selection)
    is_all = call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL
    if is_all:
        named = list(er.async_get(hass).entities)
    else:
        named = sorted(selected.referenced | selected.indirectly_referenced)

    # For each entity in the target, those of ours that it stands for.
    reached = {entity_id: _lights_of(hass, entity_id) for entity_id in named}
    if with_rules:
        for entity_id, sensor in _rule_sensors(hass, selection):
            reached[entity_id] = [sensor]

    found = {}
    for entity in chain.from_iterable(reached.values()):
        if entity.entity_id in excluded:
            continue
        if _may_control(user, entity):
            found[entity.entity_id] = entity
        elif not is_all:
            raise Unauthorized(
                call.context, entity_id=entity.entity_id, permission=POLICY_CONTROL
            )
    missing = {each for each in selected.referenced if not reached.get(each)}
    selected.log_missing(missing, LOGGER)
    if not (found or missing):
        LOGGER.warning("The target of %s.%s has no LTC32xx light", DOMAIN, call.service)
    return list(found.values())


async def _async_get_user(call: ServiceCall) -> User | None:
    """Return the user who has made a call. An automation has none."""
    if not call.context.user_id:
        return None
    user = await call.hass.auth.async_get_user(call.context.user_id)
    if user is None:
        raise UnknownUser(context=call.context)
    return user


def _may_control(user: User | None, entity: er.RegistryEntry) -> bool:
    if user is None:
        return True
    return user.permissions.check_entity(entity.entity_id, POLICY_CONTROL)


def _excluded(hass: HomeAssistant, selection: target.TargetSelection) -> set[str]:
    """Return the entities in a target's `exclude`, hidden ones too.

    Core does not take them out of `all`, nor out of a light group's members.
    """
    # Home Assistant 2026.10 has neither `exclude` nor this function.
    extract = getattr(target, "async_extract_excluded_entity_ids", None)
    if extract is None:
        return set()
    excluded: set[str] = set()
    for entity_id in extract(hass, selection):
        excluded.update(_with_members(hass, entity_id, seen=set()))
    return excluded


def _rule_sensors(
    hass: HomeAssistant, selection: target.TargetSelection
) -> Iterator[tuple[str, er.RegistryEntry]]:
    """Yield each entity that names a rule or a status, with the sensor of that rule.

    Only entities and devices that the target names itself count. Clearing an area's
    lights must not dismiss a rule whose device merely is in that area.
    """
    registry = er.async_get(hass)
    named = group.expand_entity_ids(hass, selection.entity_ids)
    for device_id in selection.device_ids:
        of_device = er.async_entries_for_device(
            registry, device_id, include_disabled_entities=True
        )
        named += [entity.entity_id for entity in of_device]
    for entity_id in named:
        entity = registry.async_get(entity_id)
        if not (entity and entity.platform == DOMAIN and entity.config_subentry_id):
            continue
        # Of all subentries, only a rule or a status has a sensor.
        entry = hass.config_entries.async_get_known_entry(str(entity.config_entry_id))
        if sensor := entity_of(hass, entry, Platform.SENSOR, entity.config_subentry_id):
            yield entity_id, sensor


def _lights_of(hass: HomeAssistant, entity_id: str) -> list[er.RegistryEntry]:
    """Return our enabled lights among an entity and, for a light group, its members."""
    registry = er.async_get(hass)
    lights = []
    for member in _with_members(hass, entity_id, seen=set()):
        entity = registry.async_get(member)
        if entity is None or entity.disabled:
            continue
        if entity.platform == DOMAIN and entity.domain == Platform.LIGHT:
            lights.append(entity)
    return lights


def _with_members(hass: HomeAssistant, entity_id: str, seen: set[str]) -> Iterator[str]:
    """Yield an entity, and if it is a light group, all the members beneath it."""
    seen.add(entity_id)
    yield entity_id
    for member in _members(hass, entity_id):
        if member not in seen:
            yield from _with_members(hass, member, seen)


def _members(hass: HomeAssistant, entity_id: str) -> list[str]:
    """Return the members of a light group, and nothing for any other entity."""
    state = hass.states.get(entity_id)
    if state is None or state.domain != Platform.LIGHT:
        return []
    if state.state == STATE_UNAVAILABLE:
        # A group is unavailable while its chip is, and its state then lists no members.
        for platform in async_get_platforms(hass, "group"):
            if light := platform.entities.get(entity_id):
                attributes = light.extra_state_attributes or {}
                return list(attributes.get(ATTR_ENTITY_ID, ()))
    return group.get_entity_ids(hass, entity_id, Platform.LIGHT)
