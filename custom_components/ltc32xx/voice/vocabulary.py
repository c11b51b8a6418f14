"""The English words that we know, and the rules that all patterns share."""

from collections.abc import Iterable

from .patterns import any_of


def _by_word(**words_by_effect: str) -> dict[str, str]:
    """Turn `blink="blink|flash"` into `{"blink": "blink", "flash": "blink"}`."""
    return {
        word: effect
        for effect, words in words_by_effect.items()
        for word in words.split("|")
    }


EFFECTS = _by_word(
    blink="blink|blinks|blinking|flash|flashes|flashing",
    blink_fast="strobe|strobing|flicker|flickering",
    gradation="breathe|breath|breathing|pulse|pulses|pulsing|pulsate|pulsating|throb"
    "|throbbing|fade in and out|fading in and out|fade up and down",
    rainbow="rainbow|rainbow colors|rainbow colours|color loop|colour loop|color cycle"
    "|colour cycle|cycle colors|cycle colours|cycling colors|cycling colours"
    "|cycle through colors|cycle through colours"
    "|cycle through the colors|cycle through the colours",
    off="steady|solid|static|constant",
)
ROW_EFFECTS = _by_word(
    chase="chase|chasing",
    scan="scan|scanning|scanner",
    wipe="wipe|wiping",
    alternate="alternate|alternating",
)
# A light that has this effect is a row.
ROW_EFFECT = "chase"

SLOW = ("slow", "slowly", "slower", "gentle", "gently")
FAST = ("fast", "faster", "quick", "quickly", "quicker", "rapid", "rapidly")

STOPS = ("stop", "quit", "end", "cancel", "clear", "dismiss", "disable", "remove")
# What people call an effect in general, as in "rainbow mode".
EFFECT_NOUNS = ("effect", "effects", "mode", "pattern", "animation")
ALERTS = ("alert", "alerts", "notification", "notifications")
ALERT_NOUNS = (*ALERTS, "warning", "warnings")
# An entity whose name ends in one of these may be what one of our sentences is about.
ENDINGS = {*EFFECTS, *ROW_EFFECTS, *EFFECT_NOUNS, *ALERT_NOUNS, "alarm", "light"}

_COLOR_NAMES = (
    "red|orange|yellow|green|blue|purple|pink|white|brown|turquoise|cyan|magenta|violet"
    "|teal|gold|lime|indigo"
)
# The CSS name of each color that a pattern spells out.
COLORS = {name: name for name in _COLOR_NAMES.split("|")} | {"amber": "orange"}


def effect_rules(effects: Iterable[str]) -> dict[str, str]:
    """Return EFFECT, for any word for these effects, and DOING, as in "blinking"."""
    # The reader takes the first that fits, so "rainbow colors" goes before "rainbow".
    longest_first = sorted(effects, key=len, reverse=True)
    doing = [words for words in longest_first if words.split()[0].endswith("ing")]
    return {"EFFECT": any_of(longest_first), "DOING": any_of(doing)}


RULES = {
    "HELLO": "[hey|hi|ok|okay|alright|yes|yeah|so|thanks] [assist|home assistant]"
    " [now] [please] [(can|could|would|will) you [please]"
    "|i (want|need|would like) [[you] to]|i'd like [[you] to]|let's"
    "|go ahead and] [just]",
    "BYE": "[now|again] [for me] [please|thanks|thank you]",
    "THE": "[the|my|our|that|this|those|these|every|all [[of] (the|my)]]",
    "COLOR": any_of(COLORS),
    "SPEED": f"[very|really|more|a bit] {any_of(SLOW + FAST)}",
    **effect_rules(EFFECTS),
}

_SEVERAL = {"all", "every", "both", "them", "everything"}


def means_one_alert(words: Iterable[str]) -> bool:
    """Return whether a sentence says "the alert", and not "alerts" or "every alert"."""
    for word in words:
        if word in _SEVERAL:
            return False
        if word in ALERT_NOUNS:
            # What follows is about the lights, as in "the alert on all the lights".
            return not word.endswith("s")
    return True
