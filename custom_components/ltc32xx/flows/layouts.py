"""The lights and rows that a new chip starts with."""

from collections.abc import Mapping, Sequence
from itertools import batched
from typing import Any

from homeassistant.config_entries import ConfigSubentryData

from ..const import CONF_KIND, CONF_OUTPUTS, SUBENTRY_LIGHT, SUBENTRY_ROW
from ..driver.chips.chip import Chip
from ..driver.lighting.lamp import ROLES, Kind

CONF_LAYOUT = "layout"
SEPARATE = "separate"

# Layouts are offered only for a chip whose outputs are all alike, which has these.
_LEDS = [f"led{number}" for number in range(1, 19)]


def _subentry(
    subentry_type: str, name: str, data: Mapping[str, Any]
) -> ConfigSubentryData:
    return ConfigSubentryData(
        data=data, subentry_type=subentry_type, title=name, unique_id=None
    )


def _single_color_light(name: str, outputs: Sequence[str]) -> ConfigSubentryData:
    data = {CONF_KIND: Kind.SINGLE.value, CONF_OUTPUTS: outputs}
    return _subentry(SUBENTRY_LIGHT, name, data)


def _rgb_light(name: str, outputs: Sequence[str]) -> ConfigSubentryData:
    roles = dict(zip(ROLES[Kind.RGB], outputs, strict=True))
    return _subentry(SUBENTRY_LIGHT, name, {CONF_KIND: Kind.RGB.value, **roles})


def _rgb_lights(outputs: Sequence[str]) -> list[ConfigSubentryData]:
    """Return an RGB light for every three outputs, named RGB 1, RGB 2 and so on."""
    triples = batched(outputs, 3, strict=True)
    return [
        _rgb_light(f"RGB {number}", triple)
        for number, triple in enumerate(triples, start=1)
    ]


def _row_of_all_outputs(kind: Kind) -> ConfigSubentryData:
    return _subentry(SUBENTRY_ROW, "Row", {CONF_KIND: kind.value, CONF_OUTPUTS: _LEDS})


LAYOUTS: dict[str, list[ConfigSubentryData]] = {
    SEPARATE: [],
    "typical": [_single_color_light("Main", _LEDS[:6]), *_rgb_lights(_LEDS[6:])],
    "rgb6": _rgb_lights(_LEDS),
    "row18": [_row_of_all_outputs(Kind.SINGLE)],
    "rgb_row6": [_row_of_all_outputs(Kind.RGB)],
}


def first_subentries(
    chip: type[Chip], layout: str, entry_title: str
) -> list[ConfigSubentryData]:
    """Return a new entry's subentries, each with the entry's title before its name.

    A chip that has pins made for an RGB LED gets that light, and offers no layouts.
    """
    subentries = LAYOUTS[layout]
    if chip.rgb_outputs:
        subentries = [_rgb_light("RGB", chip.rgb_outputs)]
    return [
        {**subentry, "title": f"{entry_title} {subentry['title']}"}
        for subentry in subentries
    ]
