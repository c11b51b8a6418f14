"""Makes alert rules through their form, and reads what they show."""

from homeassistant.helpers import issue_registry as ir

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
LOOPS = [ANY_WET, ANY_WET.replace("states.binary_sensor", "states")]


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
    return {x.translation_key: x.translation_placeholders["subject"] for x in found}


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
