"""Reads a sentence that has matched the grammar.

Assist reports only that a template matched, and not which of its words did.
"""

from collections.abc import Mapping
import re

from homeassistant.components.light import EFFECT_OFF

from ..driver.lighting.alert import Alert
from . import effect_grammar as grammar, vocabulary as v
from .commands import Command, ShowEffect, StopEffect
from .light_names import Target
from .words import Words, spoken

_EFFECTS = v.EFFECTS | v.ROW_EFFECTS
_AMOUNT = rf"(\d+|{'|'.join(v.AMOUNTS)})(?: of)?"


def understand(
    sentence: str, targets: Mapping[Words, Target]
) -> tuple[Command, Target] | None:
    """Find the longest name that leaves a command in the grammar's own words.

    The longest, because a light may be called "Door red" or "Slow cooker".
    """
    words = spoken(sentence)
    for length in range(len(words) - 1, 0, -1):
        for start in range(len(words) - length + 1):
            rest = words[:start] + words[start + length :]
            if (
                (target := targets.get(words[start : start + length]))
                and all(map(_is_known, rest))
                and (command := _command(rest))
            ):
                return command, target
    return None


def _is_known(word: str) -> bool:
    return word in grammar.WORDS or word.removesuffix("x").isdecimal()


def _command(words: Words) -> Command | None:
    text = " ".join(words).replace("on and off", "").replace("speed up", "faster")
    # "Twice a second" is a speed, and neither a count nor a time.
    text = re.sub(rf"\b(twice|thrice|{_AMOUNT} times) a second", "fast", text)
    text = text.replace("once a second", "")
    said = set(text.split())
    alert = None if said.isdisjoint(v.ALERTS) else Alert()
    if said & {*v.STOPS, "off", "no", "none", "normal"}:
        return StopEffect(keep_effect=alert is not None)
    named = (e for w, e in _EFFECTS.items() if f" {w} " in f" {text} ")
    effect = next(named, alert and alert.effect)
    if effect is None:
        return None
    if effect == "blink" and "short" in said:
        effect = "blink_short"
    if said & v.SLOW:
        effect = v.SLOWER.get(effect, effect)
    elif said & v.FAST:
        effect = v.FASTER.get(effect, effect)

    repeats = next((v.REPEATS[word] for word in said if word in v.REPEATS), None)
    cycles = repeats or _amount(text, "{} ?(times?|x)")
    durations = (
        amount * seconds
        for unit, seconds in v.SECONDS.items()
        if (amount := _amount(text, f"{{}} {unit}"))
    )
    command = ShowEffect(
        effect=effect,
        color=next((v.COLORS[word] for word in words if word in v.COLORS), None),
        brightness=_amount(text, "{} percent"),
        cycles=cycles,
        duration=next(durations, None),
        priority=alert and alert.priority,
    )
    # "Make it steady" is a stop, and so must not turn the light on.
    turns_on = re.search("(turn|switch) on", text)
    return (
        StopEffect()
        if command == ShowEffect(effect=EFFECT_OFF) and not turns_on
        else command
    )


def _amount(text: str, pattern: str) -> int | None:
    if match := re.search(rf"\b{pattern.format(_AMOUNT)}\b", text):
        return v.AMOUNTS.get(match[1]) or int(match[1])
    return None
