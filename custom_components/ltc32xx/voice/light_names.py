"""What people may call the lights that are exposed to Assist."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import product

from .numbers import NUMBERS
from .words import Words, all_spellings

ASSIST = "conversation"
SINGULARS = ("light", "led", "lamp", "indicator", "strip")
PLURALS = ("lights", "leds", "lamps", "indicators")
NOUNS = frozenset(SINGULARS + PLURALS)
NUMBER_WORDS = {str(number): word for word, number in NUMBERS.items()}


@dataclass(frozen=True)
class Light:
    """One of our exposed lights, with what a sentence may say about it."""

    entity_id: str
    # What Assist itself calls it: "LTC3220 Mailbox", and any aliases.
    names: tuple[str, ...]
    # What the card calls it, without the chip's name: "Mailbox", or "LED 18".
    short_name: str | None
    area_id: str | None
    area_names: tuple[str, ...]
    effects: tuple[str, ...]


@dataclass(frozen=True)
class Target:
    """What a phrase refers to: an area's lights, or the lights that have one name."""

    lights: tuple[Light, ...]
    is_area: bool


@dataclass(frozen=True)
class HomeNames:
    """Our exposed lights, and the names that belong to something else."""

    lights: tuple[Light, ...] = ()
    # The names of all other lights, and of all other exposed entities.
    taken: frozenset[Words] = frozenset()
    # Those of the taken names that belong to alert entities, such as core's.
    other_alerts: frozenset[Words] = frozenset()
    # Those of the taken names that belong to sirens and alarm panels.
    other_alarms: frozenset[Words] = frozenset()
    areas: frozenset[Words] = frozenset()


def targets_by_phrase(home: HomeNames) -> dict[Words, Target]:
    """Return each way to name our lights, such as "lights in the hall"."""

    def by_varied_name(light: Light) -> set[Words]:
        return _variations(all_spellings(light.names), light, home.taken)

    def by_short_name(light: Light) -> set[Words]:
        return _variations(_short_spellings(light), light, home.taken)

    # Where two kinds of phrase have the same words, the later kind wins.
    targets = {
        **_group(home.lights, _by_area_in_singular, is_area=True),
        **_group(home.lights, by_short_name, is_area=False),
        **_group(home.lights, by_varied_name, is_area=False),
        **_group(home.lights, _by_area_in_plural, is_area=True),
    }
    for name in home.taken:
        targets.pop(name, None)
    # A light's exact name stays ours even if another entity has it too.
    return targets | _group(home.lights, _by_exact_name, is_area=False)


def shared_phrases(home: HomeNames) -> set[Words]:
    """Return the phrases that are another's name, or that begin one.

    With a light called "Desk lamp", that includes "desk". An area's name is among them
    because Assist also takes "kitchen lamp" for the entity Lamp in the kitchen.
    """
    phrases = set(home.areas)
    for name in home.taken:
        phrases.update(name[:length] for length in range(1, len(name) + 1))
    return phrases


def _group(
    lights: Iterable[Light],
    phrases_of: Callable[[Light], set[Words]],
    *,
    is_area: bool,
) -> dict[Words, Target]:
    """Return, for each phrase of one kind, the lights that it fits."""
    fitting = defaultdict(list)
    for light in lights:
        for phrase in phrases_of(light):
            fitting[phrase].append(light)
    return {phrase: Target(tuple(found), is_area) for phrase, found in fitting.items()}


def _by_exact_name(light: Light) -> set[Words]:
    return all_spellings(light.names)


def _short_spellings(light: Light) -> set[Words]:
    """Return the card's name for a light, also as "LED four" for "LED 4"."""
    if not light.short_name:
        return set()
    names = all_spellings([light.short_name])
    spelt_out = {tuple(NUMBER_WORDS.get(word, word) for word in name) for name in names}
    return names | spelt_out


def _by_area_in_singular(light: Light) -> set[Words]:
    """Return "hall light" and "light in the hall"."""
    return _with_area({(noun,) for noun in SINGULARS}, light)


def _by_area_in_plural(light: Light) -> set[Words]:
    """Return "hall lights", "lights in the hall", and just "in the hall"."""
    return _with_area({(noun,) for noun in PLURALS}, light) | _places(light)


def _variations(names: set[Words], light: Light, taken: frozenset[Words]) -> set[Words]:
    """Return "mail", "mail LED" and "hall mail lamp" for the name "Mail light"."""
    forms = set()
    for name in names:
        ends_in_noun = len(name) > 1 and name[-1] in NOUNS
        stem = name[:-1] if ends_in_noun else name
        varied = {stem} | {(*stem, noun) for noun in (*NOUNS, "light's")}
        forms |= {form for form in varied if form == name or form not in taken}
    return forms | _with_area(forms, light)


def _with_area(phrases: set[Words], light: Light) -> set[Words]:
    """Return each phrase with the light's area before it, and with it after it."""
    areas = all_spellings(light.area_names)
    before = {area + phrase for area, phrase in product(areas, phrases)}
    after = {phrase + place for phrase, place in product(phrases, _places(light))}
    return before | after


def _places(light: Light) -> set[Words]:
    """Return "in hall" and "in the hall"."""
    areas = all_spellings(light.area_names)
    return {("in", *area) for area in areas} | {("in", "the", *area) for area in areas}
