"""The repair for a Show alert that was refused because a rule has its id as a name.

The refused action is usually in an automation that worked until the rule was added.
"""

from collections.abc import Collection
from functools import partial

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..const import CONF_LIGHTS, DOMAIN
from ..issues import escaped, page_of

ID_TAKEN = "id_taken"


@callback
def async_report_taken_id(
    hass: HomeAssistant, entry: ConfigEntry, rule_key: str, lights: Collection[str]
) -> None:
    """Raise the repair for a rule, noting on which lights an action was refused."""
    rule = entry.subentries.get(rule_key)
    if rule is None:
        # It has just been deleted, and is about to stop.
        return
    issue_id = f"{entry.entry_id}_{rule_key}_{ID_TAKEN}"
    blocked = set(lights)
    earlier = ir.async_get(hass).async_get_issue(DOMAIN, issue_id)
    if earlier and earlier.data:
        blocked.update(str(earlier.data["lights"]).split())
    ir.async_create_issue(
        hass,
        DOMAIN,
        issue_id,
        data={
            "rule": rule_key,
            "name": rule.title,
            "lights": " ".join(sorted(blocked)),
        },
        # We cannot tell when an automation gets another id, so the user can close it.
        is_fixable=True,
        # The automation may not run again for weeks, and is broken all that time.
        is_persistent=True,
        severity=ir.IssueSeverity.WARNING,
        translation_key=ID_TAKEN,
        translation_placeholders={
            "name": rule.title,
            "escaped_name": escaped(rule.title),
            "chip": entry.title,
            "escaped_chip": escaped(entry.title),
            "url": page_of(entry),
        },
    )


@callback
def async_watch_taken_ids(hass: HomeAssistant) -> None:
    """Withdraw a repair once its rule no longer stands in the action's way.

    That is when it is renamed, deleted, or taken off the lights that the action named.
    """
    async_dispatcher_connect(
        hass, SIGNAL_CONFIG_ENTRY_CHANGED, partial(_withdraw_solved, hass)
    )


@callback
def _withdraw_solved(
    hass: HomeAssistant, change: ConfigEntryChange, entry: ConfigEntry
) -> None:
    if entry.domain != DOMAIN:
        return
    for issue in list(ir.async_get(hass).issues.values()):
        is_of_entry = issue.issue_id.startswith(entry.entry_id)
        if not (is_of_entry and issue.translation_key == ID_TAKEN and issue.data):
            continue
        rule = entry.subentries.get(str(issue.data["rule"]))
        blocked = set(str(issue.data["lights"]).split())
        if (
            rule is None
            or rule.title != issue.data["name"]
            or blocked.isdisjoint(rule.data.get(CONF_LIGHTS) or ())
        ):
            ir.async_delete_issue(hass, DOMAIN, issue.issue_id)
