"""Reads the subentry of a rule or a status."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from homeassistant.components.light import ATTR_EFFECT, ATTR_RGB_COLOR
from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import CONF_CONDITION, CONF_FOR, CONF_UNTIL
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv

from ..alerts.fields import LONGEST_ID, WantedAlert, parse_alert
from ..const import (
    CONF_LATCH,
    CONF_LIGHTS,
    CONF_WHEN_DISMISSED,
    CONF_WITHOUT_VALUE_FOR,
    HIDDEN,
    SUBENTRY_STATUS,
)

GREEN = [0, 255, 0]
STATUS_DEFAULTS = {ATTR_RGB_COLOR: GREEN, ATTR_EFFECT: "off"}


@dataclass
class Settings:
    """What the user has entered in the form."""

    # As stored, to tell whether the subentry has been edited.
    title: str
    data: Mapping[str, Any]
    is_status: bool
    name: str
    alert: WantedAlert
    # The keys of the lights.
    lights: tuple[str, ...] = ()
    # In seconds, and zero for none.
    delay: float = 0
    without_value_for: float = 0
    # Why some of these could not be read, as after an edit of the file by hand.
    error: str | None = None

    @property
    def condition(self) -> Any:
        """Return the stored conditions, which must all be true."""
        return self.data.get(CONF_CONDITION)

    @property
    def until(self) -> Any:
        """Return the stored conditions that an ended cause waits for, if any."""
        return self.data.get(CONF_UNTIL)

    @property
    def latch(self) -> bool:
        """Return whether an ended cause stays until it is dismissed."""
        return bool(self.data.get(CONF_LATCH))

    @property
    def hides_when_dismissed(self) -> bool:
        """Return whether the lights show nothing of the rule once it is dismissed."""
        return self.data.get(CONF_WHEN_DISMISSED) == HIDDEN

    def are_those_of(self, subentry: ConfigSubentry) -> bool:
        """Return whether a subentry is still as it was when it was read."""
        return self.title == subentry.title and self.data == subentry.data


def read_settings(hass: HomeAssistant, subentry: ConfigSubentry) -> Settings:
    """Return as much of a subentry as can be read."""
    data = subentry.data
    is_status = subentry.subentry_type == SUBENTRY_STATUS
    # Core lets a subentry be renamed past our form, and this must stay a valid id.
    name = subentry.title.strip()[:LONGEST_ID].strip() or subentry.subentry_id
    settings = Settings(subentry.title, data, is_status, name, parse_alert(hass, {}))
    try:
        settings.lights = tuple(map(str, data[CONF_LIGHTS]))
        defaults = STATUS_DEFAULTS if is_status else {}
        settings.alert = parse_alert(hass, {**defaults, **data})
        settings.delay = seconds(data.get(CONF_FOR))
        settings.without_value_for = seconds(data.get(CONF_WITHOUT_VALUE_FOR))
    except Exception as error:  # noqa: BLE001
        settings.error = str(error) or repr(error)
    return settings


def seconds(duration: Any) -> float:
    """Return the length of what a duration's field holds. An empty one has none."""
    if not duration:
        return 0
    return float(cv.positive_time_period(duration).total_seconds())
