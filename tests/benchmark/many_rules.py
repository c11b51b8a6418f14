"""What rules cost in a home of 500 entities and 10 rules, and in one ten times that."""

import asyncio
from statistics import median
from time import process_time
from unittest.mock import patch

from homeassistant.helpers import (
    area_registry as ar,
    entity_registry as er,
    floor_registry as fr,
)

from .load import record_wakeups
from .report import Row, ratio

SMALL, LARGE = (500, 10), (5000, 100)
# One in this many of a home's entities is a leak sensor.
LEAK_SENSOR_EVERY = 10
ROUNDS = 60
LOOP = "{{ states.binary_sensor | selectattr('state', 'eq', 'on') | list != [] }}"
MOISTURE = {"device_class": "moisture"}


def _condition(kind, sensors, floor_id):
    """Return "one of the sensors is wet". A floor's rule finds them by itself."""
    is_on = {"condition": "state", "entity_id": sensors, "state": "on", "match": "any"}
    return {
        "plain": is_on,
        "for": is_on | {"for": {"minutes": 5}},
        "template": f"{{{{ {sensors} | select('is_state', 'on') | list != [] }}}}",
        "floor": {
            "condition": "moisture.is_detected",
            "target": {"floor_id": floor_id},
        },
        "loop": LOOP,
    }[kind]


def _add_floor(hass, entities, every):
    """Add a floor of 20 areas with some entities. Return it and its leak sensors."""
    floor_id = fr.async_get(hass).async_create(f"Floor of {entities}").floor_id
    areas = [
        ar.async_get(hass).async_create(f"Room {n} of {entities}", floor_id=floor_id).id
        for n in range(20)
    ]
    registry = er.async_get(hass)
    sensors = []
    for number in range(entities):
        is_sensor = number % every == 0
        entity_id = registry.async_get_or_create(
            "binary_sensor" if is_sensor else "sensor",
            "benchmark",
            f"{number} of {entities}",
            original_device_class="moisture" if is_sensor else None,
        ).entity_id
        registry.async_update_entity(entity_id, area_id=areas[number % 19])
        hass.states.async_set(entity_id, "off", MOISTURE if is_sensor else {})
        if is_sensor:
            sensors.append(entity_id)
    return floor_id, sensors


async def _add_rules(home, conditions):
    """Add a chip with rules, through the form. Return it and the CPU time of those."""
    entry = await home.add()
    lights = home.lights(entry)
    flows = home.hass.config_entries.subentries
    began = process_time()
    for number, condition in enumerate(conditions):
        form = await flows.async_init(
            (entry.entry_id, "alert"), context={"source": "user"}
        )
        rule = {
            "name": f"Rule {number}",
            "lights": [lights[number % len(lights)]],
            "condition": [condition],
            "effect": "off",
        }
        result = await flows.async_configure(form["flow_id"], rule)
        assert result["type"] == "create_entry", result
    await home.hass.async_block_till_done()
    return entry, process_time() - began


async def _cpu_of_reports(hass, sensors, state):
    """Return the CPU time of some reports, up to the write and the rules' sensors."""
    began = process_time()
    for sensor in sensors:
        hass.states.async_set(sensor, state, MOISTURE)
    await asyncio.sleep(0.025)
    return process_time() - began


async def _wakeups_at_rest(home, entry):
    """Count them in the quieter of two windows, since core has rare timers too."""
    # Let pass what follows any change: saves, and closing the port.
    await asyncio.sleep(12)
    loop = home.hass.loop
    dues = record_wakeups(entry)
    counts = []
    for _ in range(2):
        dues.clear()
        with patch.object(loop, "_run_once", wraps=loop._run_once) as iterations:
            await asyncio.sleep(5)
        # This sleep takes two iterations itself: its timer, and the task that it wakes.
        counts.append(len(dues) + iterations.call_count - 2)
    return min(counts)


async def _cost_of_a_change(home, kind, floor, rule_count):
    """Return a chip, the CPU time of making its rules, and of one change per rule."""
    floor_id, sensors = floor
    groups = [sensors[5 * number : 5 * number + 5] for number in range(rule_count)]
    conditions = [_condition(kind, group, floor_id) for group in groups]
    entry, building = await _add_rules(home, conditions)
    # A sensor is read by one rule, except that every floor's rule reads all of them.
    readers = rule_count if kind == "floor" else 1
    times = []
    for number in range(ROUNDS):
        for state in ("on", "off"):
            sensor = sensors[number % (5 * rule_count)]
            times.append(await _cpu_of_reports(home.hass, [sensor], state))
    return entry, building, median(times) / readers


async def scaling(home):
    """Each kind of rule, at both sizes."""
    kinds = ("plain", "for", "template", "floor")
    small = {}
    floor = _add_floor(home.hass, SMALL[0], LEAK_SENSOR_EVERY)
    for kind in kinds:
        entry, _, small[kind] = await _cost_of_a_change(home, kind, floor, SMALL[1])
        await home.remove([entry])
    floor = _add_floor(home.hass, LARGE[0], LEAK_SENSOR_EVERY)
    await asyncio.sleep(12)
    for kind in kinds:
        entry, building, large = await _cost_of_a_change(home, kind, floor, LARGE[1])
        name = f"{kind.capitalize()} rules, 100 among 5,000"
        yield ratio(
            name, "CPU per change and rule, to 10 among 500", large / small[kind], 2
        )
        yield Row("", "the same, ms", f"{large * 1e3:.2f}", f"{small[kind] * 1e3:.2f}")
        yield Row("", "CPU to make them, s", f"{building:.2f}", "", "< 5", building < 5)
        wakeups = await _wakeups_at_rest(home, entry)
        yield Row("", "wake-ups in 5 s at rest", wakeups, "", 0, wakeups == 0)
        await home.remove([entry])


async def outage(home):
    """All 1,000 sensors of one rule go unavailable together, while one is wet."""
    floor_id, sensors = _add_floor(home.hass, 1000, every=1)
    for kind in ("plain", "for", "template", "floor", "loop"):
        await _cpu_of_reports(home.hass, sensors, "off")
        entry, _ = await _add_rules(home, [_condition(kind, sensors, floor_id)])
        await _cpu_of_reports(home.hass, sensors[-1:], "on")
        await asyncio.sleep(1)
        began = process_time()
        await _cpu_of_reports(home.hass, sensors, "unavailable")
        await asyncio.sleep(1.5)
        cpu = process_time() - began
        name = f"{kind.capitalize()} rule, 1,000 sensors drop"
        yield Row(name, "CPU, s", f"{cpu:.2f}", "", "< 0.5", cpu < 0.5)
        await home.remove([entry])
