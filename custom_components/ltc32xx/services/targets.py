"""Finds the lights that an action names.

Core's entity actions would do this, but they skip every light that is unavailable.
"""

from collections import defaultdict
from collections.abc import Iterator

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
from ..ids import key_of


async def async_find_lights(call: ServiceCall) -> dict[str, dict[str, str]]:
    """Return the entity id of each targeted light, by its entry's id and its key."""
    hass, context = call.hass, call.context
    user = None
    if context.user_id and not (
        user := await hass.auth.async_get_user(context.user_id)
    ):
        raise UnknownUser(context=context)

    entities = er.async_get(hass)
    is_all = call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL
    selection = target.TargetSelection(call.data)
    selected = target.async_extract_referenced_entity_ids(hass, selection)
    named = selected.referenced | selected.indirectly_referenced
    # In newer releases a target can exclude entities. Core applies that neither to
    # `all` nor to the members of a light group.
    excluded: set[str] = set()
    if exclude := getattr(selection, "exclude", None):
        out = target.async_extract_referenced_entity_ids(hass, exclude)
        for name in out.referenced | out.indirectly_referenced:
            excluded.update(_with_members(hass, name, set()))
    missing = selected.referenced.copy()
    found: dict[str, dict[str, str]] = defaultdict(dict)
    for name in entities.entities if is_all else sorted(named):
        members = (x for x in _with_members(hass, name, set()) if x not in excluded)
        for light in map(entities.async_get, members):
            if not (light and _is_ours(light) and light.config_entry_id):
                continue
            missing.discard(name)
            if not user or user.permissions.check_entity(
                light.entity_id, POLICY_CONTROL
            ):
                found[light.config_entry_id][key_of(light)] = light.entity_id
            elif not is_all:
                raise Unauthorized(
                    context, None, light.entity_id, None, None, POLICY_CONTROL
                )
    selected.log_missing(missing, LOGGER)
    if not (found or missing):
        LOGGER.warning("The target of %s.%s has no LTC32xx light", DOMAIN, call.service)
    return found


def _is_ours(entity: er.RegistryEntry) -> bool:
    is_light = (entity.platform, entity.domain) == (DOMAIN, Platform.LIGHT)
    return is_light and not entity.disabled


def _with_members(hass: HomeAssistant, entity_id: str, seen: set[str]) -> Iterator[str]:
    """Yield an entity, and if it is a light group, all the members beneath it."""
    seen.add(entity_id)
    yield entity_id
    for member in _members(hass, entity_id):
        if member not in seen:
            yield from _with_members(hass, member, seen)


def _members(hass: HomeAssistant, entity_id: str) -> list[str]:
    state = hass.states.get(entity_id)
    if state is None or state.domain != Platform.LIGHT:
        return []
    if state.state == STATE_UNAVAILABLE:
        # A group is unavailable while its chip is, and its state then lists no members.
        for platform in async_get_platforms(hass, "group"):
            if light := platform.entities.get(entity_id):
                return list(
                    (light.extra_state_attributes or {}).get(ATTR_ENTITY_ID, ())
                )
    return group.get_entity_ids(hass, entity_id, Platform.LIGHT)
