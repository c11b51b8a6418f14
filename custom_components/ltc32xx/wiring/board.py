"""Builds a Board from an entry. The flows call it to validate input."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import batched, permutations
from math import ceil, isfinite
from typing import Any, NamedTuple

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.const import CONF_ATTRIBUTE, CONF_MODEL

from ..const import (
    CONF_CIRCUIT,
    CONF_COLD_KELVIN,
    CONF_COLOR_ORDER,
    CONF_COLOR_SCALE,
    CONF_DIMMING,
    CONF_DRIVE,
    CONF_HARDWARE_EFFECTS,
    CONF_KIND,
    CONF_LIMITS,
    CONF_MAXIMUM,
    CONF_MINIMUM,
    CONF_OUTPUT,
    CONF_OUTPUTS,
    CONF_QUICK_WRITE,
    CONF_REVERSE,
    CONF_SOURCE,
    CONF_UNIT,
    CONF_UNUSED,
    CONF_WARM_KELVIN,
    DIMMING_PERCEPTUAL,
    SUBENTRY_LIGHT,
    SUBENTRY_ROW,
    SUBENTRY_SWITCH,
)
from ..driver.chips import CHIPS
from ..driver.chips.chip import Chip, Output
from ..driver.chips.limits import highest_steps
from ..driver.errors import SettingsError
from ..driver.lighting.lamp import (
    DIMMER,
    PERCEPTUAL_GAMMA,
    ROLES,
    Board,
    Channel,
    ColorScale,
    Kind,
    Lamp,
)
from ..driver.track import Drive
from .bridges import is_bridged

COLOR_ORDERS = ["".join(order) for order in permutations("rgb")]
# The other types of subentry, such as a rule, only use the lights that these make.
TYPES_WITH_OUTPUTS = (SUBENTRY_LIGHT, SUBENTRY_ROW, SUBENTRY_SWITCH)


class Source(NamedTuple):
    """The entity that a row follows."""

    entity_id: str
    # The values for an empty and a full row, unless they are left to the entity.
    minimum: float | None
    maximum: float | None
    # What is followed in place of the entity's state.
    attribute: str | None
    # Of the minimum and the maximum.
    unit: str | None


def wiring_subentries(entry: ConfigEntry) -> list[ConfigSubentry]:
    """Return the subentries that have outputs: combined lights, rows and switches."""
    return [
        subentry
        for subentry in entry.subentries.values()
        if subentry.subentry_type in TYPES_WITH_OUTPUTS
    ]


def build_chip(data: Mapping[str, Any], options: Mapping[str, Any]) -> Chip:
    """Return the entry's chip in its circuit."""
    abilities = (CONF_HARDWARE_EFFECTS, CONF_QUICK_WRITE)
    disabled = [key for key in abilities if options.get(key) is False]
    return CHIPS[data[CONF_MODEL]](options.get(CONF_CIRCUIT, {}), disabled)


def reachable_outputs(chip: Chip, data: Mapping[str, Any]) -> list[Output]:
    """Return the chip's outputs, less those whose strobe line is not wired."""
    unwired = {key for key, line in chip.strobe_lines.items() if line not in data}
    return [output for output in chip.outputs if output.key not in unwired]


def build_board(
    data: Mapping[str, Any],
    options: Mapping[str, Any],
    subentries: Iterable[ConfigSubentry],
) -> Board:
    """Return the board, or raise the SettingsError that says why it cannot be."""
    chip = build_chip(data, options)
    in_use = {output.key for output in reachable_outputs(chip, data)}
    in_use -= set(options.get(CONF_UNUSED, ()))
    if not in_use:
        raise SettingsError("no_outputs")
    tops = highest_steps(chip, options.get(CONF_LIMITS, {}), in_use)
    gamma = PERCEPTUAL_GAMMA if options.get(CONF_DIMMING) == DIMMING_PERCEPTUAL else 1
    channels = {
        out.key: Channel(index, out, tops[out.key], 1 if out.exponential else gamma)
        for index, out in enumerate(chip.outputs)
        if out.key in in_use
    }

    labels = {output.key: output.label for output in chip.outputs}
    owners: dict[str, ConfigSubentry] = {}
    lamps = []
    for subentry in subentries:
        if subentry.subentry_type not in TYPES_WITH_OUTPUTS:
            continue
        keys = output_keys(subentry)
        for key in keys:
            label = labels[key]
            if key not in channels:
                raise SettingsError("output_unused", output=label, name=subentry.title)
            if owners.get(key) is subentry:
                raise SettingsError("output_repeated", output=label)
            if key in owners:
                raise SettingsError(
                    "output_taken", output=label, name=owners[key].title
                )
            owners[key] = subentry
        lamps.append(_lamp(subentry, tuple(channels[key] for key in keys)))
    lamps += [Lamp(key, ((ch,),)) for key, ch in channels.items() if key not in owners]
    lamps.sort(key=lambda lamp: lamp.channels[0].index)

    return Board(
        chip,
        {lamp.key: lamp for lamp in lamps},
        [DIMMER, *(c for c in chip.controls if c.output in (None, *in_use))],
        is_bridged(data),
    )


