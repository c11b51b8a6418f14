"""Making an output a switch."""

from collections.abc import Mapping
from typing import Any

import voluptuous as vol

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.helpers.selector import TextSelector

from ..const import CONF_DRIVE, CONF_OUTPUT
from ..driver.track import Drive
from ..wiring.switches import marked_if_rewired
from .forms import NAME, choice
from .subentries import SubentryFormFlow


class SwitchSubentryFlow(SubentryFormFlow):
    """Adds or edits a switch, on one form."""

    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask for the name, the output, and how that output is driven."""
        if result := self._try(self._save_switch, user_input):
            return result
        outputs = [output for output in self._outputs if output.switch_drives]
        drives = choice(CONF_DRIVE, outputs[0].switch_drives)
        schema: dict[vol.Marker, Any] = {
            NAME: TextSelector(),
            vol.Required(CONF_OUTPUT): self._output_field(outputs, user_input),
            vol.Required(CONF_DRIVE, default=Drive.CURRENT_LIMITED.value): drives,
        }
        proposal = []
        if free := self._free(outputs):
            proposal.append((CONF_OUTPUT, free[0]))
        return self._form("user", schema, user_input, proposal=proposal)

    async_step_reconfigure = async_step_user

    def _save_switch(self, fields: Mapping[str, Any]) -> SubentryFlowResult:
        return self._save(marked_if_rewired(fields, self._edited))
