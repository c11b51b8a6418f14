"""Rewrites English numbers as digits: "two and a half" becomes "2.5"."""

import re

from .patterns import any_of

_ONES = "one|two|three|four|five|six|seven|eight|nine"
_TEENS = (
    "ten|eleven|twelve|thirteen|fourteen|fifteen|sixteen|seventeen|eighteen|nineteen"
)
_TENS = "twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety"
NUMBERS = {
    **dict(zip(_ONES.split("|"), range(1, 10), strict=True)),
    **dict(zip(_TEENS.split("|"), range(10, 20), strict=True)),
    **dict(zip(_TENS.split("|"), range(20, 100, 10), strict=True)),
}

_BELOW_HUNDRED = f"(?:(?:{_TENS})(?: (?:{_ONES}))?|{_TEENS}|{_ONES})"
_HUNDREDS = f"(?:(?:a|{_ONES}) )?hundred(?: (?:and )?{_BELOW_HUNDRED})?"
WHOLE_NUMBER = re.compile(rf"\b{any_of([_HUNDREDS, _BELOW_HUNDRED])}\b")

# Applied in this order, once the whole numbers are digits.
REWRITES = (
    (r"(?:a )?couple(?: of)?", "2"),
    (r"a few(?: of)?", "3"),
    (r"(?<=\d),(?=\d{3}\b)", ""),
    (r"(\d+) point (\d)", r"\1.\2"),
    (r"(\d+) and (?:a|1) half", r"\1.5"),
    (r"an? (\w+) and a half", r"1.5 \1"),
    (r"(\d+) (\w+) and a half", r"\1.5 \2"),
    (r"(?:a )?half(?: of)?(?: an?)?", "0.5"),
    (r"3 quarters?(?: of)?(?: an?)?", "0.75"),
    (r"(?:a |1 )?quarter(?: of)?(?: an?)?", "0.25"),
)


def with_digits(text: str) -> str:
    """Return a text in lower case with its numbers written as digits."""
    text = WHOLE_NUMBER.sub(lambda match: str(_value(match[0])), text)
    for pattern, replacement in REWRITES:
        text = re.sub(rf"\b{pattern}\b", replacement, text)
    return text


def _value(number: str) -> int:
    total = 0
    for word in number.split():
        if word == "hundred":
            total = max(total, 1) * 100
        else:
            total += NUMBERS.get(word, 0)
    return total
