"""A chip's options, on one form so that they are checked together."""

from typing import Any

import voluptuous as vol

from homeassistant.config_entries import ConfigFlowResult, OptionsFlow
from homeassistant.data_entry_flow import section
from homeassistant.helpers.selector import BooleanSelector

from ..const import (
    CONF_CIRCUIT,
    CONF_DIMMING,
    CONF_LIMITS,
    CONF_OUTPUTS,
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
from ..driver.chips.chip import Chip, Output
from ..driver.chips.limits import default_steps
from ..driver.errors import WiringError
from ..wiring.board import build_board, build_chip, reachable_outputs
from .forms import choice, circuit_schema, form_error, number, output_choice


class LTC32xxOptionsFlow(OptionsFlow):
    """Outputs in use, behaviour, current limits and the circuit."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show the options, and keep them if they make a safe board."""
        entry = self.config_entry
        chip = build_chip(entry.data, entry.options)
        outputs = reachable_outputs(chip, entry.data)
        error = None
        if user_input is not None:
            options = {**entry.options, **user_input}
            in_use = options.pop(CONF_OUTPUTS)
            # Stored the other way round, so that an output wired later is in use.
            options[CONF_UNUSED] = [o.key for o in outputs if o.key not in in_use]
            try:
                interval = options[CONF_REFRESH_INTERVAL]
                if not interval.is_integer():
                    raise WiringError("invalid_value", value=interval)
                build_board(entry.data, options, entry.subentries.values())
            except WiringError as raised:
                error = raised
            else:
                return self.async_create_entry(data=options)

        defaults = {
            f"default_{output.key}": f"{output.currents[step]:.1f}"
            for output, step in default_steps(chip).items()
        }
        return self.async_show_form(
            step_id="init",
            data_schema=self.add_suggested_values_to_schema(
                self._schema(chip, outputs), user_input or entry.options
            ),
            **form_error(error, chip_rating=f"{chip.continuous_rating:g}", **defaults),
        )

    def _schema(self, chip: Chip, outputs: list[Output]) -> vol.Schema:
        options: dict[str, Any] = DEFAULT_OPTIONS | self.config_entry.options
        in_use = [o.key for o in outputs if o.key not in options.get(CONF_UNUSED, ())]
        behaviour = {
            CONF_DIMMING: choice(CONF_DIMMING, (DIMMING_LINEAR, DIMMING_PERCEPTUAL)),
            CONF_STARTUP: choice(CONF_STARTUP, (STARTUP_RESTORE, STARTUP_OFF)),
            CONF_REFRESH_INTERVAL: number(0, 86400, "s"),
            **(
                {CONF_SINGLE_WRITES: BooleanSelector()} if chip.has_subaddresses else {}
            ),
        }
        # Wider than any rating, so that a refusal can name the figures.
        limit = number(0, 10000, "mA", whole=False)
        sections = {
            CONF_LIMITS: vol.Schema({vol.Optional(o.key): limit for o in outputs}),
            CONF_CIRCUIT: circuit_schema(chip),
        }
        return vol.Schema(
            {
                vol.Required(CONF_OUTPUTS, default=in_use): output_choice(
                    outputs, multiple=True
                ),
                **{
                    vol.Required(k, default=options[k]): v for k, v in behaviour.items()
                },
                **{
                    vol.Optional(key): section(schema, {"collapsed": True})
                    for key, schema in sections.items()
                    if schema.schema
                },
            }
        )
