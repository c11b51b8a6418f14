"""How soon a rule reaches the wire, and what idle ones cost."""

import asyncio
from pathlib import Path
import shutil
from statistics import median
from time import monotonic
from unittest.mock import patch

from homeassistant.setup import async_setup_component

from .load import record_wakeups
from .report import Row, ratio, spread

BLUEPRINTS = Path(__file__).parents[2] / "blueprints"
ROUNDS = 300


async def _add_rule(home, entry, name, light):
    flows = home.hass.config_entries.subentries
    form = await flows.async_init((entry.entry_id, "alert"), context={"source": "user"})
    is_on = {"condition": "state", "entity_id": f"binary_sensor.{name}", "state": "on"}
    home.hass.states.async_set(is_on["entity_id"], "off")
    rule = {"name": name, "lights": [light], "condition": [is_on], "effect": "off"}
    await flows.async_configure(form["flow_id"], rule)


async def _to_the_wire(home, name, state):
    home.wire.take()
    began = monotonic()
    home.hass.states.async_set(f"binary_sensor.{name}", state)
    await asyncio.sleep(0.02)
    while not home.wire.transactions:
        await asyncio.sleep(0.02)
    return home.wire.take()[0][0] - began


async def against_the_blueprint(home):
    hass, entry = home.hass, await home.add()
    lights = home.lights(entry)
    await _add_rule(home, entry, "rule", lights[0])
    shutil.copytree(BLUEPRINTS, hass.config.path("blueprints"))
    hass.states.async_set("binary_sensor.blueprint", "off")
    inputs = {
        "source": "binary_sensor.blueprint",
        "lights": lights[1:2],
        "effect": "off",
    }
    use = {"path": "ltc32xx/alert_while.yaml", "input": inputs}
    await async_setup_component(
        hass, "automation", {"automation": {"use_blueprint": use}}
    )
    await hass.async_block_till_done()
    times = {"rule": [], "blueprint": []}
    for _ in range(ROUNDS):
        for name, taken in times.items():
            taken.append(await _to_the_wire(home, name, "on"))
            await _to_the_wire(home, name, "off")
    rule, blueprint = times.values()
    name = "State to wire, rule against blueprint"
    yield ratio(name, "time ratio", median(rule) / median(blueprint), 0.5)
    yield Row("", "median / p99, ms", spread(rule), spread(blueprint))


async def idle(home):
    entry = await home.add()
    lights, loop = home.lights(entry), home.hass.loop
    for number in range(100):
        await _add_rule(home, entry, f"rule{number}", lights[number % 18])
    await home.hass.async_block_till_done()
    # Let pass what follows any start: saves, closing the port, and a timer of core's.
    await asyncio.sleep(21)
    assert len(home.hass.states.async_entity_ids("sensor")) == 101
    dues = record_wakeups(entry)
    with patch.object(loop, "_run_once", wraps=loop._run_once) as iterations:
        await asyncio.sleep(10)
    # This sleep takes two iterations itself: its timer, and the task that it wakes.
    wakeups = len(dues) + iterations.call_count - 2
    yield Row("100 idle rules, 10 s", "wake-ups", wakeups, "", 0, wakeups == 0)
