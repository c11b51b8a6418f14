"""Combining outputs into a light, and making an output a switch."""

from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import Any, override

import voluptuous as vol

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigSubentry,
    ConfigSubentryFlow,
    SubentryFlowResult,
)
from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant, callback
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers.selector import TextSelector

from ..const import (
    CONF_COLD_KELVIN,
    CONF_DRIVE,
    CONF_KIND,
    CONF_OUTPUT,
    CONF_OUTPUTS,
    CONF_UNUSED,
    CONF_WARM_KELVIN,
    DOMAIN,
)
from ..coordinator import LTC32xxConfigEntry
from ..driver.chips.chip import Output
from ..driver.errors import DriverError, SettingsError
from ..driver.lighting.lamp import ROLES, Kind
from ..driver.track import Drive
from ..wiring.board import build_board, build_chip, output_keys, reachable_outputs
from .forms import choice, form_error, number, refusal
from .outputs import OutputSelector, output_labels
from .preview import async_end_preview, async_setup_preview
from .stored import builds, showable, sound_subentries

KELVIN = number(1000, 20000, "K")


class SubentryFormFlow(ConfigSubentryFlow):
    """Adds or edits a subentry, if the board stays valid with it."""

    _error: DriverError | None

    @staticmethod
    @override
    async def async_setup_preview(hass: HomeAssistant) -> None:
        async_setup_preview(hass)

    @callback
    @override
    def async_remove(self) -> None:
        async_end_preview(self.hass, self.flow_id)

    @property
    def _edited(self) -> ConfigSubentry | None:
        if self.source != SOURCE_RECONFIGURE:
            return None
        subentries = self._get_entry().subentries
        if self.context["subentry_id"] not in subentries:
            raise AbortFlow("deleted")
        return self._get_reconfigure_subentry()

    @property
    def _others(self) -> list[ConfigSubentry]:
        entry, edited = self._get_entry(), self._edited
        return [s for s in sound_subentries(entry, entry.options) if s is not edited]

    @property
    def _outputs(self) -> list[Output]:
        entry = self._usable_entry()
        return reachable_outputs(build_chip(entry.data, entry.options), entry.data)

    def _usable_entry(self) -> LTC32xxConfigEntry:
        entry = self._get_entry()
        if not builds(entry, entry.options):
            raise AbortFlow("invalid_options")
        return entry

    def _free(self, outputs: Iterable[Output]) -> list[str]:
        """Return the outputs that are in use and that no other subentry has."""
        taken = {key for other in self._others for key in output_keys(other)}
        taken.update(self._get_entry().options.get(CONF_UNUSED, ()))
        return [output.key for output in outputs if output.key not in taken]

    def _output_field(
        self,
        outputs: list[Output],
        user_input: Mapping[str, Any] | None,
        **config: bool,
    ) -> OutputSelector:
        """List the free outputs, and any other that the form already holds."""
        listed: list[Any] = self._free(outputs)
        edited = self._edited
        for key, value in (user_input or (edited.data if edited else {})).items():
            if key != CONF_NAME:
                listed += value if isinstance(value, list) else [value]
        labels = output_labels(self.hass, self._get_entry())
        return OutputSelector({o.key: labels[o.key] for o in outputs}, listed, **config)

    def _try[T](
        self, accept: Callable[[Mapping[str, Any]], T], fields: Mapping[str, Any] | None
    ) -> T | None:
        """Accept the submitted fields, if any, or keep the error for the form."""
        self._error = None
        try:
            return None if fields is None else accept(fields)
        except SettingsError as error:
            self._error = error
            return None

    def _save(self, fields: Mapping[str, Any]) -> SubentryFlowResult:
        data = dict(fields)
        title = checked_name(data.pop(CONF_NAME))
        entry, edited = self._usable_entry(), self._edited
        candidate = ConfigSubentry(
            data=MappingProxyType(data),
            subentry_type=self.handler[1],
            title=title,
            unique_id=None,
        )
        build_board(entry.data, entry.options, [*self._others, candidate])
        if edited is None:
            return self.async_create_entry(title=title, data=data)
        return self.async_update_and_abort(entry, edited, title=title, data=data)

    def _form(
        self,
        step_id: str,
        schema: dict[vol.Marker, Any],
        user_input: Mapping[str, Any] | None,
        *,
        proposal: Iterable[tuple[str, Any]] = (),
        last_step: bool = True,
        preview: str | None = None,
    ) -> SubentryFlowResult:
        error = self._error
        title = refusal(error)
        if user_input is None:
            user_input = dict(proposal)
            if edited := self._edited:
                user_input |= showable(schema, {**edited.data, CONF_NAME: edited.title})
        lists = [f for f in schema.values() if isinstance(f, OutputSelector)]
        if lists and len(lists[0].config["options"]) < sum(f.fewest for f in lists):
            error = SettingsError("too_few_free")
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(
                vol.Schema(schema), user_input
            ),
            last_step=last_step,
            preview=preview,
            **form_error(error, **title),
        )


