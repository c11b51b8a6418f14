"""Constants. Stored entries and users' automations depend on their values."""

import logging
from typing import Any, Final

from .driver.chips.chip import HARDWARE_EFFECTS, QUICK_WRITE

DOMAIN: Final = "ltc32xx"
LOGGER = logging.getLogger(__package__)

ATTR_ALERT: Final = "alert"
ATTR_ALERTS: Final = "alerts"
ATTR_CAUSES: Final = "causes"
ATTR_WITHOUT_VALUE: Final = "without_value"
SIMULATOR: Final = "simulator"

# Entry data
CONF_BUS: Final = "bus"
CONF_GPIO_CHIP: Final = "gpio_chip"
CONF_IDENTITIES: Final = "identities"
CONF_IGNORE_READS: Final = "ignore_reads"
CONF_RESET_LINE: Final = "reset_line"

# Options
CONF_CIRCUIT: Final = "circuit"
CONF_DIMMING: Final = "dimming"
CONF_HARDWARE_EFFECTS: Final = HARDWARE_EFFECTS
CONF_LIMITS: Final = "limits"
CONF_QUICK_WRITE: Final = QUICK_WRITE
CONF_REFRESH_INTERVAL: Final = "refresh_interval"
CONF_SINGLE_WRITES: Final = "single_writes"
CONF_STARTUP: Final = "startup"
CONF_UNUSED: Final = "unused"

DIMMING_LINEAR: Final = "linear"
DIMMING_PERCEPTUAL: Final = "perceptual"
STARTUP_OFF: Final = "off"
STARTUP_RESTORE: Final = "restore"

DEFAULT_OPTIONS: Final[dict[str, Any]] = {
    CONF_DIMMING: DIMMING_LINEAR,
    CONF_HARDWARE_EFFECTS: True,
    CONF_QUICK_WRITE: True,
    CONF_REFRESH_INTERVAL: 60,
    CONF_SINGLE_WRITES: False,
    CONF_STARTUP: STARTUP_RESTORE,
}

# Subentries
SUBENTRY_LIGHT: Final = "light"
SUBENTRY_ROW: Final = "row"
SUBENTRY_SWITCH: Final = "switch"
CONF_COLD_KELVIN: Final = "cold_kelvin"
CONF_COLOR_ORDER: Final = "color_order"
CONF_COLOR_SCALE: Final = "color_scale"
CONF_DRIVE: Final = "drive"
CONF_KIND: Final = "kind"
CONF_MAXIMUM: Final = "maximum"
CONF_MINIMUM: Final = "minimum"
CONF_OUTPUT: Final = "output"
CONF_OUTPUTS: Final = "outputs"
CONF_REVERSE: Final = "reverse"
CONF_SOURCE: Final = "source"
CONF_UNIT: Final = "unit"
CONF_WARM_KELVIN: Final = "warm_kelvin"

# Alert rules and statuses. Their other fields have the names of the alert action's.
SUBENTRY_RULE: Final = "alert"
SUBENTRY_STATUS: Final = "status"
CONF_LATCH: Final = "latch"
CONF_LIGHTS: Final = "lights"
CONF_WHEN_DISMISSED: Final = "when_dismissed"
CONF_WITHOUT_VALUE_FOR: Final = "without_value_for"
HIDDEN: Final = "hidden"
STEADY: Final = "steady"

# Keys of the entities that are neither a lamp nor one of a chip's controls
CLEAR_ALERTS: Final = "clear_alerts"
IDENTIFY: Final = "identify"
RESET: Final = "reset"
TOTAL_CURRENT: Final = "total_current"
