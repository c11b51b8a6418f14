"""Brightness, colour and effects, as seen on the pins."""

from collections import Counter
from itertools import groupby

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import device_registry as dr, entity_registry as er
from tests.support.bench import LEDS, MODELS
from tests.support.effects import BLINKS, GRADATIONS, assert_plays

pytestmark = pytest.mark.both_readings


async def test_one_device_with_eighteen_lights(hass, rig):
    entities = er.async_entries_for_config_entry(er.async_get(hass), rig.entry.entry_id)
    lights = [entity for entity in entities if entity.domain == "light"]
    assert {e.unique_id for e in lights} == {f"{rig.entry.entry_id}_{o}" for o in LEDS}
    (device_id,) = {entity.device_id for entity in entities}
    assert dr.async_get(hass).async_get(device_id).model == "LTC3220"
    state = hass.states.get("light.ltc3220_led_7")
    assert (state.state, state.name) == ("off", "LTC3220 LED 7")
    assert state.attributes["effect_list"] == [
        "off",
        *BLINKS,
        *GRADATIONS,
        "blink_fast",
    ]
    assert "assumed_state" not in state.attributes


@pytest.mark.parametrize("dimming", ["linear", "perceptual"])
async def test_every_brightness_lights_and_is_reported(rig, dimming):
    await rig.options(dimming=dimming)
    codes = []
    for brightness in range(1, 256):
        await rig.on("led1", brightness=brightness)
        assert rig.state("led1").attributes["brightness"] == brightness
        codes.append(rig.chip.code(1))
    assert codes == sorted(codes)
    assert set(codes) == set(range(1, 64))
    assert rig.milliamps("led1") == 20
    if dimming == "linear":
        assert set(Counter(codes).values()) == {4, 5}
    else:
        assert codes[127] == 14


async def test_turn_on_returns_to_the_last_look(rig):
    await rig.rgb()
    await rig.on("RGB", brightness=85, rgb_color=(255, 0, 255), effect="blink")
    await rig.on("RGB", flash="short", brightness=255, rgb_color=(0, 255, 0))
    await rig.off("RGB", transition=1)
    await rig.rest()
    await rig.on("RGB")
    assert rig.codes(1, 2, 3) == [21, 0, 21]
    assert rig.state("RGB").attributes["effect"] == "off"


@pytest.mark.parametrize("effect", [*BLINKS, *GRADATIONS])
@pytest.mark.parametrize("model", MODELS)
async def test_every_effect_on_every_chip(bench, model, effect):
    rig = await bench.add(model)
    output = "led1" if "3220" in model else "main"
    await rig.on(output, brightness=250)
    top = rig.milliamps(output)
    await rig.on(output, effect=effect)
    assert rig.state(output).attributes["effect"] == effect
    assert_plays(effect, await rig.watch(7, lambda: rig.milliamps(output)), top)


async def test_all_effects_at_once(rig, clock):
    effects = [*BLINKS, *GRADATIONS] * 2
    for output, effect in zip(LEDS, effects, strict=False):
        await rig.on(output, effect=effect)
        await clock.advance(0.137)
    await rig.on("led15", brightness=85)
    pins = list(zip(*await rig.watch(8, rig.codes), strict=True))
    for readings, effect in zip(pins, effects, strict=False):
        assert_plays(effect, readings, 63)
    assert pins[:7] == pins[7:14], "lights with one effect run in step"
    assert set(pins[14]) == {21}


async def test_a_gradation_moves_to_the_hardware_once_it_is_free(rig, clock):
    await rig.on("led2", effect="gradation_fast")
    await rig.on("led1", effect="gradation")
    readings = await rig.watch(2)
    await rig.off("led2")
    readings += await rig.watch(4)
    assert_plays("gradation", readings, 63)
    rig.traffic()
    await clock.advance(8.2)
    assert rig.cost() == (10, 30)
    assert rig.chip.gambles == 0


async def test_brightness_keeps_the_effect_and_off_ends_it(rig):
    await rig.on("led1", effect="blink")
    await rig.on("led1", brightness=85)
    assert_plays("blink", await rig.watch(4), 21)
    await rig.off("led1")
    await rig.on("led1")
    assert set(await rig.watch(2)) == {21}


@pytest.mark.parametrize("typed", ["off", " Off ", False])
async def test_effect_off(rig, typed):
    await rig.on("led1", effect="Blink")
    await rig.on("led1", effect=typed)
    assert set(await rig.watch(2)) == {63}
    assert rig.state("led1").attributes["effect"] == "off"


async def test_unknown_effect(rig):
    with pytest.raises(
        ServiceValidationError, match=r"disco.*Steady \(off\), Blink \(blink\), .*_slow"
    ):
        await rig.on("led1", effect="disco")
    assert rig.state("led1").state == "off"
    assert rig.traffic() == []


async def test_colour_changes_in_one_transaction(rig):
    await rig.rgb()
    await rig.on("RGB", rgb_color=(255, 130, 4))
    assert rig.traffic() == [["013f", "0220", "0301"]]
    assert rig.state("RGB").attributes["rgb_color"] == (255, 130, 4)


