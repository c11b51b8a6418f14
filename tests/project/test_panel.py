"""The manual's whole panel, built from its page and tried as that page says."""

import pytest

from tests.support.effects import assert_plays
from tests.support.house import (
    BACK_DOOR,
    BOILER,
    DARK,
    FREEZER,
    FRONT_DOOR,
    MAILBOX,
    RED,
    SUMP,
    TANK,
    House,
    colors,
    set_wall_clock,
)
from tests.support.manual import automated, fill_in, forms, tables

PAGE = "panel.md"
# Each light's red pin.
LEAK_LED = 1
DOORS_LED = 4
FREEZER_LED = 7
MAIL_LED = 10
TANK_PINS = range(13, 19)

DIM_GREEN = (0, 19, 0)
ORANGE = (63, 41, 0)
MAGENTA = (63, 0, 63)


@pytest.fixture
def house(hass, clock, monkeypatch):
    set_wall_clock(clock, monkeypatch, hour=21, minute=0)
    return House(hass, clock)


@pytest.fixture
async def rig(bench, house):
    rig = await bench.add()
    (lights,) = [rows for header, *rows in tables(PAGE) if header[0] == "Name"]
    for name, *outputs in lights:
        red, green, blue = [output.replace("LED ", "led") for output in outputs]
        await rig.combine(name, "rgb", red=red, green=green, blue=blue)
    for name in forms(PAGE):
        await fill_in(rig, PAGE, name)
    async with automated(rig, PAGE):
        yield rig


async def test_the_leak(rig, house):
    await house.report(SUMP, "on")
    assert await colors(rig, LEAK_LED) == {RED, DARK}
    await rig.clear("Leak LED")
    assert await colors(rig, LEAK_LED) == {RED}
    await house.report(BOILER, "on")
    assert await colors(rig, LEAK_LED) == {RED, DARK}
    await house.report(SUMP, "off")
    await house.report(BOILER, "off")
    assert await colors(rig, LEAK_LED) == {RED, DARK}
    await rig.clear("Leak LED")
    assert await colors(rig, LEAK_LED) == {DARK}


async def test_the_doors(rig, clock, house):
    assert await colors(rig, DOORS_LED) == {DIM_GREEN}
    await house.report(BACK_DOOR, "on")
    await clock.advance(27)
    assert await colors(rig, DOORS_LED) == {DARK}
    await clock.advance(1)
    assert await colors(rig, DOORS_LED) == {ORANGE, DARK}
    await house.report(BACK_DOOR, "off")
    assert await colors(rig, DOORS_LED) == {DIM_GREEN}

    await house.report(BACK_DOOR, "unavailable")
    assert await colors(rig, DOORS_LED) == {DARK}
    await clock.advance(3600)
    assert await colors(rig, DOORS_LED) == {ORANGE, DARK}


async def test_the_freezer(rig, house):
    for degrees in ("-10", "-14"):
        await house.report(FREEZER, degrees)
        assert await colors(rig, FREEZER_LED) == {MAGENTA, DARK}
    for degrees in ("-18", "-14"):
        await house.report(FREEZER, degrees)
        assert await colors(rig, FREEZER_LED) == {DARK}


async def test_the_mail(rig, clock, house):
    await house.report(MAILBOX, "on", "off")
    await clock.advance(2)
    blue = await rig.watch(4, lambda: rig.chip.code(MAIL_LED + 2))
    assert_plays("gradation", blue, 63)
    await house.report(FRONT_DOOR, "on")
    assert await colors(rig, MAIL_LED) == {DARK}


async def test_the_tank(rig, clock, house):
    assert rig.codes(*TANK_PINS) == [63] * 3 + [0] * 3
    await house.report(TANK, "100")
    await clock.advance(2)
    assert rig.codes(*TANK_PINS) == [63] * 6


async def test_the_night_is_dark_except_for_a_leak(rig, clock, house):
    by_day = rig.codes()
    await clock.advance(2 * 3600)
    await house.report(FREEZER, "0")
    assert await rig.watch(2, rig.codes, step=0.1) == [[0] * 18] * 20
    await house.report(SUMP, "on")
    assert await colors(rig, LEAK_LED) == {RED, DARK}

    await house.report(FREEZER, "-18")
    await house.report(SUMP, "off")
    await rig.clear("Leak LED")
    await clock.advance(8 * 3600)
    assert rig.codes() == by_day
