"""Transitions, by the host and by the LTC3220's ramp."""

import asyncio
from itertools import pairwise

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from tests.support.bench import LEDS
from tests.support.effects import assert_plays

pytestmark = pytest.mark.both_readings


async def keep_the_ramp_running(rig):
    """Light a bystander: with all levels at 0, the ramp counter may stand still."""
    await rig.on("led18")
    await rig.rest()


async def test_a_two_second_fade(hass, rig):
    events = async_capture_events(hass, "state_changed")
    await rig.on("led1", transition=2)
    assert rig.chip.code(1) == 1
    readings = await rig.watch(2)
    assert readings == sorted(readings)
    assert set(readings) == set(range(1, 64))
    assert readings[99] in (31, 32)
    (event,) = (e for e in events if e.data["entity_id"] == rig.entity_id("led1"))
    assert event.data["new_state"].attributes["brightness"] == 255
    assert len(events) == 2, "the light and the total current, once each"


async def test_all_fading_alike(rig, clock):
    await rig.on(LEDS, transition=2)
    await clock.advance(3)
    assert rig.cost() == (64, 192)
    assert rig.codes() == [63] * 18


async def test_an_hour_long_fade_wakes_only_for_its_steps(rig, clock):
    await rig.options(refresh_interval=0)
    await rig.on("led1", transition=3600)
    await clock.advance(200)
    clock.wakeups, steps_so_far = 0, rig.chip.code(1)
    await clock.advance(3400)
    assert clock.wakeups == 63 - steps_so_far
    assert rig.cost() == (63, 189)


async def test_frames_are_shared_and_at_most_fifty_a_second(rig, clock):
    await asyncio.gather(
        *(rig.on(led, transition=1.1 + n / 19) for n, led in enumerate(LEDS))
    )
    times = set()
    rig.device.on_stop = lambda: times.add(clock.now)
    await clock.advance(1)
    assert len(times) in (49, 50)
    assert min(b - a for a, b in pairwise(sorted(times))) > 0.0199


async def test_a_short_fade(rig):
    await rig.on("led1", transition=0.1)
    readings = await rig.watch(0.12)
    assert len(set(readings)) >= 5
    assert readings[-1] == 63


async def test_a_colour_fade(rig):
    await rig.rgb()
    await rig.on("RGB", rgb_color=(255, 0, 0))
    await rig.on("RGB", rgb_color=(0, 0, 255), transition=0.96)
    readings = await rig.watch(1, lambda: rig.codes(1, 2, 3))
    assert all(abs(red + blue - 63) <= 1 and not green for red, green, blue in readings)
    assert readings[-1] == [0, 0, 63]


async def test_a_perceptual_fade_lingers_at_the_dim_end(rig):
    await rig.options(dimming="perceptual")
    await rig.on("led1", transition=10)
    readings = await rig.watch(10, step=0.5)
    assert (readings[9], readings[-1]) == (14, 63)


async def test_an_effect_fades_in_height(rig):
    await rig.on("led1", effect="blink", brightness=4)
    await rig.on("led1", brightness=255, transition=10)
    lit = [code for code in await rig.watch(11) if code]
    assert lit == sorted(lit)
    assert len(set(lit)) > 25


@pytest.mark.parametrize(
    ("seconds", "up", "down"),
    [(0.24, "1303", "1302"), (0.5, "1305", "1304"), (1, "1307", "1306")],
)
async def test_hardware_fades(rig, seconds, up, down):
    await keep_the_ramp_running(rig)
    await rig.on("led1", transition=seconds)
    readings = await rig.watch(2)
    assert readings == sorted(readings)
    assert readings.index(63) / 100 == pytest.approx(seconds, rel=0.1)
    assert rig.traffic() == [["01bf", up], ["013f"]]
    await rig.off("led1", transition=seconds)
    readings = await rig.watch(2)
    assert readings == sorted(readings, reverse=True)
    assert rig.traffic() == [["01bf", down], ["0100"]]


