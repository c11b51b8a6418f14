"""The sentences that ask about alerts or dismiss them, and how to read them.

As in `grammar`, there is no wildcard: NAME stands for the names of our alerts.
"""

from collections.abc import Collection, Iterator, Mapping
import re

from . import vocabulary as v
from .alerts import parts, stem
from .commands import Command, DismissAlerts, ListAlerts, StopEffect
from .effect_grammar import POLITE, any_of, expand, tree
from .light_names import NOUNS, HomeNames, Target
from .words import Words, spoken

RULES = {
    "NOUN": any_of(v.ALERT_NOUNS),
    # On their own, notifications and warnings are more likely a phone's or a storm's.
    "ALERTS": "[active|current|open|new|other] [light|led|indicator] (alert|alerts)",
    "LIGHTS": "(on|for) [any of] THE (lights|leds|indicators)",
    "ASK": "[tell me|do you know|explain|check]",
    "NOW": "[right now|at the moment|currently]",
    "WHAT": "(what [is|are]|what's)",
    "WHY": "ASK (why [is|are|does|do|did|has]|why's|how come"
    "|(what is|what's) making|what makes) THE TARGET [is|are] [still]",
    "ANY": "([(is|are) there [still|currently]|do (i|we) have|[have (i|we)] got"
    "|did i miss|ASK (if|whether) there (is|are)|check for|are] (any|an) ALERTS"
    " [active|showing]|ASK (what|which|how many) ALERTS"
    " [(is|are) [there|active|showing]|do (i|we) have|have (i|we) got|there are]"
    "|(WHAT|list|read [me|out]|(show|give) me|tell me [about]|check [for]) THE ALERTS)",
    "SEEN": "(dismiss|acknowledge)",
    "CLEAR": "[you can] (SEEN|clear [out]|cancel|stop|end|remove|delete|silence|mute"
    "|reset|get rid of)",
    "NAMED": "[THE|that|this] (NAME NOUN|NOUN [about|for|called|named] [the] NAME)",
}
WHY_BLINKING = "WHY [keep|keeps] [SPEED] EFFECT [COLOR] [SPEED] NOW"
WHY_LIT = (
    "WHY [lit|glowing|showing|go|going|gone|turn|turned|come] (on|lit [up]|COLOR) NOW"
)
WHAT_IT_HAS = (
    "[(what|which) ALERTS] (does|do|is|are) THE TARGET (have|showing) (an|any) ALERTS"
    "|(what|which) ALERTS (does|do|is|are) THE TARGET (have|showing)"
    "|WHAT THE TARGET ALERTS"
)
WHAT_IT_MEANS = (
    "ASK (WHAT|what (does|do)) [THE|that|this] [DOING] [COLOR] [on the] TARGET [is|are]"
    " ((telling|trying to tell|warning) (me|us) [about]|mean|means|indicate"
    "|indicating|showing|about|DOING (about|for))"
)
WHEN_IT_SHOWS = (
    "(what does it mean (when|if|that) THE TARGET [is|are] (EFFECT [COLOR]|COLOR|on)"
    "|THE TARGET (is|are) (DOING [COLOR]|COLOR) (why|what does (it|that) mean))"
)
WHAT_IS_WRONG = (
    "ASK (WHAT|is [there] (anything|something)) (wrong|up|going on|the matter)"
    " with THE TARGET"
)
IS_ACTIVE = "is (NAMED [still] (active|showing|there)|there [still] (a|an) NAME NOUN)"
CLEAR_NAMED = "(CLEAR|i've seen|i have seen) NAMED|mark NAMED as (read|seen)"
TURN_OFF = "(turn|switch) (off THE NAME NOUN|THE NAME NOUN off)"

# The phrases that fill each of a sentence's slots, TARGET and NAME.
type Slots = dict[str, set[Words]]
type Filled = dict[str, Words]


class AlertGrammar:
    """The templates for some lights and alert names, and a reader for each."""

    def __init__(
        self, home: HomeNames, targets: Mapping[Words, Target], names: Collection[Words]
    ) -> None:
        """Write the templates, which is too slow for the event loop."""
        self._targets = targets
        self._everywhere = Target(home.lights, is_area=True)
        self._readers: list[tuple[bool, re.Pattern[str], Slots]] = []
        frame, options = expand(POLITE.format("BODY"), v.EFFECTS), []
        for is_question, sentence, slots in _sentences(home, targets, names):
            if not (home.lights and all(slots.values())):
                continue
            body = expand(f"({sentence})", v.EFFECTS, **RULES)
            self._readers.append(
                (is_question, _regex(frame.replace("BODY", body)), slots)
            )
            trees = {slot: tree(frozenset(fills)) for slot, fills in slots.items()}
            pieces = re.split("(TARGET|NAME)", body)
            options.append("".join(trees.get(piece, piece) for piece in pieces))
        # One template, so that Assist parses and matches the polite words only once.
        self.templates = [frame.replace("BODY", any_of(options))] if options else []

    def readings(self, sentence: str) -> list[tuple[Command, Target]]:
        """Return each way to read a sentence: Mail may be a light and an alert."""
        words = spoken(sentence)
        is_one = v.SEVERAL.isdisjoint(words)
        found: list[tuple[Command, Target]] = []
        for is_question, pattern, slots in self._readers:
            for blanked, filled in _blanked(words, slots):
                if not pattern.fullmatch("".join(blanked)):
                    continue
                name = " ".join(filled["NAME"]) if "NAME" in filled else None
                target = self._everywhere
                if place := filled.get("TARGET"):
                    target = self._targets.get(place) or self._targets["in", *place]
                if is_question:
                    found.append((ListAlerts(name=name), target))
                elif name or not place:
                    found.append((DismissAlerts(name=name, is_one=is_one), target))
                else:
                    found.append((StopEffect(keep_effect=True), target))
        return found


