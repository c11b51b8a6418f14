"""Our translated texts, for code that must have them without waiting."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import (
    async_get_cached_translations,
    async_get_translations,
)

from .const import DOMAIN

LANGUAGES = ("en", "de", "es", "fr", "nl")


async def async_load_languages(hass: HomeAssistant) -> None:
    """Load every language, because each user may have chosen a different one."""
    for language in LANGUAGES:
        # Asking for one category makes core cache all of them.
        await async_get_translations(hass, language, "common", [DOMAIN])


def translated_text(hass: HomeAssistant, key: str, language: str | None = None) -> str:
    """Return the text with a key such as `common.alert_raised`.

    The default is the system's language. One that we lack gives English.
    """
    language = (language or hass.config.language).partition("-")[0]
    if language not in LANGUAGES:
        language = "en"
    category = key.partition(".")[0]
    texts = async_get_cached_translations(hass, language, category, DOMAIN)
    return texts.get(f"component.{DOMAIN}.{key}", key)
