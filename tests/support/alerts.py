"""Raises alerts on all kinds of target, and reads what a light shows."""

from itertools import groupby

from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    async_capture_events,
)

from custom_components.ltc32xx.logbook import async_describe_events
from homeassistant.helpers import (
    area_registry as ar,
    entity_registry as er,
    floor_registry as fr,
    label_registry as lr,
)


def sequence(readings):
    return [reading for reading, _ in groupby(readings)]


def showing(rig, name="led1"):
    return rig.state(name).attributes["alert"]


async def add_group(rig, name, members):
    options = {"group_type": "light", "name": name, "entities": members}
    entry = MockConfigEntry(domain="group", title=name, options=options)
    entry.add_to_hass(rig.hass)
    await rig.clock.run(rig.hass.config_entries.async_setup(entry.entry_id))
    return f"light.{name}"


async def target(rig, kind):
    """Return a target that has LED 1, directly or by way of two nested groups."""
    hass, entity_id = rig.hass, rig.entity_id("led1")
    entities = er.async_get(hass)
    if kind.startswith("group"):
        inner = await add_group(rig, "inner", [entity_id])
        entity_id = await add_group(rig, "outer", [inner])
    floor = fr.async_get(hass).async_create("Ground")
    area = ar.async_get(hass).async_create("Hall", floor_id=floor.floor_id)
    label = lr.async_get(hass).async_create("Status")
    entity = entities.async_update_entity(
        entity_id, area_id=area.id, labels={label.label_id}
    )
    field = kind.removeprefix("group ")
    ids = {
        "entity_id": entity_id,
        "device_id": entity.device_id,
        "area_id": area.id,
        "floor_id": floor.floor_id,
        "label_id": label.label_id,
    }
    return {field: ids[field]}


async def call(rig, action, context=None, **data):
    await rig.clock.run(
        rig.hass.services.async_call("ltc32xx", action, data, True, context)
    )


class Logbook:
    """Collects the alerts' events, and reads them as the logbook would word them."""

    def __init__(self, hass):
        self.events = async_capture_events(hass, "ltc32xx_alert")
        describers = {}
        async_describe_events(hass, lambda _, kind, how: describers.update({kind: how}))
        self._describe = describers["ltc32xx_alert"]

    def messages(self):
        """Return the messages since the last call."""
        messages = [self._describe(event)["message"] for event in self.events]
        self.events.clear()
        return messages