def _sentences(
    home: HomeNames, targets: Mapping[Words, Target], names: Collection[Words]
) -> list[tuple[bool, str, Slots]]:
    """Return whether it asks, the sentence and its slots. An earlier reading wins."""
    # "Dismiss the door alert" is for whatever else is called Door alert, if anything.
    theirs = {stem(name) for name in home.taken if stem(name) != name}
    theirs |= set(map(stem, home.other_alerts))
    short = {part for name in names for part in parts(name)}
    ours = {*names, *short} - theirs
    bare = {name for name in ours if v.NOT_ALERTS.isdisjoint(name)}
    # Assist itself turns off "the cellar leak alert", if a Leak alert is in the cellar.
    switched = theirs | {stem(words) for words in targets if stem(words) != words}
    free = {n for n in ours if switched.isdisjoint(n[i:] for i in range(len(n)))}
    # Where alerts of another kind are exposed, "all alerts" are more than ours.
    is_shared = bool(home.other_alerts) or () in theirs
    on_lights = "LIGHTS" if is_shared else "[LIGHTS]"
    every = {words for words in targets if not (is_shared and words[0] == "in")}
    areas = {words[1:] for words in every if words[0] == "in"} - theirs - {()}
    # "What's wrong with the washer" and "why is the kitchen light on" are not ours.
    lights = {
        words
        for words, target in targets.items()
        if not (NOUNS - v.ROOM_LIGHTS if target.is_area else NOUNS).isdisjoint(words)
    }
    return [
        (True, f"ANY {on_lights} NOW", {}),
        (True, "ANY [on|for] THE TARGET NOW", {"TARGET": every}),
        (True, WHY_BLINKING, {"TARGET": every}),
        (True, WHAT_IT_HAS, {"TARGET": every - theirs}),
        (True, WHY_LIT, {"TARGET": lights}),
        (True, WHAT_IT_MEANS, {"TARGET": lights}),
        (True, WHEN_IT_SHOWS, {"TARGET": lights}),
        (True, WHAT_IS_WRONG, {"TARGET": lights}),
        (True, IS_ACTIVE, {"NAME": ours}),
        (False, "CLEAR NAMED [on|from] THE TARGET", {"TARGET": every, "NAME": ours}),
        (False, "CLEAR THE ALERTS [on|for|from] THE TARGET", {"TARGET": every}),
        (False, "CLEAR THE NAME NOUN", {"NAME": ours & every & set(names)}),
        (False, "CLEAR THE TARGET NOUN", {"TARGET": every - theirs}),
        (False, "(SEEN|silence) THE TARGET", {"TARGET": lights}),
        (False, CLEAR_NAMED, {"NAME": ours}),
        (False, TURN_OFF, {"NAME": free}),
        (False, "CLEAR THE TARGET alerts", {"TARGET": areas}),
        (False, "SEEN THE NAME", {"NAME": bare}),
        (False, f"CLEAR THE ALERTS {on_lights}", {}),
    ]


def _regex(template: str) -> re.Pattern[str]:
    """Return a pattern for the words that `spoken` makes of a matching sentence."""
    text = template.replace("TARGET", "TARGET[s ]").replace("'", " ")
    return re.compile(text.replace("[", "(").replace("]", ")?"))


def _blanked(words: Words, slots: Slots) -> Iterator[tuple[Words, Filled]]:
    """Yield each way to put the slots in the place of phrases, longest first."""
    if not slots:
        yield tuple(word if word.isupper() else f"{word} " for word in words), {}
        return
    (slot, phrases), *others = slots.items()
    for length in range(len(words) - 1, 0, -1):
        for start in range(len(words) - length + 1):
            if (phrase := words[start : start + length]) in phrases:
                rest = (*words[:start], slot, *words[start + length :])
                for blanked, filled in _blanked(rest, dict(others)):
                    yield blanked, filled | {slot: phrase}
