"""The actions: Show alert, Clear alert and Camera flash."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from math import inf
from typing import Any

import voluptuous as vol

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv, entity_registry as er

from ..alerts.fields import (
    ATTR_ALERT_ID,
    ATTR_DURATION,
    FIELDS,
    parse_alert,
    parse_field,
)
from ..const import DOMAIN
from ..coordinator import LTC32xxCoordinator
from ..driver.camera import Fire
from ..driver.errors import DriverError, RequestError
from ..driver.lighting.alert import meant_by
from ..driver.lighting.changes import show_alert
from ..ids import key_of
from ..ledger import Outcome
from ..lifecycle import async_get_lifecycle
from ..rules.rule import Rule
from ..translated_errors import quoted, translated
from .taken_ids import async_report_taken_id, async_watch_taken_ids
from .targets import async_find_targets

SERVICE_ALERT = "alert"
SERVICE_CAMERA_FLASH = "camera_flash"
SERVICE_CLEAR_ALERT = "clear_alert"
ATTR_CURRENT = "current"
DEFAULT_FLASH_SECONDS = 0.2


@dataclass
class ChipTarget:
    """The part of an action's target that is on one chip."""

    coordinator: LTC32xxCoordinator
    # The entity id of each light, by its key.
    lights: dict[str, str] = field(default_factory=dict)
    # The entity id of each rule's sensor, by the rule's key.
    sensors: dict[str, str] = field(default_factory=dict)


# An action sends each chip its request, or raises a RequestError before it sends any.
type Action = Callable[[list[ChipTarget], ServiceCall], list[Outcome]]


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    actions: list[tuple[str, Action, list[str]]] = [
        (SERVICE_ALERT, _alert, list(FIELDS)),
        (SERVICE_CLEAR_ALERT, _clear_alert, [ATTR_ALERT_ID]),
        (SERVICE_CAMERA_FLASH, _camera_flash, [ATTR_DURATION, ATTR_CURRENT]),
    ]
    for name, action, field_names in actions:
        # A schema's errors are not translated, so each action checks its own values.
        fields: dict[Any, Any] = {vol.Optional(key): object for key in field_names}
        schema = cv.make_entity_service_schema(fields)
        hass.services.async_register(DOMAIN, name, partial(_perform, action), schema)
    async_watch_taken_ids(hass)


async def _perform(action: Action, call: ServiceCall) -> None:
    """Carry out an action, and return once every chip has answered."""
    with_rules = call.service == SERVICE_CLEAR_ALERT
    entities = await async_find_targets(call, with_rules=with_rules)
    chips, not_set_up = _by_chip(call.hass, entities)
    try:
        outcomes = action(chips, call) if chips else []
    except RequestError as error:
        raise translated(error) from error
    for failure in await asyncio.gather(*outcomes):
        if failure:
            raise translated(failure)
    if not_set_up:
        raise translated(DriverError("not_set_up", lights=", ".join(not_set_up)))


def _by_chip(
    hass: HomeAssistant, entities: list[er.RegistryEntry]
) -> tuple[list[ChipTarget], list[str]]:
    """Sort entities by their chip. Also return those whose chip has no coordinator.

    A chip has none if its set-up could not read its options or its saved state.
    """
    coordinators = async_get_lifecycle(hass).coordinators
    chips: dict[LTC32xxCoordinator, ChipTarget] = {}
    not_set_up = []
    for entity in entities:
        coordinator = coordinators.get(str(entity.config_entry_id))
        if coordinator is None:
            not_set_up.append(entity.entity_id)
            continue
        if coordinator not in chips:
            chips[coordinator] = ChipTarget(coordinator)
        if entity.domain == Platform.LIGHT:
            chips[coordinator].lights[key_of(entity)] = entity.entity_id
        else:
            chips[coordinator].sensors[key_of(entity)] = entity.entity_id
    return list(chips.values()), not_set_up


