"""The valid values of the parts of a saved state.

Each part is checked by itself, so that damage to one does not lose the others.
"""

from math import inf
from typing import Any

import voluptuous as vol

from ..driver.lighting.effects import EFFECTS, LONGEST_PERIOD, SHORTEST_PERIOD
from ..driver.lighting.lamp import FULL


def _between(lowest: float, highest: float) -> object:
    return vol.All(vol.Any(int, float), vol.Range(lowest, highest))


def record(**fields: Any) -> vol.Schema:
    """Require all these fields, and drop any that a later release has added."""
    return vol.Schema(fields, required=True, extra=vol.REMOVE_EXTRA)


_TIME = _between(-inf, inf)
_PAST = _between(-inf, 0)
SECONDS = _between(0, inf)
_PART = _between(0, 1)
_PERIOD = _between(SHORTEST_PERIOD, LONGEST_PERIOD)
_EFFECT = vol.In([None, *EFFECTS])
# A colour's shares. They cannot all be 0, because black is not a colour of a light.
_SHARES = vol.All([_PART], vol.truth(any))

MAPPING = vol.Schema(dict)
SAVED_AT = vol.Maybe(_TIME)

ALERT = record(
    id=str,
    priority=_between(0, 100),
    effect=_EFFECT,
    period=vol.Maybe(_PERIOD),
    cycles=vol.Maybe(_between(1, inf)),
    duration=vol.Maybe(SECONDS),
    brightness=_between(0, FULL),
    color=[int],
    fill=_PART,
    epoch=_TIME,
    until=vol.Maybe(_TIME),
).extend(
    # Files of version 1.2 lack these.
    {
        vol.Optional("ignore_dimmer"): bool,
        vol.Optional("rule"): str,
        vol.Optional("is_dismissed"): bool,
        vol.Optional("since"): _TIME,
    }
)

# All of a lamp's fields are optional.
LAMP = vol.Schema(
    {
        "on": bool,
        "brightness": vol.All(int, vol.Range(1, FULL)),
        "color": [int],
        "effect": _EFFECT,
        "fill": _PART,
        "source_fill": _PART,
        "countdown": record(start=_PART, began=_PAST, seconds=_between(0.5, inf)),
        "period": _PERIOD,
        "brightness_fade": record(
            start=_between(0, FULL), began=_PAST, seconds=SECONDS
        ),
        "color_fade": record(start=_SHARES, began=_PAST, seconds=SECONDS),
        "alerts": list,
        "wiring": str,
    },
    extra=vol.REMOVE_EXTRA,
)
