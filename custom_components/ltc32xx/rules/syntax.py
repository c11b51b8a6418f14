"""Takes a stored condition apart into its `and`, `or` and `not`, and its tests."""

from copy import deepcopy
from typing import Any, NamedTuple

import voluptuous as vol

from homeassistant.const import CONF_CONDITION, CONF_CONDITIONS, CONF_ENABLED
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.template import Template
from homeassistant.helpers.typing import ConfigType

AND = "and"
OR = "or"
NOT = "not"

_ENABLED = vol.Any(cv.boolean, cv.template)


class Leaf(NamedTuple):
    """A condition that is not made of others."""

    config: ConfigType
    # Whether it stands under an odd number of `not`.
    is_negated: bool
    # Why core's schema refuses it. The config is then as it was stored.
    error: vol.Invalid | None = None


class Logic(NamedTuple):
    """An `and` or an `or` of other conditions."""

    needs_all: bool
    # Without the disabled ones.
    parts: list[Logic | Leaf]
    has_disabled_parts: bool


def parse(stored: Any) -> Logic:
    """Return the conditions of a rule's field, which must all be true, or raise."""
    return _logic(AND, stored, is_negated=False)


def _logic(kind: str, stored_parts: Any, *, is_negated: bool) -> Logic:
    # Core's `not` is true if none of its parts is, so it is an `and` of negated parts.
    # And a negated `and` is an `or` of negated parts, and the other way round.
    needs_all = kind in (AND, NOT)
    negates_parts = kind == NOT
    if is_negated:
        needs_all = not needs_all
        negates_parts = not negates_parts
    every_part = cv.ensure_list(stored_parts)
    enabled = [part for part in every_part if _is_enabled(part)]
    parts = [_part(part, is_negated=negates_parts) for part in enabled]
    return Logic(needs_all, parts, has_disabled_parts=len(enabled) < len(every_part))


def _part(stored: Any, *, is_negated: bool) -> Logic | Leaf:
    field = _field_with_parts(stored)
    if field is None:
        return _leaf(stored, is_negated=is_negated)
    # Checked without its parts. Core would check a shorthand's parts twice on each
    # level, which takes minutes for a deep one.
    kind = cv.CONDITION_SCHEMA({**stored, field: []})[CONF_CONDITION]
    return _logic(kind, stored[field], is_negated=is_negated)


def _leaf(stored: Any, *, is_negated: bool) -> Leaf:
    """Return a leaf, even an invalid one, so that the others go on working."""
    try:
        return Leaf(cv.CONDITION_SCHEMA(deepcopy(stored)), is_negated)
    except vol.Invalid as error:
        fields = stored if isinstance(stored, dict) else {}
        return Leaf({CONF_CONDITION: "invalid", **fields}, is_negated, error)


def _field_with_parts(stored: Any) -> str | None:
    """Return where an `and`, `or` or `not` has its parts, in any of its notations."""
    if not isinstance(stored, dict):
        return None
    if isinstance(stored.get(CONF_CONDITION), list):
        return CONF_CONDITION
    for field in (CONF_CONDITIONS, AND, OR, NOT):
        if field in stored:
            return field
    return None


def _is_enabled(stored: Any) -> bool:
    if not isinstance(stored, dict):
        return True
    enabled = _ENABLED(stored.get(CONF_ENABLED, True))
    if isinstance(enabled, Template):
        return bool(enabled.async_render(limited=True))
    return bool(enabled)
