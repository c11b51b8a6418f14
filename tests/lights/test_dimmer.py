"""The chip's Dimmer."""

import pytest

from homeassistant.exceptions import ServiceValidationError


async def test_the_dimmer(rig):
    await rig.rgb()
    await rig.switch("Fan", "led4")
    await rig.on("Fan")
    await rig.on("RGB", rgb_color=(255, 128, 0))
    await rig.on("led5", brightness=1)
    await rig.alert("led6", effect="off")
    state = rig.state("RGB")
    await rig.call("set_value", "dimmer", value=25)
    assert rig.codes()[:6] == [16, 8, 0, 63, 1, 16]
    assert rig.state("RGB") is state
    total = sum(rig.chip.currents().values())
    assert float(rig.state("total_current").state) == pytest.approx(total, abs=0.01)
    await rig.call("set_value", "dimmer", value=1)
    await rig.restart()
    assert rig.codes()[:6] == [1, 1, 0, 63, 1, 1]
    with pytest.raises(ServiceValidationError):
        await rig.call("set_value", "dimmer", value="nan")


async def test_the_dimmer_leaves_a_fade_its_course(rig, clock):
    await rig.call("set_value", "dimmer", value=1)
    await rig.on("led1", brightness=4)
    await rig.on("led1", brightness=255, transition=100)
    await clock.advance(50)
    await rig.call("set_value", "dimmer", value=100)
    assert rig.chip.code(1) == 32


async def test_the_dimmer_alone_is_no_reason_to_refresh(rig, clock):
    await rig.call("set_value", "dimmer", value=10)
    await clock.advance(200)
    assert rig.traffic() == []
