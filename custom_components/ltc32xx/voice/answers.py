"""Puts what the lights show into English sentences."""

from collections import defaultdict
from collections.abc import Iterable

from homeassistant.components.light import EFFECT_OFF

from .indicators import HeldAlert, Indicator

# By the first word of an effect's key, so that "blink_slow" is "Blinking" too.
DOING = {
    "blink": "Blinking",
    "gradation": "Breathing",
    "chase": "Chasing",
    "scan": "Scanning",
    "wipe": "Wiping",
    "alternate": "Alternating",
    "rainbow": "Showing a rainbow",
    EFFECT_OFF: "Done",
}
BECAUSE = {
    "dimmer": "because the dimmer is at 0",
    "standby": "because the chip is in standby",
}


def joined(*sentences: str | None) -> str:
    """Return one text of those sentences that there are."""
    return " ".join(sentence for sentence in sentences if sentence)


def listed(names: Iterable[str], conjunction: str = "and") -> str:
    """Return "a, b and c", with each name once."""
    *others, last = dict.fromkeys(names)
    if not others:
        return last
    if any(", from " in name for name in (*others, last)):
        return f"{'; '.join(others)}; {conjunction} {last}"
    return f"{', '.join(others)} {conjunction} {last}"


def doing(effect: str) -> str:
    """Return "Blinking" for any of the blinks."""
    return DOING[effect.partition("_")[0]]


def counted(lights: Iterable[Indicator]) -> str:
    """Return the name of one light, or else "3 lights"."""
    names = {light.entity_id: light.name for light in lights}
    if len(names) == 1:
        return next(iter(names.values()))
    return f"{len(names)} lights"


def lights_have(lights: list[Indicator]) -> str:
    """Return the beginning of a sentence about the lights that were asked about."""
    return f"{lights[0].name} has" if len(lights) == 1 else "The lights have"


def no_alert(name: str | None, lights: list[Indicator]) -> str:
    """Say that there is no alert, or none of a name."""
    missing = f"alert called {name}" if name else "alerts"
    return f"{lights_have(lights)} no {missing}."


def unavailable(lights: Iterable[Indicator]) -> str | None:
    """Say which lights are unavailable, if any are."""
    away = [light for light in lights if not light.is_available]
    if len(away) > 1:
        return f"{len(away)} of the lights are unavailable."
    return f"{away[0].name} is unavailable." if away else None


def staying_on(alerts: Iterable[HeldAlert]) -> str | None:
    """Explain why a light is not dark after a dismissal."""
    names = dict.fromkeys(
        held.name
        for held in alerts
        if held.alert.is_dismissed and not held.light.hidden_by(held.alert)
    )
    if not names:
        return None
    that_is = "that is" if len(names) == 1 else "those are"
    return f"The light stays on for {listed(names)}, until {that_is} over."


def not_shown(lights: list[Indicator]) -> str | None:
    """Say that what the lights were just told to show is kept dark, and why."""
    lights_by_setting = defaultdict(list)
    for light in lights:
        if setting := light.hidden_by():
            lights_by_setting[setting].append(light)
    sentences = []
    for setting, dark in lights_by_setting.items():
        where = "" if len(dark) == len(lights) else f" on {counted(dark)}"
        sentences.append(f"It is not being shown{where}, {BECAUSE[setting]}.")
    return joined(*sentences)
