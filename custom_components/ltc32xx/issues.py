"""Raises and withdraws the issues that Home Assistant lists under Repairs.

There are three kinds:
- A fault: a chip cannot be written until the user acts. A chip has at most one.
- A warning: something else is wrong. Whoever raises it also withdraws it.
- A notice: a list of what an edit has led to. It outlasts a restart.

`repairs.py` has the dialogs of those that can be submitted.
"""

from collections.abc import Mapping, Sequence
import re
import string

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .driver.errors import ChipError, Fault

ENTITIES_REMOVED = "entities_removed"
LIMITS_LOWERED = "limits_lowered"
NEWER_STATE = "newer_state"
SOURCE_MISSING = "source_missing"
UNSAVED_STATE = "unsaved_state"

# The faults that do not pass by themselves. The others are only retried and logged.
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

PUNCTUATION = re.compile(f"[{re.escape(string.punctuation)}]")


def page_of(entry: ConfigEntry) -> str:
    """Return a link to the chip on the integration's page, where its rules are."""
    return f"/config/integrations/integration/{DOMAIN}#config_entry={entry.entry_id}"


def escaped(name: str) -> str:
    """Return Markdown that shows a name as it is, on one line."""
    one_line = " ".join(name.split())
    return PUNCTUATION.sub(r"\\\g<0>", one_line)


@callback
def async_update_fault(
    hass: HomeAssistant, entry: ConfigEntry, error: ChipError | None
) -> None:
    """Raise the issue for a chip's latest fault, or withdraw it if none is needed."""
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
        translation_placeholders=error.details | _name_placeholders(entry.title),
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

    The subject is what is wrong, such as the id of a missing entity. The warning's text
    can use `subject`, `name`, `escaped_name` and any further placeholders.
    """
    issue_id = _issue_id(owner_id, key)
    if subject is None:
        ir.async_delete_issue(hass, DOMAIN, issue_id)
        return
    ir.async_create_issue(
        hass,
        DOMAIN,
        issue_id,
        is_fixable=False,
        severity=ir.IssueSeverity.WARNING,
        translation_key=key,
        translation_placeholders={
            "subject": subject,
            **_name_placeholders(title),
            **(placeholders or {}),
        },
    )


@callback
def async_get_notice(
    hass: HomeAssistant, entry: ConfigEntry, key: str
) -> ir.IssueEntry | None:
    """Return one of a chip's notices, if it is raised."""
    return ir.async_get(hass).async_get_issue(DOMAIN, _issue_id(entry.entry_id, key))


@callback
def async_set_notice(
    hass: HomeAssistant,
    entry: ConfigEntry,
    key: str,
    lines: Sequence[str],
    data: Mapping[str, str] | None = None,
) -> None:
    """Raise a notice that lists some lines of Markdown. Without any, withdraw it."""
    issue_id = _issue_id(entry.entry_id, key)
    if not lines:
        ir.async_delete_issue(hass, DOMAIN, issue_id)
        return
    placeholders = {
        "name": entry.title,
        "list": "\n".join(f"- {line}" for line in lines),
    }
    earlier = async_get_notice(hass, entry, key)
    if earlier and earlier.translation_placeholders != placeholders:
        # If the user has ignored the earlier notice, an update of it would stay hidden.
        ir.async_delete_issue(hass, DOMAIN, issue_id)
    ir.async_create_issue(
        hass,
        DOMAIN,
        issue_id,
        data=dict(data or {}),
        is_fixable=True,
        is_persistent=True,
        severity=ir.IssueSeverity.WARNING,
        translation_key=key,
        translation_placeholders=placeholders,
    )


@callback
def async_notice_lowered_limits(
    hass: HomeAssistant, entry: ConfigEntry, limits: Mapping[str, float]
) -> None:
    """Say which limits were saved lower than typed. They are in mA, by their label."""
    lines = [f"{escaped(label)}: {limit:g} mA" for label, limit in limits.items()]
    async_set_notice(hass, entry, LIMITS_LOWERED, lines)


@callback
def async_delete_issues(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Withdraw every issue of a removed entry."""
    for domain, issue_id in list(ir.async_get(hass).issues):
        if domain == DOMAIN and issue_id.startswith(entry.entry_id):
            ir.async_delete_issue(hass, DOMAIN, issue_id)


def _issue_id(owner_id: str, key: str) -> str:
    return f"{owner_id}_{key}"


def _name_placeholders(title: str) -> dict[str, str]:
    """Return a name as plain text for a title, and as Markdown for a description."""
    return {"name": title, "escaped_name": escaped(title)}
