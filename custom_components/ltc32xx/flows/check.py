"""The board check: it asks what an LTC3220's LEDs do, and turns on what cures them."""

from typing import override

from homeassistant.config_entries import ConfigEntryState, ConfigFlowResult, OptionsFlow
from homeassistant.core import callback

from ..const import (
    CONF_HARDWARE_EFFECTS,
    CONF_QUICK_WRITE,
    CONF_SINGLE_WRITES,
    DEFAULT_OPTIONS,
)
from ..driver.lighting.walk import Walk
from ..driver.track import BLINK, GRADATION_SLOW, Drive
from .trial import PLAIN_WRITES, Trial

# The form's field that asks for a check, and the option that keeps its answers.
CONF_CHECK, CONF_ANSWERS = "check", "board_check"
# The option that each question is about. Its fallback is the opposite of its default.
QUESTIONS = {
    "combined": CONF_SINGLE_WRITES,
    "quick": CONF_QUICK_WRITE,
    "blink": CONF_HARDWARE_EFFECTS,
    "ramp": CONF_HARDWARE_EFFECTS,
}
# A placeholder cannot be translated, so the last step has a legend for these.
MARKS = {"works": "✔", "cured": "⚙", "fails": "✘", "off": "●", "untestable": "○"}
# Nothing tells a flow that its browser has gone, so a pattern lasts only this long.
SECONDS = 120


class BoardCheckFlow(OptionsFlow):
    """The steps that follow the options form, if it asks for them."""

    _trial: Trial
    _is_retry = False

    def __init__(self) -> None:
        """Start with no answers."""
        self._answers: dict[str, str] = {}

    @property
    def _question(self) -> str:
        return list(QUESTIONS)[len(self._answers)]

    @callback
    @override
    def async_remove(self) -> None:
        if hasattr(self, "_trial"):
            self._trial.close()

    async def async_step_check(self, user_input: object = None) -> ConfigFlowResult:
        """Say what is coming, and then begin or resume."""
        if user_input is None:
            return self.async_show_form(step_id="check", last_step=False)
        if self.config_entry.state is not ConfigEntryState.LOADED:
            return self._pause("check_away")
        if not hasattr(self, "_trial"):
            self._trial = Trial(self.config_entry.runtime_data, self.flow_id)
        return await self._ask()

    def _pause(self, error: str | None) -> ConfigFlowResult:
        errors = {"base": error or "check_stopped"}
        return self.async_show_form(step_id="check", errors=errors, last_step=False)

    async def _ask(self, _: object = None) -> ConfigFlowResult:
        """Show the pattern of the first question that has no answer."""
        question, option = self._question, QUESTIONS[self._question]
        default = DEFAULT_OPTIONS[option]
        if obstacle := self._trial.obstacle:
            return self._pause(obstacle)
        if self.config_entry.options.get(option, default) != default:
            return await self._note("off")
        if walk := self._pattern():
            tried = {} if self._is_retry else {option: default}
            await self._trial.async_show(walk, PLAIN_WRITES | tried)
            if not self._trial.is_showing:
                return self._pause(self._trial.obstacle)
        if not walk or (question == "combined" and not self._may_combine()):
            return await self._note("untestable")
        step = f"{question}_again" if self._is_retry else question
        return self.async_show_menu(step_id=step, menu_options=["yes", "no"])

    async_step_combined = async_step_quick = async_step_blink = async_step_ramp = _ask
    async_step_combined_again = async_step_quick_again = _ask
    async_step_blink_again = async_step_ramp_again = _ask

    def _pattern(self) -> Walk | None:
        """Return a walk that needs what is in question, if the wiring allows one."""
        lighting = self._trial.coordinator.lighting
        lights = lighting.enabled_lights
        keys = [channel.output.key for light in lights for channel in light.channels]
        walk = Walk([keys], 1, test_for=SECONDS, on_host=self._is_retry)
        # Quick write is used for three changes or more that leave all outputs alike.
        stacks = lighting.stacks.values()
        is_held = any(s.look.on and s.lamp.drive is not Drive.LIGHT for s in stacks)
        match self._question:
            case "combined" if half := len(keys) // 2:
                return walk._replace(groups=[keys[:half], keys[half:]])
            case "quick" if len(keys) > 2 and not is_held:
                return walk._replace(groups=[keys, (), keys[:1]])
            case "blink" | "ramp" as name if keys:
                return walk._replace(
                    effect=BLINK if name == "blink" else GRADATION_SLOW
                )
        return None

    def _may_combine(self) -> bool:
        """Return whether the adapter took a combined write, which it shows by trial."""
        coordinator = self._trial.coordinator
        adapter = coordinator.player.writer.describe().get("adapter", {})
        combines = adapter.get("combines_messages", True)
        return self._is_retry or (combines and not coordinator.board.is_remote)

    async def async_step_yes(self, _: object = None) -> ConfigFlowResult:
        """Go on to the next question."""
        return await self._answered("cured" if self._is_retry else "works")

    async def async_step_no(self, _: object = None) -> ConfigFlowResult:
        """Ask again with the fallback, unless that has failed too."""
        return await self._answered("fails")

    async def _answered(self, answer: str) -> ConfigFlowResult:
        if not (self._trial.is_showing and self._pattern()):
            return self._pause(self._trial.obstacle)
        if answer == "fails" and not self._is_retry:
            self._is_retry = True
            return await self._ask()
        return await self._note(answer)

    async def _note(self, answer: str) -> ConfigFlowResult:
        """Keep an answer. After the last, save them and the fallbacks that helped."""
        answers, entry = self._answers, self.config_entry
        answers[self._question], self._is_retry = answer, False
        if len(answers) < len(QUESTIONS):
            return await self._ask()
        cured = [QUESTIONS[key] for key in answers if answers[key] == "cured"]
        options = entry.options | {key: not DEFAULT_OPTIONS[key] for key in cured}
        # A question that was not asked keeps what an earlier check found.
        asked = {k: v for k, v in answers.items() if v not in ("off", "untestable")}
        earlier = options.get(CONF_ANSWERS)
        earlier = earlier if isinstance(earlier, dict) else {}
        options[CONF_ANSWERS] = answers | earlier | asked
        self.hass.config_entries.async_update_entry(entry, options=options)
        marks = {question: MARKS[answer] for question, answer in answers.items()}
        return self.async_abort(reason="checked", description_placeholders=marks)
