"""Fixtures for the tests of rules."""

from datetime import timedelta

import pytest

from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util


@pytest.fixture
def sensors(hass, bench, monkeypatch):
    """Add two leak sensors and a level, and start the wall clock at noon."""
    began = dt_util.now().replace(hour=12, minute=0, second=0)

    def utcnow():
        return dt_util.as_utc(began + timedelta(seconds=bench.clock.now - 1000))

    monkeypatch.setattr(dt_util, "utcnow", utcnow)
    monkeypatch.setattr(dt_util, "now", lambda *_: dt_util.as_local(utcnow()))
    monkeypatch.setattr("homeassistant.core.time.time", lambda: utcnow().timestamp())
    for name in ("cellar", "kitchen"):
        er.async_get(hass).async_get_or_create(
            "binary_sensor",
            "test",
            name,
            suggested_object_id=name,
            original_device_class="moisture",
        )
        hass.states.async_set(
            f"binary_sensor.{name}", "off", {"device_class": "moisture"}
        )
    hass.states.async_set("sensor.level", "0")
