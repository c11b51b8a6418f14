"""The form that adds or edits a row."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, override

import voluptuous as vol

from homeassistant.config_entries import ConfigSubentry, SubentryFlowResult
from homeassistant.const import CONF_ATTRIBUTE, CONF_NAME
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
from ..gauges.checks import check_source_has_values, check_source_range
from ..gauges.source import row_source
from ..gauges.units import current_unit, unit_converter
from ..lifecycle import async_get_lifecycle
from ..wiring.board import COLOR_ORDERS, DEFAULT_COLOR_ORDER
from .forms import NAME, choice, dropdown, number
from .outputs import row_outputs
from .stored import MALFORMED, showable
from .subentries import SubentryFormFlow

COLOR_ORDER = dropdown({order: order.upper() for order in COLOR_ORDERS})
RANGE_END = number(-1e15, 1e15, whole=False)


class SourceAttributeSelector(TextSelector):
    """Lists the attributes of whichever source the form holds."""

    @override
    def serialize(self) -> dict[str, Any]:
        # Core's own attribute selector takes only a fixed entity. The frontend can
        # also take the entity from another field, which `context` names.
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
        schema = self._schema(user_input)
        if user_input is None and self._edited:
            user_input = showable(schema, self._stored_fields(self._edited))
        return self._form("user", schema, user_input, preview=DOMAIN)

    async_step_reconfigure = async_step_user

    def _schema(self, user_input: Mapping[str, Any] | None) -> dict[vol.Marker, Any]:
        kind = choice(CONF_KIND, (Kind.SINGLE, Kind.RGB))
        # A new row's outputs are ticked in order, and an edited row's can be dragged.
        is_new = self._edited is None
        outputs = self._output_field(
            self._outputs, user_input, multiple=True, ordered=True, ticked=is_new
        )
        return {
            NAME: TextSelector(),
            vol.Required(CONF_KIND, default=Kind.SINGLE.value): kind,
            vol.Optional(CONF_OUTPUTS): outputs,
            # These have no defaults, so that they can be cleared.
            vol.Optional(CONF_COLOR_ORDER): COLOR_ORDER,
            vol.Optional(CONF_REVERSE): BooleanSelector(),
            vol.Optional(CONF_SOURCE): EntitySelector(),
            vol.Optional(CONF_ATTRIBUTE): SourceAttributeSelector(),
            vol.Optional(CONF_MINIMUM): RANGE_END,
            vol.Optional(CONF_MAXIMUM): RANGE_END,
            vol.Optional(CONF_COLOR_SCALE): choice(CONF_COLOR_SCALE, ColorScale),
        }

    def _stored_fields(self, row: ConfigSubentry) -> dict[str, Any]:
        """Return a row's fields, with its range in the unit that its source has now."""
        fields = {**row.data, CONF_NAME: row.title}
        # The form must open even if the stored range cannot be converted.
        with suppress(ZeroDivisionError, *MALFORMED):
            source = row_source(fields)
            state = self.hass.states.get(source.entity_id)
            unit = current_unit(self.hass, state, source)
            if state and source.unit and unit:
                convert = unit_converter(state, source.unit, unit)
                for end in fields.keys() & {CONF_MINIMUM, CONF_MAXIMUM}:
                    converted = convert(fields[end])
                    # Twelve digits show 0.3, rather than 0.30000000000000004.
                    fields[end] = float(f"{converted:.12g}")
        return fields

    def _save_row(self, fields: Mapping[str, Any]) -> SubentryFlowResult:
        edited = self._edited
        source = row_source(fields)
        old_source = row_source(edited.data if edited else {})
        is_new_source = not source.is_same_as(old_source)

        # A stored source is not judged again: it may be showing a word just now.
        if is_new_source:
            check_source_has_values(self.hass, source)
        check_source_range(self.hass, source)
        color_order = fields.get(CONF_COLOR_ORDER, DEFAULT_COLOR_ORDER)
        if fields[CONF_KIND] != Kind.RGB and color_order != DEFAULT_COLOR_ORDER:
            raise SettingsError("order_needs_rgb")

        data = dict(fields)
        data[CONF_OUTPUTS] = row_outputs(fields, self._free(self._outputs))
        state = self.hass.states.get(source.entity_id)
        unit = current_unit(self.hass, state, source)
        if not unit and not is_new_source:
            # The source is unavailable, so the form showed the range as it was stored.
            unit = old_source.unit
        if unit:
            data[CONF_UNIT] = unit
        result = self._save(data)
        if edited and is_new_source:
            self._reset_countdown(edited)
        return result

    def _reset_countdown(self, row: ConfigSubentry) -> None:
        """Have a row start its next countdown full.

        Otherwise the new source's end time would be taken as an update of the old
        source's.
        """
        coordinators = async_get_lifecycle(self.hass).coordinators
        if coordinator := coordinators.get(self._get_entry().entry_id):
            coordinator.async_tell(forget_countdown(row.subentry_id))
