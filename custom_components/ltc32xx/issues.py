"""Repairs for the faults that will not go away without the user."""

import re

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .driver.errors import ChipError, Fault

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
    hass: HomeAssistant, owner_id: str, key: str, title: str, subject: str | None
) -> None:
    """Raise a warning about an entry or subentry. Without a subject, withdraw it."""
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
        translation_placeholders={"subject": subject, **_names(title)},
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