def _alert(chips: list[ChipTarget], call: ServiceCall) -> list[Outcome]:
    now = call.hass.loop.time()
    stacks = {}
    for chip in chips:
        lighting = chip.coordinator.lighting
        for key, entity_id in chip.lights.items():
            # A reload may be taking the light away.
            if stack := lighting.stacks.get(key):
                stacks[entity_id] = stack
    lamps = [stack.lamp for stack in stacks.values()]
    wanted = parse_alert(call.hass, call.data, lamps)
    _refuse_name_of_rule(chips, wanted.alert.id)
    for entity_id, stack in stacks.items():
        stack.check_room(wanted.alert.id, now, entity_id)

    # If any light is lit, all begin with a dark moment, so that they blink in step.
    dark_first = not all(stack.is_dark(now) for stack in stacks.values())
    outcomes = []
    for chip in chips:
        change = show_alert(chip.lights, wanted.fit, now, dark_first=dark_first)
        outcomes.append(chip.coordinator.async_tell(change, context=call.context))
    return outcomes


def _refuse_name_of_rule(chips: list[ChipTarget], alert_id: str) -> None:
    """Refuse an id that is the name of a rule on those lights, and raise a repair."""
    is_taken = False
    for chip in chips:
        coordinator = chip.coordinator
        for rule in coordinator.rules:
            if rule.name != alert_id or rule.is_status:
                continue
            if lights := chip.lights.keys() & rule.lights:
                async_report_taken_id(
                    coordinator.hass, coordinator.entry, rule.key, lights
                )
                is_taken = True
    if is_taken:
        raise RequestError("id_of_rule", name=alert_id)


def _clear_alert(chips: list[ChipTarget], call: ServiceCall) -> list[Outcome]:
    typed = call.data.get(ATTR_ALERT_ID)
    alert_id = None if typed is None else parse_field(ATTR_ALERT_ID, typed)
    for rule in _rules_to_dismiss(chips, alert_id):
        rule.dismiss(call.context)
    # A chip with no light in the target still answers, once its dismissals are shown.
    return [
        chip.coordinator.rules.clear(chip.lights, alert_id, call.context)
        for chip in chips
    ]


def _rules_to_dismiss(chips: list[ChipTarget], alert_id: str | None) -> list[Rule]:
    """Return the rules that the target names. An id picks from among them."""
    rules = []
    for chip in chips:
        coordinator = chip.coordinator
        for key, sensor in chip.sensors.items():
            rule = coordinator.rules.get(key)
            if rule is None or coordinator.entry.disabled_by:
                raise RequestError("rule_not_running", sensor=sensor)
            if rule.is_status:
                raise RequestError("status_not_dismissed", name=rule.name)
            rules.append(rule)
    names = [rule.name for rule in rules]
    meant = meant_by(alert_id, names)
    if names and not meant:
        raise RequestError(
            "not_id_of_rule", alert_id=quoted(alert_id), names=", ".join(names)
        )
    return [rule for rule in rules if rule.name in meant]


def _camera_flash(chips: list[ChipTarget], call: ServiceCall) -> list[Outcome]:
    """Flash the cameras among the targets: a device or area has other lights too."""
    seconds = _flash_number(call, ATTR_DURATION, default=DEFAULT_FLASH_SECONDS)
    limit = _flash_number(call, ATTR_CURRENT, default=inf)
    requests = {}
    for chip in chips:
        coordinator = chip.coordinator
        board = coordinator.board
        if not any(board.is_camera(key) for key in chip.lights):
            continue
        if board.is_remote:
            raise RequestError("flash_bridged", name=coordinator.entry.title)
        requests[coordinator] = Fire.within_ratings(board.chip, seconds, limit)
        # Checked before any is sent, so that all cameras flash or none does.
        coordinator.check_camera_rested()
    if not requests:
        raise RequestError("no_camera")
    return [
        coordinator.async_tell(fire, context=call.context)
        for coordinator, fire in requests.items()
    ]


def _flash_number(call: ServiceCall, key: str, *, default: float) -> float:
    """Return a field of Camera flash. `Fire` checks it against the chip's ratings."""
    typed = call.data.get(key, default)
    try:
        return float(typed)
    except OverflowError, TypeError, ValueError:
        raise RequestError("flash_number", field=key, value=quoted(typed)) from None
