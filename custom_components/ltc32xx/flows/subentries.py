"""What the forms of all subentries share: checking, saving and showing again."""

from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import Any, override
import unicodedata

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

from ..const import CONF_UNUSED
from ..coordinator import LTC32xxConfigEntry
from ..driver.chips.chip import Output
from ..driver.errors import DriverError, SettingsError
from ..wiring.board import build_board, build_chip, output_keys, reachable_outputs
from .outputs import OutputSelector, output_labels
from .preview import async_end_preview, async_setup_preview
from .refusals import check_numbers, error_arguments
from .stored import is_valid_board, showable, valid_subentries

LONGEST_NAME = 64


class SubentryFormFlow(ConfigSubentryFlow):
    """Adds or edits a subentry, if the board stays valid with it."""

    # Why the latest submission was refused, if it was.
    _error: DriverError | None = None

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
        """Return the subentry that is being edited, or None if one is being added."""
        if self.source != SOURCE_RECONFIGURE:
            return None
        if self.context["subentry_id"] not in self._get_entry().subentries:
            raise AbortFlow("deleted")
        return self._get_reconfigure_subentry()

    @property
    def _others(self) -> list[ConfigSubentry]:
        """Return the valid subentries that have outputs, except the edited one."""
        entry = self._get_entry()
        edited = self._edited
        subentries = valid_subentries(entry, entry.options)
        return [subentry for subentry in subentries if subentry is not edited]

    @property
    def _outputs(self) -> list[Output]:
        """Return all outputs that are wired, whether or not they are free."""
        entry = self._usable_entry()
        chip = build_chip(entry.data, entry.options)
        return reachable_outputs(chip, entry.data)

    def _usable_entry(self) -> LTC32xxConfigEntry:
        """Return the entry. End the flow if the user must do something else first."""
        entry = self._get_entry()
        # Core's dialog offers disabled chips too, on which nothing new would appear.
        if entry.disabled_by and self._edited is None:
            raise AbortFlow("chip_disabled", {"chip": entry.title})
        if not is_valid_board(entry, entry.options):
            raise AbortFlow("invalid_options")
        return entry

    def _free(self, outputs: Iterable[Output]) -> list[str]:
        """Return the outputs that are in use and that no other subentry has."""
        not_free = set(self._get_entry().options.get(CONF_UNUSED, ()))
        for other in self._others:
            not_free.update(output_keys(other))
        return [output.key for output in outputs if output.key not in not_free]

    def _output_field(
        self,
        outputs: list[Output],
        user_input: Mapping[str, Any] | None,
        **config: bool,
    ) -> OutputSelector:
        """Return a field that lists the free outputs, and any that the form holds.

        The form may hold a taken output, if the stored subentry is broken or if another
        dialog took the output meanwhile. `config` goes to the OutputSelector.
        """
        values = user_input or {}
        if not values and (edited := self._edited):
            values = edited.data
        listed: list[Any] = self._free(outputs)
        for key, value in values.items():
            if isinstance(value, list):
                listed.extend(value)
            elif key != CONF_NAME:
                listed.append(value)
        all_labels = output_labels(self.hass, self._get_entry())
        labels = {output.key: all_labels[output.key] for output in outputs}
        return OutputSelector(labels, listed, **config)

    def _try[T](
        self, accept: Callable[[Mapping[str, Any]], T], fields: Mapping[str, Any] | None
    ) -> T | None:
        """Pass the submitted fields to `accept`, and return its result.

        Return None if nothing was submitted, or if `accept` refuses the fields. `_form`
        then shows the reason.
        """
        self._error = None
        if fields is None:
            return None
        try:
            check_numbers(self, fields)
            return accept(fields)
        except SettingsError as error:
            self._error = error
            return None

    def _checked_name(self, typed: str) -> str:
        """Return a name without the spaces around it, or raise if it cannot be one."""
        name = typed.strip()
        if not name:
            raise SettingsError("no_name")
        if any(unicodedata.category(character) == "Cs" for character in name):
            # Half of a surrogate pair is not UTF-8, so core could not save any entry.
            raise SettingsError("broken_text")
        edited = self._edited
        is_stored = edited is not None and name == edited.title
        if len(name) > LONGEST_NAME and not is_stored:
            length = str(len(name))
            raise SettingsError("name_too_long", longest=LONGEST_NAME, length=length)
        return name

    def _save(self, fields: Mapping[str, Any]) -> SubentryFlowResult:
        """Add or update the subentry, or raise if the board would be invalid."""
        data = dict(fields)
        title = self._checked_name(data.pop(CONF_NAME))
        entry = self._usable_entry()
        candidate = ConfigSubentry(
            data=MappingProxyType(data),
            subentry_type=self._subentry_type,
            title=title,
            unique_id=None,
        )
        build_board(entry.data, entry.options, [*self._others, candidate])
        if edited := self._edited:
            return self.async_update_and_abort(entry, edited, title=title, data=data)
        return self.async_create_entry(title=title, data=data)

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
        """Show a form, filled in with what was submitted.

        At first it has the stored values, and the `proposal` for any other field.
        """
        values = user_input
        if values is None:
            values = dict(proposal)
            if edited := self._edited:
                values |= showable(schema, {**edited.data, CONF_NAME: edited.title})
        error = self._error
        if _lists_too_few_outputs(schema):
            error = SettingsError("too_few_free")
        texts = f"config_subentries.{self._subentry_type}"
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(vol.Schema(schema), values),
            last_step=last_step,
            preview=preview,
            **error_arguments(
                self.hass, texts, step_id, error, is_refusal=self._error is not None
            ),
        )


def _lists_too_few_outputs(schema: Mapping[vol.Marker, Any]) -> bool:
    """Return whether a form's fields need more outputs than there are to choose."""
    fields = [field for field in schema.values() if isinstance(field, OutputSelector)]
    needed = sum(field.outputs_needed for field in fields)
    return any(field.outputs_listed < needed for field in fields)
