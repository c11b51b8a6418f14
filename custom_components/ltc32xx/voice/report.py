"""Answers "why is the light blinking?" and "is anything wrong?"."""

from collections import defaultdict
from collections.abc import Iterator

from homeassistant.core import HomeAssistant

from ..rules.annunciator import RuleState
from ..rules.rule import Rule
from . import answers
from .alert_names import name_in_answers, parts_of, whole_names, without_noun
from .answers import BECAUSE, counted, joined, listed
from .commands import ListAlerts
from .indicators import HeldAlert, Indicator, alerts_of
from .sensor_names import sensors_in_words
from .words import spoken


class Report:
    """What some lights show, and why."""

    def __init__(
        self, hass: HomeAssistant, assistant: str, lights: list[Indicator]
    ) -> None:
        """Report on lights. Sensors are named only if `assistant` may know them."""
        self._hass = hass
        self._assistant = assistant
        self._lights = lights

    def answer(self, question: ListAlerts) -> str:
        """Return the whole answer."""
        if question.appearance and not question.name:
            self._narrow_to_look(question)
        alerts = alerts_of(self._hass, self._lights, question.name)
        sentences: list[str | None] = [self._alerts(alerts, question.name)]
        sentences += self._hidden_alerts(alerts)
        if not question.name:
            sentences += self._statuses()
            sentences += self._own_looks()
        for rule in self._rules(question.name):
            sentences += self._what_no_light_shows(rule)
        sentences.append(answers.unavailable(self._lights))
        return joined(*sentences)

    def _narrow_to_look(self, question: ListAlerts) -> None:
        """Keep the lights that "the red light" can mean, if any looks like that."""
        fitting = [
            light
            for light in self._lights
            if not light.stack.is_dark(self._hass.loop.time())
            and light.looks_like(question.appearance, light.stack.top)
        ]
        self._lights = fitting or self._lights

    def _on(self, lights: list[Indicator]) -> str:
        """Return " on Mailbox", unless the answer is about only one light anyway."""
        return f" on {counted(lights)}" if len(self._lights) > 1 else ""

    def _alerts(self, alerts: list[HeldAlert], name: str | None) -> str:
        """Name each alert once, however many lights have it."""
        if not alerts:
            return answers.no_alert(name, self._lights)
        groups = defaultdict(list)
        for held in alerts:
            groups[held.name, held.alert.is_dismissed].append(held)
        phrases = [self._describe(group) for group in groups.values()]
        count = "one alert" if len(phrases) == 1 else f"{len(phrases)} alerts"
        return f"{answers.lights_have(self._lights)} {count}: {listed(phrases)}."

    def _describe(self, group: list[HeldAlert]) -> str:
        phrase = group[0].name + self._on([held.light for held in group])
        if group[0].alert.is_dismissed:
            phrase += " (dismissed, but not over)"
        # Rules on two chips may share a name.
        causes = dict.fromkeys(cause for held in group for cause in held.causes)
        return phrase + self._from(list(causes))

    def _from(self, causes: list[str]) -> str:
        """Return ", from the attic sensor", if there is a cause to name."""
        if not causes:
            return ""
        return f", from {sensors_in_words(self._hass, self._assistant, causes)}"

    def _hidden_alerts(self, alerts: list[HeldAlert]) -> Iterator[str]:
        alerts_by_setting = defaultdict(list)
        for held in alerts:
            if setting := held.light.hidden_by(held.alert):
                alerts_by_setting[setting].append(held)
        for setting, hidden in alerts_by_setting.items():
            names = dict.fromkeys(held.name for held in hidden)
            verb = "is" if len(names) == 1 else "are"
            where = self._on([held.light for held in hidden])
            yield f"{listed(names)} {verb} not being shown{where}, {BECAUSE[setting]}."

    def _statuses(self) -> Iterator[str | None]:
        """Name the statuses that no alert covers."""
        lights_by_status = defaultdict(list)
        for light in self._lights:
            if light.stack.status and not light.stack.alerts:
                name = name_in_answers(self._hass, light.stack.status.id)
                lights_by_status[name].append(light)
        for name, lights in lights_by_status.items():
            yield f"The status{self._on(lights)} is {name}."
            yield answers.not_shown(lights)

    def _own_looks(self) -> Iterator[str | None]:
        """Explain the lights that move or are lit without any alert or status."""
        lights_by_effect = defaultdict(list)
        for light in self._lights:
            if light.own_effect:
                lights_by_effect[answers.doing(light.own_effect)].append(light)
        for doing, lights in lights_by_effect.items():
            whose = "its" if len(lights) == 1 else "their"
            yield f"{doing}{self._on(lights)} is {whose} own effect."
            yield answers.not_shown(lights)

        # Among many lights, those that are simply on are not worth a word.
        if len(self._lights) == 1 and not lights_by_effect:
            stack = self._lights[0].stack
            if stack.look.on and not (stack.alerts or stack.status):
                yield "It is turned on."
                yield answers.not_shown(self._lights)

    def _rules(self, name: str | None) -> list[Rule]:
        """Return the rules and statuses of the lights, or those that fit a name."""
        rules = dict.fromkeys(rule for light in self._lights for rule in light.rules)
        if name is None:
            return list(rules)
        said = without_noun(spoken(name))
        fitting = []
        for rule in rules:
            names = whole_names(self._hass, rule.name)
            if said in names or said in parts_of(names):
                fitting.append(rule)
        return fitting

    def _what_no_light_shows(self, rule: Rule) -> Iterator[str]:
        """Say why a rule's dark light does not prove that all is well."""
        name = name_in_answers(self._hass, rule.name)
        if rule.is_paused:
            yield f"{name} is paused."
            return
        if rule.state is RuleState.DISMISSED and rule.settings.hides_when_dismissed:
            yield f"Dismissed, but not over: {name}{self._from(rule.causes)}."
        if rule.without_value:
            sensors = sensors_in_words(self._hass, self._assistant, rule.without_value)
            yield f"{name} gets no value from {sensors}."
