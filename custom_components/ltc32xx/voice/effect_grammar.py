"""The sentences that start or stop an effect, and the commands that they stand for.

A sentence trigger comes before every other handler and cannot give a sentence back. So
no wildcard stands for a light: the templates spell out the names of ours.

A wildcard does take the rest of a sentence that asks one of our lights to blink. If we
left "make it blink at half brightness" alone, Assist would pick out the words that it
knows, and only dim the light.
"""

from collections.abc import Iterator, Mapping
import re

from homeassistant.components.light import EFFECT_OFF

from ..driver.lighting.alert import Alert
from . import vocabulary
from .commands import ClearAlerts, Command, RefusalError, ShowEffect, StopEffect
from .details import CYCLES_BY_WORD, SECONDS_BY_UNIT, Details, read_details
from .light_names import NOUNS, PLURALS, HomeNames, Target, shared_phrases
from .numbers import NUMBERS
from .patterns import Match, Reader, any_of, expand, slot_template, to_template
from .vocabulary import EFFECTS, ROW_EFFECTS, effect_rules
from .words import Words

ALL_EFFECTS = EFFECTS | ROW_EFFECTS
# Each effect's form at another speed, where it has one.
AT_SPEED = {
    ("blink", "slow"): "blink_slow",
    ("blink", "fast"): "blink_fast",
    ("blink_fast", "slow"): "blink",
    ("blink_fast", "fast"): "blink_fast",
    ("blink_short", "slow"): "blink_short_slow",
    ("gradation", "slow"): "gradation_slow",
    ("gradation", "fast"): "gradation_fast",
}
STOP_WORDS = {*vocabulary.STOPS, "off", "no", "none", "normal"}
# The details that a pattern may have among its own words, as in "a slow red pulse".
DETAIL_WORDS = {
    *vocabulary.COLORS,
    *vocabulary.SLOW,
    *vocabulary.FAST,
    *CYCLES_BY_WORD,
    "short",
}

_UNITS = [unit for unit in SECONDS_BY_UNIT if len(unit) > 3]
RULES = vocabulary.RULES | {
    "STYLE": "[a|the] [short [SPEED]|SPEED [short]] [COLOR]",
    "KIND": any_of(vocabulary.EFFECT_NOUNS),
    "ALERT": any_of(vocabulary.ALERTS),
    "START": "(start|begin|keep|run|show|do|put|set|use|turn on|switch on|enable"
    "|activate|slow down|speed up)",
    "STOP": any_of((*vocabulary.STOPS, "turn off", "switch off", "no more")),
    "MAKE": "(make|have|let|get|set|put|change|tell|keep|give|start"
    "|(turn|switch) [on])",
    # "For half a minute, blink...". Assist's own timers take "In 5 minutes, blink...".
    "PREAMBLE": "<(for|at|with|when|whenever|if|after|until|while|every|tomorrow"
    "|tonight|later|don't|do not|never) [{preamble}]>",
    "AMOUNT": f"(DIGITS SPACE|{'|'.join(NUMBERS)}|a|an|a few|a couple [of]"
    "|half (a|an))",
    "UNIT": any_of(("time", "times", "percent", *_UNITS)),
    "SHADE": "(light|dark|deep|pale|bright|warm|cool|hot|sky)",
    "FIRST_DETAIL": "[and] ([in] ([a] [SHADE] COLOR|[a] SPEED|on and off|once|twice"
    "|thrice|DIGITS SYMBOL|AMOUNT UNIT)|do it|for|at|with"
    "|until|every|when|if|after)",
}
# These match within a word, so they bring their own spaces.
_DIGIT = "|".join("0123456789")
NUMBER_TEMPLATES = {
    "DIGITS": f"({_DIGIT})[({_DIGIT})[{_DIGIT}]]",
    "SPACE": "( )",
    "SYMBOL": "[ ](% |x )",
}

# What may follow a name or an effect. After "status light" that is anything. After
# "desk" it has to begin like a detail, since "the desk lamp" may be another's light.
ANYTHING = "<[{details}]>"
ONLY_DETAILS = "(FIRST_DETAIL [{details}]|BYE)"

