"""Reads the alerts of our lights, and puts their names into words."""

from collections import defaultdict
from collections.abc import Iterable
import re
from typing import NamedTuple

from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er

from ..driver.lighting.alert import Alert
from ..driver.lighting.stack import Stack
from ..ids import key_of
from ..lifecycle import async_get_lifecycle
from . import vocabulary as v
from .words import Words, spellings, spoken

# The Alert while blueprint ends its ids with a hash, as in "Cellar leak (0cc175)".
HASH = re.compile(r"(?<=\S) \([0-9a-f]{6}\)$")
# Nobody says a time stamp or a serial number, and each would be a new sentence.
SERIAL = re.compile(r"(?<![^\W_])(?=[a-f]*\d)[0-9a-f]{5,}(?![^\W_])", re.IGNORECASE)
LONGEST_PART = 3


class Held(NamedTuple):
    """An alert, and one light that has it."""

    alert: Alert
    light: State

    @property
    def name(self) -> str:
        """Return what an answer calls the alert."""
        if self.alert.id == Alert().id:
            return "an unnamed one"
        return HASH.sub("", self.alert.id).replace("_", " ").strip() or self.alert.id


def stem(words: Words) -> Words:
    """Return a name without the "alert" that a sentence adds to it."""
    return words[:-1] if words and words[-1] in v.ALERT_NOUNS else words


def whole_names(alert_id: str) -> set[Words]:
    """Return an alert's name as it is said and as it is typed."""
    names = map(stem, spellings(SERIAL.sub("", HASH.sub("", alert_id))))
    return {name for name in names if spoken(" ".join(name))}


def parts(name: Words) -> set[Words]:
    """Return what a name may be shortened to: "leak" for "cellar leak"."""
    name = spoken(" ".join(name))
    return {
        part
        for start in range(len(name))
        for length in range(1, LONGEST_PART + 1)
        if {(part := name[start : start + length])[0], part[-1]}.isdisjoint(v.FILLERS)
    }


def stack_of(hass: HomeAssistant, light: State) -> Stack | None:
    """Return what a light holds, which its state does not tell during an outage."""
    entry = er.async_get(hass).async_get(light.entity_id)
    chips = async_get_lifecycle(hass).coordinators
    if not (entry and (chip := chips.get(entry.config_entry_id or ""))):
        return None
    return chip.lighting.stacks.get(key_of(entry))


def held_by(
    hass: HomeAssistant, lights: Iterable[State], name: str | None = None
) -> list[Held]:
    """Return the lights' alerts, top first, or those that best fit a name."""
    held = [
        Held(alert, light)
        for light in lights
        if (stack := stack_of(hass, light))
        for alert in reversed(stack.at(hass.loop.time()).alerts)
    ]
    held.sort(key=lambda x: (x.alert.is_dismissed, -x.alert.priority))
    if name is None:
        return held
    said = stem(spoken(name))
    return (
        [x for x in held if name in (x.alert.id, x.name)]
        or [x for x in held if said in whole_names(x.alert.id)]
        or [x for x in held if any(said in parts(n) for n in whole_names(x.alert.id))]
    )


def listed(names: Iterable[str], joint: str = "and") -> str:
    """Return "a, b and c", with each name once."""
    *first, last = dict.fromkeys(names)
    return f"{', '.join(first)} {joint} {last}" if first else last


def described(held: Iterable[Held], *, with_lights: bool) -> list[str]:
    """Return a phrase for each alert, however many lights have it."""
    alerts = defaultdict(list)
    for each in held:
        alerts[each.name, each.alert.is_dismissed].append(each.light)
    phrases = []
    for (name, is_dismissed), lights in alerts.items():
        count = len({light.entity_id for light in lights})
        where = lights[0].name if count == 1 else f"{count} lights"
        phrases.append(
            name
            + (f" on {where}" if with_lights else "")
            + (" (dismissed, but not over)" if is_dismissed else "")
        )
    return phrases
