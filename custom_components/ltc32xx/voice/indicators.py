"""Reads what our lights show, and finds the alerts that a speaker means."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er
from homeassistant.util.color import color_name_to_rgb, color_RGB_to_hs

from ..coordinator import LTC32xxCoordinator
from ..driver.lighting.alert import Alert
from ..driver.lighting.stack import Stack
from ..ids import key_of
from ..lifecycle import async_get_lifecycle
from ..rules.rule import Rule
from .alert_names import name_in_answers, parts_of, whole_names, without_noun
from .commands import Appearance
from .words import spoken

# Two colors have the same name if they are this close. Red is 39° from orange.
SAME_HUE_DEGREES = 20
SAME_SATURATION_PERCENT = 40


@dataclass(frozen=True, eq=False)
class Indicator:
    """One of our lights, at one moment."""

    state: State
    name: str
    coordinator: LTC32xxCoordinator
    # An unavailable light keeps its alerts, but its state no longer lists them.
    stack: Stack

    @property
    def entity_id(self) -> str:
        """Return the light's entity id."""
        return self.state.entity_id

    @property
    def is_available(self) -> bool:
        """Return whether the light's chip answers."""
        return self.state.state != STATE_UNAVAILABLE

    @property
    def own_effect(self) -> str | None:
        """Return the light's own effect, if it is on and nothing covers it."""
        if self.stack.alerts or self.stack.status or not self.stack.look.on:
            return None
        return self.stack.look.effect

    @property
    def rules(self) -> list[Rule]:
        """Return this light's rules and statuses, the idle ones too."""
        key = self.stack.lamp.key
        return [rule for rule in self.coordinator.rules if key in rule.lights]

    def hidden_by(
        self, alert: Alert | None = None
    ) -> Literal["standby", "dimmer"] | None:
        """Return the setting that keeps an alert dark, or else whatever is on top."""
        return self.coordinator.lighting.hidden_by(self.stack.lamp.key, alert)

    def looks_like(self, appearance: Appearance, alert: Alert | None = None) -> bool:
        """Return whether an alert, or else the light's own look, fits a description."""
        look = self.stack.look
        effect = alert.effect if alert else look.effect
        if appearance.is_moving and not effect:
            return False
        color = alert.color if alert and alert.color else look.color
        return not appearance.color or _has_name(color, appearance.color)


@dataclass(frozen=True)
class HeldAlert:
    """An alert, and one light that has it."""

    alert: Alert
    name: str
    light: Indicator

    @property
    def causes(self) -> list[str]:
        """Return the entities that raised it. Only a rule's alert has any."""
        rule = self.light.coordinator.rules.get(self.alert.rule)
        return rule.causes if rule else []


def light_name(hass: HomeAssistant, state: State) -> str:
    """Return what an answer calls a light. A renamed one needs no chip's name."""
    entry = er.async_get(hass).async_get(state.entity_id)
    return entry.name if entry and entry.name else state.name


def read_indicators(hass: HomeAssistant, entity_ids: Iterable[str]) -> list[Indicator]:
    """Return the lights, except those whose chip has never been set up."""
    coordinators = async_get_lifecycle(hass).coordinators
    indicators = []
    for entity_id in sorted(entity_ids):
        state = hass.states.get(entity_id)
        entry = er.async_get(hass).async_get(entity_id)
        if not (state and entry and entry.config_entry_id in coordinators):
            continue
        coordinator = coordinators[entry.config_entry_id]
        if stack := coordinator.lighting.stacks.get(key_of(entry)):
            name = light_name(hass, state)
            stack = stack.at(hass.loop.time())
            indicators.append(Indicator(state, name, coordinator, stack))
    return indicators


def alerts_of(
    hass: HomeAssistant, lights: Iterable[Indicator], name: str | None = None
) -> list[HeldAlert]:
    """Return the lights' alerts, the most important first, or those that fit a name."""
    alerts = [
        HeldAlert(alert, name_in_answers(hass, alert.id), light)
        for light in lights
        for alert in reversed(light.stack.alerts)
    ]
    alerts.sort(key=lambda held: (held.alert.is_dismissed, -held.alert.priority))
    return alerts if name is None else _best_fits(hass, alerts, name)


def _best_fits(
    hass: HomeAssistant, alerts: list[HeldAlert], name: str
) -> list[HeldAlert]:
    """Prefer the exact name, then the name in other spelling, then a part of a name."""
    said = without_noun(spoken(name))
    exact = []
    whole = []
    partial = []
    for held in alerts:
        names = whole_names(hass, held.alert.id)
        if name in (held.alert.id, held.name):
            exact.append(held)
        elif said in names:
            whole.append(held)
        elif said in parts_of(names):
            partial.append(held)
    return exact or whole or partial


def looking_like(alerts: list[HeldAlert], appearance: Appearance) -> list[HeldAlert]:
    """Return the alerts that fit a description, on lights that look like that now."""
    return [
        held
        for held in alerts
        if held.light.looks_like(appearance, held.alert)
        and held.light.looks_like(appearance, held.light.stack.alerts[-1])
    ]


def _has_name(color: tuple[int, ...], css_name: str) -> bool:
    # We are not told the color of a single LED, and a white light has only kelvins.
    if len(color) < 3:
        return False
    hue, saturation = color_RGB_to_hs(*color[:3])
    named_hue, named_saturation = color_RGB_to_hs(*color_name_to_rgb(css_name))
    degrees = abs(hue - named_hue)
    return (
        min(degrees, 360 - degrees) <= SAME_HUE_DEGREES
        and abs(saturation - named_saturation) <= SAME_SATURATION_PERCENT
    )
