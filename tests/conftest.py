"""Fixtures. Only the kernel is faked, and time is virtual."""

from itertools import product

import pytest

from custom_components.ltc32xx.driver.ports import (
    gpio as gpio_driver,
    i2c as i2c_driver,
    nodes,
)
from custom_components.ltc32xx.simulator.ltc3220 import Readings
from tests.support.bench import Bench
from tests.support.clock import Clock
from tests.support.fake_gpio import FakeGpio
from tests.support.fake_i2c import Adapter, FakeI2CDev, Host

BOTH = (False, True)
ALL_READINGS = [
    # Alternating meets each of the other readings both ways, in no more runs.
    Readings(*values, counter_stops=bool(index % 2))
    for index, values in enumerate(
        product(
            BOTH, BOTH, BOTH, ("free", "from_pattern", "per_output"), (0.81, 1, 1.3)
        )
    )
]
# Between them, these two have every yes-or-no point both ways.
OPPOSITE_READINGS = [
    Readings(),
    Readings(True, False, True, "from_pattern", counter_stops=True),
]


def pytest_addoption(parser):
    parser.addoption(
        "--operations",
        type=int,
        default=1600,
        help="how many random operations the fault test runs in all",
    )
    parser.addoption(
        "--first-seed",
        type=int,
        default=0,
        help="the first of the fault test's seeds, to run a fresh range",
    )


@pytest.fixture(autouse=True)
def enable_event_loop_debug():
    """Leave asyncio's debug mode off: it makes virtual hours take real minutes."""


@pytest.fixture
def host(tmp_path, monkeypatch):
    host = Host(tmp_path)
    monkeypatch.setattr(nodes, "DEV", host.dev)
    monkeypatch.setattr(nodes, "SYS", host.sys)
    return host


@pytest.fixture
async def bench(hass, enable_custom_integrations, host, monkeypatch):
    clock = Clock(hass, monkeypatch)
    i2c, gpio = FakeI2CDev(host, clock), FakeGpio(host, clock)
    monkeypatch.setattr("smbus2.smbus2.os", i2c)
    monkeypatch.setattr("smbus2.smbus2.ioctl", i2c.ioctl)
    monkeypatch.setattr(i2c_driver, "ioctl", i2c.ioctl)
    monkeypatch.setattr("gpiod.Chip", gpio.open_chip)
    monkeypatch.setattr(gpio_driver, "_libc", gpio)
    monkeypatch.setattr(gpio_driver, "perf_counter", gpio.perf_counter)
    bench = Bench(hass, clock, host, i2c, gpio)
    yield bench
    for device, *_ in host.nodes.values():
        if isinstance(device, Adapter):
            device.gate.set()
    await bench.clock.run(hass.async_stop(force=True))
    assert not i2c.descriptors
    assert not gpio.requests


@pytest.fixture
def clock(bench):
    return bench.clock


@pytest.fixture(params=OPPOSITE_READINGS, ids=["one_reading", "the_other"])
async def rig(bench, request):
    """Return an LTC3220 on a Raspberry Pi's bus."""
    return await bench.add(readings=request.param)
