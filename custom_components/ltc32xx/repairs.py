"""Repairs for the faults that will not go away without the user."""

import re

import voluptuous as vol

from homeassistant.components.repairs import FlowType, RepairsFlow, RepairsFlowResult
from homeassistant.config_entries import SOURCE_RECONFIGURE, ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .driver.errors import ChipError, Fault

NEEDS_THE_USER = {
    Fault.ADDRESS_BUSY,
    Fault.ANSWERS_READS,
    Fault.DEVICE_MOVED,
    Fault.LINE_BUSY,
    Fault.NO_DEVICE,
    Fault.NO_GPIOD,
    Fault.NO_LINE,
    Fault.NO_PERMISSION,
}


@callback
def async_update_issue(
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
        # Titles are plain text and descriptions are Markdown.
        translation_placeholders={
            **error.details,
            "name": entry.title,
            "escaped_name": re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", entry.title),
        },
    )


class ReconfigureRepairFlow(RepairsFlow):
    """Explains that a device has moved, then hands over to reconfiguration."""

    async def async_step_init(
        self, user_input: dict[str, str] | None = None
    ) -> RepairsFlowResult:
        """Start with the explanation."""
        return await self.async_step_confirm()

    async def async_step_confirm(
        self, user_input: dict[str, str] | None = None
    ) -> RepairsFlowResult:
        """Open the reconfigure flow. The repair stays until the chip answers."""
        if user_input is None:
            issue = ir.async_get(self.hass).async_get_issue(DOMAIN, self.issue_id)
            return self.async_show_form(
                step_id="confirm",
                data_schema=vol.Schema({}),
                description_placeholders=issue.translation_placeholders
                if issue
                else None,
            )
        flow = await self.hass.config_entries.flow.async_init(
            DOMAIN, context={"source": SOURCE_RECONFIGURE, "entry_id": self.issue_id}
        )
        return self.async_abort(
            reason="reconfigure", next_flow=(FlowType.CONFIG_FLOW, flow["flow_id"])
        )


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, str | int | float | None] | None
) -> RepairsFlow:
    """Return the flow for the one fixable repair."""
    return ReconfigureRepairFlow()