async def test_the_host_fades_when_the_counter_is_at_the_wrong_end(rig):
    await rig.on("led1")
    await rig.rest()
    await rig.off("led1", transition=0.96)
    readings = await rig.watch(1)
    assert readings == sorted(readings, reverse=True)
    assert readings[0] > 60
    assert len(rig.traffic()) > 40


async def test_the_host_fades_while_the_ramp_is_in_use(rig):
    await rig.on("led2", effect="gradation")
    await rig.on("led1", transition=0.48)
    fading, breathing = zip(*await rig.watch(4, lambda: rig.codes(1, 2)), strict=True)
    assert list(fading) == sorted(fading)
    assert_plays("gradation", breathing, 63)


@pytest.mark.parametrize("seconds", [0.96, 1.2], ids=["hardware", "host"])
@pytest.mark.parametrize("rising", [True, False], ids=["up", "down"])
@pytest.mark.parametrize("interruption", ["off", "level", "effect", "flash"])
async def test_interrupting_a_fade(rig, clock, seconds, rising, interruption):
    await keep_the_ramp_running(rig)
    for at in (0, 0.01, 0.1, 0.33, 0.5, 0.77, 0.95, 0.97, 1.3, 1.7):
        # A hardware fade each way leaves the counter where the next one needs it.
        for start_lit in (True, False, True)[: 2 if rising else 3]:
            await rig.call(
                "turn_on" if start_lit else "turn_off",
                ["led1", "led2"],
                transition=0.96,
                **{"brightness": 255, "effect": "off"} if start_lit else {},
            )
            await rig.rest()
        await (rig.on if rising else rig.off)(["led1", "led2"], transition=seconds)
        assert any("13" in m[:2] for t in rig.traffic() for m in t) == (seconds < 1)
        await clock.advance(at)
        before = rig.chip.code(1)

        if interruption == "off":
            await rig.off("led1", transition=0.7)
        elif interruption == "level":
            await rig.on("led1", brightness=85, transition=0.7)
        elif interruption == "effect":
            await rig.on("led1", effect="blink_slow", transition=0.7)
        else:
            await rig.on("led1", flash="short")
        after = rig.chip.code(1)
        readings, neighbour = zip(
            *await rig.watch(2, lambda: rig.codes(1, 2)), strict=True
        )

        assert list(neighbour) == sorted(neighbour, reverse=not rising)
        assert neighbour[-1] == 63 * rising
        if interruption == "effect":
            lit = [before] + [code for code in (after, *readings) if code]
            assert all(b >= a - 1 for a, b in pairwise(lit))
            assert_plays("blink_slow", await rig.watch(5.2), 63)
        elif interruption == "flash":
            assert readings[-1] == 63 * rising
        else:
            assert abs(after - before) <= 1
            assert max(abs(b - a) for a, b in pairwise((after, *readings))) <= 3
            assert readings[-1] == (21 if interruption == "level" else 0)
        await rig.off(["led1", "led2"])
        await rig.rest()
    assert rig.chip.gambles == 0


async def test_a_dim_colour_fade_never_goes_dark(rig):
    await rig.rgb()
    await rig.options(dimming="perceptual")
    await rig.on("RGB", rgb_color=(255, 0, 0), brightness=30)
    await rig.on("RGB", rgb_color=(0, 0, 255), transition=10)
    assert all(await rig.watch(10, lambda: any(rig.codes(1, 2, 3)), step=0.1))


async def test_a_sunrise_goes_on_under_commands_that_do_not_name_it(rig, clock):
    await rig.combine("W", "tunable_white", warm="led1", cold="led2")
    await rig.on("W", brightness=255, transition=900)
    await clock.advance(300)
    await rig.on("W", color_temp_kelvin=2700, transition=1)
    await clock.advance(1.1)
    assert rig.codes(1, 2) == pytest.approx([21, 0], abs=1)
    await rig.on("W")
    await rig.on("W", effect="off")
    await clock.advance(299)
    assert rig.codes(1, 2) == [42, 0]


