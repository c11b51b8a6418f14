"""Reads what a sentence says about an effect: "light blue, for half a minute".

Every word must be understood. One that is not might change what was meant, as "in" does
in "in 5 minutes", so it refuses the whole sentence.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
import re
from typing import Literal

from homeassistant.util.color import COLORS as CSS_COLORS

from ..translated_errors import quoted
from . import vocabulary
from .commands import RefusalError
from .numbers import with_digits

SECONDS_BY_UNIT = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600),
    **dict.fromkeys(("day", "days"), 86400),
}
CYCLES_BY_WORD = {"once": 1, "twice": 2, "thrice": 3, "double": 2, "triple": 3}
# Black would light nothing.
COLORS = {name: name for name in CSS_COLORS if name != "black"} | vocabulary.COLORS
# The fast blink has 2.5 cycles a second, and the usual one about one.
FASTEST_RATE = 3

# Two decimals at most, because "1.000" is a thousand to many people.
NUMBER = r"\d{0,9}\.\d{1,2}|\d{1,9}"
UNIT = "|".join(SECONDS_BY_UNIT)
TIME_PART = re.compile(rf"({NUMBER}|an?) ({UNIT})\b")
TIME = rf"{TIME_PART.pattern}(?: (?:and )?{TIME_PART.pattern})*"
TIMES = rf"(?P<word>{'|'.join(CYCLES_BY_WORD)})|(?P<count>[1-9]\d{{0,8}}) (?:times?|x)"
# The words that may lead into a detail, as in "at a slow speed".
LEAD = "(?:(?:in|with|at|for|to) )?(?:(?:a|the) )?"
# The spaces are optional so that "light blue" fits the CSS name "lightblue".
COLOR = "|".join(" ?".join(name) for name in sorted(COLORS, key=len, reverse=True))
SPEED = "|".join(vocabulary.SLOW + vocabulary.FAST)
ASKS_NOTHING = (
    "and|(?:do )?it|on|(?:right )?now|again|for me|please|thanks|thank you"
    "|(?:can|could|would|will) you|just|continuously|constantly|repeatedly|forever"
    f"|brightness|{'|'.join(vocabulary.EFFECT_NOUNS)}"
)


@dataclass
class Details:
    """How an effect is to look, and for how long. None stands for "not said"."""

    color: str | None = None
    speed: Literal["slow", "fast"] | None = None
    is_short: bool = False
    brightness: float | None = None
    cycles: int | None = None
    duration: float | None = None


def read_details(texts: Iterable[str]) -> Details:
    """Return the details in some parts of a sentence, or raise a RefusalError."""
    details = Details()
    for text in texts:
        rest = with_digits(_plain(text))
        while rest:
            rest = _read_next(details, rest).lstrip()
    if details.cycles and details.duration:
        raise RefusalError("Say how many times or for how long, but not both")
    return details


def _plain(text: str) -> str:
    """Drop punctuation, except where it belongs to a number as in "1.5" or "-2"."""
    text = re.sub(r'[;!?…"“”()]|[.,:](?!\d)|(?<!\d)[,:]', " ", text)
    text = re.sub(r"(?<=[a-z])[-.]|[-\N{EN DASH}\N{EM DASH}](?!\d)", " ", text)
    # "90s" and "1h30m"
    text = re.sub(r"(?<=\d)(?=[a-z])|(?<=\d[a-z])(?=\d)", " ", text)
    return " ".join(text.replace("per cent", "percent").split())


def _read_next(details: Details, text: str) -> str:
    """Add the detail that a text begins with, and return the rest of the text."""
    for pattern, read in READERS:
        if match := pattern.match(text):
            read(details, match)
            return text[match.end() :]
    raise _cannot(text)


def _cannot(text: str) -> RefusalError:
    return RefusalError(f'I cannot do "{quoted(text)}", so I have changed nothing')


def _set_once(details: Details, field: str, value: object, noun: str) -> None:
    if getattr(details, field) not in (None, value):
        raise RefusalError(f"I can do only one {noun} at a time")
    setattr(details, field, value)


def _number(text: str) -> float:
    if text in ("a", "an"):
        return 1
    return int(text) if text.isdecimal() else float(text)


def _read_delay(details: Details, match: re.Match[str]) -> None:
    # Assist's own timers put off any sentence that begins like that.
    raise RefusalError(
        f'To have it done later, begin the sentence with "in {match["time"]}"'
    )


def _read_duration(details: Details, match: re.Match[str]) -> None:
    parts = TIME_PART.findall(match["time"])
    units = [SECONDS_BY_UNIT[unit] for _, unit in parts]
    # "1 hour and 5 minutes" is one time, but "5 minutes and 10 minutes" is two.
    if units != sorted(set(units), reverse=True):
        raise RefusalError("I can do only one duration at a time")
    seconds = sum(_number(amount) * SECONDS_BY_UNIT[unit] for amount, unit in parts)
    if not seconds:
        raise _cannot(match[0])
    _set_once(details, "duration", seconds, "duration")


def _times(match: re.Match[str]) -> int:
    return CYCLES_BY_WORD[match["word"]] if match["word"] else int(match["count"])


def _read_rate(details: Details, match: re.Match[str]) -> None:
    rate = _times(match)
    if rate > FASTEST_RATE:
        raise _cannot(match[0])
    if rate > 1:
        _set_once(details, "speed", "fast", "speed")


def _read_cycles(details: Details, match: re.Match[str]) -> None:
    _set_once(details, "cycles", _times(match), "number of times")


def _read_percent(details: Details, match: re.Match[str]) -> None:
    percent = _number(match["percent"])
    if not 1 <= percent <= 100:
        raise RefusalError("The brightness can be from 1 to 100 percent")
    _set_once(details, "brightness", percent, "brightness")


def _read_share(details: Details, match: re.Match[str]) -> None:
    share = float(match["share"] or 1)
    _set_once(details, "brightness", round(share * 100), "brightness")


def _read_color(details: Details, match: re.Match[str]) -> None:
    color = COLORS[match["color"].replace(" ", "")]
    _set_once(details, "color", color, "color")


def _read_speed(details: Details, match: re.Match[str]) -> None:
    speed = "slow" if match["speed"] in vocabulary.SLOW else "fast"
    _set_once(details, "speed", speed, "speed")


def _read_short(details: Details, match: re.Match[str]) -> None:
    details.is_short = True


def _read_nothing(details: Details, match: re.Match[str]) -> None:
    pass


def _whole_words(pattern: str) -> re.Pattern[str]:
    return re.compile(f"(?:{pattern})(?= |$)")


# The first pattern that fits is taken.
READERS: list[tuple[re.Pattern[str], Callable[[Details, re.Match[str]], None]]] = [
    (_whole_words(rf"(?:in|after) (?P<time>{TIME})"), _read_delay),
    (_whole_words(f"at once|in a row|{LEAD}on and off"), _read_nothing),
    (_whole_words(rf"{LEAD}(?:{TIMES}) (?:a|per|every) second"), _read_rate),
    (_whole_words(rf"{LEAD}(?:{TIMES})"), _read_cycles),
    (
        _whole_words(rf"(?:for (?:about |another |the next )?)?(?P<time>{TIME})"),
        _read_duration,
    ),
    (
        _whole_words(rf"{LEAD}(?:brightness (?:of )?)?(?P<percent>{NUMBER}) percent"),
        _read_percent,
    ),
    (
        _whole_words(
            rf"{LEAD}(?:(?P<share>0\.(?:25|5|75))|full|max|maximum) brightness"
        ),
        _read_share,
    ),
    (
        _whole_words(rf"{LEAD}(?:colou?r )?(?P<color>{COLOR})(?: colou?r)?"),
        _read_color,
    ),
    (
        _whole_words(
            rf"{LEAD}(?:(?:very|really|more|a bit|a little) )?(?P<speed>{SPEED})"
            "(?: (?:speed|rate|pace))?"
        ),
        _read_speed,
    ),
    (_whole_words("short"), _read_short),
    (_whole_words(ASKS_NOTHING), _read_nothing),
]
