"""Reads an effect as people type it: as its key, as a label, or as a synonym."""

import re
import unicodedata

from homeassistant.components.light import EFFECT_OFF
from homeassistant.core import HomeAssistant

from .driver.errors import RequestError
from .driver.lighting.effects import EFFECTS
from .languages import LANGUAGES, translated_text
from .translated_errors import quoted

NAMES = (EFFECT_OFF, *EFFECTS)
LABEL_KEY = "entity.light.wired.state_attributes.effect.state.{}"

# Other words for an effect's key, or for one word of a key. With these, "quick flash"
# is `blink_fast`. "false" is here because YAML reads an unquoted off as false.
SYNONYMS = {
    "off": "none no false solid static steady constant",
    "blink": "blinking blinks flash flashing",
    "blink_fast": "strobe",
    "gradation": "breathe breathing breath pulse pulsing pulsate throb",
    "rainbow": "colorloop colourloop",
    "chase": "chasing",
    "scan": "scanner scanning",
    "alternate": "alternating",
    "slow": "slowly",
    "fast": "quick quickly rapid",
}
_MEANINGS = {word: key for key, words in SYNONYMS.items() for word in words.split()}


def parse_effect(hass: HomeAssistant, typed: str, offered: list[str]) -> str | None:
    """Return the offered effect that is meant, or None for no effect."""
    name = typed if typed in NAMES else _recognize(hass, typed)
    if name == EFFECT_OFF:
        return None
    if name not in offered:
        choices = [f"{_label(hass, key)} ({key})" for key in (EFFECT_OFF, *offered)]
        raise RequestError(
            "unknown_effect", effect=quoted(typed), effects=", ".join(choices)
        )
    return name


def _label(hass: HomeAssistant, name: str, language: str | None = None) -> str:
    """Return what the light's dialog calls an effect."""
    return translated_text(hass, LABEL_KEY.format(name), language)


def _words(text: str) -> list[str]:
    """Split text into lower-case words, at anything but a letter or a digit."""
    folded = unicodedata.normalize("NFKC", text).casefold()
    return re.findall(r"[^\W_]+", folded)


def _recognize(hass: HomeAssistant, typed: str) -> str | None:
    """Return the key of the effect that some text means, if it means one."""
    if not typed.strip():
        return EFFECT_OFF
    words = _words(typed)
    return _by_key_or_synonym(words) or _by_label(hass, words)


def _by_key_or_synonym(words: list[str]) -> str | None:
    """Match words that are run together, as "blinkfast", or in any order."""
    joined = "".join(words)
    meanings = [_MEANINGS.get(word, word) for word in words if word != "effect"]
    for name in NAMES:
        synonyms = SYNONYMS.get(name, "").split()
        if joined == name.replace("_", "") or joined in synonyms:
            return name
        if sorted(meanings) == sorted(name.split("_")):
            return name
    return None


def _by_label(hass: HomeAssistant, words: list[str]) -> str | None:
    """Match the label in any language, since users' languages may differ."""
    joined = "".join(words)
    for language in LANGUAGES:
        for name in NAMES:
            label = _label(hass, name, language)
            if "".join(_words(label)) == joined:
                return name
    return None
