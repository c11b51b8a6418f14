"""Builds a Board from an entry. The forms check their input by building one too."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import batched, permutations
from math import ceil, isfinite
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.const import CONF_MODEL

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
from .switches import CONF_WAS_REWIRED

DEFAULT_COLOR_ORDER = "rgb"
COLOR_ORDERS = ["".join(order) for order in permutations(DEFAULT_COLOR_ORDER)]
OUTPUTS_PER_RGB_PIXEL = 3
FEWEST_PIXELS = 2
# The other types of subentry, such as a rule, only use the lights that these make.
TYPES_WITH_OUTPUTS = (SUBENTRY_LIGHT, SUBENTRY_ROW, SUBENTRY_SWITCH)


def wiring_subentries(entry: ConfigEntry) -> list[ConfigSubentry]:
    """Return the subentries that have outputs: combined lights, rows and switches."""
    return [
        subentry
        for subentry in entry.subentries.values()
        if subentry.subentry_type in TYPES_WITH_OUTPUTS
    ]


def build_chip(data: Mapping[str, Any], options: Mapping[str, Any]) -> Chip:
    """Return the entry's chip, with its circuit and less the abilities turned off."""
    abilities = (CONF_HARDWARE_EFFECTS, CONF_QUICK_WRITE)
    turned_off = [ability for ability in abilities if options.get(ability) is False]
    circuit = options.get(CONF_CIRCUIT, {})
    return CHIPS[data[CONF_MODEL]](circuit, turned_off)


def reachable_outputs(chip: Chip, data: Mapping[str, Any]) -> list[Output]:
    """Return the chip's outputs, less those whose strobe line is not wired."""
    unwired = {key for key, line in chip.strobe_lines.items() if line not in data}
    return [output for output in chip.outputs if output.key not in unwired]


def build_board(
    data: Mapping[str, Any],
    options: Mapping[str, Any],
    subentries: Iterable[ConfigSubentry],
) -> Board:
    """Return the board, or raise the SettingsError that says what is wrong with it."""
    chip = build_chip(data, options)
    channels = _channels_in_use(chip, data, options)

    # The subentry that has taken each output, by the output's key.
    owners: dict[str, ConfigSubentry] = {}
    lamps = []
    for subentry in subentries:
        if subentry.subentry_type in TYPES_WITH_OUTPUTS:
            taken = _take_channels(chip, subentry, channels, owners)
            lamps.append(_lamp(subentry, taken))
    # Every other output is a light of its own.
    for key, channel in channels.items():
        if key not in owners:
            pixel = (channel,)
            lamps.append(Lamp(key, (pixel,)))
    lamps.sort(key=lambda lamp: lamp.channels[0].index)

    controls = [
        control
        for control in chip.controls
        if control.output is None or control.output in channels
    ]
    return Board(
        chip=chip,
        lamps={lamp.key: lamp for lamp in lamps},
        controls=[DIMMER, *controls],
        is_remote=is_bridged(data),
    )


def output_keys(subentry: ConfigSubentry) -> list[str]:
    """Return the outputs that a subentry takes. An RGB light's are red, green, blue."""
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


def check_range(minimum: float, maximum: float) -> None:
    """Refuse a row's range if it is empty, upside down or infinite."""
    if not (minimum < maximum and isfinite(maximum - minimum)):
        raise SettingsError("range_order", minimum=minimum, maximum=maximum)


def row_pixels[T](wired: Sequence[T], fields: Mapping[str, Any]) -> list[tuple[T, ...]]:
    """Group a row's outputs into pixels, first to last and each as red, green, blue."""
    pixels: list[tuple[T, ...]]
    if fields.get(CONF_KIND) == Kind.RGB:
        order = fields.get(CONF_COLOR_ORDER, DEFAULT_COLOR_ORDER)
        groups = batched(wired, OUTPUTS_PER_RGB_PIXEL, strict=False)
        pixels = [_as_red_green_blue(group, order) for group in groups]
    else:
        pixels = [(output,) for output in wired]
    if fields.get(CONF_REVERSE):
        pixels.reverse()
    return pixels


def _as_red_green_blue[T](wired: Sequence[T], order: str) -> tuple[T, ...]:
    """Sort one pixel's outputs, which are wired in an order such as "grb"."""
    places = [order.index(color) for color in DEFAULT_COLOR_ORDER]
    # The preview of a form that is half filled in may end with a part of a pixel.
    return tuple(wired[place] for place in places if place < len(wired))


