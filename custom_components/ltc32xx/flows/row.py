"""Making a row of pixels out of outputs."""

from collections.abc import Mapping
from typing import Any

import voluptuous as vol

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME
from homeassistant.helpers.selector import BooleanSelector, EntitySelector, TextSelector

from ..const import (
    CONF_COLOR_ORDER,
    CONF_KIND,
    CONF_MAXIMUM,
    CONF_MINIMUM,
    CONF_OUTPUTS,
    CONF_REVERSE,
    CONF_SOURCE,
    DOMAIN,
)
from ..driver.lighting.lamp import Kind
from ..sources import source_range
from ..wiring.board import COLOR_ORDERS, row_source
from .forms import choice, dropdown, number
from .subentries import WiringFlow

COLOR_ORDER = dropdown({order: order.upper() for order in COLOR_ORDERS})
SOURCE = EntitySelector(
    {"domain": ["counter", "input_number", "number", "sensor", "timer"]}
)
BOUND = number(-1e15, 1e15, whole=False)


class RowSubentryFlow(WiringFlow):
    """One form, in which the usual row needs only a name."""

    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask for the pixels, and for what the fill follows."""
        if result := self._try(self._save_row, user_input):
            return result
        schema: dict[vol.Marker, Any] = {
            vol.Required(CONF_NAME): TextSelector(),
            vol.Required(CONF_KIND, default=Kind.SINGLE.value): choice(
                CONF_KIND, (Kind.SINGLE, Kind.RGB)
            ),
            vol.Required(CONF_OUTPUTS): self._output_field(
                self._outputs, user_input, multiple=True, ordered=True
            ),
            # These have no defaults, so that they can be cleared.
            vol.Optional(CONF_COLOR_ORDER): COLOR_ORDER,
            vol.Optional(CONF_REVERSE): BooleanSelector(),
            vol.Optional(CONF_SOURCE): SOURCE,
            vol.Optional(CONF_MINIMUM): BOUND,
            vol.Optional(CONF_MAXIMUM): BOUND,
        }
        proposal = [(CONF_OUTPUTS, self._free(self._outputs))]
        return self._form("user", schema, user_input, proposal=proposal, preview=DOMAIN)

    async_step_reconfigure = async_step_user

    def _save_row(self, fields: Mapping[str, Any]) -> SubentryFlowResult:
        # Only the source can tell an end of the range that is left empty.
        source_range(self.hass, row_source(fields))
        return self._save(fields)
