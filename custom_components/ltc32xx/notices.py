"""Repairs that tell what a change of wiring or options has led to."""

from collections.abc import Collection, Iterator, Mapping
import re

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er, issue_registry as ir
from homeassistant.helpers.entity_platform import async_get_platforms

from .const import DOMAIN
from .issues import escaped

LIMITS_LOWERED = "limits_lowered"
ENTITIES_REMOVED = "entities_removed"


@callback
def async_notice_lowered_limits(
    hass: HomeAssistant, entry: ConfigEntry, limits: Mapping[str, float]
) -> None:
    """Say which limits were saved lower than typed. They are in mA, by their label."""
    lines = [f"{escaped(label)}: {most:g} mA" for label, most in limits.items()]
    _update(hass, entry, LIMITS_LOWERED, lines, {})


@callback
def async_notice_unwanted_entities(
    hass: HomeAssistant, entry: ConfigEntry, wanted: Collection[str]
) -> None:
    """List what uses the entities that go, until their unique ids are wanted again."""
    issue = ir.async_get(hass).async_get_issue(DOMAIN, _id(entry, ENTITIES_REMOVED))
    before = issue.data if issue and issue.data else {}
    gone = {key: str(ids) for key, ids in before.items() if key not in wanted}
    for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id):
        if entity.unique_id not in wanted:
            # Device triggers and actions name an entity by its id in the registry.
            gone[entity.unique_id] = f"{entity.entity_id} {entity.id}"
    if gone == before:
        return
    uses: dict[str, list[str]] = {}
    for entity_id, registry_id in map(str.split, gone.values()):
        for user in _users(hass, entity_id, registry_id):
            uses.setdefault(user, []).append(f"`{entity_id}`")
    lines = []
    for user, used in sorted(uses.items()):
        name = state.name if (state := hass.states.get(user)) else user
        lines.append(f"**{escaped(name)}** (`{user}`): {', '.join(used)}")
    _update(hass, entry, ENTITIES_REMOVED, lines, gone)


def _users(hass: HomeAssistant, entity_id: str, registry_id: str) -> Iterator[str]:
    """Yield the automations, scripts and scenes that use an entity."""
    # automations_with_entity misses templates, blueprint inputs and device actions.
    mention = re.compile(rf"{re.escape(entity_id)}\b|{registry_id}")
    for domain in ("automation", "script"):
        for platform in async_get_platforms(hass, domain):
            for user, entity in platform.entities.items():
                if mention.search(str(getattr(entity, "raw_config", ""))):
                    yield user
    for scene in hass.states.async_all("scene"):
        if entity_id in scene.attributes.get(ATTR_ENTITY_ID, ()):
            yield scene.entity_id


def _id(entry: ConfigEntry, key: str) -> str:
    return f"{entry.entry_id}_{key}"


def _update(
    hass: HomeAssistant,
    entry: ConfigEntry,
    key: str,
    lines: list[str],
    data: Mapping[str, str],
) -> None:
    # Deleted first, so that an earlier notice that was ignored does not hide this one.
    ir.async_delete_issue(hass, DOMAIN, _id(entry, key))
    if lines:
        ir.async_create_issue(
            hass,
            DOMAIN,
            _id(entry, key),
            data=dict(data),
            is_fixable=True,
            is_persistent=True,
            severity=ir.IssueSeverity.WARNING,
            translation_key=key,
            translation_placeholders={
                "name": entry.title,
                "list": "\n".join(f"- {line}" for line in lines),
            },
        )