@pytest.mark.parametrize(
    ("color", "brightness", "codes"),
    [
        ((255, 128, 0), 16, [4, 2, 0]),
        ((255, 128, 0), 5, [2, 1, 0]),
        ((255, 20, 0), 1, [1, 0, 0]),
        ((255, 255, 255), 1, [1, 1, 1]),
        ((0, 0, 1), 1, [0, 0, 1]),
    ],
)
async def test_a_dim_colour_keeps_its_hue(rig, color, brightness, codes):
    await rig.rgb()
    await rig.on("RGB", rgb_color=color, brightness=brightness)
    assert rig.codes(1, 2, 3) == codes


async def test_black_is_off_and_keeps_the_colour(rig):
    await rig.rgb()
    await rig.on("RGB", rgb_color=(0, 255, 0))
    await rig.on("RGB", rgb_color=(0, 0, 0))
    assert (rig.state("RGB").state, rig.codes(1, 2, 3)) == ("off", [0, 0, 0])
    await rig.on("RGB")
    assert rig.codes(1, 2, 3) == [0, 63, 0]


async def test_limits_balance_white(rig):
    await rig.rgb()
    await rig.options(limits={"led2": 10, "led3": 15})
    await rig.on("RGB", rgb_color=(255, 255, 255))
    assert rig.codes(1, 2, 3) == [63, 31, 47]
    assert 9.7 < rig.milliamps("led2") <= 10


async def test_rgbw(rig):
    await rig.combine("W", "rgbw", red="led4", green="led3", blue="led2", white="led1")
    await rig.on("W")
    assert rig.codes(1, 2, 3, 4) == [63, 0, 0, 0]
    await rig.on("W", rgbw_color=(255, 0, 85, 170))
    assert rig.codes(1, 2, 3, 4) == [42, 21, 0, 63]
    assert rig.state("W").attributes["rgbw_color"] == (255, 0, 85, 170)


@pytest.mark.parametrize(
    ("asked", "reported", "codes"),
    [
        (2500, 2500, [63, 0]),
        (5000, 5000, [0, 63]),
        (3000, 3000, [42, 21]),
        (9000, 5000, [0, 63]),
    ],
)
async def test_tunable_white(rig, asked, reported, codes):
    await rig.combine(
        "W",
        "tunable_white",
        warm="led1",
        cold="led2",
        warm_kelvin=2500,
        cold_kelvin=5000,
    )
    await rig.on("W", color_temp_kelvin=asked)
    assert rig.codes(1, 2) == codes
    attributes = rig.state("W").attributes
    assert attributes["color_temp_kelvin"] == reported
    assert attributes["min_color_temp_kelvin"] == 2500


@pytest.mark.parametrize("effect", ["blink", "gradation"])
async def test_colour_lights_keep_their_colour_in_an_effect(rig, effect):
    await rig.rgb()
    await rig.on("RGB", rgb_color=(255, 85, 0), effect=effect)
    readings = await rig.watch(4, lambda: rig.codes(1, 2, 3))
    assert_plays(effect, [red for red, _, _ in readings], 63)
    assert all(abs(red / 3 - green) <= 1 and not blue for red, green, blue in readings)


@pytest.mark.parametrize(("length", "blinks"), [("short", 2), ("long", 10)])
@pytest.mark.parametrize("before", [None, {"brightness": 85}, {"effect": "gradation"}])
async def test_flash_puts_back_what_it_found(rig, before, length, blinks):
    if before:
        await rig.on("led1", **before)
    state = rig.state("led1")
    await rig.on("led1", flash=length, brightness=170)
    readings = await rig.watch(blinks / 2 - 0.02)
    assert [code for code, _ in groupby(readings)] == (
        [0, 42] if before else [42, 0]
    ) * blinks
    await rig.watch(0.05)
    assert rig.state("led1") is state
    if before and "effect" in before:
        assert_plays("gradation", await rig.watch(4), 63)
    else:
        assert set(await rig.watch(1)) == {21 if before else 0}


async def test_turn_off_with_flash(rig):
    await rig.on("led1")
    await rig.off("led1", flash="short")
    assert [code for code, _ in groupby(await rig.watch(2))] == [63, 0, 63, 0]
    assert rig.state("led1").state == "off"


async def test_spellings_of_effects(rig):
    for effect, spellings in {
        "gradation": ["Breathe", " PULSE ", "breathing"],
        "gradation_slow": ["Breathe slowly", "slow pulse", "gradation-slow"],
        "blink_short_slow": ["Short, slow blink", "short,slow\u00a0blink"],
        "blink_fast": ["Fast blink", "BlinkFast", "flash quickly"],
        "off": ["None", "solid", "Static", "Steady", "", "no effect", "effect_off"],
    }.items():
        for typed in spellings:
            await rig.on("led1", effect="blink")
            await rig.on("led1", effect=typed)
            assert rig.state("led1").attributes["effect"] == effect, typed


async def test_each_change_has_its_own_calls_context(hass, rig, clock):
    events = async_capture_events(hass, "state_changed")
    rig.device.gate.clear()
    contexts, light = [Context(), Context()], rig.entity_id("led1")
    for brightness, context in zip((85, 170), contexts, strict=True):
        data = {"entity_id": light, "brightness": brightness}
        await hass.services.async_call("light", "turn_on", data, context=context)
        await clock.idle()
    rig.device.gate.set()
    await clock.idle()
    for changed in (light, rig.entity_id("total_current")):
        assert [e.context for e in events if e.data["entity_id"] == changed] == contexts
