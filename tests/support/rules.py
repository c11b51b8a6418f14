"""Makes alert rules through their form, and reads what they show."""

from pytest_homeassistant_custom_component.common import MockConfigEntry

from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import CoreState, callback
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
    issue_registry as ir,
)

CELLAR, KITCHEN = "binary_sensor.cellar", "binary_sensor.kitchen"

IDLE, ACTIVE = ("idle", "dark"), ("active", "blinking")
DISMISSED, HIDDEN = ("dismissed", "steady"), ("dismissed", "dark")

LEVEL = "sensor.level"
BETWEEN = {"condition": "numeric_state", "entity_id": LEVEL, "above": 10, "below": 20}
MOISTURE = {"device_class": "moisture"}
HUMIDITY = {"device_class": "humidity", "unit_of_measurement": "%"}

SUMP = "binary_sensor.sump"
ANY_WET = (
    "{{ states.binary_sensor | selectattr('state', 'eq', 'on') | list | count > 0 }}"
)
# Over all states. The rule's own switch is on too, so that is left out.
ANY_ON = ANY_WET.replace(
    "states.binary_sensor", "states | rejectattr('domain', 'eq', 'switch')"
)
LOOPS = [ANY_WET, ANY_ON]


def is_on(entity_id, **more):
    return {"condition": "state", "entity_id": entity_id, "state": "on", **more}


async def add_rule(rig, *condition, name="Leak", lights=("led1",), edit=None, **fields):
    rule = {
        "name": name,
        "lights": [rig.entity_id(light) for light in lights],
        "condition": list(condition or [is_on(CELLAR)]),
    }
    return await rig.subentry("alert", rule | fields, edit=edit)


async def report(rig, entity_id, *states, context=None, **attributes):
    for state in states:
        rig.hass.states.async_set(entity_id, state, attributes, context=context)
        await rig.clock.advance(0.01)


async def look(rig, pin=1):
    """Return how an LED looks to someone who watches it for a while."""
    codes = frozenset(await rig.watch(1.5, lambda: rig.chip.code(pin), step=0.1))
    names = {(0,): "dark", (63,): "steady", (0, 63): "blinking"}
    return names.get(tuple(sorted(codes)), codes)


async def seen(rig, name="Leak"):
    return rig.state(name).state, await look(rig)


def repairs(hass):
    found = ir.async_get(hass).issues.values()
    return {x.translation_key: x.translation_placeholders.get("subject") for x in found}


EITHER = {"condition": "or", "conditions": [is_on(CELLAR), is_on(KITCHEN)]}


async def restart_with_late_sensors(rig):
    states = [rig.hass.states.get(sensor) for sensor in (CELLAR, KITCHEN)]
    await rig.restart(
        lambda: [rig.hass.states.async_remove(x.entity_id) for x in states]
    )
    for state in states:
        await report(rig, state.entity_id, state.state, **state.attributes)


def is_humid(entity_id, above, **options):
    return {
        "condition": "humidity.is_value",
        "target": {"entity_id": entity_id},
        "options": {"threshold": {"type": "above", "value": above}, **options},
    }


def is_wet(**target):
    return {"condition": "moisture.is_detected", "target": target}


def is_above(entity_id, threshold):
    return {"condition": "numeric_state", "entity_id": entity_id, "above": threshold}


def is_below(entity_id, threshold):
    return {"condition": "numeric_state", "entity_id": entity_id, "below": threshold}


async def add_status(rig, *condition, name="Safe", lights=("led1",), edit=None, **more):
    status = {
        "name": name,
        "lights": [rig.entity_id(light) for light in lights],
        "condition": list(condition or [is_on(CELLAR, state="off")]),
    }
    return await rig.subentry("status", status | more, edit=edit)


def causes(rig, name="Leak"):
    return rig.state(name).attributes["causes"]


def without_value(rig, name="Leak"):
    return rig.state(name).attributes["without_value"]


def switch_of(rig, name="Leak"):
    return rig.entity_id(f"{rig.subentry_id(name)}_enabled")


async def pause(rig, name="Leak", *, resume=False):
    service = "turn_on" if resume else "turn_off"
    target = {"entity_id": switch_of(rig, name)}
    await rig.hass.services.async_call("switch", service, target, blocking=True)
    await rig.clock.idle()


async def begin_start(rig, *late, down=0, saves=True):
    """Restart, and leave Home Assistant starting. The late entities are unavailable."""

    def meanwhile():
        rig.hass.set_state(CoreState.starting)
        rig.clock.now += down
        for entity_id in late:
            attributes = rig.hass.states.get(entity_id).attributes
            rig.hass.states.async_set(entity_id, "unavailable", attributes)

    await rig.restart(meanwhile, saves=saves)


async def finish_start(rig):
    rig.hass.set_state(CoreState.running)
    rig.hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await rig.clock.advance(0.2)


def add_leak_sensor(hass, name, state="off", **changes):
    """Register a leak sensor, with changes such as its `area_id`."""
    registry = er.async_get(hass)
    entity_id = registry.async_get_or_create(
        "binary_sensor",
        "test",
        name,
        suggested_object_id=name,
        original_device_class="moisture",
    ).entity_id
    registry.async_update_entity(entity_id, **changes)
    hass.states.async_set(entity_id, state, MOISTURE)
    return entity_id


def add_area(hass, *entity_ids):
    area_id = ar.async_get(hass).async_create("Ground floor").id
    for entity_id in entity_ids:
        er.async_get(hass).async_update_entity(entity_id, area_id=area_id)
    return area_id


def delete_entity(hass, entity_id):
    """Delete it in core's order: from the registry first."""
    er.async_get(hass).async_remove(entity_id)
    hass.states.async_remove(entity_id)


async def add_leak_group(rig, *members):
    options = {
        "group_type": "binary_sensor",
        "name": "leaks",
        "entities": list(members or [CELLAR, KITCHEN]),
        "all": False,
    }
    group = MockConfigEntry(domain="group", title="leaks", options=options)
    group.add_to_hass(rig.hass)
    await rig.clock.run(rig.hass.config_entries.async_setup(group.entry_id))
    return group


def device_condition(hass, entity_id, kind="is_moist"):
    """Put an entity on a device of its own, and return that device's condition."""
    owner = MockConfigEntry(domain="test")
    owner.add_to_hass(hass)
    device = dr.async_get(hass).async_get_or_create(
        config_entry_id=owner.entry_id, identifiers={("test", entity_id)}
    )
    entity = er.async_get(hass).async_update_entity(
        entity_id, device_id=device.id, config_entry_id=owner.entry_id
    )
    return {
        "condition": "device",
        "device_id": device.id,
        "domain": "binary_sensor",
        "entity_id": entity.id,
        "type": kind,
    }


def events_of(hass):
    """Return a list that gets each alert event, as its type, id and light."""
    heard = []

    @callback
    def note(event):
        light = event.data["entity_id"].removeprefix("light.ltc3220_")
        heard.append((event.data["type"], event.data["alert_id"], light))

    hass.bus.async_listen("ltc32xx_alert", note)
    return heard
