"""Rows: their fill and their moving effects."""

import asyncio
from itertools import pairwise

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from tests.support.bench import LEDS
from tests.support.effects import assert_plays
from tests.support.rows import add_row, bar, number, set_number

MOVING = ["chase", "scan", "wipe", "alternate"]


async def test_the_fill(rig, clock):
    await add_row(rig)
    assert rig.traffic() == [["0001"], ["013f"]]
    for fill, codes in ((50, bar(9)), (100 / 18 * (2 + 1 / 3), bar(2 + 1 / 3))):
        await set_number(rig, "fill", fill)
        totals = await rig.watch(0.5, lambda: sum(rig.codes()))
        assert totals == sorted(totals, reverse=True)
        assert (len(set(totals)) > 10, rig.codes()) == (True, codes)
    await rig.on("Row", brightness=1)
    for fill, first in ((0.001, 1), (0, 0)):
        await set_number(rig, "fill", fill)
        await clock.advance(0.5)
        assert rig.codes() == [first] + [0] * 17
    assert rig.state("Row").state == "on"


async def test_order_and_colours(rig, clock):
    outputs = ["led9", "led8", "led7", "led1", "led2", "led3"]
    await add_row(rig, "rgb", outputs, color_order="gbr", reverse=True)
    await rig.on("Row", rgb_color=(255, 85, 0))
    await set_number(rig, "fill", 50)
    await clock.advance(0.5)
    assert rig.codes() == [21, 0, 63] + [0] * 15


@pytest.mark.parametrize("effect", ["blink", "gradation"])
async def test_a_full_row_uses_the_chips_timers(rig, effect):
    await add_row(rig)
    rig.traffic()
    await rig.on("Row", effect=effect)
    assert rig.cost()[1] <= 9
    assert_plays(effect, await rig.watch(4.1, lambda: rig.chip.code(18)), 63)
    assert rig.cost()[1] <= (0 if effect == "blink" else 18)


async def test_a_chase(hass, rig, clock):
    await add_row(rig)
    await rig.on("Row", effect="chase")
    await clock.advance(6)
    events = async_capture_events(hass, "state_changed")
    rig.traffic()
    frames = await rig.watch(4, rig.codes, step=0.02)
    assert (events, rig.cost()[1] <= 4 * 750) == ([], True)
    heads = [frame.index(max(frame)) for frame in frames]
    assert {(b - a) % 18 for a, b in pairwise(heads)} == {0, 1}
    assert (set(heads), frames[0]) == (set(range(18)), frames[100])
    assert {sum(map(bool, frame)) for frame in frames} <= {3, 4}


async def test_a_slow_chase_wakes_only_for_its_steps(rig, clock):
    await add_row(rig)
    await rig.options(refresh_interval=0)
    await set_number(rig, "period", 3600)
    await rig.on("Row", effect="chase")
    await clock.advance(20)
    rig.traffic()
    clock.wakeups, seen = 0, [rig.codes()]
    rig.device.on_stop = lambda: seen.append(rig.codes())
    await clock.advance(400)
    assert 120 < clock.wakeups == len(rig.traffic()) < 260
    assert {
        abs(b - a) for x, y in pairwise(seen) for a, b in zip(x, y, strict=True)
    } == {0, 1}


@pytest.mark.parametrize(
    ("effect", "lit"),
    [
        ("scan", ["#....", "..#..", "....#", "..#..", "#...."]),
        ("wipe", [".....", "##+..", "#####", "..+##", "....."]),
        ("alternate", ["#.#.#", "+++++", ".#.#.", "+++++", "#.#.#"]),
    ],
)
async def test_moving_effects(rig, clock, effect, lit):
    await add_row(rig, outputs=LEDS[:5])
    await set_number(rig, "period", 100)
    await rig.on("Row", effect=effect)
    seen = []
    for _ in lit:
        seen.append("".join(".+#"[round(code / 31.5)] for code in rig.codes()[:5]))
        await clock.advance(25)
    assert seen == lit


