"""The forms of an alert rule and of a status."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import Any, override

import voluptuous as vol

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_PCT,
    ATTR_EFFECT,
    ATTR_RGB_COLOR,
)
from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_CONDITION, CONF_FOR, CONF_NAME, CONF_UNTIL
from homeassistant.helpers import selector

from ..alerts.fields import ATTR_IGNORE_DIMMER, ATTR_PRIORITY, parse_alert
from ..const import (
    CONF_LATCH,
    CONF_LIGHTS,
    CONF_WHEN_DISMISSED,
    CONF_WITHOUT_VALUE_FOR,
    DOMAIN,
    HIDDEN,
    STEADY,
)
from ..driver.errors import DriverError, SettingsError
from ..effect_names import NAMES
from ..registries import light_keys
from ..rules.rulebook import rule_subentries
from ..rules.settings import GREEN, seconds
from ..rules.validation import INVALID, async_check_meaning, check_size, depth
from ..wiring.board import build_board
from .forms import NAME, choice, number
from .refusals import FieldError, check_numbers
from .subentries import SubentryFormFlow

RED = [255, 0, 0]
# Core cannot send a form that holds a value of about twice this depth.
DEEPEST_TO_SHOW = 128
LONGEST_DELAY_DAYS = 365


class StorableCondition(selector.ConditionSelector):
    """Returns what was submitted. Core's result holds objects that cannot be stored."""

    @override
    def __call__(self, data: Any) -> Any:
        return data if isinstance(data, list) else [data]


class DurationBox(selector.DurationSelector):
    """Lets any duration through to the flow, which refuses a bad one in plain words."""

    @override
    def __call__(self, data: Any) -> Any:
        return data


def _effect_field() -> selector.SelectSelector:
    config = choice(ATTR_EFFECT, NAMES).config
    config["mode"] = selector.SelectSelectorMode.DROPDOWN
    return selector.SelectSelector(config)


def _look_fields(effect: str) -> dict[vol.Marker, Any]:
    return {
        vol.Optional(ATTR_RGB_COLOR): selector.ColorRGBSelector(),
        vol.Required(ATTR_EFFECT, default=effect): _effect_field(),
        vol.Optional(ATTR_BRIGHTNESS_PCT, default=100): number(
            1, 100, "%", whole=False
        ),
        vol.Optional(ATTR_PRIORITY, default=50): number(0, 100, whole=False),
    }


