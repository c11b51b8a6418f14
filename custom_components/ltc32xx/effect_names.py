"""Reads an effect as people type it: as its key, as a label, or as a synonym."""

import re
import unicodedata

from homeassistant.components.light import EFFECT_OFF
from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import (
    async_get_cached_translations,
    async_get_translations,
)

from .const import DOMAIN
from .driver.errors import RequestError
from .driver.lighting.effects import EFFECTS
from .translated_errors import quoted

LANGUAGES = ("en", "de", "es", "fr", "nl")
NAMES = (EFFECT_OFF, *EFFECTS)
LABEL = f"component.{DOMAIN}.entity.light.wired.state_attributes.effect.state.{{}}"

# Each word of the keys, and what else people call it. YAML reads a bare off as false.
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
_KEY_WORDS = {word: key for key, words in SYNONYMS.items() for word in words.split()}


async def async_load_labels(hass: HomeAssistant) -> None:
    """Load every language: each user's dialogs may be in a different one."""
    for language in LANGUAGES:
        await async_get_translations(hass, language, "entity", [DOMAIN])


def parse_effect(hass: HomeAssistant, typed: str, offered: list[str]) -> str | None:
    """Return the offered effect that is meant, or None for no effect."""
    name = typed if typed in NAMES else _recognize(hass, typed)
    if name == EFFECT_OFF:
        return None
    if name not in offered:
        labels = _labels(hass, hass.config.language.partition("-")[0])
        effects = ", ".join(f"{labels[key]} ({key})" for key in (EFFECT_OFF, *offered))
        raise RequestError("unknown_effect", effect=quoted(typed), effects=effects)
    return name


def _labels(hass: HomeAssistant, language: str) -> dict[str, str]:
    language = language if language in LANGUAGES else "en"
    strings = async_get_cached_translations(hass, language, "entity", DOMAIN)
    return {name: strings.get(LABEL.format(name), name) for name in NAMES}


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text).casefold())


def _recognize(hass: HomeAssistant, typed: str) -> str | None:
    words = _words(typed)
    if not words:
        return None if typed.strip() else EFFECT_OFF
    joined = "".join(words)
    parts = [_KEY_WORDS.get(word, word) for word in words if word != "effect"]
    for name in NAMES:
        spellings = (name.replace("_", ""), *SYNONYMS.get(name, "").split())
        if joined in spellings or sorted(parts) == sorted(name.split("_")):
            return name
    for language in LANGUAGES:
        for name, label in _labels(hass, language).items():
            if "".join(_words(label)) == joined:
                return name
    return None
