"""What people may call the lights that are exposed to Assist."""

from collections import defaultdict
from dataclasses import dataclass
import re

ASSIST = "conversation"
SINGULARS = ("light", "led", "lamp", "indicator", "strip")
PLURALS = ("lights", "leds", "lamps", "indicators")
NOUNS = frozenset(SINGULARS + PLURALS)
# Assist drops punctuation from a sentence, except inside a word, before it matches.
PUNCTUATION = re.compile(r"(?<!\w)[.,;:!?¿¡…]+|[.,;:!?¿¡…]+(?!\w)")

type Words = tuple[str, ...]


@dataclass(frozen=True)
class Light:
    """One of our lights, as far as speech is concerned."""

    entity_id: str
    names: tuple[str, ...]
    area_id: str | None
    area_names: tuple[str, ...]
    effects: tuple[str, ...]


@dataclass(frozen=True)
class Target:
    """What a phrase means: an area's lights, or the lights that bear one name."""

    lights: tuple[Light, ...]
    is_area: bool


@dataclass(frozen=True)
class Survey:
    """Our exposed lights, and the names that belong to something else."""

    lights: tuple[Light, ...] = ()
    taken: frozenset[Words] = frozenset()
    # Those of the taken names that belong to alert entities, such as core's.
    other_alerts: frozenset[Words] = frozenset()


def spoken(text: str) -> Words:
    """Return the words of a text, without case, punctuation or symbols."""
    return tuple(re.findall(r"[^\W_]+", text.lower().replace("%", " percent")))


def phrases(survey: Survey) -> dict[Words, Target]:
    """Return each way to name our lights, such as "lights in the hall"."""
    exact, area_plural, varied, area_singular = (
        defaultdict[Words, dict[str, Light]](dict) for _ in range(4)
    )
    for light in survey.lights:
        areas = {words for name in light.area_names for words in spellings(name)}
        places = [(*at, *area) for area in areas for at in (("in",), ("in", "the"))]
        found: list[tuple[dict[Words, dict[str, Light]], list[Words]]] = [
            (area_plural, places),
            (area_plural, [(*area, noun) for area in areas for noun in PLURALS]),
            (area_plural, [(noun, *place) for place in places for noun in PLURALS]),
            (area_singular, [(*area, noun) for area in areas for noun in SINGULARS]),
            (area_singular, [(noun, *at) for at in places for noun in SINGULARS]),
        ]
        for name in {words for text in light.names for words in spellings(text)}:
            stem = name[:-1] if name[1:] and name[-1] in NOUNS else name
            forms = [stem, *((*stem, noun) for noun in (*NOUNS, "light's"))]
            forms = [f for f in forms if f == name or f not in survey.taken]
            found += [
                (exact, [name]),
                (varied, forms),
                (varied, [(*form, *place) for form in forms for place in places]),
                (varied, [(*area, *form) for form in forms for area in areas]),
            ]
        for table, keys in found:
            for key in keys:
                table[key][light.entity_id] = light

    # A later table's meaning replaces an earlier one's.
    return {
        words: Target(
            tuple(lights.values()), table is not exact and table is not varied
        )
        for table in (area_singular, varied, area_plural, exact)
        for words, lights in table.items()
        if table is exact or words not in survey.taken
    }


def spellings(name: str) -> set[Words]:
    """Return a name as it is said and as it is typed: "tank top", "tank (top)"."""
    if not (said := spoken(name)):
        return set()
    text = name.lower().replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")
    return {said, tuple(PUNCTUATION.sub("", text).split())}
