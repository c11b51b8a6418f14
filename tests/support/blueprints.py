"""Makes automations from the blueprints."""

import json
from pathlib import Path
import shutil

from homeassistant.setup import async_setup_component

BLUEPRINTS = Path(__file__).parents[2] / "blueprints"
SOURCE = "sensor.source"


def use(blueprint, automation_id, **inputs):
    if blueprint in ("status_led", "alert_while"):
        inputs.setdefault("source", SOURCE)
    path = f"ltc32xx/{blueprint}.yaml"
    return {"id": automation_id, "use_blueprint": {"path": path, "input": inputs}}


async def save(rig, *automations):
    """Make these the only automations, and reload as the editor does."""
    hass = rig.hass
    folder = rig.bench.host.dev.parent / "config"
    if not folder.exists():
        hass.config.config_dir = str(folder)
        shutil.copytree(BLUEPRINTS, folder / "blueprints")
        for component in ("homeassistant", "scene", "automation"):
            await async_setup_component(hass, component, {})
    (folder / "configuration.yaml").write_text(json.dumps({"automation": automations}))
    await rig.clock.run(hass.services.async_call("automation", "reload", blocking=True))
    await rig.clock.advance(2)
    states = [automation.state for automation in hass.states.async_all("automation")]
    assert states.count("on") == len(automations)


async def automate(rig, blueprint, **inputs):
    await save(rig, use(blueprint, blueprint, **inputs))
    await rig.rest()
