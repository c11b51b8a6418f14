"""Making an alert that follows a condition."""

from collections.abc import Mapping
from typing import Any, override

import voluptuous as vol

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_PCT,
    ATTR_EFFECT,
    ATTR_RGB_COLOR,
)
from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_CONDITION, CONF_NAME, CONF_TARGET
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import selector

from ..alerts.fields import (
    ATTR_ALERT_ID,
    ATTR_IGNORE_DIMMER,
    ATTR_PRIORITY,
    parse_alert,
)
from ..const import (
    CONF_LATCH,
    CONF_LIGHTS,
    CONF_WHEN_DISMISSED,
    DOMAIN,
    HIDDEN,
    STEADY,
    SUBENTRY_RULE,
)
from ..driver.errors import DriverError, SettingsError
from ..effect_names import NAMES
from ..registries import light_keys
from ..rules.condition import WatchedCondition
from ..wiring.board import build_board
from .forms import choice, number
from .subentries import SubentryFormFlow, checked_name

EFFECT = selector.SelectSelector(
    {**choice(ATTR_EFFECT, NAMES).config, "mode": selector.SelectSelectorMode.DROPDOWN}
)
RED = [255, 0, 0]


class StorableCondition(selector.ConditionSelector):
    """Returns what was submitted. Core's result holds objects that cannot be stored."""

    @override
    def __call__(self, data: Any) -> Any:
        return data if isinstance(data, list) else [data]


class RuleSubentryFlow(SubentryFormFlow):
    """One form, in which a name, lights and a condition are enough."""

    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask what to show, and when."""
        self._error, keys = None, light_keys(self.hass, self._usable_entry())
        if user_input is not None:
            try:
                await self._async_check_condition(user_input[CONF_CONDITION])
                chosen = dict.fromkeys(user_input[CONF_LIGHTS])
                lights = [keys.get(entity_id, "") for entity_id in chosen]
                self._check_alert(user_input, lights)
                return self._save(user_input | {CONF_LIGHTS: lights})
            except DriverError as error:
                self._error = error
        elif edited := self._edited:
            lights = [x for x, key in keys.items() if key in edited.data[CONF_LIGHTS]]
            user_input = {**edited.data, CONF_NAME: edited.title, CONF_LIGHTS: lights}
        schema: dict[vol.Marker, Any] = {
            vol.Required(CONF_NAME): selector.TextSelector(),
            vol.Required(CONF_LIGHTS): selector.EntitySelector(
                {"include_entities": list(keys), "multiple": True}
            ),
            vol.Required(CONF_CONDITION): StorableCondition(),
            vol.Optional(ATTR_RGB_COLOR): selector.ColorRGBSelector(),
            vol.Required(ATTR_EFFECT, default="blink"): EFFECT,
            vol.Required(ATTR_BRIGHTNESS_PCT, default=100): number(1, 100, "%"),
            vol.Required(ATTR_PRIORITY, default=50): number(0, 100),
            vol.Required(ATTR_IGNORE_DIMMER, default=False): selector.BooleanSelector(),
            vol.Required(CONF_LATCH, default=False): selector.BooleanSelector(),
            vol.Required(CONF_WHEN_DISMISSED, default=STEADY): choice(
                CONF_WHEN_DISMISSED, (STEADY, HIDDEN)
            ),
        }
        proposal = [(ATTR_RGB_COLOR, RED)]
        return self._form("user", schema, user_input, proposal=proposal, preview=DOMAIN)

    async_step_reconfigure = async_step_user

    async def _async_check_condition(self, submitted: list[Any]) -> None:
        if not submitted:
            raise SettingsError("no_condition")
        condition = WatchedCondition(self.hass)
        try:
            await condition.async_build(submitted)
        except (vol.Invalid, HomeAssistantError) as error:
            if isinstance(error, vol.Invalid) and error.path[-1:] == [CONF_TARGET]:
                raise SettingsError("no_target") from error
            raise SettingsError("invalid_condition", error=str(error)) from error
        finally:
            condition.stop()
        if "trigger" in condition.kinds:
            raise SettingsError("trigger_condition")

    def _check_alert(self, fields: Mapping[str, Any], lights: list[str]) -> None:
        entry, name = self._get_entry(), checked_name(fields[CONF_NAME])
        lamps = build_board(entry.data, entry.options, self._others).lamps
        # A light may have been renamed or rewired while the form was open.
        if not lights or not all(key in lamps for key in lights):
            raise SettingsError("no_lights")
        if not any(fields.get(ATTR_RGB_COLOR, RED)):
            raise SettingsError("black")
        chosen = [lamps[key] for key in lights]
        parse_alert(self.hass, {**fields, ATTR_ALERT_ID: name}, chosen)
        for other in entry.get_subentries_of_type(SUBENTRY_RULE):
            if other is not self._edited and other.title.casefold() == name.casefold():
                raise SettingsError("name_taken", name=other.title)