def _channels_in_use(
    chip: Chip, data: Mapping[str, Any], options: Mapping[str, Any]
) -> dict[str, Channel]:
    """Return each output that is in use, by its key, with its limit and dimming."""
    reachable = {output.key for output in reachable_outputs(chip, data)}
    in_use = reachable - set(options.get(CONF_UNUSED, ()))
    if not in_use:
        raise SettingsError("no_outputs")
    max_steps = highest_steps(chip, options.get(CONF_LIMITS, {}), in_use)
    is_perceptual = options.get(CONF_DIMMING) == DIMMING_PERCEPTUAL

    channels = {}
    for index, output in enumerate(chip.outputs):
        if output.key in in_use:
            # Exponential steps already look even to the eye.
            needs_curve = is_perceptual and not output.exponential
            gamma = PERCEPTUAL_GAMMA if needs_curve else 1
            channels[output.key] = Channel(index, output, max_steps[output.key], gamma)
    return channels


def _take_channels(
    chip: Chip,
    subentry: ConfigSubentry,
    channels: Mapping[str, Channel],
    owners: dict[str, ConfigSubentry],
) -> tuple[Channel, ...]:
    """Return a subentry's channels and enter it in `owners`, if they are all free."""
    labels = {output.key: output.label for output in chip.outputs}
    taken = []
    for key in output_keys(subentry):
        label = labels[key]
        if key not in channels:
            raise SettingsError("output_unused", output=label, name=subentry.title)
        owner = owners.get(key)
        if owner is subentry:
            raise SettingsError("output_repeated", output=label)
        if owner is not None:
            raise SettingsError("output_taken", output=label, name=owner.title)
        owners[key] = subentry
        taken.append(channels[key])
    return tuple(taken)


def _lamp(subentry: ConfigSubentry, channels: tuple[Channel, ...]) -> Lamp:
    if subentry.subentry_type == SUBENTRY_SWITCH:
        return _switch(subentry, channels[0])
    if subentry.subentry_type == SUBENTRY_ROW:
        return _row(subentry, channels)
    return _combined_light(subentry, channels)


def _switch(subentry: ConfigSubentry, channel: Channel) -> Lamp:
    output = channel.output
    full_scale = output.currents[-1]
    limit = output.currents[channel.max_step]
    # As a switch, such an output passes its full current whatever the limit is.
    if output.switches_at_full_scale and limit < full_scale:
        raise SettingsError(
            "switch_limited", output=output.label, current=ceil(full_scale)
        )
    pixel = (channel,)
    return Lamp(
        subentry.subentry_id,
        (pixel,),
        drive=Drive(subentry.data[CONF_DRIVE]),
        was_rewired=subentry.data.get(CONF_WAS_REWIRED, False),
    )


def _row(subentry: ConfigSubentry, channels: tuple[Channel, ...]) -> Lamp:
    data = subentry.data
    kind = Kind(data[CONF_KIND])
    if kind is Kind.RGB and len(channels) % OUTPUTS_PER_RGB_PIXEL:
        raise SettingsError("not_in_threes", count=len(channels))
    pixels = row_pixels(channels, data)
    if len(pixels) < FEWEST_PIXELS:
        raise SettingsError("too_few_pixels", count=len(pixels))
    scale = ColorScale(data.get(CONF_COLOR_SCALE, ColorScale.NONE))
    if scale is not ColorScale.NONE and kind is not Kind.RGB:
        raise SettingsError("scale_needs_rgb")
    minimum = data.get(CONF_MINIMUM)
    maximum = data.get(CONF_MAXIMUM)
    if minimum is not None and maximum is not None:
        # A minimum above the maximum makes a row that fills as the value falls.
        check_range(*sorted((minimum, maximum)))
    return Lamp(
        subentry.subentry_id,
        tuple(pixels),
        kind,
        has_source=bool(data.get(CONF_SOURCE)),
        color_scale=scale,
    )


def _combined_light(subentry: ConfigSubentry, pixel: tuple[Channel, ...]) -> Lamp:
    data = subentry.data
    kind = Kind(data[CONF_KIND])
    if kind is not Kind.TUNABLE_WHITE:
        return Lamp(subentry.subentry_id, (pixel,), kind)
    warm = data[CONF_WARM_KELVIN]
    cold = data[CONF_COLD_KELVIN]
    # They must still differ once they are cut to whole kelvins.
    if not warm + 1 <= cold:
        raise SettingsError("kelvin_order", warm=warm, cold=cold)
    return Lamp(subentry.subentry_id, (pixel,), kind, kelvin=(int(warm), int(cold)))
