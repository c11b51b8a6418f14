"""Splits sentences and names into words, so that they can be compared."""

from collections.abc import Iterable
import re
import unicodedata

WORD = re.compile(r"[^\W_]+")
# Assist drops punctuation from a sentence, except inside a word, before it matches.
PUNCTUATION = re.compile(r"(?<!\w)[.,;:!?¿¡…]+|[.,;:!?¿¡…]+(?!\w)")

type Words = tuple[str, ...]


def normalized(text: str) -> str:
    """Return a text in lower case, with "%" spelt out and its accents composed."""
    return unicodedata.normalize("NFC", text).lower().replace("%", " percent")


def spoken(text: str) -> Words:
    """Return the words of a text, without case, punctuation or symbols."""
    return tuple(WORD.findall(normalized(text)))


def spellings(name: str) -> set[Words]:
    """Return a name as it is said and as it is typed: "tank top", "tank (top)"."""
    said = spoken(name)
    if not said:
        return set()
    text = name.lower().replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")
    typed = tuple(PUNCTUATION.sub("", text).split())
    return {said, typed}


def all_spellings(names: Iterable[str]) -> set[Words]:
    """Return the spellings of several names."""
    return {words for name in names for words in spellings(name)}