# "slowly blink the porch light", "start a red pulse on the porch light"
EFFECT_FIRST = (
    "[PREAMBLE] ([SPEED|double|triple] EFFECT|(start|begin|keep|STOP|stop the) DOING"
    "|([START] STYLE EFFECT [COLOR|KIND]|play STYLE EFFECT KIND"
    "|STOP [all|any] [the] ([COLOR] EFFECT [KIND]|KIND|ALERT)) (on|of|for|to|from)"
    "|EFFECT SOME_DETAILS on) THE TARGET AFTER_NAME"
)
# "make the porch light blink red", "set the porch light to red and make it blink"
TARGET_FIRST = (
    "[[PREAMBLE] MAKE [the KIND (of|on|for)]] THE TARGET"
    " [[KIND] [back] to|in|into|with|should|on]"
    " ([and (make|have|let) it] [start [to]|stop|keep|go|be|do|show] STYLE [and] EFFECT"
    " [KIND] AFTER_EFFECT"
    "|[SOME_DETAILS] and [then] ((make|have|let) it EFFECT AFTER_EFFECT"
    "|EFFECT (it AFTER_EFFECT|BYE)))"
)
SHOW_ALERT = (
    "[PREAMBLE] (show|raise|start|put) (an|STYLE) ALERT on THE TARGET AFTER_NAME"
)
STOP_TARGET = (
    "STOP THE TARGET ([from] DOING [COLOR] [<for {details}>]|[EFFECT] KIND|ALERT) BYE"
)
STOP_IN_AREA = "STOP [all|any] [the] (KIND|ALERT) TARGET BYE"
STOP_PLAINLY = "stop THE TARGET BYE"
BACK_TO_NORMAL = (
    "MAKE THE TARGET ([to] stop|[[go] back] [to] normal|to no effect"
    "|(KIND|DOING) off|KIND to (off|none)) BYE"
)
# Those without a wildcard come first, so that the "off" of "turn its blinking off" is
# not taken for a detail.
PATTERNS = (
    BACK_TO_NORMAL,
    STOP_PLAINLY,
    STOP_IN_AREA,
    STOP_TARGET,
    SHOW_ALERT,
    EFFECT_FIRST,
    TARGET_FIRST,
)
# Every word that can stand between a light's name and the end of a sentence.
PATTERN_WORDS = frozenset(
    re.findall("[a-z]+", " ".join([*RULES.values(), *ROW_EFFECTS, *PATTERNS]))
)


class EffectGrammar:
    """The templates for some lights, and a reader for what they match."""

    def __init__(self, home: HomeNames, targets: Mapping[Words, Target]) -> None:
        """Write the templates, which is too slow for the event loop."""
        self._targets = targets
        self.templates = list(_templates(home, targets))
        # Assist has decided that the sentence is ours, so the readers can be lenient.
        rules = RULES | effect_rules(ALL_EFFECTS)
        rules["AFTER_NAME"] = ANYTHING
        rules["AFTER_EFFECT"] = ANYTHING
        rules["SOME_DETAILS"] = "<{details}>"
        self._readers = [
            Reader(expand(f"HELLO {pattern}", rules), {"TARGET": targets})
            for pattern in PATTERNS
        ]

    def read(self, sentence: str) -> tuple[Command, Target] | None:
        """Return what a sentence asks of which lights, or raise a RefusalError."""
        matches = [
            match for reader in self._readers if (match := reader.read(sentence))
        ]
        if not matches:
            return None
        match = max(matches, key=lambda match: len(match.slots["TARGET"]))
        return _command(match), self._targets[match.slots["TARGET"]]