def output_keys(subentry: ConfigSubentry) -> list[str]:
    """Return the outputs that a subentry takes, in the order of their roles."""
    data = subentry.data
    if subentry.subentry_type not in TYPES_WITH_OUTPUTS:
        return []
    if subentry.subentry_type == SUBENTRY_SWITCH:
        return [data[CONF_OUTPUT]]
    if subentry.subentry_type == SUBENTRY_ROW:
        return list(data[CONF_OUTPUTS])
    if data[CONF_KIND] != Kind.SINGLE:
        return [data[role] for role in ROLES[data[CONF_KIND]]]
    if not data[CONF_OUTPUTS]:
        raise SettingsError("no_outputs")
    return list(data[CONF_OUTPUTS])


def row_source(fields: Mapping[str, Any]) -> Source:
    """Return what a row follows. Without a source, its entity id is empty."""
    minimum, maximum = fields.get(CONF_MINIMUM), fields.get(CONF_MAXIMUM)
    if minimum is not None and maximum is not None:
        # Only someone who gives both ends can mean a row that fills as they fall.
        check_range(*sorted((minimum, maximum)))
    attribute, unit = fields.get(CONF_ATTRIBUTE) or None, fields.get(CONF_UNIT)
    return Source(fields.get(CONF_SOURCE, ""), minimum, maximum, attribute, unit)


def check_range(minimum: float, maximum: float) -> None:
    """Refuse a range that a row cannot show."""
    if not (minimum < maximum and isfinite(maximum - minimum)):
        raise SettingsError("range_order", minimum=minimum, maximum=maximum)


def row_pixels[T](wired: Sequence[T], fields: Mapping[str, Any]) -> list[tuple[T, ...]]:
    """Group a row's outputs into pixels, first to last and each as red, green, blue."""
    pixels: list[tuple[T, ...]] = [(output,) for output in wired]
    if fields.get(CONF_KIND) == Kind.RGB:
        order = fields.get(CONF_COLOR_ORDER, COLOR_ORDERS[0])
        places = [order.index(color) for color in "rgb"]
        # A form that is half filled in may end with a part of a pixel.
        pixels = [
            tuple(three[place] for place in places if place < len(three))
            for three in batched(wired, 3, strict=False)
        ]
    return pixels[::-1] if fields.get(CONF_REVERSE) else pixels


def _row(subentry: ConfigSubentry, kind: Kind, channels: tuple[Channel, ...]) -> Lamp:
    if kind is Kind.RGB and len(channels) % 3:
        raise SettingsError("not_in_threes", count=len(channels))
    pixels = row_pixels(channels, subentry.data)
    if len(pixels) < 2:
        raise SettingsError("too_few_pixels", count=len(pixels))
    scale = ColorScale(subentry.data.get(CONF_COLOR_SCALE, ColorScale.NONE))
    if scale is not ColorScale.NONE and kind is not Kind.RGB:
        raise SettingsError("scale_needs_rgb")
    key, has_source = subentry.subentry_id, bool(row_source(subentry.data).entity_id)
    return Lamp(key, tuple(pixels), kind, has_source=has_source, color_scale=scale)


def _lamp(subentry: ConfigSubentry, channels: tuple[Channel, ...]) -> Lamp:
    key, data = subentry.subentry_id, subentry.data
    if subentry.subentry_type == SUBENTRY_SWITCH:
        output = channels[0].output
        full = output.currents[-1]
        if output.switches_at_full_scale and output.currents[channels[0].top] < full:
            raise SettingsError(
                "switch_limited", output=output.label, current=ceil(full)
            )
        return Lamp(key, (channels,), drive=Drive(data[CONF_DRIVE]))
    kind = Kind(data[CONF_KIND])
    if subentry.subentry_type == SUBENTRY_ROW:
        return _row(subentry, kind, channels)
    if kind is not Kind.TUNABLE_WHITE:
        return Lamp(key, (channels,), kind)
    warm, cold = data[CONF_WARM_KELVIN], data[CONF_COLD_KELVIN]
    if not warm + 1 <= cold:
        raise SettingsError("kelvin_order", warm=warm, cold=cold)
    return Lamp(key, (channels,), kind, kelvin=(int(warm), int(cold)))
