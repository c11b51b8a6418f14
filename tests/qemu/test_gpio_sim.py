"""The real gpiod and our ioctl on gpio-sim, whose trace drives the simulator."""

from contextlib import closing
from pathlib import Path
import re
from types import SimpleNamespace

from driver.errors import ChipError
from driver.ports.gpio import GpioLines, list_gpio_chips
from driver.ports.port import PortOptions
from driver.ports.reset import ResettablePort
from driver.ports.strobe import StrobePort
import gpiod
import pytest
from simulator.ltc3210 import SimulatedLTC3210

CONFIG = Path("/sys/kernel/config/gpio-sim")
TRACING = Path("/sys/kernel/tracing")
ENM, ENC = 2, 5


def plug(label):
    bank = CONFIG / label / "bank"
    bank.mkdir(parents=True, exist_ok=True)
    (bank / "label").write_text(label)
    (bank / "num_lines").write_text("8")
    (bank.parent / "live").write_text("1")
    return next(chip for chip in list_gpio_chips() if chip.name == label)


def unplug(label):
    (CONFIG / label / "live").write_text("0")


def line_folder(device, line):
    return Path("/sys/bus/gpio/devices", Path(device.path).name, f"sim_gpio{line}")


def level(device, line):
    return int((line_folder(device, line) / "value").read_text())


@pytest.fixture
def device():
    yield plug("leds")
    unplug("leds")


def replay(threshold):
    """Return MAIN's and CAM's codes after the edges that the kernel has seen."""
    chip = SimulatedLTC3210(float, threshold=threshold)
    edges = re.findall(
        r"([\d.]+): gpio_value: (\d+) set (\d)", (TRACING / "trace").read_text()
    )
    lines = sorted({line for _, line, _ in edges}, key=int)
    for time, line, value in edges:
        chip.elapse(float(time) - chip.time)
        chip.set(lines.index(line), value == "1")
    chip.elapse(1)
    return [counter.dac for counter in chip.counters]


def test_strobing(device):
    (TRACING / "events/gpio/gpio_value/enable").write_text("1")
    with closing(StrobePort(GpioLines(device, [ENM, ENC]), 2)) as port:
        port.open(PortOptions())
        for edges, codes in [
            ((1, 7), [63, 1]),
            ((63, 3), [1, 5]),
            ((22, 0), [42, 0]),
            ((0, 1), [0, 7]),
        ]:
            port.write([[bytes(edges)]])
            assert [replay(us * 1e-6) for us in (50, 150, 250)] == [codes] * 3
            assert [level(device, ENM), level(device, ENC)] == [c > 0 for c in codes]


def test_released_strobe_lines_do_not_float_high(device):
    for line in (ENM, ENC):
        (line_folder(device, line) / "pull").write_text("pull-up")
    assert [level(device, ENM), level(device, ENC)] == [1, 1]
    with closing(StrobePort(GpioLines(device, [ENM, ENC]), 2)) as port:
        port.open(PortOptions())
        port.write([[b"\x01\x00"]])
        assert [level(device, ENM), level(device, ENC)] == [1, 0]
    assert [level(device, ENM), level(device, ENC)] == [0, 0]


def test_a_reset_line_whose_chip_has_gone(device):
    line = GpioLines(device, [ENM])
    line.request(high=True)
    line.hold(high=False)
    assert level(device, ENM) == 0
    unplug("leds")
    with pytest.raises(ChipError, match="io_error"):
        line.hold(high=True)
    assert not line.held
    plug("leds")


def test_the_reset_line_rests_high(device):
    bus = SimpleNamespace(open=lambda twins: None, close=lambda: None)
    with closing(ResettablePort(bus, GpioLines(device, [ENM]))) as port:
        port.open(PortOptions())
        port.reset()
        assert level(device, ENM) == 1


def test_a_missing_line(device):
    with pytest.raises(ChipError, match="no_line"):
        GpioLines(device, [8]).request(high=False)


def test_a_busy_line(device):
    with (
        gpiod.request_lines(device.path, {ENM: None}, "someone else"),
        pytest.raises(ChipError, match="line_busy"),
    ):
        GpioLines(device, [ENM]).request(high=False)


def test_a_chip_that_goes_and_comes_back_renumbered(device):
    with closing(StrobePort(lines := GpioLines(device, [ENM]), 1)) as port:
        port.open(PortOptions())
        unplug("leds")
        with pytest.raises(ChipError, match="io_error"):
            port.write([[b"\x01"]])
        with pytest.raises(ChipError, match="no_device"):
            port.open(PortOptions())
        stranger, moved = plug("other"), plug("leds")
        port.open(PortOptions())
        port.write([[b"\x01"]])
        assert device.path == stranger.path != moved.path == lines.path
        assert (level(stranger, ENM), level(moved, ENM)) == (0, 1)
