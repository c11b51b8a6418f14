"""What people may call an alert."""

from collections.abc import Collection, Iterable
import re

from homeassistant.core import HomeAssistant

from ..alerts.names import BLUEPRINT_HASH, readable_name
from . import vocabulary
from .words import Words, spellings, spoken

# Nobody says a time stamp or a serial number, and each would be a new sentence.
SERIAL = re.compile(r"(?<![^\W_])(?=[a-f]*\d)[0-9a-f]{5,}(?![^\W_])", re.IGNORECASE)
MOST_WORDS_IN_A_PART = 3
# A part of an alert's name neither begins nor ends with one of these.
_FILLERS = "a|an|the|my|all|is|are|has|in|on|off|of|at|to|for|and|or|not|s"
FILLERS = {*_FILLERS.split("|"), *vocabulary.ALERT_NOUNS}
REMEMBERED_NAMES = 100


def name_in_answers(hass: HomeAssistant, alert_id: str) -> str:
    """Return what an answer calls an alert. Our answers are in English."""
    return readable_name(hass, alert_id, "en")


def without_noun(name: Words) -> Words:
    """Return "leak" for "leak alert". A sentence has that noun outside the name."""
    if name and name[-1] in vocabulary.ALERT_NOUNS:
        return name[:-1]
    return name


def whole_names(hass: HomeAssistant, alert_id: str) -> set[Words]:
    """Return an alert's id and its readable name, as they are said and typed."""
    names = set()
    for text in (BLUEPRINT_HASH.sub("", alert_id), name_in_answers(hass, alert_id)):
        names |= set(map(without_noun, spellings(SERIAL.sub("", text))))
    # Of "💧 alert" only a symbol is left, which cannot be said.
    return {name for name in names if spoken(" ".join(name))}


def parts_of(names: Iterable[Words]) -> set[Words]:
    """Return what names may be shortened to: "cellar" and "leak" for "cellar leak"."""
    parts = set()
    for name in names:
        words = spoken(" ".join(name))
        for start in range(len(words)):
            for length in range(1, MOST_WORDS_IN_A_PART + 1):
                part = words[start : start + length]
                if part[0] not in FILLERS and part[-1] not in FILLERS:
                    parts.add(part)
    return parts


class RecentNames:
    """The names of the latest alerts.

    Assist parses all templates again when one changes. So a name is kept after its
    alert has ended, and the templates stay the same when the alert comes back.
    """

    def __init__(self) -> None:
        """Start with none."""
        # The light that last had an alert of each name, the most recent name last.
        self._light_by_name: dict[Words, str] = {}

    def add(self, names: Iterable[Words], entity_id: str) -> None:
        """Note that a light has an alert with these names."""
        for name in names:
            self._light_by_name.pop(name, None)
            self._light_by_name[name] = entity_id

    def of_lights(self, entity_ids: Collection[str]) -> set[Words]:
        """Return the latest names on these lights, and forget all others."""
        kept = [
            (name, entity_id)
            for name, entity_id in self._light_by_name.items()
            if entity_id in entity_ids
        ]
        self._light_by_name = dict(kept[-REMEMBERED_NAMES:])
        return set(self._light_by_name)
