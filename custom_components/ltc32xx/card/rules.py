"""Describes a chip's rules and statuses in the form that the card is sent."""

from collections.abc import Mapping
from typing import Any

from homeassistant.const import Platform

from ..coordinator import LTC32xxCoordinator
from ..driver.lighting.lamp import Lamp
from ..registries import pause_key
from ..rules.rule import Rule
from .viewer import Viewer


def describe_rules(
    coordinator: LTC32xxCoordinator, viewer: Viewer, lamps: Mapping[str, Lamp]
) -> list[dict[str, Any]]:
    """Describe the rules of the lamps that a user sees, given by their entity ids."""
    entity_ids = {lamp.key: entity_id for entity_id, lamp in lamps.items()}
    stacks = coordinator.lighting.stacks
    described = []
    for rule in coordinator.rules:
        light_keys = [key for key in rule.lights if key in entity_ids]
        sensor = viewer.entity_id(Platform.SENSOR, rule.key)
        # A user who may not read a rule's sensor learns of it only from the lights.
        is_on_a_light = any(stacks[key].of_rule(rule.key) for key in light_keys)
        if light_keys and (sensor or is_on_a_light):
            lights = [entity_ids[key] for key in light_keys]
            described.append(_describe(rule, viewer, sensor, lights))
    return described


def _describe(
    rule: Rule, viewer: Viewer, sensor: str | None, lights: list[str]
) -> dict[str, Any]:
    return {
        "key": rule.key,
        "name": viewer.name_of(rule.name),
        "is_status": rule.is_status,
        "sensor": sensor,
        "switch": viewer.entity_id(Platform.SWITCH, pause_key(rule.key)),
        "lights": lights,
        "state": rule.state.value,
        "is_paused": rule.is_paused,
        "causes": viewer.readable(rule.causes),
        "without_value": viewer.readable(rule.without_value),
    }
