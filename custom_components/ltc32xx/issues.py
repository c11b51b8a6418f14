"""Raises and withdraws the issues that Home Assistant lists under Repairs."""

from collections.abc import Collection, Iterator, Mapping
import re

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er, issue_registry as ir
from homeassistant.helpers.entity_platform import async_get_platforms

from .const import DOMAIN
from .driver.errors import ChipError, Fault

ENTITIES_REMOVED = "entities_removed"
LIMITS_LOWERED = "limits_lowered"
NEWER_STATE = "newer_state"
RULE_BROKEN = "rule_broken"
RULE_MISSING = "rule_missing"
RULE_UNLIT = "rule_unlit"
SOURCE_MISSING = "source_missing"
UNSAVED_STATE = "unsaved_state"

NEEDS_THE_USER = {
    Fault.ADDRESS_BUSY,
    Fault.ANSWERS_READS,
    Fault.BRIDGE_GONE,
    Fault.DEVICE_MOVED,
    Fault.LINE_BUSY,
    Fault.NO_DEVICE,
    Fault.NO_GPIOD,
    Fault.NO_LINE,
    Fault.NO_PACKAGE,
    Fault.NO_PERMISSION,
    Fault.WRONG_PACKAGE,
}


def escaped(name: str) -> str:
    """Return Markdown that shows a name as it is, on one line."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(name.split()))


@callback
def async_update_fault(
    hass: HomeAssistant, entry: ConfigEntry, error: ChipError | None
) -> None:
    """Make the entry's one repair match its latest fault."""
    if error is None or error.key not in NEEDS_THE_USER:
        ir.async_delete_issue(hass, DOMAIN, entry.entry_id)
        return
    ir.async_create_issue(
        hass,
        DOMAIN,
        entry.entry_id,
        is_fixable=error.key == Fault.DEVICE_MOVED,
        severity=ir.IssueSeverity.ERROR,
        translation_key=str(error.key),
        translation_placeholders=error.details | _names(entry.title),
    )


@callback
def async_warn(
    hass: HomeAssistant,
    owner_id: str,
    key: str,
    title: str,
    subject: str | None,
    *,
    placeholders: Mapping[str, str] | None = None,
) -> None:
    """Raise a warning about an entry or subentry. Without a subject, withdraw it.

    Its text can use `subject`, `name`, `escaped_name` and any further placeholders.
    """
    if subject is None:
        ir.async_delete_issue(hass, DOMAIN, f"{owner_id}_{key}")
        return
    ir.async_create_issue(
        hass,
        DOMAIN,
        f"{owner_id}_{key}",
        is_fixable=False,
        severity=ir.IssueSeverity.WARNING,
        translation_key=key,
        translation_placeholders={
            "subject": subject,
            **_names(title),
            **(placeholders or {}),
        },
    )


@callback
def async_delete_issues(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Forget every repair of a removed entry."""
    for domain, issue_id in list(ir.async_get(hass).issues):
        if domain == DOMAIN and issue_id.startswith(entry.entry_id):
            ir.async_delete_issue(hass, DOMAIN, issue_id)


def _names(title: str) -> dict[str, str]:
    """Return a name as plain text for a title, and as Markdown for a description."""
    return {"name": title, "escaped_name": escaped(title)}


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
