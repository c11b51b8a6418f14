"""Joins the alert patterns to their names and commands, and reads their sentences.

As for effects, no wildcard stands for a name: the templates spell out ours.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from enum import IntEnum, auto

from homeassistant.components.light import EFFECT_OFF

from . import alert_patterns as patterns, vocabulary
from .commands import (
    Appearance,
    ClearAlerts,
    Command,
    DismissAlerts,
    ListAlerts,
    StopBlinking,
)
from .light_names import HomeNames, Target
from .patterns import Match, Reader, Slots, any_of, expand, slot_template, to_template
from .slot_phrases import SlotPhrases
from .words import Words


class Activity(IntEnum):
    """The most that any exposed light shows.

    "Stop the blinking" names none of our lights. While they show nothing, it must be
    about something else, so such a sentence is ours only from a certain activity on.
    """

    NOTHING = auto()
    STATUS = auto()
    ALERT_OR_EFFECT = auto()


@dataclass(frozen=True)
class Sentence:
    """A pattern, the phrases for its slots, and the command that it stands for."""

    pattern: str
    to_command: Callable[[Match], Command]
    slots: Slots = field(default_factory=dict)
    # What surrounds the pattern, such as "please".
    frame: str = patterns.QUESTION
    needs: Activity = Activity.NOTHING


@dataclass(frozen=True)
class Reading:
    """One way to understand a sentence."""

    command: Command
    target: Target
    # The sentence could also be about something that is not ours.
    is_vague: bool


class AlertGrammar:
    """The templates for some lights and alert names, and a reader for each pattern."""

    def __init__(
        self, home: HomeNames, targets: Mapping[Words, Target], names: Collection[Words]
    ) -> None:
        """Write the templates, which is too slow for the event loop."""
        self._targets = targets
        self._everywhere = Target(home.lights, is_area=True)
        self._readers: list[tuple[Sentence, Reader]] = []
        self._templates: list[tuple[Activity, str]] = []
        if not home.lights:
            return

        phrases = SlotPhrases(home, targets, names)
        # Any pattern may have these, but none needs them.
        optional_slots = {
            "ALARM": phrases.alarms,
            "TOPIC": phrases.alerts,
            "PLACE": phrases.bare_lights,
        }
        bodies = defaultdict(list)
        for sentence in (*_questions(phrases), *_dismissals(phrases)):
            if not all(sentence.slots.values()):
                continue
            is_vague = sentence.needs is not Activity.NOTHING
            ending = patterns.KNOWN_ENDING if is_vague else patterns.ANY_ENDING
            rules = patterns.RULES | {"MORE": ending, "BODY": f"({sentence.pattern})"}
            slots = {**sentence.slots, **optional_slots}
            reader = Reader(expand(sentence.frame, rules), slots)
            self._readers.append((sentence, reader))
            body = _template(expand("BODY", rules), slots)
            bodies[sentence.needs, sentence.frame].append(body)

        # Patterns share a template, so that Assist parses their frame only once.
        for (needs, frame), options in bodies.items():
            filled = {
                slot: slot_template(optional_slots[slot]) for slot in optional_slots
            }
            filled["BODY"] = any_of(options)
            template = to_template(expand(frame, patterns.RULES), filled)
            self._templates.append((needs, template))

    def templates(self, activity: Activity) -> list[str]:
        """Return the templates that are ours while the lights show this much."""
        return [template for needs, template in self._templates if needs <= activity]

    def readings(self, text: str) -> Iterator[Reading]:
        """Yield each way to read a sentence: Mail may be a light and an alert."""
        for sentence, reader in self._readers:
            if match := reader.read(text):
                is_vague = sentence.needs is not Activity.NOTHING
                target = self._target(match, is_vague=is_vague)
                yield Reading(sentence.to_command(match), target, is_vague)

    def _target(self, match: Match, *, is_vague: bool) -> Target:
        """Return the lights that a sentence names, or else those that it remarks on."""
        # In a vague sentence, TARGET is no name but a word such as "light".
        if "TARGET" in match.slots and not is_vague:
            phrase = match.slots["TARGET"]
            # In "the hall alerts", the phrase is only the area's name.
            return self._targets.get(phrase) or self._targets["in", *phrase]
        is_unspecific = not _name(match) and vocabulary.means_one_alert(match.words)
        if "PLACE" in match.slots and is_unspecific:
            return self._targets[match.slots["PLACE"]]
        return self._everywhere


def _template(pattern: str, slots: Slots) -> str:
    used = {slot: slot_template(slots[slot]) for slot in slots if slot in pattern}
    return to_template(pattern, used)


def _questions(phrases: SlotPhrases) -> Iterator[Sentence]:
    """Yield the questions. If several fit a sentence, the earlier one wins."""

    def about_light(
        pattern: str, targets: set[Words], needs: Activity = Activity.NOTHING
    ) -> Sentence:
        return Sentence(pattern, _list, {"TARGET": targets}, needs=needs)

    where = "ON_THE_LIGHTS" if phrases.has_other_alerts else "[ON_THE_LIGHTS]"
    yield Sentence(f"{patterns.ANY_ALERTS} {where} NOW", _list)
    on_light = "[on|for] THE TARGET [mean|about] NOW"
    yield about_light(f"{patterns.ANY_ALERTS} {on_light}", phrases.targets)
    yield about_light(patterns.WHY_BLINKING, phrases.targets)
    yield about_light(patterns.WHAT_IT_HAS, phrases.targets - phrases.theirs)
    yield about_light(patterns.WHY_ANYTHING, phrases.complete_names)
    yield Sentence(patterns.ABOUT_THE_ALERT, _list, {"NAME": phrases.alerts})
    yield about_light(patterns.WHAT_CAUSES_IT, phrases.lights)
    yield about_light(patterns.REMARK_THEN_QUESTION, phrases.lights)
    yield about_light(patterns.WHY_ON, phrases.lights)
    yield about_light(patterns.WHAT_THE_NAME_MEANS, phrases.lights)
    yield about_light(patterns.WHAT_IT_MEANS, phrases.indicators)
    yield about_light(patterns.WHAT_IS_WRONG, phrases.indicators)

    lit = Activity.STATUS
    yield about_light(patterns.WHAT_CAUSES_IT, phrases.some_light, lit)
    yield about_light(patterns.REMARK_THEN_QUESTION, phrases.some_light, lit)
    yield about_light(patterns.WHAT_IT_MEANS, phrases.some_light, lit)
    yield about_light(patterns.WHY_ON, phrases.some_indicator, lit)
    yield about_light(patterns.WHAT_IS_WRONG, phrases.some_indicator, lit)

    alerting = Activity.ALERT_OR_EFFECT
    names = {"NAME": phrases.whole_names & phrases.bare_alerts}
    yield Sentence(patterns.ABOUT_ITS_CAUSE, _list, names, needs=alerting)
    nicknames = {"NAME": phrases.light_nicknames}
    yield Sentence(patterns.ABOUT_ITS_LIGHT, _list, nicknames, needs=alerting)
    if not (phrases.has_other_alerts or phrases.has_other_alarms):
        yield Sentence(patterns.WHAT_IS_THE_ALARM, _list, needs=alerting)
    if not phrases.has_other_alerts:
        yield Sentence(patterns.ANYTHING_WRONG, _list)
        yield Sentence(patterns.WHAT_IS_THAT, _list, needs=alerting)


def _dismissals(phrases: SlotPhrases) -> Iterator[Sentence]:
    """Yield the dismissals. If several fit a sentence, the earlier one wins."""
    targets = phrases.targets
    whole_bare_names = phrases.whole_names & phrases.bare_alerts
    where = "ON_THE_LIGHTS" if phrases.has_other_alerts else "[ON_THE_LIGHTS]"
    named: list[tuple[str, Callable[[Match], Command], Slots]] = [
        (
            patterns.CLEAR_NAMED_ON_LIGHT,
            _dismiss,
            {"TARGET": targets, "NAME": phrases.alerts},
        ),
        (patterns.CLEAR_ON_LIGHT, _dismiss, {"TARGET": targets}),
        # An alert that has a light's name goes before the other alerts of that light.
        (
            patterns.CLEAR_BY_WHOLE_NAME,
            _dismiss,
            {"NAME": phrases.whole_names & targets},
        ),
        (patterns.CLEAR_LIGHT_ALERT, _dismiss, {"TARGET": targets - phrases.theirs}),
        (patterns.CLEAR_NAMED, _dismiss, {"NAME": phrases.alerts}),
        (patterns.TURN_OFF_NAMED, _dismiss, {"NAME": phrases.not_switches}),
        (patterns.CLEAR_IN_AREA, _dismiss, {"TARGET": phrases.areas}),
        (patterns.CLEAR_ALARM_ON_LIGHT, _dismiss, {"TARGET": phrases.complete_names}),
        (patterns.SILENCE_LIGHT, _clear_light, {"TARGET": phrases.indicators}),
        (patterns.DISMISS_BY_BARE_NAME, _dismiss, {"NAME": phrases.bare_alerts}),
        (patterns.SEEN_BY_WHOLE_NAME, _dismiss, {"NAME": whole_bare_names}),
        (patterns.DISMISS_LIGHT, _clear_light, {"TARGET": phrases.lights}),
        (patterns.CLEAR_ITS_LIGHT, _dismiss, {"NAME": phrases.light_nicknames}),
        (f"{patterns.CLEAR_ALL} {where}", _dismiss, {}),
    ]
    for pattern, to_command, slots in named:
        yield Sentence(pattern, to_command, slots, patterns.DISMISSAL)

    after_remark = patterns.DISMISSAL_AFTER_REMARK
    lights = {"TARGET": phrases.lights}
    yield Sentence(patterns.DONE_WITH_LIGHT, _dismiss, lights, after_remark)

    vague = Activity.ALERT_OR_EFFECT
    yield Sentence(patterns.STOP_BLINKING, _stop, {}, patterns.DISMISSAL, vague)
    if not phrases.has_other_alerts:
        yield Sentence(patterns.DISMISS_IT, _dismiss, {}, patterns.DISMISSAL, vague)
        yield Sentence(patterns.DONE_WITH_IT, _dismiss, {}, after_remark, vague)


def _name(match: Match) -> str | None:
    """Return the alert that a sentence names, or else the one that it remarks on."""
    name = match.slots.get("NAME") or match.slots.get("ALARM")
    # "I've got the mail, clear all alerts" is about more than the mail.
    if not name and vocabulary.means_one_alert(match.words):
        name = match.slots.get("TOPIC")
    return " ".join(name) if name else None


def _appearance(match: Match) -> Appearance:
    colors = [word for word in match.words if word in vocabulary.COLORS]
    effects = {vocabulary.EFFECTS.get(word) for word in match.words}
    return Appearance(
        color=vocabulary.COLORS[colors[0]] if colors else None,
        is_moving=bool(effects - {None, EFFECT_OFF}),
    )


def _list(match: Match) -> Command:
    return ListAlerts(name=_name(match), appearance=_appearance(match))


def _dismiss(match: Match) -> Command:
    name = _name(match)
    appearance = _appearance(match)
    is_one = vocabulary.means_one_alert(match.words)
    if "TARGET" in match.slots and not (name or appearance):
        return ClearAlerts(is_one=is_one)
    return DismissAlerts(name=name, appearance=appearance, is_one=is_one)


def _clear_light(match: Match) -> Command:
    """Read "acknowledge the status light", which is about all of its alerts."""
    return _dismiss(match) if _name(match) else ClearAlerts()


def _stop(match: Match) -> Command:
    if _name(match):
        return _dismiss(match)
    return StopBlinking(appearance=_appearance(match))