async def test_a_colour_fade_does_not_lower_the_start_of_a_fade(rig, clock):
    await rig.rgb()
    await rig.on("RGB", rgb_color=(0, 255, 0))
    await rig.on("RGB", rgb_color=(255, 0, 0), transition=0.1)
    await clock.advance(0.095)
    await rig.on("RGB", brightness=255, transition=60)
    await clock.advance(0.5)
    assert rig.codes(1, 2, 3) == [63, 0, 0]


async def test_a_colour_fade_goes_on_under_a_new_brightness(rig, clock):
    await rig.rgb()
    await rig.on("RGB", rgb_color=(255, 0, 0))
    await rig.on("RGB", rgb_color=(0, 0, 255), transition=90)
    await rig.on("RGB", brightness=85)
    await clock.advance(30)
    assert rig.codes(1, 2, 3) == [14, 0, 7]
    await rig.restart()
    await clock.advance(30)
    assert rig.codes(1, 2, 3) == [7, 0, 14]


@pytest.mark.parametrize("dimming", ["linear", "perceptual"])
async def test_a_colour_fade_keeps_its_brightness(rig, dimming):
    await rig.combine("W", "tunable_white", warm="led1", cold="led2")
    await rig.options(dimming=dimming)
    await rig.on("W", color_temp_kelvin=2700)
    await rig.on("W", color_temp_kelvin=6500, transition=2)
    readings = await rig.watch(2.1, lambda: rig.codes(1, 2))
    assert {sum(codes) for codes in readings} <= {62, 63, 64}, "each LED rounds"
    assert (len({warm for warm, _ in readings}) > 55, readings[-1]) == (True, [0, 63])


@pytest.mark.parametrize("rising", [True, False])
async def test_a_long_fade_goes_on_after_a_reload_or_a_restart(rig, clock, rising):
    await rig.on("led1", brightness=255)
    await (rig.off if rising else rig.on)("led1")
    await (rig.on if rising else rig.off)("led1", transition=1800)
    await clock.advance(600)
    seen = {rig.chip.code(1)}
    rig.device.on_stop = lambda: seen.add(rig.chip.code(1))
    await rig.reload()
    await rig.leave("unload")
    await clock.advance(600)
    assert seen == {21 if rising else 42}
    await rig.restart()
    assert rig.chip.code(1) == (42 if rising else 21)
    await clock.advance(595)
    await rig.reload()
    assert rig.chip.code(1) == 63 * rising, "so near its end, it jumps there and stays"


async def test_a_fade_that_begins_under_the_dimmer_keeps_to_its_light(rig):
    await rig.rgb()
    await rig.call("set_value", "dimmer", value=1)
    await rig.on("RGB", brightness=20, rgb_color=[255, 0, 0])
    await rig.on("RGB", brightness=20, rgb_color=[255, 255, 0], flash="short")
    await rig.clock.advance(0.3)
    await rig.off("RGB", transition=5)

    await rig.call("set_value", "dimmer", value=100)

    # The first step stood for any brightness, and 20 of 255 is step 5 of 63.
    assert 0 < max(await rig.watch(5)) <= 5


async def test_a_fade_just_after_an_alert_starts_from_the_light(rig):
    await rig.on("led1", brightness=20)
    # Another light's frames put off the write that ends the alert.
    await rig.on("led2", transition=0.6)
    await rig.alert("led1", effect="off", duration=0.105)
    await rig.clock.advance(0.106)
    assert rig.codes(1) == [63]

    await rig.off("led1", transition=5)

    assert max(await rig.watch(5)) == 5


async def test_a_fade_sent_with_a_clear_starts_from_the_light(rig):
    await rig.on("led1", brightness=20)
    await rig.alert("led1", effect="off")

    # Both wait behind a slow write, and so reach the chip as one batch.
    rig.device.gate.clear()
    calls = []
    for call in (rig.on("led2"), rig.clear("led1"), rig.off("led1", transition=5)):
        calls.append(asyncio.create_task(call))
        await rig.clock.idle()
    rig.device.gate.set()
    await asyncio.gather(*calls)

    assert max(await rig.watch(5)) == 5
