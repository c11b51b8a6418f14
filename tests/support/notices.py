"""Reads the repairs that list something."""

from homeassistant.helpers import issue_registry as ir

from .bench import DOMAIN


def issues(hass):
    found = ir.async_get(hass).issues.values()
    return [issue for issue in found if issue.domain == DOMAIN]


def listed(hass):
    """Return the lines of all their lists."""
    lines = []
    for issue in issues(hass):
        lines += issue.translation_placeholders.get("list", "").splitlines()
    return lines
