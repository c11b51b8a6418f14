"""Adding a chip, and moving it to another bus or other lines."""

from collections.abc import Mapping
from typing import Any, override

import voluptuous as vol

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigFlow,
    ConfigFlowResult,
    ConfigSubentryFlow,
)
from homeassistant.const import CONF_MODEL
from homeassistant.core import callback
from homeassistant.data_entry_flow import AbortFlow, section
from homeassistant.helpers.selector import BooleanSelector

from .const import (
    CONF_BUS,
    CONF_CIRCUIT,
    CONF_GPIO_CHIP,
    CONF_IGNORE_READS,
    CONF_RESET_LINE,
    DOMAIN,
    RESET,
    SUBENTRY_LIGHT,
    SUBENTRY_ROW,
    SUBENTRY_RULE,
    SUBENTRY_STATUS,
    SUBENTRY_SWITCH,
)
from .coordinator import LTC32xxConfigEntry
from .driver.chips import CHIPS
from .driver.chips.chip import Chip
from .driver.errors import ChipError, DriverError, Fault
from .driver.ports.gpio import list_gpio_chips
from .driver.ports.i2c import list_buses
from .driver.ports.nodes import Node
from .flows.forms import choice, circuit_schema, number
from .flows.layouts import CONF_LAYOUT, LAYOUTS, SEPARATE, first_subentries
from .flows.light import LightSubentryFlow
from .flows.options import LTC32xxOptionsFlow
from .flows.outputs import outputs_are_alike
from .flows.places import device_choice, entry_data
from .flows.probe import AlreadyConfiguredError, probe, probe_bridge
from .flows.refusals import check_numbers, error_arguments
from .flows.row import RowSubentryFlow
from .flows.rule import RuleSubentryFlow, StatusSubentryFlow
from .flows.stored import check_move
from .flows.switch import SwitchSubentryFlow
from .languages import async_load_languages
from .lifecycle import async_get_lifecycle
from .wiring.board import build_board, build_chip
from .wiring.bridges import (
    async_find_bridge,
    async_list_bridges,
    async_shown_bus,
    is_bridged,
)
from .wiring.port import (
    async_install_gpiod,
    is_simulated,
    place_name,
    stored_node,
    with_node,
)

LINE = number(0, 65535)
# A form's description is fixed, so the advice for a machine without a bus is the
# description of this section, which has no fields and is added only then.
NO_BUSES = "no_buses"


