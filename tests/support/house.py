"""The sensors that the manual's examples speak of."""

from datetime import timedelta
from itertools import groupby

from homeassistant.helpers import area_registry as ar, entity_registry as er
from homeassistant.util import dt as dt_util

SUMP = "binary_sensor.sump_leak"
BOILER = "binary_sensor.boiler_leak"
FRONT_DOOR = "binary_sensor.front_door"
BACK_DOOR = "binary_sensor.back_door"
MAILBOX = "binary_sensor.mailbox"
FREEZER = "sensor.freezer_temperature"
TANK = "sensor.tank_level"

DARK = (0, 0, 0)
RED = (63, 0, 0)
GREEN = (0, 63, 0)
BLUE = (0, 0, 63)


class House:
    """Sensors that keep their name, device class and unit when their state changes."""

    def __init__(self, hass, clock):
        self._hass = hass
        self._clock = clock
        self._attributes = {}
        cellar = ar.async_get(hass).async_create("Cellar").id
        self.add(SUMP, "off", "moisture", area_id=cellar)
        self.add(BOILER, "off", "moisture", area_id=cellar)
        self.add(FRONT_DOOR, "off", "door")
        self.add(BACK_DOOR, "off", "door")
        self.add(MAILBOX, "off", "opening")
        self.add(FREEZER, "-18", "temperature", "°C")
        self.add(TANK, "50")

    def add(self, entity_id, state, device_class=None, unit=None, **registered):
        """Add an entity, named after its id. Other keywords go to the registry."""
        domain, _, object_id = entity_id.partition(".")
        registry = er.async_get(self._hass)
        registry.async_get_or_create(
            domain,
            "test",
            object_id,
            suggested_object_id=object_id,
            original_device_class=device_class,
        )
        registry.async_update_entity(entity_id, **registered)
        attributes = {"friendly_name": object_id.replace("_", " ").capitalize()}
        if device_class:
            attributes["device_class"] = device_class
        if unit:
            attributes["unit_of_measurement"] = unit
        self._attributes[entity_id] = attributes
        self._hass.states.async_set(entity_id, state, attributes)

    def rename(self, entity_id, name):
        self._attributes[entity_id]["friendly_name"] = name
        state = self._hass.states.get(entity_id).state
        self._hass.states.async_set(entity_id, state, self._attributes[entity_id])

    async def report(self, entity_id, *states, **attributes):
        attributes = self._attributes.get(entity_id, {}) | attributes
        for state in states:
            self._hass.states.async_set(entity_id, state, attributes)
        await self._clock.idle()


def set_wall_clock(clock, monkeypatch, hour, minute):
    """Have the time of day start here, and follow virtual time."""
    began = dt_util.now().replace(hour=hour, minute=minute, second=0, microsecond=0)
    virtual_start = clock.now

    def utcnow():
        return dt_util.as_utc(began + timedelta(seconds=clock.now - virtual_start))

    def timestamp():
        return utcnow().timestamp()

    monkeypatch.setattr(dt_util, "utcnow", utcnow)
    monkeypatch.setattr(dt_util, "now", lambda *_: dt_util.as_local(utcnow()))
    monkeypatch.setattr("time.time", timestamp)
    monkeypatch.setattr("homeassistant.helpers.event.time_tracker_utcnow", utcnow)
    monkeypatch.setattr("homeassistant.helpers.event.time_tracker_timestamp", timestamp)


async def looks(rig, seconds, first=1):
    """Return each colour that an RGB light goes through. `first` is its red pin."""
    pins = range(first, first + 3)
    readings = await rig.watch(seconds, lambda: tuple(rig.codes(*pins)), step=0.05)
    return [look for look, _ in groupby(readings)]


async def colors(rig, first=1):
    """Return the colours of an RGB light in two seconds: one, or two for a blink."""
    return set(await looks(rig, 2, first))
