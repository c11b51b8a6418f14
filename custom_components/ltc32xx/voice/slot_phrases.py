"""Decides which names may fill the slots of the alert patterns.

A pattern gets only the names with which it cannot be about something else in the home.
"""

from collections.abc import Collection, Mapping

from . import vocabulary
from .alert_names import parts_of, without_noun
from .light_names import NOUNS, HomeNames, Target, shared_phrases
from .words import Words

# "Dismiss the timer" is not about an alert called "Oven timer".
NOT_ALERTS = {"timer", "timers", "alarm", "alarms", "reminder", "reminders"}
# "The kitchen lights" are mostly not ours, whereas "the kitchen LEDs" are.
ROOM_NOUNS = {"light", "lights", "lamp", "lamps", "strip"}
# What people call a light whose name they do not know.
SOME_INDICATOR: set[Words] = {(noun,) for noun in NOUNS - ROOM_NOUNS} | {
    (kind, noun)
    for kind in ("indicator", "alert", "warning")
    for noun in ("light", "lights", "led")
}
SOME_LIGHT: set[Words] = SOME_INDICATOR | {("light",), ("lights",)}


class SlotPhrases:
    """The phrases for lights and alerts, sorted by what else they could mean."""

    def __init__(
        self, home: HomeNames, targets: Mapping[Words, Target], names: Collection[Words]
    ) -> None:
        """Sort the phrases for our lights, and the names of their alerts."""
        # "Dismiss the door alert" is about whatever else is called Door alert.
        self.theirs = _before(vocabulary.ALERT_NOUNS, home.taken)
        self.theirs |= set(map(without_noun, home.other_alerts))
        # Where alerts of another kind are exposed, "all alerts" are more than ours.
        self.has_other_alerts = bool(home.other_alerts) or () in self.theirs
        self.has_other_alarms = bool(home.other_alarms)
        self._sort_alerts(home, targets, names)
        self._sort_lights(home, targets)

    def _sort_alerts(
        self, home: HomeNames, targets: Collection[Words], names: Collection[Words]
    ) -> None:
        # "Cellar leak", and also "cellar" and "leak".
        self.alerts = {*names, *parts_of(names)} - self.theirs
        self.whole_names = self.alerts & set(names)
        # These are ours even without the word "alert", as in "dismiss the leak".
        self.bare_alerts = {name for name in self.alerts if NOT_ALERTS.isdisjoint(name)}

        # Assist itself turns off "the cellar leak alert", if an entity called Leak
        # alert is in the cellar.
        switches = self.theirs | _before(vocabulary.ALERT_NOUNS, targets)
        self.not_switches = {
            name for name in self.alerts if not _ends_in(name, switches)
        }

        # "The kitchen alarm" is a clock, and "the house alarm" a burglar alarm.
        other_alarms = _before(["alarm"], {*home.taken, *targets}) | home.other_alarms
        self.alarms = {
            name
            for name in self.alerts - home.areas
            if not _ends_in(name, other_alarms)
        }

        # These make "the mail light", unless there is a light or a room of that name.
        lights = _before(["light"], {*home.taken, *targets}) | home.areas
        self.light_nicknames = {
            name for name in self.whole_names if not _ends_in(name, lights)
        }

    def _sort_lights(self, home: HomeNames, targets: Mapping[Words, Target]) -> None:
        # "The alerts in the hall" may be the other kind too.
        self.targets = set(targets)
        if self.has_other_alerts:
            self.targets = {phrase for phrase in targets if phrase[0] != "in"}
        self.areas = {phrase[1:] for phrase in self.targets if phrase[0] == "in"}
        self.areas -= {(), *self.theirs}

        # "Why is the kitchen light on?" is not about an LED in the kitchen.
        self.indicators = set()
        for phrase, target in targets.items():
            nouns = NOUNS - ROOM_NOUNS if target.is_area else NOUNS
            if not nouns.isdisjoint(phrase):
                self.indicators.add(phrase)

        # A name without "light" will do where nothing else has such a name.
        names = {phrase for phrase in targets if not targets[phrase].is_area}
        unshared_names = names - shared_phrases(home)
        self.bare_lights = {
            name
            for name in unshared_names - self.indicators
            if NOT_ALERTS.isdisjoint(name)
        }
        self.lights = self.indicators | self.bare_lights
        # No other name begins like these, so any words may follow them.
        self.complete_names = self.indicators & unshared_names

        self.some_light = SOME_LIGHT - home.taken
        self.some_indicator = SOME_INDICATOR - home.taken


def _before(nouns: Collection[str], names: Collection[Words]) -> set[Words]:
    """Return "door" for the name "door alert", if "alert" is one of the nouns."""
    return {name[:-1] for name in names if name and name[-1] in nouns}


def _ends_in(name: Words, endings: Collection[Words]) -> bool:
    return any(name[start:] in endings for start in range(len(name)))