@pytest.mark.parametrize("effect", MOVING)
async def test_effects_are_smooth_and_stay_within_the_fill(rig, clock, effect):
    await add_row(rig)
    await set_number(rig, "fill", 50)
    await set_number(rig, "period", 4)
    await clock.advance(0.5)
    await rig.on("Row", effect=effect)
    frames = await rig.watch(4.7, rig.codes, step=0.02)
    await set_number(rig, "period", 9)
    frames += await rig.watch(1, rig.codes, step=0.02)
    pins = list(zip(*frames, strict=True))
    assert all((min(pin), max(pin) > 58) == (0, True) for pin in pins[:9])
    assert set().union(*pins[9:]) == {0}
    assert max(abs(b - a) for pin in pins for a, b in pairwise(pin)) <= 8


@pytest.mark.parametrize("effect", ["chase", "gradation_slow"])
async def test_fading_out_of_an_effect_lights_nothing_more(rig, clock, effect):
    await add_row(rig)
    await rig.rest()
    await rig.on("Row", effect=effect)
    await clock.advance(0.3)
    before = sum(rig.codes())
    await rig.off("Row", transition=2)
    totals = await rig.watch(2.1, lambda: sum(rig.codes()))
    assert (before * 0.8 < max(totals) <= before + 3, totals[-1]) == (True, 0)
    await rig.on("Row")
    assert rig.codes() == bar(18)


@pytest.mark.parametrize("pause", [0, 0.035], ids=["together", "in_mid_glide"])
async def test_a_gliding_fill_does_not_lower_the_start_of_a_fade(rig, clock, pause):
    await add_row(rig, outputs=LEDS[:3])
    await set_number(rig, "fill", 1)
    await clock.advance(1.015)
    filling = asyncio.create_task(set_number(rig, "fill", 100))
    if pause:
        await clock.advance(pause)
    await asyncio.gather(filling, rig.on("Row", brightness=255, transition=60))
    await clock.advance(0.5)
    assert rig.codes(1, 2, 3) == [63] * 3


async def test_a_fade_outlasts_a_change_of_the_fill(rig, clock):
    await add_row(rig)
    await rig.on("Row", brightness=85, transition=4)
    await set_number(rig, "fill", 50)
    await clock.advance(2)
    assert rig.chip.code(1) == pytest.approx(42, abs=1)
    await clock.advance(2.1)
    assert rig.codes() == [21] * 9 + [0] * 9


async def test_a_rainbow_spreads_along_the_row(rig, clock):
    await add_row(rig, "rgb", LEDS[:9])
    await rig.on("Row", effect="rainbow")
    assert rig.codes()[:9] == pytest.approx([63, 0, 0, 0, 0, 63, 0, 63, 0], abs=4)
    await clock.advance(2 / 3)
    assert rig.codes()[:9] == pytest.approx([0, 63, 0, 63, 0, 0, 0, 0, 63], abs=4)


@pytest.mark.parametrize(("which", "saved"), [("fill", 0.07), ("period", 7)])
async def test_a_number_is_saved_soon(hass_storage, rig, clock, which, saved):
    await add_row(rig)
    await clock.advance(6)
    await set_number(rig, which, 7)
    await clock.advance(5.1)
    lamps = hass_storage[f"ltc32xx.{rig.entry.entry_id}"]["data"]["fixtures"]
    assert lamps[rig.subentry_id("Row")][which] == pytest.approx(saved)


async def test_a_restart_keeps_fill_period_and_effect(rig, clock):
    await add_row(rig)
    await set_number(rig, "fill", 50)
    await set_number(rig, "period", 7)
    await rig.on("Row", effect="scan")
    await clock.advance(1)
    await rig.leave("unload")
    assert rig.codes() == bar(9), "with no host, the filled part holds"
    await rig.restart()
    assert [rig.state(number(rig, n)).state for n in ("fill", "period")] == [
        "50.0",
        "7.0",
    ]
    assert sum(map(bool, rig.codes())) <= 2


async def test_a_running_chase_is_not_disturbed_by_other_periods(rig, clock):
    await rig.subentry("row", {"name": "Row", "kind": "single", "outputs": LEDS[:6]})
    await rig.call("set_value", f"{rig.subentry_id('Row')}_period", value=3)
    await rig.on("Row", effect="chase")
    await clock.advance(1.51)
    before = rig.codes()[:6]
    for n in range(300):
        await rig.alert("led9", period=1 + n / 100)
    await rig.on("Row", brightness=255)
    assert rig.codes()[:6] == before