class LightSubentryFlow(SubentryFormFlow):
    """Name and kind, then the outputs that the kind needs."""

    _name_and_kind: dict[str, Any]

    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask for the name and the kind."""
        if self._try(lambda fields: checked_name(fields[CONF_NAME]), user_input):
            self._name_and_kind = user_input or {}
            return await self.async_step_outputs()
        kinds = [k for k in Kind if len(ROLES.get(k, ())) <= len(self._outputs)]
        schema: dict[vol.Marker, Any] = {
            vol.Required(CONF_NAME): TextSelector(),
            vol.Required(CONF_KIND, default=Kind.SINGLE.value): choice(
                CONF_KIND, kinds
            ),
        }
        return self._form("user", schema, user_input, last_step=False)

    async_step_reconfigure = async_step_user

    async def async_step_outputs(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask which output plays which part."""
        if result := self._try(
            self._save, user_input and self._name_and_kind | user_input
        ):
            return result
        kind = Kind(self._name_and_kind[CONF_KIND])
        outputs = self._output_field(
            self._outputs, user_input, multiple=kind is Kind.SINGLE
        )
        schema: dict[vol.Marker, Any] = {
            vol.Required(role): outputs for role in ROLES.get(kind, [CONF_OUTPUTS])
        }
        if kind is Kind.TUNABLE_WHITE:
            schema[vol.Required(CONF_WARM_KELVIN, default=2700)] = KELVIN
            schema[vol.Required(CONF_COLD_KELVIN, default=6500)] = KELVIN
        # An edited light keeps its outputs, and is proposed others for its new roles.
        held = self._edited.data if self._edited else {}
        roles = ROLES.get(kind, ())
        kept = [held.get(role) for role in roles]
        free = [key for key in self._free(self._outputs) if key not in kept]
        proposal = zip([r for r in roles if r not in held], free, strict=False)
        return self._form(
            "outputs", schema, user_input, proposal=proposal, preview=DOMAIN
        )


class SwitchSubentryFlow(SubentryFormFlow):
    """Name, output and how it is driven."""

    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask for all three."""
        if result := self._try(self._save, user_input):
            return result
        outputs = [output for output in self._outputs if output.switch_drives]
        drives = choice(CONF_DRIVE, outputs[0].switch_drives)
        schema: dict[vol.Marker, Any] = {
            vol.Required(CONF_NAME): TextSelector(),
            vol.Required(CONF_OUTPUT): self._output_field(outputs, user_input),
            vol.Required(CONF_DRIVE, default=Drive.CURRENT_LIMITED.value): drives,
        }
        proposal = zip([CONF_OUTPUT], self._free(outputs), strict=False)
        return self._form("user", schema, user_input, proposal=proposal)

    async_step_reconfigure = async_step_user


def checked_name(typed: str) -> str:
    """Return a name without the spaces around it, or raise if it is blank."""
    if not typed.strip():
        raise SettingsError("no_name")
    return typed.strip()
