"""The lights and rows that a new chip starts with."""

from collections.abc import Iterator, Sequence
from itertools import batched

from homeassistant.config_entries import ConfigSubentryData

from ..const import CONF_KIND, CONF_OUTPUTS, SUBENTRY_LIGHT, SUBENTRY_ROW
from ..driver.chips.chip import Chip
from ..driver.lighting.lamp import ROLES, Kind

CONF_LAYOUT = "layout"
SEPARATE = "separate"

# Layouts are offered for a chip whose outputs are all alike.
_LEDS = [f"led{number}" for number in range(1, 19)]


def _listed(
    subentry_type: str, name: str, kind: Kind, outputs: Sequence[str]
) -> ConfigSubentryData:
    data = {CONF_KIND: kind.value, CONF_OUTPUTS: outputs}
    return ConfigSubentryData(
        data=data, subentry_type=subentry_type, title=name, unique_id=None
    )


def _rgb(name: str, outputs: Sequence[str]) -> ConfigSubentryData:
    roles = dict(zip(ROLES[Kind.RGB], outputs, strict=True))
    data = {CONF_KIND: Kind.RGB.value, **roles}
    return ConfigSubentryData(
        data=data, subentry_type=SUBENTRY_LIGHT, title=name, unique_id=None
    )


def _rgb_lights(outputs: Sequence[str]) -> Iterator[ConfigSubentryData]:
    for number, three in enumerate(batched(outputs, 3, strict=True), 1):
        yield _rgb(f"RGB {number}", three)


LAYOUTS: dict[str, list[ConfigSubentryData]] = {
    SEPARATE: [],
    "typical": [
        _listed(SUBENTRY_LIGHT, "Main", Kind.SINGLE, _LEDS[:6]),
        *_rgb_lights(_LEDS[6:]),
    ],
    "rgb6": [*_rgb_lights(_LEDS)],
    "row18": [_listed(SUBENTRY_ROW, "Row", Kind.SINGLE, _LEDS)],
    "rgb_row6": [_listed(SUBENTRY_ROW, "Row", Kind.RGB, _LEDS)],
}


def first_subentries(
    chip: type[Chip], layout: str, title: str
) -> list[ConfigSubentryData]:
    """Return a new entry's subentries, named after it."""
    parts = [_rgb("RGB", chip.rgb_outputs)] if chip.rgb_outputs else LAYOUTS[layout]
    return [{**part, "title": f"{title} {part['title']}"} for part in parts]
