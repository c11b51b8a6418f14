"""Making a row of pixels out of outputs."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, override

import voluptuous as vol

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_ATTRIBUTE, CONF_NAME, STATE_OFF, STATE_UNAVAILABLE
from homeassistant.core import State
from homeassistant.helpers.selector import BooleanSelector, EntitySelector, TextSelector

from ..const import (
    CONF_COLOR_ORDER,
    CONF_COLOR_SCALE,
    CONF_KIND,
    CONF_MAXIMUM,
    CONF_MINIMUM,
    CONF_OUTPUTS,
    CONF_REVERSE,
    CONF_SOURCE,
    CONF_UNIT,
    DOMAIN,
)
from ..driver.errors import SettingsError
from ..driver.lighting.changes import forget_countdown
from ..driver.lighting.lamp import ColorScale, Kind
from ..gauges.readings import UNREADABLE, converter, parse_value, source_range, unit_of
from ..lifecycle import async_get_lifecycle
from ..wiring.board import COLOR_ORDERS, Source, row_source
from .forms import choice, dropdown, number
from .outputs import row_outputs
from .stored import MALFORMED, showable
from .subentries import SubentryFormFlow

COLOR_ORDER = dropdown({order: order.upper() for order in COLOR_ORDERS})
BOUND = number(-1e15, 1e15, whole=False)
# Any other entity's state is a word.
WITH_VALUES = (
    *("counter", "input_number", "number", "sensor"),
    *("date", "datetime", "input_datetime", "timer"),
)


class SourceAttributeSelector(TextSelector):
    """Lists the attributes of whichever source the form holds."""

    @override
    def serialize(self) -> dict[str, Any]:
        # Core's own selector takes only a fixed entity.
        context = {"filter_entity": CONF_SOURCE}
        return {"selector": {"attribute": {}}, "context": context}


class RowSubentryFlow(SubentryFormFlow):
    """One form, in which the usual row needs only a name."""

    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask for the pixels, and for what the fill follows."""
        if result := self._try(self._save_row, user_input):
            return result
        is_new = self._edited is None
        schema: dict[vol.Marker, Any] = {
            vol.Required(CONF_NAME): TextSelector(),
            vol.Required(CONF_KIND, default=Kind.SINGLE.value): choice(
                CONF_KIND, (Kind.SINGLE, Kind.RGB)
            ),
            vol.Optional(CONF_OUTPUTS): self._output_field(
                self._outputs, user_input, multiple=True, ordered=True, ticked=is_new
            ),
            # These have no defaults, so that they can be cleared.
            vol.Optional(CONF_COLOR_ORDER): COLOR_ORDER,
            vol.Optional(CONF_REVERSE): BooleanSelector(),
            vol.Optional(CONF_SOURCE): EntitySelector(),
            vol.Optional(CONF_ATTRIBUTE): SourceAttributeSelector(),
            vol.Optional(CONF_MINIMUM): BOUND,
            vol.Optional(CONF_MAXIMUM): BOUND,
            vol.Optional(CONF_COLOR_SCALE): choice(CONF_COLOR_SCALE, ColorScale),
        }
        if user_input is None and not is_new:
            user_input = showable(schema, self._in_todays_unit())
        return self._form("user", schema, user_input, preview=DOMAIN)

    async_step_reconfigure = async_step_user

    def _in_todays_unit(self) -> dict[str, Any]:
        """Return the edited row's fields, with its range in the unit of its source."""
        row = self._get_reconfigure_subentry()
        fields = {**row.data, CONF_NAME: row.title}
        with suppress(SettingsError, ZeroDivisionError, *MALFORMED):
            source = row_source(fields)
            state = self.hass.states.get(source.entity_id)
            if state and source.unit and (unit := unit_of(state, source)):
                convert = converter(state, source.unit, unit)
                for end in fields.keys() & {CONF_MINIMUM, CONF_MAXIMUM}:
                    fields[end] = float(f"{convert(fields[end]):.12g}")
        return fields

    def _save_row(self, fields: Mapping[str, Any]) -> SubentryFlowResult:
        source = row_source(fields)
        state = self.hass.states.get(source.entity_id)
        held = self._edited.data if self._edited else {}
        is_same = all(
            held.get(k) == fields.get(k) for k in (CONF_SOURCE, CONF_ATTRIBUTE)
        )
        if not is_same and not _may_have_value(state, source):
            raise SettingsError("not_a_value")
        # Only the source can tell an end of the range that is left empty.
        source_range(state, source)
        data = {**fields, CONF_OUTPUTS: row_outputs(fields, self._free(self._outputs))}
        if unit := unit_of(state, source) or (is_same and held.get(CONF_UNIT)):
            data[CONF_UNIT] = unit
        result = self._save(data)
        if not is_same and self._edited:
            self._forget_countdown(self._edited.subentry_id)
        return result

    def _forget_countdown(self, key: str) -> None:
        """Keep a new source's time from passing for a new estimate of the old one."""
        chips = async_get_lifecycle(self.hass).coordinators
        if chip := chips.get(self._get_entry().entry_id):
            chip.async_tell(forget_countdown(key))


def _may_have_value(state: State | None, source: Source) -> bool:
    """Return whether a source has a number or a time, or may have one later."""
    if not source.attribute:
        # A helper may hold just a time of day, to which there is no counting down.
        if state and state.attributes.get("has_date") is False:
            return False
        return source.entity_id.partition(".")[0] in ("", *WITH_VALUES)
    if state is None or state.state in (STATE_OFF, STATE_UNAVAILABLE):
        return bool(source.entity_id)
    try:
        if (value := state.attributes[source.attribute]) is not None:
            parse_value(value)
    except UNREADABLE:
        return False
    return True
