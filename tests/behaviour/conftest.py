"""The wall clock follows virtual time, so that saved times repeat exactly."""

import pytest

from custom_components.ltc32xx.storage import store


@pytest.fixture(autouse=True)
def wall_clock(clock, monkeypatch):
    monkeypatch.setattr(store, "time", lambda: 1_800_000_000 + clock.now)