def _templates(home: HomeNames, targets: Mapping[Words, Target]) -> Iterator[str]:
    every = set(targets)
    ambiguous = _ambiguous_phrases({*home.taken, *targets})
    areas = {phrase for phrase in every if phrase[0] == "in"}
    # "Scan the network" and "stop the vacuum" are not about LEDs with those names.
    rows = {phrase for phrase in every if _has_row(targets[phrase])}
    surely_lights = {
        phrase for phrase in every if phrase[-1] in NOUNS or phrase[0] in PLURALS
    }
    sentences = (
        (EFFECT_FIRST, EFFECTS, every),
        (TARGET_FIRST, EFFECTS, every - ambiguous),
        (SHOW_ALERT, EFFECTS, every),
        (STOP_TARGET, EFFECTS, every - ambiguous),
        (EFFECT_FIRST, ROW_EFFECTS, rows),
        (TARGET_FIRST, ROW_EFFECTS, rows - ambiguous),
        (STOP_TARGET, ROW_EFFECTS, rows - ambiguous),
        (STOP_IN_AREA, EFFECTS, set() if () in ambiguous else areas),
        (STOP_PLAINLY, EFFECTS, surely_lights),
        (BACK_TO_NORMAL, EFFECTS, surely_lights - ambiguous),
    )

    unshared = every - shared_phrases(home)
    complete_names = {
        phrase for phrase in unshared & surely_lights if not targets[phrase].is_area
    }
    for pattern, effects, phrases in sentences:
        # The phrases for which the sentence may end in anything.
        open_ended: set[Words] = set()
        if "AFTER_NAME" in pattern:
            open_ended = phrases & complete_names
        elif "AFTER_EFFECT" in pattern:
            open_ended = phrases & unshared
        if open_ended:
            yield _template(pattern, effects, open_ended, ending=ANYTHING)
        if others := phrases - open_ended:
            yield _template(pattern, effects, others, ending=ONLY_DETAILS)


def _template(
    pattern: str, effects: Mapping[str, str], phrases: set[Words], ending: str
) -> str:
    rules = RULES | effect_rules(effects)
    rules["AFTER_NAME"] = ending
    rules["AFTER_EFFECT"] = ending
    rules["SOME_DETAILS"] = "FIRST_DETAIL [{middle}]"
    slots = NUMBER_TEMPLATES | {"TARGET": slot_template(phrases)}
    return to_template(expand(f"HELLO {pattern}", rules), slots)


def _has_row(target: Target) -> bool:
    return any(vocabulary.ROW_EFFECT in light.effects for light in target.lights)


def _ambiguous_phrases(names: set[Words]) -> set[Words]:
    """Return the phrases that spell a whole name when a pattern's words follow them.

    If something is called "Door alert", that is ("door",). "Turn off the door alert" is
    then about that entity, and not about the alerts of an LED called Door.
    """
    endings = {*ALL_EFFECTS, *vocabulary.EFFECT_NOUNS, *vocabulary.ALERTS}
    phrases = set()
    for name in names:
        if not name or name[-1] not in endings:
            continue
        for length in range(len(name)):
            if PATTERN_WORDS.issuperset(name[length:]):
                phrases.add(name[:length])
    return phrases


def _command(match: Match) -> Command:
    text = " ".join(match.words).replace("speed up", "faster")
    words = text.split()
    detail_words = [word for word in words if word in DETAIL_WORDS]
    details = read_details([*detail_words, *match.free_texts])
    is_alert = any(word in vocabulary.ALERTS for word in words)

    if not STOP_WORDS.isdisjoint(words):
        if "stop and" in text:
            raise RefusalError("Say either to stop or to start an effect")
        # A color or a speed only describes what is to stop.
        if details.brightness or details.cycles or details.duration:
            raise RefusalError("I can only stop it now and for good")
        if is_alert:
            return ClearAlerts(is_one=vocabulary.means_one_alert(words))
        return StopEffect()

    if is_alert:
        return _show("blink", details, priority=Alert().priority)
    effect = next(
        effect for name, effect in ALL_EFFECTS.items() if f" {name} " in f" {text} "
    )
    is_turned_on = re.search("(turn|switch) on", text)
    has_look = details.color or details.brightness or details.cycles or details.duration
    if effect == EFFECT_OFF and not (has_look or is_turned_on):
        # "Make it steady" only stops the effect, and must not turn the light on.
        return StopEffect()
    return _show(effect, details)


def _show(effect: str, details: Details, priority: float | None = None) -> ShowEffect:
    caveat = None
    if details.is_short and effect == "blink":
        effect = "blink_short"
    elif details.is_short:
        caveat = "That effect has no short form."
    if details.speed:
        if (effect, details.speed) in AT_SPEED:
            effect = AT_SPEED[effect, details.speed]
        else:
            caveat = f"That effect has no {details.speed} form."
    return ShowEffect(
        effect=effect,
        color=details.color,
        brightness=details.brightness,
        cycles=details.cycles,
        duration=details.duration,
        priority=priority,
        caveat=caveat,
    )
