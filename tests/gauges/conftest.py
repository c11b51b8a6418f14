"""Fixtures for the tests of rows and gauges."""

from datetime import UTC, datetime

import pytest

from homeassistant.util import dt as dt_util


@pytest.fixture
def utcnow(clock, monkeypatch):
    """Make the time of day pass with the virtual clock."""

    def utcnow():
        return datetime.fromtimestamp(1_800_000_000 + clock.now, UTC)

    monkeypatch.setattr(dt_util, "utcnow", utcnow)
    monkeypatch.setattr("homeassistant.helpers.event.time_tracker_utcnow", utcnow)
    stamp = lambda: utcnow().timestamp()  # noqa: E731
    monkeypatch.setattr("homeassistant.helpers.event.time_tracker_timestamp", stamp)
    monkeypatch.setattr("homeassistant.helpers.event.time.time", stamp)
    return utcnow
