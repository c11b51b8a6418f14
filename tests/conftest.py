"""Fixtures. Only the kernel is faked, and time is virtual."""

import pytest

from custom_components.ltc32xx.driver.ports import (
    gpio as gpio_driver,
    i2c as i2c_driver,
    nodes,
)
from custom_components.ltc32xx.simulator.ltc3220 import Readings
from custom_components.ltc32xx.storage import store
from tests.support.bench import Bench
from tests.support.clock import Clock
from tests.support.fake_gpio import FakeGpio
from tests.support.fake_i2c import Adapter, FakeI2CDev, Host
from tests.support.readings import OPPOSITE_READINGS


def pytest_configure(config):
    config.addinivalue_line(
        "markers",
        "both_readings: run a test that uses `rig` twice, on simulators that read "
        "the datasheet's open points in opposite ways",
    )


def pytest_generate_tests(metafunc):
    is_marked = metafunc.definition.get_closest_marker("both_readings")
    if is_marked and "rig" in metafunc.fixturenames:
        ids = ["one_reading", "the_other"]
        metafunc.parametrize("rig", OPPOSITE_READINGS, ids=ids, indirect=True)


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
    # The times in saved state follow the virtual clock, so that runs repeat.
    monkeypatch.setattr(store, "time", lambda: 1_800_000_000 + clock.now)
    bench = Bench(hass, clock, host, i2c, gpio)
    yield bench
    # A write that still hangs would keep its thread alive.
    for node in host.nodes.values():
        if isinstance(node.device, Adapter):
            node.device.gate.set()
    await bench.clock.run(hass.async_stop(force=True))
    assert not i2c.descriptors
    assert not gpio.requests


@pytest.fixture
def clock(bench):
    return bench.clock


@pytest.fixture
async def rig(bench, request):
    """Return an LTC3220 on a Raspberry Pi's bus."""
    readings = getattr(request, "param", Readings())
    return await bench.add(readings=readings)
