"""The LTC3210-1 on GPIO lines, with stalls."""

import sys

import pytest

from homeassistant.config_entries import ConfigEntryState
from homeassistant.exceptions import HomeAssistantError
from tests.support.bench import ENC, ENM

# 1.215 V over 30.6 kΩ times 535, and over 24.8 kΩ times 7700.
MAIN_STEP = 21.2426 / 63
CAM_STEP = 377.238 / 7


@pytest.fixture
async def rig(bench):
    return await bench.add("ltc3210_1")


def rising_edges(rig, line):
    count = rig.device.edges.count((line, True))
    rig.device.edges.clear()
    return count


async def test_edges_count_down_from_full_scale(rig):
    await rig.on("main")
    assert rising_edges(rig, ENM) == 1
    assert rig.milliamps("main") == pytest.approx(63 * MAIN_STEP, rel=1e-4)
    await rig.off("main")
    await rig.on("main", brightness=1)
    assert rising_edges(rig, ENM) == 63
    assert rig.milliamps("main") == pytest.approx(MAIN_STEP, rel=1e-4)
    await rig.on("cam")
    # 85 mA of MAIN leave room for three of CAM's seven steps.
    assert rising_edges(rig, ENC) == 5
    assert rig.milliamps("cam") == pytest.approx(3 * CAM_STEP, rel=1e-4)


async def test_dimming_has_no_dark_gap(bench, rig):
    await rig.on("main")
    rig.chip.elapse(1)
    shown = []
    bench.gpio.on_elapse = lambda s: (
        rig.chip.elapse(s),
        shown.append(rig.chip.counters[0].dac),
    )
    await rig.on("main", brightness=85, transition=1)
    await rig.rest()
    assert rising_edges(rig, ENM) == 43
    assert min(shown) >= 21
    assert rig.milliamps("main") == pytest.approx(21 * MAIN_STEP, rel=1e-4)


@pytest.mark.parametrize("threshold", [50e-6, 150e-6, 250e-6])
@pytest.mark.parametrize("stall", [40e-6, 60e-6, 200e-6, 5e-3])
@pytest.mark.parametrize("before", [1, 255], ids=["brightening", "dimming"])
async def test_a_stall_at_every_position(bench, threshold, stall, before):
    rig = await bench.add("ltc3210_1", threshold=threshold)
    gpio = bench.gpio

    async def burst(position):
        await rig.on("main", brightness=before)
        first = gpio.operations
        gpio.stall = lambda operation: stall * (operation - first == position)
        await rig.on("main", brightness=8)
        gpio.stall = lambda operation: 0
        assert rig.milliamps("main") == pytest.approx(2 * MAIN_STEP, rel=1e-4)
        return gpio.operations - first

    length = await burst(None)
    assert length > 5 * 60
    for position in range(length):
        await burst(position)


async def test_lines_that_are_always_slow_end_dark_with_an_error(bench, rig):
    await rig.on("main")
    bench.gpio.stall = lambda operation: 100e-6
    with pytest.raises(HomeAssistantError, match="shorter than 50 µs"):
        await rig.on("main", brightness=85)
    assert rig.milliamps("main") == 0
    assert rig.state("main").state == "unavailable"
    await rig.rest()
    assert rig.state("main").attributes["brightness"] == 255
    assert rig.milliamps("main") == pytest.approx(63 * MAIN_STEP, rel=1e-4)


async def test_lines_that_float_high_stay_low_once_released(hass, bench, clock):
    rig = await bench.add("ltc3210_1", bench.gpio_chip(pulled_up={ENM, ENC}))
    await rig.on("main")
    await clock.run(hass.config_entries.async_remove(rig.entry.entry_id))
    assert not bench.gpio.requests
    assert sum(rig.chip.currents().values()) == 0


@pytest.mark.parametrize("strobes", [False, True])
async def test_a_power_cut_while_cam_is_lit(bench, clock, strobes):
    rig = await bench.add("ltc3210_1", power_up_strobes=strobes)
    await rig.options(refresh_interval=0)
    await rig.on(["main", "cam"], brightness=85)
    before = rig.chip.currents()
    for _ in range(2):
        rig.chip.power_cycle()
        assert rig.chip.currents() != before
        await clock.advance(3.1)
        assert rig.chip.currents() == before

    await rig.off("cam")
    await clock.advance(3)
    rising_edges(rig, ENM)
    await clock.advance(60)
    assert rising_edges(rig, ENM) == 0


async def test_a_controller_that_refuses_the_pull_down(bench):
    rig = await bench.add("ltc3210_1", bench.gpio_chip(refuses_bias=True))
    await rig.on("main")
    assert rig.milliamps("main") == pytest.approx(63 * MAIN_STEP, rel=1e-4)


async def test_without_gpiod_the_i2c_chips_work(bench, rig, monkeypatch):
    await rig.restart(lambda: monkeypatch.setitem(sys.modules, "gpiod", None))
    assert rig.entry.state is ConfigEntryState.SETUP_RETRY
    assert "gpiod" in rig.entry.reason
    other = await bench.add()
    await other.on("led1")
    assert other.chip.code(1) == 63
