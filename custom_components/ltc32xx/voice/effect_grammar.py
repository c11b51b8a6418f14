"""The English sentences that Assist is to hand to us, in its template syntax.

A sentence trigger comes before every other handler and cannot give a sentence back.
So the templates have no wildcard: each spells out the names of our lights. Assist
parses them on the event loop, which is why they are few.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
import re

from . import vocabulary as v
from .light_names import NOUNS, PLURALS, Target
from .words import Words


def any_of(words: Iterable[str]) -> str:
    """Return a template for one of the words."""
    return f"({'|'.join(words)})"


# A word in capitals stands for the rule of that name. EFFECT is any word for an effect,
# and DOING one such as "blinking".
RULES = {
    "HELLO": "[hey|ok|okay] [now] [please] [(can|could|would|will) you [please]"
    "|i (want|need|would like) [[you] to]|i'd like [[you] to]|let's] [just]",
    "BYE": "[now|again] [for me] [please|thanks|thank you]",
    "THE": "[the|my|our|every|all [[of] (the|my)]]",
    "COLOR": any_of(v.COLORS),
    "SPEED": f"[very|really|more|a bit] {any_of(sorted(v.SLOW | v.FAST))}",
    "STYLE": "[a|the] [short [SPEED]|SPEED [short]] [COLOR]",
    "AMOUNT": f"(DIGITS SPACE|{'|'.join(v.NUMBERS)}|a|an|a few|a couple [of])",
    "DETAIL": "[and [do it]] [in|with|at|for] ([a] COLOR [color|colour]"
    "|[a] SPEED [speed|rate|pace]|on and off|once|twice|thrice|DIGITS SYMBOL"
    f"|AMOUNT (time|times|percent|{'|'.join(v.SECONDS)})) [brightness]",
    "DETAILS": "[DETAIL [DETAIL [DETAIL]]]",
    "KIND": any_of(v.KINDS),
    "ALERT": any_of(v.ALERTS),
    "START": "(start|begin|keep|run|show|do|put|set|use|turn on|switch on|enable"
    "|activate|slow down|speed up)",
    "STOP": f"({'|'.join(v.STOPS)}|turn off|switch off|no more)",
    "MAKE": "(make|have|let|get|set|put|change|tell|keep|give|start"
    "|(turn|switch) [on])",
}
# These match within a word, so they bring their own spaces.
RAW_RULES = {
    "DIGITS": f"(100|{any_of('123456789')}[{'|'.join('0123456789')}])",
    "SPACE": "( )",
    "SYMBOL": "[ ](% |x )",
}

POLITE = "HELLO {} BYE"
# "slowly blink the porch light", "start a red pulse on the porch light"
EFFECT_FIRST = (
    "([SPEED|double|triple] EFFECT|(start|begin|keep|STOP|stop the) DOING"
    "|([START] STYLE EFFECT [COLOR|KIND]|play STYLE EFFECT KIND"
    "|STOP [all|any] [the] ([COLOR] EFFECT [KIND]|KIND|ALERT)) (on|of|for|to|from))"
    " THE TARGET DETAILS"
)
# "make the porch light blink red", "set the porch light to solid green"
TARGET_FIRST = (
    "[MAKE [the KIND (of|on|for)]] THE TARGET [[KIND] [back] to|in|into|with|should|on]"
    " [and (make|have|let) it] [start [to]|stop|keep|go|be|do|show] STYLE [and] EFFECT"
    " [KIND] DETAILS"
)
SHOW_ALERT = "(show|raise|start|put) (an|STYLE) ALERT on THE TARGET DETAILS"
STOP_TARGET = "STOP THE TARGET ([from] DOING [COLOR]|[EFFECT] KIND|ALERT)"
STOP_IN_AREA = "STOP [all|any] [the] (KIND|ALERT) TARGET"
STOP_PLAINLY = "stop THE TARGET"
BACK_TO_NORMAL = (
    "MAKE THE TARGET ([to] stop|[[go] back] [to] normal|to no effect"
    "|(KIND|DOING) off|KIND to (off|none))"
)

WORDS = frozenset(
    word
    for text in (
        *RULES.values(),
        *RAW_RULES.values(),
        *v.EFFECTS,
        *v.ROW_EFFECTS,
        *(EFFECT_FIRST, TARGET_FIRST, SHOW_ALERT, STOP_TARGET, BACK_TO_NORMAL),
    )
    for word in re.findall("[a-z]+", text)
)


def templates(targets: Mapping[Words, Target], taken: Iterable[Words]) -> list[str]:
    """Return the templates for these targets, given the names of other entities."""
    # "Turn off the door alert" is for whatever is called Door alert, if anything is,
    # and not for the alerts of an LED called Door. This collects such beginnings.
    endings = {*v.EFFECTS, *v.ROW_EFFECTS, *v.KINDS, *v.ALERTS}
    ambiguous = {
        name[:end]
        for name in filter(None, (*taken, *targets))
        for end in range(len(name))
        if name[-1] in endings and WORDS.issuperset(name[end:])
    }
    every = set(targets)
    # "Scan the network" and "stop the vacuum" are not about LEDs with those names.
    rows = {
        words
        for words, target in targets.items()
        if any(v.ROW_EFFECT in light.effects for light in target.lights)
    }
    areas = {words for words in every if words[0] == "in"}
    surely_lights = {w for w in every if w[-1] in NOUNS or w[0] in PLURALS}
    return [
        expand(POLITE.format(sentence), effects).replace(
            "TARGET", tree(frozenset(phrases))
        )
        for sentence, effects, phrases in (
            (EFFECT_FIRST, v.EFFECTS, every),
            (TARGET_FIRST, v.EFFECTS, every - ambiguous),
            (SHOW_ALERT, v.EFFECTS, every),
            (STOP_TARGET, v.EFFECTS, every - ambiguous),
            (EFFECT_FIRST, v.ROW_EFFECTS, rows),
            (TARGET_FIRST, v.ROW_EFFECTS, rows - ambiguous),
            (STOP_TARGET, v.ROW_EFFECTS, rows - ambiguous),
            (STOP_IN_AREA, v.EFFECTS, set() if () in ambiguous else areas),
            (STOP_PLAINLY, v.EFFECTS, surely_lights),
            (BACK_TO_NORMAL, v.EFFECTS, surely_lights - ambiguous),
        )
        if phrases
    ]


def expand(sentence: str, effects: Mapping[str, str], **more_rules: str) -> str:
    """Apply the rules, and end each word with a space so that only whole ones match."""
    doing = (words for words in effects if words.split()[0].endswith("ing"))
    rules = RULES | more_rules | {"EFFECT": any_of(effects), "DOING": any_of(doing)}
    text, count = sentence, 1
    while count:
        text, count = re.subn(rf"\b{any_of(rules)}\b", lambda m: rules[m[0]], text)
    return "".join(
        RAW_RULES.get(token, f"{token} " if token.islower() else token)
        for token in re.findall(r"[\w']+|\S", text)
    )


def tree(phrases: frozenset[Words]) -> str:
    """Return a template for the phrases in which what they share is written once."""
    endings = defaultdict(set)
    for words in filter(None, phrases):
        endings[words[0]].add(words[1:])
    beginnings = defaultdict(list)
    for word, rests in sorted(endings.items()):
        stem = [word]
        while () not in rests and len(following := {r[0] for r in rests}) == 1:
            stem += following
            rests = {rest[1:] for rest in rests}
        # A name is text: a backslash keeps its symbols from being syntax.
        text = re.sub(r"([^\w ])", r"\\\1", " ".join(stem))
        beginnings[frozenset(rests)].append(f"{text} ")
    options = "|".join(
        any_of(stems) + tree(rests) for rests, stems in beginnings.items()
    )
    return options and (f"[{options}]" if () in phrases else f"({options})")