class LTC32xxConfigFlow(ConfigFlow, domain=DOMAIN):
    """Asks for the model, where the chip is wired, and its circuit if it has one."""

    VERSION = 1
    MINOR_VERSION = 1

    # The entry data so far.
    _data: Mapping[str, Any]
    _layout = SEPARATE

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: LTC32xxConfigEntry) -> LTC32xxOptionsFlow:
        return LTC32xxOptionsFlow()

    @classmethod
    @callback
    @override
    def async_get_supported_subentry_types(
        cls, config_entry: LTC32xxConfigEntry
    ) -> dict[str, type[ConfigSubentryFlow]]:
        types: dict[str, type[ConfigSubentryFlow]] = {
            SUBENTRY_RULE: RuleSubentryFlow,
            SUBENTRY_STATUS: StatusSubentryFlow,
            SUBENTRY_LIGHT: LightSubentryFlow,
        }
        chip = build_chip(config_entry.data, {})
        if outputs_are_alike(chip):
            types[SUBENTRY_ROW] = RowSubentryFlow
        if any(output.switch_drives for output in chip.outputs):
            types[SUBENTRY_SWITCH] = SwitchSubentryFlow
        return types

    @property
    def _chip(self) -> type[Chip]:
        return CHIPS[self._data[CONF_MODEL]]

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        if user_input is None:
            schema = vol.Schema({vol.Required(CONF_MODEL): choice(CONF_MODEL, CHIPS)})
            return self.async_show_form(step_id="user", data_schema=schema)
        self._data = user_input
        return await self._async_step_wiring()

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask again where the chip is wired."""
        self._data = self._get_reconfigure_entry().data
        return await self._async_step_wiring()

    async def _async_step_wiring(self) -> ConfigFlowResult:
        """Go to the form that suits the way in which this model is wired."""
        # A refusal needs our texts, and nothing loads them before the first chip.
        await async_load_languages(self.hass)
        if self._chip.strobe_lines:
            return await self.async_step_gpio()
        return await self.async_step_i2c()

    async def async_step_i2c(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the bus, and the reset line of a chip that has one."""
        error: DriverError | None = None
        if user_input is not None:
            # Entry data has no sections.
            fields = dict(user_input)
            fields.update(fields.pop(RESET, {}))
            fields.pop(NO_BUSES, None)
            self._layout = fields.pop(CONF_LAYOUT, SEPARATE)
            try:
                check_numbers(self, user_input)
                return await self._async_accept_wiring(fields, CONF_BUS)
            except DriverError as raised:
                error = raised

        values = user_input or self._stored_i2c_values()
        schema = await self._async_i2c_schema(values, error)
        return self._form("i2c", schema, values, error)

    def _stored_i2c_values(self) -> dict[str, Any]:
        """Return the entry data as the values of the I²C form."""
        values = {**self._data, RESET: self._data}
        if is_bridged(self._data):
            bridge = stored_node(self._data, CONF_BUS)
            values[CONF_BUS] = async_shown_bus(self.hass, bridge)
        return values

    async def _async_i2c_schema(
        self, values: Mapping[str, Any], error: DriverError | None
    ) -> dict[vol.Marker, Any]:
        buses = await self.hass.async_add_executor_job(list_buses)
        buses += async_list_bridges(self.hass)
        schema: dict[vol.Marker, Any] = {vol.Required(CONF_BUS): device_choice(buses)}
        # Overriding the read check is risky, so it is offered only after a refusal.
        answers_reads = error is not None and error.key == Fault.ANSWERS_READS
        if answers_reads or values.get(CONF_IGNORE_READS):
            schema[vol.Optional(CONF_IGNORE_READS)] = BooleanSelector()
        if not buses:
            schema[vol.Optional(NO_BUSES)] = section(vol.Schema({}))
        if outputs_are_alike(self._chip({})) and self.source != SOURCE_RECONFIGURE:
            layouts = choice(CONF_LAYOUT, LAYOUTS)
            schema[vol.Optional(CONF_LAYOUT, default=SEPARATE)] = layouts
        if self._chip.has_reset_pin:
            has_line = CONF_RESET_LINE in values.get(RESET, {})
            schema[vol.Optional(RESET)] = await self._async_reset_section(has_line)
        return schema

    async def _async_reset_section(self, is_open: bool) -> section:
        gpio_chips = await self.hass.async_add_executor_job(list_gpio_chips)
        fields = {
            vol.Optional(CONF_GPIO_CHIP): device_choice(gpio_chips, simulator=False),
            vol.Optional(CONF_RESET_LINE): LINE,
        }
        return section(vol.Schema(fields), {"collapsed": not is_open})

    async def async_step_gpio(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the GPIO chip and the strobe lines."""
        error: DriverError | None = None
        if user_input is not None:
            try:
                check_numbers(self, user_input)
                return await self._async_accept_wiring(user_input, CONF_GPIO_CHIP)
            except DriverError as raised:
                error = raised

        await async_install_gpiod(self.hass)
        gpio_chips = await self.hass.async_add_executor_job(list_gpio_chips)
        first_line, *other_lines = self._chip.strobe_lines.values()
        schema: dict[vol.Marker, Any] = {
            vol.Required(CONF_GPIO_CHIP): device_choice(gpio_chips),
            vol.Required(first_line): LINE,
        }
        for line in other_lines:
            schema[vol.Optional(line)] = LINE
        return self._form("gpio", schema, user_input or self._data, error)

    async def async_step_circuit(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the parts around the chip that set its currents."""
        error: DriverError | None = None
        if user_input is not None:
            options = {CONF_CIRCUIT: user_input}
            try:
                check_numbers(self, user_input)
                build_board(self._data, options, ())
                # Another flow may have taken the chip while this form was open.
                await self._async_probe(self._data, connect=False)
            except DriverError as raised:
                error = raised
            else:
                return self._create_entry(options)
        schema = circuit_schema(self._chip({})).schema
        return self._form("circuit", schema, user_input or {}, error)

    def _form(
        self,
        step_id: str,
        schema: dict[vol.Marker, Any],
        values: Mapping[str, Any],
        error: DriverError | None,
    ) -> ConfigFlowResult:
        placeholders = {"model": self._chip.name}
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(vol.Schema(schema), values),
            **error_arguments(
                self.hass, "config", step_id, error, placeholders=placeholders
            ),
        )

    async def _async_accept_wiring(
        self, fields: Mapping[str, Any], device_key: str
    ) -> ConfigFlowResult:
        """Check where the chip is wired, then save that or ask for the circuit."""
        data = entry_data(self._data[CONF_MODEL], fields, device_key)
        probed = await self._async_probe(data)
        if self.source == SOURCE_RECONFIGURE:
            return self._move_entry(probed)
        self._data = probed
        if self._chip.circuit_parameters:
            return await self.async_step_circuit()
        return self._create_entry({})

    async def _async_probe(
        self, data: Mapping[str, Any], *, connect: bool = True
    ) -> Mapping[str, Any]:
        """Check the hardware, and return the data with its devices identified.

        Pass `connect=False` to spare an ESPHome device a second connection: each one
        that ends fires the device's `on_client_disconnected` automations.
        """
        if is_simulated(data):
            return data
        if CONF_GPIO_CHIP in data:
            await async_install_gpiod(self.hass)
        other_entries = [
            entry.data
            for entry in self._async_current_entries(include_ignore=False)
            if entry.entry_id != self.context.get("entry_id")
        ]
        node = self._bridge_node(data)
        try:
            if node is None:
                return await self.hass.async_add_executor_job(
                    probe, data, other_entries
                )
            bridges = async_get_lifecycle(self.hass).bridges
            bridge = bridges.async_get(node) if connect else None
            return await self.hass.async_add_executor_job(
                probe_bridge, with_node(data, CONF_BUS, node), other_entries, bridge
            )
        except AlreadyConfiguredError:
            raise AbortFlow("already_configured") from None

    def _bridge_node(self, data: Mapping[str, Any]) -> Node | None:
        """Return the ESPHome device that was chosen as the bus, if one was."""
        if CONF_BUS not in data:
            return None
        node = async_find_bridge(self.hass, data[CONF_BUS])
        if node is None and is_bridged(data):
            raise ChipError(Fault.BRIDGE_GONE, device=data[CONF_BUS])
        return node

    def _create_entry(self, options: Mapping[str, Any]) -> ConfigFlowResult:
        title = self._free_title(self._chip.name)
        subentries = first_subentries(self._chip, self._layout, title)
        return self.async_create_entry(
            title=title, data=self._data, options=options, subentries=subentries
        )

    def _move_entry(self, data: Mapping[str, Any]) -> ConfigFlowResult:
        """Give the entry that is being reconfigured its new bus or lines."""
        entry = self._get_reconfigure_entry()
        check_move(entry, data)
        # A stored title may name the place, as "LTC3220 (i2c-1)" does. Keep it true.
        title = entry.title
        old_default = self._title_with_place(entry.data)
        new_default = self._title_with_place(data)
        if title == old_default and title != new_default:
            title = self._free_title(new_default)
        return self.async_update_and_abort(entry, data=data, title=title)

    def _title_with_place(self, data: Mapping[str, Any]) -> str:
        return f"{self._chip.name} ({place_name(data)})"

    def _free_title(self, wanted: str) -> str:
        """Return the title, with a number after it if another entry has it."""
        taken = {entry.title for entry in self._async_current_entries()}
        title = wanted
        suffix = 1
        while title in taken:
            suffix += 1
            title = f"{wanted} {suffix}"
        return title
