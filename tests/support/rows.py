"""Makes a row named Row, feeds its source, and says what its pins should show."""

from homeassistant.helpers import issue_registry as ir

from .bench import LEDS

ENDS = [63, *[0] * 16, 63]


async def add_row(rig, kind="single", outputs=LEDS, **fields):
    await rig.subentry(
        "row", {"name": "Row", "kind": kind, "outputs": outputs, **fields}
    )
    await rig.on("Row")


def number(rig, which):
    return f"{rig.subentry_id('Row')}_{which}"


async def set_number(rig, which, value):
    await rig.call("set_value", number(rig, which), value=value)


def bar(pixels):
    whole, part = divmod(round(pixels * 63), 63)
    return ([63] * whole + [part] + [0] * 18)[:18]


async def report(rig, state, entity_id="sensor.tank", **attributes):
    rig.hass.states.async_set(entity_id, state, attributes)
    await rig.clock.advance(0.6)


def repairs(hass):
    return [i.translation_key for i in ir.async_get(hass).issues.values()]