class ConditionFlow(SubentryFormFlow):
    """One form, in which a name, lights and a condition are enough."""

    _proposed_color: list[int]

    @abstractmethod
    def _further_fields(self) -> dict[vol.Marker, Any]:
        """Return the fields that follow those three. Each may be left as it is."""

    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask what to show, and when."""
        self._error = None
        keys = light_keys(self.hass, self._usable_entry())
        values = self._stored_values(keys)
        if user_input is not None:
            try:
                return await self._async_accept(user_input, keys)
            except DriverError as error:
                self._error = error
            values = _showable(user_input)
        lights = selector.EntitySelector(
            {"include_entities": list(keys), "multiple": True}
        )
        schema: dict[vol.Marker, Any] = {
            NAME: selector.TextSelector(),
            vol.Required(CONF_LIGHTS): lights,
            vol.Required(CONF_CONDITION): StorableCondition(),
            **self._further_fields(),
        }
        proposal = [(ATTR_RGB_COLOR, self._proposed_color)]
        return self._form("user", schema, values, proposal=proposal, preview=DOMAIN)

    async_step_reconfigure = async_step_user

    def _stored_values(self, keys: Mapping[str, str]) -> dict[str, Any] | None:
        """Return the fields of the subentry that is being edited, if one is."""
        edited = self._edited
        if edited is None:
            return None
        stored = edited.data.get(CONF_LIGHTS) or ()
        lights = [entity_id for entity_id, key in keys.items() if key in stored]
        return _showable({**edited.data, CONF_NAME: edited.title, CONF_LIGHTS: lights})

    async def _async_accept(
        self, fields: Mapping[str, Any], keys: Mapping[str, str]
    ) -> SubentryFlowResult:
        """Save the submitted fields, or raise why not."""
        check_numbers(self, fields)
        name = self._checked_name(fields[CONF_NAME])
        self._check_name_is_free(name)
        chosen = dict.fromkeys(fields[CONF_LIGHTS])
        lights = [keys.get(entity_id, "") for entity_id in chosen]
        self._check_look(fields, lights)
        for field in (CONF_FOR, CONF_WITHOUT_VALUE_FOR):
            _check_duration(field, fields.get(field))
        if not fields[CONF_CONDITION]:
            raise SettingsError("no_condition")
        for field in (CONF_CONDITION, CONF_UNTIL):
            if fields.get(field):
                await self._async_check_conditions(field, fields[field])
        return self._save({**fields, CONF_LIGHTS: lights})

    def _check_name_is_free(self, name: str) -> None:
        for other in rule_subentries(self._get_entry()).values():
            is_taken = other.title.strip().casefold() == name.casefold()
            if is_taken and other is not self._edited:
                raise SettingsError("name_taken", name=other.title)

    def _check_look(self, fields: Mapping[str, Any], lights: list[str]) -> None:
        entry = self._get_entry()
        lamps = build_board(entry.data, entry.options, self._others).lamps
        # A light may have been renamed or rewired while the form was open.
        if not lights or not all(key in lamps for key in lights):
            raise SettingsError("no_lights")
        if not any(fields.get(ATTR_RGB_COLOR, self._proposed_color)):
            raise SettingsError("black")
        parse_alert(self.hass, fields, [lamps[key] for key in lights])

    async def _async_check_conditions(self, field: str, submitted: list[Any]) -> None:
        edited = self._edited
        try:
            # What is stored beyond a limit goes on working, and may be saved again.
            if edited is None or edited.data.get(field) != submitted:
                check_size(submitted)
            await async_check_meaning(self.hass, submitted)
        except SettingsError as error:
            # A rule has two fields of conditions, so the error says which is meant.
            raise FieldError(error.key, [field], **error.details) from error


class RuleSubentryFlow(ConditionFlow):
    """An alert that follows a condition."""

    _proposed_color = RED

    @override
    def _further_fields(self) -> dict[vol.Marker, Any]:
        when_dismissed = choice(CONF_WHEN_DISMISSED, (STEADY, HIDDEN))
        return {
            **_look_fields(effect="blink"),
            vol.Required(ATTR_IGNORE_DIMMER, default=False): selector.BooleanSelector(),
            vol.Optional(CONF_FOR): DurationBox(),
            vol.Optional(CONF_UNTIL): StorableCondition(),
            vol.Optional(CONF_WITHOUT_VALUE_FOR): DurationBox(),
            vol.Required(CONF_LATCH, default=False): selector.BooleanSelector(),
            vol.Required(CONF_WHEN_DISMISSED, default=STEADY): when_dismissed,
        }


class StatusSubentryFlow(ConditionFlow):
    """A look that says how things are, such as green while all doors are shut."""

    _proposed_color = GREEN

    @override
    def _further_fields(self) -> dict[vol.Marker, Any]:
        return _look_fields(effect="off")


def _check_duration(field: str, duration: Any) -> None:
    try:
        is_valid = seconds(duration) <= LONGEST_DELAY_DAYS * 86400
    except INVALID:
        is_valid = False
    if not is_valid:
        raise FieldError("invalid_duration", [field], longest=LONGEST_DELAY_DAYS)


def _showable(values: Mapping[str, Any]) -> dict[str, Any]:
    """Leave out a value that core could not send back, which would fail the form."""
    items = values.items()
    return {key: value for key, value in items if depth(value) <= DEEPEST_TO_SHOW}
