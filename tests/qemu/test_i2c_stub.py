"""The real smbus2 on the real i2c-dev. The stub is SMBus-only, and can be read back."""

from contextlib import closing
import os
from pathlib import Path

from driver.chips import CHIPS
from driver.errors import ChipError
from driver.ports.i2c import BUSES, I2CPort, list_buses
from driver.ports.nodes import Node
from driver.ports.port import PortOptions
from driver.track import steady
import pytest
from smbus2 import SMBus


@pytest.fixture
def stub():
    (stub,) = (bus for bus in list_buses() if bus.name == "SMBus stub driver")
    return stub


def write(stub, model, steps):
    chip = CHIPS[model]({})
    controls = {control.key: control.default for control in chip.controls}
    plan = chip.plan(None, [steady(step) for step in steps], controls, 0)
    with closing(I2CPort(stub, chip.address, ignore_reads=True)) as port:
        port.open(PortOptions())
        port.ping()
        port.write(plan.transactions)


def fault(device, address, **options):
    with closing(I2CPort(device, address, **options)) as port:
        try:
            port.open(PortOptions())
            port.write([[b"\x01\x00"]])
        except ChipError as error:
            return error.key
    return None


def test_ltc3220_registers(stub):
    write(stub, "ltc3220", range(3, 57, 3))
    with SMBus(stub.path) as bus:
        registers = [bus.read_byte_data(0x1C, register) for register in range(20)]
    assert registers == [0x00, *range(3, 57, 3), 0x02]


@pytest.mark.parametrize(
    ("model", "steps", "wire"),
    [("ltc3209_1", [0xA5, 3, 2], "a53306"), ("ltc3206", [1, 2, 3, 4, 5], "305412")],
)
def test_three_byte_chips(stub, model, steps, wire):
    write(stub, model, steps)
    first, *rest = bytes.fromhex(wire)
    with SMBus(stub.path) as bus:
        # SMBus sends a word's low byte first.
        assert list(bus.read_word_data(0x1B, first).to_bytes(2, "little")) == rest


def test_a_device_that_answers_reads(stub):
    assert fault(stub, 0x1C) == "answers_reads"
    assert fault(stub, 0x1C, ignore_reads=True) is None


def test_nothing_answers(stub):
    assert fault(stub, 0x1D) == "no_answer"


def test_a_kernel_driver_owns_the_address(stub):
    adapter = Path("/sys/bus/i2c/devices", Path(stub.path).name)
    (adapter / "new_device").write_text("dummy 0x1c")
    assert fault(stub, 0x1C, ignore_reads=True) == "address_busy"
    (adapter / "delete_device").write_text("0x1c")


def test_a_kernel_driver_that_arrives_between_two_opens(stub):
    adapter = Path("/sys/bus/i2c/devices", Path(stub.path).name)
    with closing(I2CPort(stub, 0x1D)) as port:
        port.open(PortOptions())
        (adapter / "new_device").write_text("dummy 0x1d")
        with pytest.raises(ChipError, match="address_busy"):
            port.open(PortOptions())
    (adapter / "delete_device").write_text("0x1d")


def test_no_permission(stub):
    os.seteuid(65534)
    try:
        assert fault(stub, 0x1C) == "no_permission"
    finally:
        os.seteuid(0)


def test_no_device():
    assert fault(Node(BUSES.resolve("99")), 0x1C) == "no_device"


def test_another_adapter_at_the_old_number(stub):
    assert fault(Node(stub.path, "i2c-tiny-usb"), 0x1C) == "device_moved"


def test_a_renumbered_adapter_is_followed(stub):
    known = Node("/dev/i2c-99", stub.name, stub.place)
    assert fault(known, 0x1C, ignore_reads=True) is None
