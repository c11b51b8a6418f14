"""Repairs for the faults that will not go away without the user."""

import re

import voluptuous as vol

from homeassistant.components.repairs import (
    ConfirmRepairFlow,
    FlowType,
    RepairsFlow,
    RepairsFlowResult,
)
from homeassistant.config_entries import SOURCE_RECONFIGURE, ConfigSubentry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..const import DOMAIN, LTC32xxConfigEntry
from ..driver.errors import ChipError, Fault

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
def async_update_issue(
    hass: HomeAssistant, entry: LTC32xxConfigEntry, error: ChipError | None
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
def async_update_source_issue(
    hass: HomeAssistant, row: ConfigSubentry, missing: str | None
) -> None:
    """Say that the entity which a row follows is missing, or stop saying so."""
    _warn(hass, row.subentry_id, "source_missing", row.title, missing)


@callback
def async_update_newer_file_issue(
    hass: HomeAssistant, entry: LTC32xxConfigEntry, file: str | None
) -> None:
    """Say that nothing is saved, to keep a newer release's file, or stop saying so."""
    _warn(hass, entry.entry_id, "newer_state", entry.title, file)


def _warn(
    hass: HomeAssistant, owner_id: str, key: str, title: str, subject: str | None
) -> None:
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


def _names(title: str) -> dict[str, str]:
    """Return a name as plain text for a title, and as Markdown for a description."""
    return {"name": title, "escaped_name": escaped(title)}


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
    """Return the flow for a device that has moved, or one that dismisses a notice."""
    is_fault = hass.config_entries.async_get_entry(issue_id) is not None
    return ReconfigureRepairFlow() if is_fault else ConfirmRepairFlow()
