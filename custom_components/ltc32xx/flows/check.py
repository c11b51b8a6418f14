"""The board check, which tests the features of an LTC3220 that a board may get wrong.

For each feature it shows a pattern, and asks the user whether that looks right. If not,
it shows the pattern again without the feature. If that helps, it changes the option
that turns the feature off.
"""

from collections.abc import Mapping
from typing import override

from homeassistant.config_entries import ConfigEntryState, ConfigFlowResult, OptionsFlow
from homeassistant.core import callback

from ..const import DEFAULT_OPTIONS
from .features import OPTIONS, Feature, Result, pattern_for
from .summary import summary_placeholders
from .trial import PLAIN_WRITES, Trial

# The field of the options form that asks for a check.
CONF_CHECK = "check"
# The option that keeps the result for each feature, for the diagnostics.
CONF_BOARD_CHECK = "board_check"


class BoardCheckFlow(OptionsFlow):
    """The steps that follow the options form, if the user asks for the check there."""

    def __init__(self) -> None:
        """Start with the first feature."""
        self._results: dict[Feature, Result] = {}
        # The second try shows the same pattern without the feature.
        self._is_second_try = False
        self._trial: Trial | None = None

    @property
    def _feature(self) -> Feature:
        """Return the feature that is being tested: the first without a result."""
        return next(feature for feature in Feature if feature not in self._results)

    @callback
    @override
    def async_remove(self) -> None:
        if self._trial:
            self._trial.close()

    async def async_step_check(self, user_input: object = None) -> ConfigFlowResult:
        """Explain the check. On Submit, begin it or resume it after a pause."""
        if user_input is None:
            return self.async_show_form(step_id="check", last_step=False)
        if self.config_entry.state is not ConfigEntryState.LOADED:
            return self._pause("check_away")
        if self._trial is None:
            self._trial = Trial(self.config_entry.runtime_data, self.flow_id)
        return await self._async_ask()

    def _pause(self, obstacle: str | None) -> ConfigFlowResult:
        """Go back to the first screen, with the reason. The results are kept."""
        errors = {"base": obstacle or "check_stopped"}
        return self.async_show_form(step_id="check", errors=errors, last_step=False)

    async def _async_ask(self, user_input: object = None) -> ConfigFlowResult:
        """Show the feature's pattern and ask about it, or note why that cannot be."""
        trial = self._trial
        assert trial is not None
        if obstacle := trial.obstacle:
            return self._pause(obstacle)
        feature = self._feature
        option = OPTIONS[feature]
        feature_on = DEFAULT_OPTIONS[option]
        if self.config_entry.options.get(option, feature_on) != feature_on:
            return await self._async_record(Result.OFF)
        pattern = pattern_for(feature, trial.coordinator.lighting)
        if pattern is None:
            return await self._async_record(Result.UNTESTABLE)

        if self._is_second_try:
            await trial.async_show(pattern._replace(on_host=True), PLAIN_WRITES)
        else:
            await trial.async_show(pattern, PLAIN_WRITES | {option: feature_on})
        if not trial.is_showing:
            return self._pause(trial.obstacle)
        # Whether an adapter can combine writes is known only once it has been tried.
        is_combining = feature is Feature.COMBINED and not self._is_second_try
        if is_combining and not trial.can_combine_writes:
            return await self._async_record(Result.UNTESTABLE)

        step_id = f"{feature}_again" if self._is_second_try else feature.value
        return self.async_show_menu(step_id=step_id, menu_options=["yes", "no"])

    # Each question has a step for its own texts, and core wants a method for each step.
    async_step_combined = _async_ask
    async_step_combined_again = _async_ask
    async_step_quick = _async_ask
    async_step_quick_again = _async_ask
    async_step_blink = _async_ask
    async_step_blink_again = _async_ask
    async_step_ramp = _async_ask
    async_step_ramp_again = _async_ask

    async def async_step_yes(self, user_input: object = None) -> ConfigFlowResult:
        """Take the answer that the pattern looks right."""
        return await self._async_take_answer(looks_right=True)

    async def async_step_no(self, user_input: object = None) -> ConfigFlowResult:
        """Take the answer that the pattern looks wrong."""
        return await self._async_take_answer(looks_right=False)

    async def _async_take_answer(self, *, looks_right: bool) -> ConfigFlowResult:
        trial = self._trial
        assert trial is not None
        # An answer counts only if the pattern is still showing, and still tests the
        # feature. A switch that has come on meanwhile rules out quick write.
        pattern = pattern_for(self._feature, trial.coordinator.lighting)
        if not trial.is_showing or pattern is None:
            return self._pause(trial.obstacle)
        if self._is_second_try:
            result = Result.CURED if looks_right else Result.FAILS
            return await self._async_record(result)
        if looks_right:
            return await self._async_record(Result.WORKS)
        self._is_second_try = True
        return await self._async_ask()

    async def _async_record(self, result: Result) -> ConfigFlowResult:
        """Keep a feature's result, and go on to the next feature or to the end."""
        self._results[self._feature] = result
        self._is_second_try = False
        if len(self._results) < len(Feature):
            return await self._async_ask()
        changes = self._changes()
        self._save(changes)
        placeholders = summary_placeholders(self.hass, self._results, changes)
        return self.async_abort(reason="checked", description_placeholders=placeholders)

    def _changes(self) -> dict[str, bool]:
        """Return the options that turn off each feature that spoiled its pattern."""
        changes = {}
        for feature, result in self._results.items():
            if result is Result.CURED:
                option = OPTIONS[feature]
                changes[option] = not DEFAULT_OPTIONS[option]
        return changes

    def _save(self, changes: Mapping[str, bool]) -> None:
        """Store the changed options, and the results for the diagnostics."""
        entry = self.config_entry
        earlier = entry.options.get(CONF_BOARD_CHECK)
        results = dict(earlier) if isinstance(earlier, dict) else {}
        for feature, result in self._results.items():
            if result in (Result.OFF, Result.UNTESTABLE):
                # A feature that was not tested keeps the result of an earlier check.
                results.setdefault(feature.value, result.value)
            else:
                results[feature.value] = result.value
        options = {**entry.options, **changes, CONF_BOARD_CHECK: results}
        self.hass.config_entries.async_update_entry(entry, options=options)
