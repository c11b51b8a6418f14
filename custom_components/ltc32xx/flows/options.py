"""A chip's options, on one form so that they are checked together."""

from collections.abc import Mapping
from math import ceil
from typing import Any

import voluptuous as vol

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.data_entry_flow import section
from homeassistant.helpers.selector import BooleanSelector

from ..const import (
    CONF_CIRCUIT,
    CONF_DIMMING,
    CONF_HARDWARE_EFFECTS,
    CONF_LIMITS,
    CONF_OUTPUTS,
    CONF_QUICK_WRITE,
    CONF_REFRESH_INTERVAL,
    CONF_SINGLE_WRITES,
    CONF_STARTUP,
    CONF_UNUSED,
    DEFAULT_OPTIONS,
    DIMMING_LINEAR,
    DIMMING_PERCEPTUAL,
    STARTUP_OFF,
    STARTUP_RESTORE,
)
from ..driver.chips.chip import Chip
from ..driver.chips.limits import ALL, default_steps, out_of_reach
from ..driver.errors import SettingsError
from ..issues import async_notice_lowered_limits
from ..wiring.board import build_board, build_chip
from .check import CONF_BOARD_CHECK, CONF_CHECK, BoardCheckFlow
from .forms import NumberBox, choice, circuit_schema, number
from .outputs import OutputSelector, output_labels, outputs_are_alike
from .refusals import FieldError, check_numbers, error_arguments
from .stored import MALFORMED, is_valid_board, showable, valid_subentries

# This range is wider than any rating, so that it is the check of the board that
# refuses a limit. That check can name the rating.
LIMIT = number(0, 10000, "mA", whole=False)

# The errors that refuse one limit.
LIMIT_ERRORS = ("over_pin_rating", "under_lowest_step")
# For an error that is not of one field, the section in which the user can correct it.
SECTIONS = {
    "over_chip_rating": CONF_LIMITS,
    "switch_limited": CONF_LIMITS,
    "resistor_too_small": CONF_CIRCUIT,
}
# These options are for a chip whose registers can be written one by one.
REGISTER_OPTIONS = (CONF_HARDWARE_EFFECTS, CONF_QUICK_WRITE, CONF_SINGLE_WRITES)


