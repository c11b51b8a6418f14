"""The flows that fix a repair."""

import voluptuous as vol

from homeassistant.components.repairs import (
    ConfirmRepairFlow,
    FlowType,
    RepairsFlow,
    RepairsFlowResult,
)
from homeassistant.config_entries import SOURCE_RECONFIGURE, ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .issues import ENTITIES_REMOVED, async_get_notice
from .removed_entities import async_recheck_removed_entities

CONF_IGNORE = "ignore"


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
            placeholders = issue.translation_placeholders if issue else None
            return self.async_show_form(
                step_id="confirm",
                data_schema=vol.Schema({}),
                description_placeholders=placeholders,
            )
        entry_id = self.issue_id
        flow = await self.hass.config_entries.flow.async_init(
            DOMAIN, context={"source": SOURCE_RECONFIGURE, "entry_id": entry_id}
        )
        return self.async_abort(
            reason="reconfigure", next_flow=(FlowType.CONFIG_FLOW, flow["flow_id"])
        )


class RemovedEntitiesRepairFlow(RepairsFlow):
    """Lists what uses removed entities, and succeeds only once nothing does."""

    def __init__(self, entry: ConfigEntry) -> None:
        """Be the flow of one chip's notice."""
        self._entry = entry

    async def async_step_init(
        self, user_input: dict[str, str] | None = None
    ) -> RepairsFlowResult:
        """Start with the list."""
        return await self.async_step_confirm()

    async def async_step_confirm(
        self, user_input: dict[str, bool] | None = None
    ) -> RepairsFlowResult:
        """Look again, and show what is left to correct."""
        async_recheck_removed_entities(self.hass, self._entry)
        notice = async_get_notice(self.hass, self._entry, ENTITIES_REMOVED)
        if notice is None:
            return self.async_create_entry(data={})
        # Core offers its own Ignore button only for an issue without a flow.
        if user_input and user_input[CONF_IGNORE]:
            ir.async_ignore_issue(self.hass, DOMAIN, self.issue_id, ignore=True)
            return self.async_abort(reason="ignored")
        is_submitted = user_input is not None
        return self.async_show_form(
            step_id="confirm",
            data_schema=vol.Schema({vol.Optional(CONF_IGNORE, default=False): bool}),
            errors={"base": "still_used"} if is_submitted else None,
            description_placeholders=notice.translation_placeholders,
        )


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, str | int | float | None] | None
) -> RepairsFlow:
    """Return the flow for an issue that can be submitted."""
    entries = hass.config_entries
    # A fault's issue has the id of its entry. Only a device that has moved has a flow.
    if entries.async_get_entry(issue_id):
        return ReconfigureRepairFlow()
    if entry := entries.async_get_entry(issue_id.removesuffix(f"_{ENTITIES_REMOVED}")):
        return RemovedEntitiesRepairFlow(entry)
    return ConfirmRepairFlow()
