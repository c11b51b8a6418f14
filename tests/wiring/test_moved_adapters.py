"""Adapters and GPIO chips that come back under another number."""

import errno

import pytest

from homeassistant.exceptions import HomeAssistantError
from tests.support.bench import RST, WITH_RESET_LINE
from tests.support.outages import USB, issue, replug


async def test_a_usb_adapter_is_followed_to_another_port(bench):
    rig = await bench.add(device=bench.adapter(7, **USB))
    bench.host.unplug(rig.device)
    stranger = bench.wire(device=bench.adapter(7))
    rig.device.name, rig.device.place = "i2c-tiny-usb at bus 002 device 009", "usb2/2-1"
    replug(rig, 8)
    await rig.on("led1", transition=10)
    await rig.clock.advance(5)
    assert rig.chip.code(1) in (31, 32), "following is no reason to reload"
    await rig.clock.advance(5)
    assert rig.chip.code(1) == 63
    assert rig.entry.data["bus"].endswith("i2c-8")
    assert stranger.traffic() == []


async def test_identical_adapters_that_swap_numbers(bench):
    one = await bench.add(device=bench.adapter(1, **USB))
    two = await bench.add(device=bench.adapter(2, **USB | {"place": "usb1/1-3"}))
    for rig in (one, two):
        bench.host.unplug(rig.device)
    replug(one, 2)
    replug(two, 1)
    await one.on("led1")
    await two.on("led2")
    assert (one.codes(1, 2), two.codes(1, 2)) == ([63, 0], [0, 63])


@pytest.mark.parametrize("lost", [0, 1])
async def test_a_lost_adapter_is_not_mistaken_for_its_twin(bench, clock, lost):
    rigs = [
        await bench.add(device=bench.adapter(n, **USB | {"place": f"usb1/1-{n}"}))
        for n in (1, 2)
    ]
    bench.host.unplug(rigs[lost].device)
    with pytest.raises(HomeAssistantError):
        await rigs[lost].on("led1")
    await clock.advance(30)
    assert rigs[1 - lost].traffic() == []
    assert issue(rigs[lost]) == "device_moved"


async def test_a_reset_line_whose_gpio_chip_was_replugged(bench, clock):
    gpio_chip = bench.gpio_chip()
    rig = await bench.add(fields=WITH_RESET_LINE)
    bench.host.unplug(gpio_chip)
    bench.gpio.plug(3, gpio_chip)
    await rig.call("press", "reset")
    assert gpio_chip.edges[-2:] == [(RST, False), (RST, True)]
    assert rig.entry.data["gpio_chip"].endswith("gpiochip3")


@pytest.mark.parametrize("number", [1, 3])
@pytest.mark.parametrize("reopening", ["glitch", "restart"])
async def test_a_followed_adapter_is_not_confused_with_a_newcomer(
    bench, number, reopening
):
    rig = await bench.add(device=bench.adapter(1, **USB))
    bench.host.unplug(rig.device)
    rig.device.place = "usb2/2-1"
    replug(rig, number)
    await rig.on("led1")
    newcomer = await bench.add(device=bench.adapter(5, **USB))
    if reopening == "restart":
        await rig.restart()
    else:
        rig.device.faults.append((errno.EIO, 0))
    await rig.on("led2")
    assert (rig.codes(1, 2), newcomer.traffic()) == ([63, 63], [])
