"""A chip's options, on one form so that they are checked together."""

from collections.abc import Mapping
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
from .check import CONF_ANSWERS, CONF_CHECK, BoardCheckFlow
from .forms import choice, circuit_schema, form_error, number, refusal
from .outputs import OutputSelector, output_labels, outputs_are_alike
from .stored import MALFORMED, builds, showable, sound_subentries

# Wider than any rating, so that a refusal can name the figures.
LIMIT = number(0, 10000, "mA", whole=False)

# The section in which each error is mended.
SECTIONS = {
    "over_chip_rating": CONF_LIMITS,
    "over_pin_rating": CONF_LIMITS,
    "switch_limited": CONF_LIMITS,
    "under_lowest_step": CONF_LIMITS,
    "resistor_too_small": CONF_CIRCUIT,
}


class LTC32xxOptionsFlow(BoardCheckFlow):
    """Outputs in use, behaviour, current limits and the circuit."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show the options, and keep them if they make a safe board."""
        entry = self.config_entry
        labels = output_labels(self.hass, entry)
        stored = self._stored(labels)
        options = stored | (user_input or {})
        error = None
        try:
            if user_input is not None:
                return await self._save(options, labels)
            # An entry that cannot be set up opens with the reason.
            self._check(entry.options)
        except SettingsError as raised:
            error = raised
        except MALFORMED:
            error = SettingsError("unreadable")

        placeholders = _placeholders(self._chip(options), labels)
        refused = None if user_input is None else error
        placeholders |= refusal(refused)
        opened = SECTIONS.get(error.key) if error else None
        if error and not builds(
            entry, _circuit(options if user_input else entry.options)
        ):
            opened = CONF_CIRCUIT
        schema = vol.Schema(self._fields(stored, labels, opened))
        return self.async_show_form(
            step_id="init",
            data_schema=self.add_suggested_values_to_schema(schema, options),
            **form_error(error, **placeholders),
        )

    def _stored(self, labels: Mapping[str, str]) -> dict[str, Any]:
        """Return the stored options as the form's values, less any it cannot show."""
        options = self.config_entry.options
        unused = options.get(CONF_UNUSED)
        if not isinstance(unused, list):
            unused = []
        in_use = {CONF_OUTPUTS: [key for key in labels if key not in unused]}
        # An output that is not wired at present keeps its limit.
        every = {output.key: output.label for output in self._chip({}).outputs}
        return showable(self._fields(in_use, every), options) | in_use

    def _check(self, options: Mapping[str, Any]) -> None:
        entry = self.config_entry
        interval = (DEFAULT_OPTIONS | dict(options))[CONF_REFRESH_INTERVAL]
        if not interval.is_integer():
            raise SettingsError("invalid_value", value=interval)
        build_board(entry.data, options, sound_subentries(entry, {}))

    async def _save(
        self, values: Mapping[str, Any], labels: Mapping[str, str]
    ) -> ConfigFlowResult:
        entry, options = self.config_entry, dict(values)
        in_use, wants_check = options.pop(CONF_OUTPUTS), options.pop(CONF_CHECK, False)
        if CONF_ANSWERS in entry.options:
            options[CONF_ANSWERS] = entry.options[CONF_ANSWERS]
        # Store the outputs that are not in use: a strobe line that is wired later then
        # gets its light without a visit to this form.
        options[CONF_UNUSED] = [key for key in labels if key not in in_use]
        self._check(options)
        chip = self._chip(options)
        # A limit above the output's full scale is harmless, so it is lowered to that
        # and reported, instead of being refused.
        lowered = out_of_reach(chip, options.get(CONF_LIMITS, {}))
        if lowered:
            options[CONF_LIMITS] |= lowered
        named = {labels.get(key, chip.name): most for key, most in lowered.items()}
        async_notice_lowered_limits(self.hass, entry, named)
        if not wants_check:
            return self.async_create_entry(data=options)
        # Saved first, so that the patterns keep to the limits that were just entered.
        self.hass.config_entries.async_update_entry(entry, options=options)
        return await self.async_step_check()

    def _chip(self, options: Mapping[str, Any]) -> Chip:
        """Return the chip in its circuit, or in the typical one if that is invalid."""
        entry, circuit = self.config_entry, _circuit(options)
        return build_chip(entry.data, circuit if builds(entry, circuit) else {})

    def _fields(
        self,
        stored: Mapping[str, Any],
        labels: Mapping[str, str],
        opened: str | None = None,
    ) -> dict[vol.Marker, Any]:
        chip = self._chip({})
        fields: dict[str, Any] = {
            CONF_OUTPUTS: OutputSelector(labels, labels, multiple=True),
            CONF_DIMMING: choice(CONF_DIMMING, (DIMMING_LINEAR, DIMMING_PERCEPTUAL)),
            CONF_STARTUP: choice(CONF_STARTUP, (STARTUP_RESTORE, STARTUP_OFF)),
            CONF_REFRESH_INTERVAL: number(0, 86400, "s"),
        }
        if chip.has_subaddresses:
            switches = (CONF_HARDWARE_EFFECTS, CONF_QUICK_WRITE, CONF_SINGLE_WRITES)
            fields |= dict.fromkeys((*switches, CONF_CHECK), BooleanSelector())
        limits = [ALL, *labels] if outputs_are_alike(chip) else labels
        sections = {
            CONF_LIMITS: vol.Schema({vol.Optional(key): LIMIT for key in limits}),
            CONF_CIRCUIT: circuit_schema(chip, stored.get(CONF_CIRCUIT)),
        }
        defaults = {**DEFAULT_OPTIONS, CONF_CHECK: False, **stored}
        return {
            **{vol.Required(k, default=defaults[k]): v for k, v in fields.items()},
            **{
                vol.Optional(key): section(schema, {"collapsed": key != opened})
                for key, schema in sections.items()
                if schema.schema
            },
        }


def _placeholders(chip: Chip, labels: Mapping[str, str]) -> dict[str, str]:
    placeholders = {"chip_rating": f"{chip.continuous_rating:g}"}
    placeholders |= {f"label_{key}": label for key, label in labels.items()}
    for output, step in default_steps(chip).items():
        most = output.currents[output.highest_step(output.pin_rating)]
        placeholders[f"default_{output.key}"] = f"{output.currents[step]:.1f}"
        placeholders[f"most_{output.key}"] = f"{most:.1f}"
    return placeholders


def _circuit(options: Mapping[str, Any]) -> dict[str, Any]:
    return {CONF_CIRCUIT: options.get(CONF_CIRCUIT, {})}
