"""Combining outputs into one light."""

from collections.abc import Mapping
from typing import Any

import voluptuous as vol

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME
from homeassistant.helpers.selector import TextSelector

from ..const import CONF_COLD_KELVIN, CONF_KIND, CONF_OUTPUTS, CONF_WARM_KELVIN, DOMAIN
from ..driver.lighting.lamp import ROLES, Kind
from .forms import choice, number
from .subentries import SubentryFormFlow, checked_name

KELVIN = number(1000, 20000, "K")


class LightSubentryFlow(SubentryFormFlow):
    """Asks for the name and the kind, then for the outputs that the kind needs."""

    _name_and_kind: Mapping[str, Any]

    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask for the name and the kind."""
        if accepted := self._try(self._check_name, user_input):
            self._name_and_kind = accepted
            return await self.async_step_outputs()
        output_count = len(self._outputs)
        possible = [kind for kind in Kind if len(ROLES.get(kind, ())) <= output_count]
        kinds = choice(CONF_KIND, possible)
        schema: dict[vol.Marker, Any] = {
            vol.Required(CONF_NAME): TextSelector(),
            vol.Required(CONF_KIND, default=Kind.SINGLE.value): kinds,
        }
        return self._form("user", schema, user_input, last_step=False)

    async_step_reconfigure = async_step_user

    async def async_step_outputs(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask for the output of each colour, or for all those of a single colour."""
        if result := self._try(self._save_light, user_input):
            return result
        kind = Kind(self._name_and_kind[CONF_KIND])
        field = self._output_field(
            self._outputs, user_input, multiple=kind is Kind.SINGLE
        )
        keys = ROLES.get(kind, [CONF_OUTPUTS])
        schema: dict[vol.Marker, Any] = {vol.Required(key): field for key in keys}
        if kind is Kind.TUNABLE_WHITE:
            schema[vol.Required(CONF_WARM_KELVIN, default=2700)] = KELVIN
            schema[vol.Required(CONF_COLD_KELVIN, default=6500)] = KELVIN
        proposal = self._proposed_outputs(kind).items()
        return self._form(
            "outputs", schema, user_input, proposal=proposal, preview=DOMAIN
        )

    def _check_name(self, fields: Mapping[str, Any]) -> Mapping[str, Any]:
        checked_name(fields[CONF_NAME])
        return fields

    def _save_light(self, outputs: Mapping[str, Any]) -> SubentryFlowResult:
        return self._save({**self._name_and_kind, **outputs})

    def _proposed_outputs(self, kind: Kind) -> dict[str, Any]:
        """Propose a free output for each colour that the light does not have yet."""
        stored = self._edited.data if self._edited else {}
        roles = ROLES.get(kind, ())
        new_roles = [role for role in roles if role not in stored]
        kept = [stored.get(role) for role in roles]
        free = [key for key in self._free(self._outputs) if key not in kept]
        return dict(zip(new_roles, free, strict=False))