class LTC32xxOptionsFlow(BoardCheckFlow):
    """Asks for the outputs in use, behaviour, current limits and the circuit."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show the options, and keep them if they make a safe board."""
        entry = self.config_entry
        labels = output_labels(self.hass, entry)
        stored = self._stored_values(labels)
        values = stored | (user_input or {})
        error = None
        try:
            if user_input is not None:
                return await self._async_save(values, labels)
            # If the stored options keep the entry from loading, the form says why.
            self._check(entry.options)
        except SettingsError as raised:
            error = raised
        except MALFORMED:
            error = SettingsError("unreadable")

        open_section = None
        if error:
            checked = values if user_input else entry.options
            open_section = self._section_to_correct(error, checked)
        schema = vol.Schema(self._fields(stored, labels, open_section))
        return self.async_show_form(
            step_id="init",
            data_schema=self.add_suggested_values_to_schema(schema, values),
            **error_arguments(
                self.hass,
                "options",
                "init",
                error,
                is_refusal=user_input is not None,
                placeholders=_placeholders(self._chip(values), labels),
            ),
        )

    def _stored_values(self, labels: Mapping[str, str]) -> dict[str, Any]:
        """Return the stored options as the form's values, less any it cannot show."""
        options = self.config_entry.options
        unused = options.get(CONF_UNUSED)
        if not isinstance(unused, list):
            unused = []
        in_use = {CONF_OUTPUTS: [key for key in labels if key not in unused]}
        # Include the outputs that are not wired at present, so they keep their limits.
        all_labels = {output.key: output.label for output in self._chip({}).outputs}
        return showable(self._fields(in_use, all_labels), options) | in_use

    def _check(self, options: Mapping[str, Any]) -> None:
        """Raise if the chip could not run with these options."""
        entry = self.config_entry
        default_interval = DEFAULT_OPTIONS[CONF_REFRESH_INTERVAL]
        interval = options.get(CONF_REFRESH_INTERVAL, default_interval)
        if not interval.is_integer():
            raise SettingsError("invalid_value", value=interval)
        try:
            build_board(entry.data, options, valid_subentries(entry, {}))
        except SettingsError as error:
            if error.key in LIMIT_ERRORS:
                chip = self._chip(options)
                raise _limit_error(error, chip, options[CONF_LIMITS]) from error
            raise

    async def _async_save(
        self, values: Mapping[str, Any], labels: Mapping[str, str]
    ) -> ConfigFlowResult:
        """Check and store the form's values, then start the board check if asked."""
        entry = self.config_entry
        options = dict(values)
        wants_check = options.pop(CONF_CHECK, False)
        in_use = options.pop(CONF_OUTPUTS)
        # Store the outputs that are not in use: a strobe line that is wired later then
        # gets its light without a visit to this form.
        options[CONF_UNUSED] = [key for key in labels if key not in in_use]
        if CONF_BOARD_CHECK in entry.options:
            options[CONF_BOARD_CHECK] = entry.options[CONF_BOARD_CHECK]
        # Leave the limits to the board at first, because it knows their true ranges.
        # It skips those of unused outputs, so their boxes are checked afterwards.
        check_numbers(self, {**values, CONF_LIMITS: {}})
        self._check(options)
        check_numbers(self, values)
        self._lower_limits(options, labels)
        if not wants_check:
            return self.async_create_entry(data=options)
        # Save first, so that the patterns keep to the limits that were just entered.
        self.hass.config_entries.async_update_entry(entry, options=options)
        return await self.async_step_check()

    def _lower_limits(self, options: dict[str, Any], labels: Mapping[str, str]) -> None:
        """Lower each limit that is above its output's full scale, and tell the user.

        Such a limit is harmless, so it is not refused.
        """
        chip = self._chip(options)
        lowered = out_of_reach(chip, options.get(CONF_LIMITS, {}))
        if lowered:
            options[CONF_LIMITS] |= lowered
        # The limit for all outputs has no label, and goes by the chip's name.
        by_label = {labels.get(key, chip.name): limit for key, limit in lowered.items()}
        async_notice_lowered_limits(self.hass, self.config_entry, by_label)

    def _section_to_correct(
        self, error: SettingsError, options: Mapping[str, Any]
    ) -> str | None:
        """Return the section that holds the cause of an error, if one does."""
        if isinstance(error, FieldError):
            return error.section
        if not is_valid_board(self.config_entry, _only_circuit(options)):
            return CONF_CIRCUIT
        return SECTIONS.get(error.key)

    def _chip(self, options: Mapping[str, Any]) -> Chip:
        """Return the chip in its circuit, or in the typical one if that is invalid."""
        entry = self.config_entry
        circuit = _only_circuit(options)
        if not is_valid_board(entry, circuit):
            circuit = {}
        return build_chip(entry.data, circuit)

    def _fields(
        self,
        stored: Mapping[str, Any],
        labels: Mapping[str, str],
        open_section: str | None = None,
    ) -> dict[vol.Marker, Any]:
        """Return the form's fields, which default to the stored values."""
        chip = self._chip({})
        selectors: dict[str, Any] = {
            CONF_OUTPUTS: OutputSelector(labels, listed=labels, multiple=True),
            CONF_DIMMING: choice(CONF_DIMMING, (DIMMING_LINEAR, DIMMING_PERCEPTUAL)),
            CONF_STARTUP: choice(CONF_STARTUP, (STARTUP_RESTORE, STARTUP_OFF)),
            CONF_REFRESH_INTERVAL: number(0, 86400, "s"),
        }
        if chip.has_subaddresses:
            for key in (*REGISTER_OPTIONS, CONF_CHECK):
                selectors[key] = BooleanSelector()
        defaults = {**DEFAULT_OPTIONS, CONF_CHECK: False, **stored}
        fields: dict[vol.Marker, Any] = {}
        for key, selector in selectors.items():
            marker = vol.Optional if isinstance(selector, NumberBox) else vol.Required
            fields[marker(key, default=defaults[key])] = selector

        limits = [ALL, *labels] if outputs_are_alike(chip) else list(labels)
        sections = {
            CONF_LIMITS: vol.Schema({vol.Optional(key): LIMIT for key in limits}),
            CONF_CIRCUIT: circuit_schema(chip, stored.get(CONF_CIRCUIT)),
        }
        for key, schema in sections.items():
            if schema.schema:
                is_collapsed = key != open_section
                fields[vol.Optional(key)] = section(schema, {"collapsed": is_collapsed})
        return fields


def _limit_error(
    error: SettingsError, chip: Chip, limits: Mapping[str, float]
) -> FieldError:
    """Return the board's refusal of an output's limit as one of the form's field.

    That field is the limit for all outputs, if the output has none of its own.
    """
    label = error.details["output"]
    output = next(output for output in chip.outputs if output.label == label)
    key = output.key if output.key in limits else ALL
    details: dict[str, str | float] = {
        **error.details,
        # Rounded up, so that the figure in the message is itself accepted.
        "lowest": ceil(output.currents[1] * 100) / 100,
        "rating": output.pin_rating,
    }
    return FieldError(error.key, [CONF_LIMITS, key], **details)


def _placeholders(chip: Chip, labels: Mapping[str, str]) -> dict[str, str]:
    """Return the labels and figures that the section of limits quotes."""
    placeholders = {"chip_rating": f"{chip.continuous_rating:g}"}
    for key, label in labels.items():
        placeholders[f"label_{key}"] = label
    for output, default_step in default_steps(chip).items():
        default = output.currents[default_step]
        most = output.currents[output.highest_step(output.pin_rating)]
        placeholders[f"default_{output.key}"] = f"{default:.1f}"
        placeholders[f"most_{output.key}"] = f"{most:.1f}"
    return placeholders


def _only_circuit(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return options that have the same circuit, and all else at its default."""
    return {CONF_CIRCUIT: options.get(CONF_CIRCUIT, {})}
