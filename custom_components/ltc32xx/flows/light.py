"""Combining outputs into one light."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

import voluptuous as vol

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME
from homeassistant.helpers.selector import TextSelector

from ..const import CONF_COLD_KELVIN, CONF_KIND, CONF_OUTPUTS, CONF_WARM_KELVIN, DOMAIN
from ..driver.errors import SettingsError
from ..driver.lighting.lamp import ROLES, Kind
from ..wiring.board import output_keys
from .forms import NAME, choice, number
from .stored import MALFORMED
from .subentries import SubentryFormFlow

KELVIN = number(1000, 20000, "K", whole=False)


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
            NAME: TextSelector(),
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
            schema[vol.Optional(CONF_WARM_KELVIN, default=2700)] = KELVIN
            schema[vol.Optional(CONF_COLD_KELVIN, default=6500)] = KELVIN
        proposal = self._proposed_outputs(kind).items()
        return self._form(
            "outputs", schema, user_input, proposal=proposal, preview=DOMAIN
        )

    def _check_name(self, fields: Mapping[str, Any]) -> Mapping[str, Any]:
        self._checked_name(fields[CONF_NAME])
        return fields

    def _save_light(self, outputs: Mapping[str, Any]) -> SubentryFlowResult:
        return self._save({**self._name_and_kind, **outputs})

    def _proposed_outputs(self, kind: Kind) -> dict[str, Any]:
        """Propose outputs for the fields that have no stored value.

        A light that changes its kind keeps its own outputs, as far as they go.
        """
        free = self._free(self._outputs)
        own = self._own_outputs(free)
        if kind is Kind.SINGLE:
            return {CONF_OUTPUTS: own} if own else {}
        stored = self._edited.data if self._edited else {}
        new_roles = [role for role in ROLES[kind] if role not in stored]
        kept = [stored.get(role) for role in ROLES[kind]]
        own_first = dict.fromkeys([*own, *free])
        spare = [key for key in own_first if key not in kept]
        return dict(zip(new_roles, spare, strict=False))

    def _own_outputs(self, free: Collection[str]) -> list[str]:
        """Return the edited light's outputs, or none if it is new or cannot be read."""
        if edited := self._edited:
            with suppress(SettingsError, *MALFORMED):
                return [key for key in output_keys(edited) if key in free]
        return []
