"""Sentence patterns: turns them into templates for Assist, and reads what matched.

Assist tells a trigger only that a sentence has matched, and not which words filled
which part. So each pattern also becomes a regular expression, which reads it again.

| In a pattern | Means |
|---|---|
| `(a|b)`, `[a|b]` | One of these, and optionally one of these. |
| `COLOR` | A rule, which is replaced by its text. Or a slot, such as a light's name. |
| `{more}` | A wildcard, which takes any words. |
| `<...>` | A part that the reader returns as it was written: "for 1.5 minutes". |
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import pairwise, product
import re
from string import ascii_uppercase
from typing import NamedTuple

from .words import WORD, Words, normalized

TOKEN = re.compile(r"\{\w+\}|[\w']+|\S")
# A template cannot have an empty choice, so this fills a slot that has no phrase.
NEVER_SAID = "(\N{SYMBOL FOR NULL} )"

REGEX_SYMBOLS = {
    "(": "(?:",
    ")": ")",
    "[": "(?:",
    "]": ")?",
    "|": "|",
    "<": "(",
    ">": ")",
}

# The phrases that may fill each slot of a pattern.
type Slots = Mapping[str, Collection[Words]]


def any_of(options: Iterable[str]) -> str:
    """Return a pattern for one of the options."""
    return f"({'|'.join(options)})"


def expand(pattern: str, rules: Mapping[str, str]) -> str:
    """Replace each rule by its text, also within other rules."""
    rule_name = re.compile(rf"\b{any_of(rules)}\b")
    while rule_name.search(pattern):
        pattern = rule_name.sub(lambda match: rules[match[0]], pattern)
    return pattern


def to_template(pattern: str, slot_templates: Mapping[str, str]) -> str:
    """Return an expanded pattern in Assist's syntax, with its slots filled in."""
    pieces = []
    for token in TOKEN.findall(pattern):
        if token in slot_templates:
            pieces.append(slot_templates[token])
        elif token not in REGEX_SYMBOLS:
            # Without the space, Assist would also match the beginning of a longer word.
            pieces.append(f"{token} ")
        elif token not in "<>":
            pieces.append(token)
    return "".join(pieces)


def slot_template(phrases: Collection[Words]) -> str:
    """Return a template that matches exactly these phrases."""
    return _tree(frozenset(phrases)) or NEVER_SAID


def _tree(phrases: frozenset[Words]) -> str:
    """Write shared beginnings and endings once: "(hall |porch )(light |led )".

    Assist parses the templates on the event loop, so they have to be short.
    """
    rests_by_first_word = defaultdict(set)
    for phrase in phrases:
        if phrase:
            rests_by_first_word[phrase[0]].add(phrase[1:])

    beginnings_by_rests = defaultdict(list)
    for first_word, rests in sorted(rests_by_first_word.items()):
        beginning = [first_word]
        while word := _shared_first_word(rests):
            beginning.append(word)
            rests = {rest[1:] for rest in rests}
        # A name is text: a backslash keeps its symbols from being read as syntax.
        text = re.sub(r"([^\w ])", r"\\\1", " ".join(beginning))
        beginnings_by_rests[frozenset(rests)].append(f"{text} ")

    options = "|".join(
        any_of(beginnings) + _tree(rests)
        for rests, beginnings in beginnings_by_rests.items()
    )
    if not options:
        return ""
    return f"[{options}]" if () in phrases else f"({options})"


def _shared_first_word(phrases: set[Words]) -> str | None:
    if () in phrases:
        return None
    first_words = {phrase[0] for phrase in phrases}
    return first_words.pop() if len(first_words) == 1 else None


class Match(NamedTuple):
    """The parts of a sentence that fits a pattern."""

    slots: dict[str, Words]
    # What stood between each `<` and `>`.
    free_texts: list[str]
    # All other words.
    words: Words


class Occurrence(NamedTuple):
    """A slot's phrase, and the characters of the sentence where it stands."""

    slot: str
    phrase: Words
    start: int
    end: int


class Reader:
    """Reads the sentences of one pattern."""

    def __init__(self, pattern: str, slots: Slots) -> None:
        """Compile an expanded pattern, which is too slow for the event loop."""
        self._slots = slots
        # The sentence is read in lower case, so a capital can stand in for a slot.
        self._letters = dict(zip(slots, ascii_uppercase, strict=False))
        pieces = map(self._regex_for, TOKEN.findall(pattern))
        self._regex = re.compile("".join(pieces) + " *")

    def _regex_for(self, token: str) -> str:
        if token in REGEX_SYMBOLS:
            return REGEX_SYMBOLS[token]
        if token.startswith("{"):
            return "[^A-Z]+?"
        if token in self._letters:
            # The "s" is what the mask leaves of "the status light's".
            return rf" *\b{self._letters[token]}+\b(?: s\b)?"
        word = token.replace("'", " ")
        return rf" *\b{word}\b"

    def read(self, sentence: str) -> Match | None:
        """Return the parts of a sentence, or None if it does not fit.

        The longest names win, because a light may be called "Door red".
        """
        text = normalized(sentence)
        choices = [[*self._occurrences(slot, text), None] for slot in self._slots]
        for choice in product(*choices):
            occurrences = [each for each in choice if each]
            if _overlap(occurrences):
                continue
            if match := self._read_with(text, occurrences):
                return match
        return None

    def _occurrences(self, slot: str, text: str) -> Iterator[Occurrence]:
        """Yield each phrase of a slot that the text has, the longest first."""
        found = list(WORD.finditer(text))
        words = tuple(word[0] for word in found)
        for length in range(len(words), 0, -1):
            for first in range(len(words) - length + 1):
                phrase = words[first : first + length]
                if phrase in self._slots[slot]:
                    end = found[first + length - 1].end()
                    yield Occurrence(slot, phrase, found[first].start(), end)

    def _read_with(self, text: str, occurrences: list[Occurrence]) -> Match | None:
        # Every replacement keeps the length, so positions stay valid for `text`.
        masked = re.sub(r"[\W_]", " ", text)
        for slot, _, start, end in occurrences:
            masked = _overwrite(masked, start, end, self._letters[slot])
        match = self._regex.fullmatch(masked)
        if not match:
            return None

        free_texts = []
        for group in range(1, self._regex.groups + 1):
            if match[group]:
                start, end = match.span(group)
                free_texts.append(text[start:end])
                masked = _overwrite(masked, start, end, " ")
        return Match(
            slots={each.slot: each.phrase for each in occurrences},
            free_texts=free_texts,
            words=tuple(word for word in masked.split() if not word.isupper()),
        )


def _overlap(occurrences: list[Occurrence]) -> bool:
    in_order = sorted(occurrences, key=lambda each: each.start)
    return any(first.end > second.start for first, second in pairwise(in_order))


def _overwrite(text: str, start: int, end: int, character: str) -> str:
    return text[:start] + character * (end - start) + text[end:]
