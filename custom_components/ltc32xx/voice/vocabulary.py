"""The English words that mean something to us."""


def _table(**words: str) -> dict[str, str]:
    return {word: key for key, text in words.items() for word in text.split("|")}


EFFECTS = _table(
    blink="blink|blinks|blinking|flash|flashes|flashing",
    blink_fast="strobe|strobing|flicker|flickering",
    gradation="breathe|breath|breathing|pulse|pulses|pulsing|pulsate|pulsating|throb"
    "|throbbing|fade in and out|fading in and out|fade up and down",
    rainbow="rainbow|rainbow colors|rainbow colours|color loop|colour loop|color cycle"
    "|colour cycle|cycle colors|cycle colours|cycling colors|cycling colours"
    "|cycle through colors|cycle through colours"
    "|cycle through the colors|cycle through the colours",
    off="steady|solid|static|constant",
)
ROW_EFFECTS = _table(
    chase="chase|chasing",
    scan="scan|scanning|scanner",
    wipe="wipe|wiping",
    alternate="alternate|alternating",
)
# A light that has this effect is a row.
ROW_EFFECT = "chase"

SLOW = {"slow", "slowly", "slower", "gentle", "gently"}
FAST = {"fast", "faster", "quick", "quickly", "quicker", "rapid", "rapidly"}
# Each effect's slower and faster form, where it has one.
SLOWER = {
    "blink": "blink_slow",
    "blink_fast": "blink",
    "blink_short": "blink_short_slow",
    "gradation": "gradation_slow",
}
FASTER = {"blink": "blink_fast", "gradation": "gradation_fast"}

STOPS = ("stop", "quit", "end", "cancel", "clear", "dismiss", "disable", "remove")
KINDS = ("effect", "effects", "mode", "pattern", "animation")
ALERTS = ("alert", "alerts", "notification", "notifications")
ALERT_NOUNS = (*ALERTS, "warning", "warnings")
SEVERAL = {"all", "every", "alerts", "notifications", "warnings"}
# An entity whose name ends in one of these may be what one of our sentences is about.
ENDINGS = {*EFFECTS, *ROW_EFFECTS, *KINDS, *ALERT_NOUNS}
# "Dismiss the timer" is not about an alert called "Oven timer".
NOT_ALERTS = {"timer", "timers", "alarm", "alarms", "reminder", "reminders"}
# "The kitchen lights" are mostly not ours, whereas "the kitchen LEDs" are.
ROOM_LIGHTS = {"light", "lights", "lamp", "lamps", "strip"}
# A part of an alert's name neither begins nor ends with one of these.
_FILLERS = "a|an|the|my|all|is|are|has|in|on|off|of|at|to|for|and|or|not|s"
FILLERS = {*_FILLERS.split("|"), *ALERT_NOUNS}

_COLOR_NAMES = (
    "red|orange|yellow|green|blue|purple|pink|white|brown|turquoise|cyan|magenta|violet"
    "|teal|gold|lime|indigo"
)
COLORS = {name: name for name in _COLOR_NAMES.split("|")} | {"amber": "orange"}

_ONE_TO_TWELVE = "one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve"
NUMBERS = {word: n for n, word in enumerate(_ONE_TO_TWELVE.split("|"), 1)} | {
    "fifteen": 15,
    "twenty": 20,
    "thirty": 30,
    "forty": 40,
    "fifty": 50,
    "sixty": 60,
}
AMOUNTS = NUMBERS | {"a": 1, "an": 1, "couple": 2, "few": 3}
REPEATS = {"once": 1, "twice": 2, "thrice": 3, "double": 2, "triple": 3}
SECONDS = {
    "second": 1,
    "seconds": 1,
    "minute": 60,
    "minutes": 60,
    "hour": 3600,
    "hours": 3600,
}
