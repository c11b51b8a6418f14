"""The camera flash action."""

import asyncio
import errno

import pytest

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError


@pytest.fixture(params=["ltc3209_1", "ltc3209_2", "ltc3210_1"])
async def rig(bench, request):
    return await bench.add(request.param)


async def flash(rig, names="cam", **data):
    await rig.call("camera_flash", names, domain="ltc32xx", **data)


def fail(rig, writes):
    rig.device.faults[:] = [
        errno.EIO if "3210" in rig.model else (errno.EIO, 0)
    ] * writes


async def test_full_current_for_a_bounded_time(rig, clock):
    await rig.on(["main", "cam"])
    steady, state = rig.milliamps("cam"), rig.state("cam")
    await flash(rig, ["main", "cam"], duration=2)
    full = {"ltc3209_1": 399.9, "ltc3209_2": 199.9, "ltc3210_1": 377.2}[rig.model]
    assert rig.milliamps("cam") == pytest.approx(full, abs=0.1)
    await clock.advance(1.999)
    assert rig.milliamps("cam") > steady
    await clock.advance(0.001001)
    assert rig.milliamps("cam") == steady
    assert rig.state("cam") is state


async def test_within_the_pulsed_rating(bench):
    rig = await bench.add("ltc3209_1", circuit={"r_ref": 20})
    await rig.on(["main", "aux"])
    await flash(rig)
    assert 570 < sum(rig.chip.currents().values()) <= 600


async def test_a_lower_current(rig):
    await flash(rig, current=120)
    assert 100 < rig.milliamps("cam") <= 120


async def test_duty_is_kept_even_across_a_reload(rig, clock):
    await flash(rig, duration=1)
    with pytest.raises(ServiceValidationError, match="Try again in 10 s"):
        await flash(rig)
    await clock.advance(5)
    await rig.reload()
    await clock.advance(4.9)
    with pytest.raises(ServiceValidationError, match="rest nine times"):
        await flash(rig)
    assert rig.milliamps("cam") == 0
    await clock.advance(0.2)
    await flash(rig)
    assert rig.milliamps("cam") > 190


@pytest.mark.parametrize(
    ("target", "data", "message"),
    [
        ("cam", {"duration": 2.01}, "at most 2 s"),
        ("cam", {"duration": 0}, "longer than 0 s"),
        ("cam", {"duration": "nan"}, "not allowed"),
        ("cam", {"current": 5}, "at least"),
        ("main", {}, "None of the targets"),
    ],
)
async def test_refusals(rig, target, data, message):
    with pytest.raises(ServiceValidationError, match=message):
        await flash(rig, target, **data)
    assert not any(rig.chip.currents().values())


async def test_a_fade_cannot_prolong_it(rig):
    await flash(rig, duration=2)
    await rig.off("cam", transition=100)
    assert 0 < rig.milliamps("cam") < 170


async def test_a_light_flash_ends_it(rig):
    await flash(rig, duration=2)
    await rig.on("cam", flash="short")
    assert 0 < max(await rig.watch(1, lambda: rig.milliamps("cam"))) < 170


async def test_it_ends_when_the_call_is_cancelled(rig, clock):
    call = asyncio.create_task(flash(rig, duration=1))
    for _ in range(3):
        await asyncio.sleep(0)
    assert call.cancel()
    await clock.advance(0.5)
    assert rig.milliamps("cam") > 190
    await clock.advance(0.51)
    assert rig.milliamps("cam") == 0


@pytest.mark.parametrize("failures", [0, 40])
@pytest.mark.parametrize("ending", ["time", "unload", "stop"])
async def test_it_ends_whatever_happens(bench, clock, ending, failures):
    rig = await bench.add("ltc3209_1")
    await flash(rig, duration=2)
    fail(rig, failures)
    if ending == "time":
        await clock.advance(2.001)
    else:
        await rig.leave(ending)
    assert bool(rig.milliamps("cam")) == bool(failures)
    await clock.advance(1.5)
    assert rig.milliamps("cam") == 0


async def test_a_flash_that_may_have_landed_is_undone(bench, clock):
    rig = await bench.add("ltc3209_1")
    rig.device.faults[:] = [(errno.ETIMEDOUT, 1)] * 3
    with pytest.raises(HomeAssistantError):
        await flash(rig, duration=2)
    await clock.advance(0.11)
    assert rig.milliamps("cam") == 0


@pytest.mark.parametrize("change", ["removed", "moved"])
async def test_it_ends_on_a_chip_that_the_entry_has_left(hass, bench, clock, change):
    rig = await bench.add("ltc3209_1")
    await flash(rig, duration=2)
    fail(rig, 200)
    if change == "removed":
        await hass.config_entries.async_remove(rig.entry.entry_id)
    else:
        await rig.reconfigure({"bus": "simulator"})
    await clock.advance(3)
    assert rig.milliamps("cam") > 390
    await clock.advance(10)
    assert rig.milliamps("cam") == 0
    assert not bench.i2c.descriptors
