"""The features that the board check tests, their patterns, and what it may find."""

from enum import StrEnum, auto

from ..const import CONF_HARDWARE_EFFECTS, CONF_QUICK_WRITE, CONF_SINGLE_WRITES
from ..driver.lighting.lighting import Lighting
from ..driver.lighting.walk import Walk
from ..driver.track import BLINK, GRADATION_SLOW, Drive

# Nothing tells a flow that its browser has gone, so a pattern lasts only this long.
PATTERN_SECONDS = 120
SECONDS_EACH = 1


class Feature(StrEnum):
    """The features in the order of their questions. The values are stored."""

    # Several registers in one transaction.
    COMBINED = auto()
    # One register that sets all outputs.
    QUICK = auto()
    # The chip's own timers.
    BLINK = auto()
    RAMP = auto()


class Result(StrEnum):
    """What the check found out about one feature. The values are stored."""

    WORKS = auto()
    # The pattern looked right only without the feature.
    CURED = auto()
    # The pattern looked wrong with the feature and without it.
    FAILS = auto()
    # Not tested, because the options turn the feature off.
    OFF = auto()
    # Not tested, because this board or adapter cannot show the pattern.
    UNTESTABLE = auto()


# The option that decides whether a feature is used. At its default, the feature is.
OPTIONS = {
    Feature.COMBINED: CONF_SINGLE_WRITES,
    Feature.QUICK: CONF_QUICK_WRITE,
    Feature.BLINK: CONF_HARDWARE_EFFECTS,
    Feature.RAMP: CONF_HARDWARE_EFFECTS,
}


def pattern_for(feature: Feature, lighting: Lighting) -> Walk | None:
    """Return a walk that makes the driver use a feature, if this board allows one."""
    outputs = [
        channel.output.key
        for light in lighting.enabled_lights
        for channel in light.channels
    ]
    all_lit = Walk([outputs], SECONDS_EACH, test_for=PATTERN_SECONDS)
    match feature:
        case Feature.COMBINED if len(outputs) >= 2:
            half = len(outputs) // 2
            return all_lit._replace(groups=[outputs[:half], outputs[half:]])
        # The driver uses quick write only if three outputs or more change, and all
        # outputs are alike afterwards. A switch that is on would differ from the rest.
        case Feature.QUICK if len(outputs) >= 3 and not _has_switch_on(lighting):
            return all_lit._replace(groups=[outputs, [], outputs[:1]])
        case Feature.BLINK if outputs:
            return all_lit._replace(effect=BLINK)
        case Feature.RAMP if outputs:
            return all_lit._replace(effect=GRADATION_SLOW)
    return None


def _has_switch_on(lighting: Lighting) -> bool:
    return any(
        stack.look.on and stack.lamp.drive is not Drive.LIGHT
        for stack in lighting.stacks.values()
    )
