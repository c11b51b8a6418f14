"""All of our sentences, for the names that the home has at one moment."""

from collections.abc import Callable, Collection

from .alert_grammar import Activity, AlertGrammar, Reading
from .commands import Command, RefusalError
from .effect_grammar import EffectGrammar
from .light_names import HomeNames, Target, targets_by_phrase
from .words import Words

# A wildcard takes any amount of text, and reading it keeps the event loop busy.
LONGEST_SENTENCE = 300


class Grammar:
    """Provides the templates for Assist, and understands what they have matched."""

    def __init__(self, home: HomeNames, alert_names: Collection[Words]) -> None:
        """Write the templates, which is too slow for the event loop."""
        self.home = home
        self.alert_names = alert_names
        targets = targets_by_phrase(home)
        self._effects = EffectGrammar(home, targets)
        self._alerts = AlertGrammar(home, targets, alert_names)

    def templates(self, activity: Activity) -> list[str]:
        """Return the templates that are ours while the lights show this much."""
        return self._effects.templates + self._alerts.templates(activity)

    def understand(
        self, sentence: str, finds_alerts: Callable[[Reading], bool]
    ) -> tuple[Command, Target]:
        """Return what a sentence asks of which lights, or raise a RefusalError."""
        if len(sentence) > LONGEST_SENTENCE:
            raise RefusalError("That sentence is too long for me")
        readings = list(self._alerts.readings(sentence))
        if named := [reading for reading in readings if not reading.is_vague]:
            # "Dismiss the mail alert" may name a light or an alert. Take what is there.
            reading = next(filter(finds_alerts, named), named[0])
            return reading.command, reading.target
        # Before the vague readings, because a light may be called "Red light".
        if effect := self._effects.read(sentence):
            return effect
        if readings:
            return readings[0].command, readings[0].target
        raise RefusalError("I couldn't understand that")
