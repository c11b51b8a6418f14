"""Alerts, as seen on the pins."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    async_capture_events,
)

from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
    label_registry as lr,
)
from tests.support.alerts import sequence, showing
from tests.support.bench import LEDS, MODELS
from tests.support.effects import assert_plays, runs


@pytest.mark.parametrize(
    "before", [None, {"rgb_color": (255, 0, 0)}, {"effect": "gradation"}]
)
async def test_blink_red_three_times(hass, rig, before):
    await rig.rgb()
    if before:
        await rig.on("RGB", **before)
    await rig.clock.advance(0.3)
    state, events = rig.state("RGB"), async_capture_events(hass, "state_changed")
    await rig.alert("RGB", color_name="red", cycles=3)
    seen = [rig.codes(1, 2, 3), *await rig.watch(3.74, lambda: rig.codes(1, 2, 3))]
    dark, red = [0, 0, 0], [63, 0, 0]
    assert sequence(seen) == [dark] * bool(before) + [red, dark] * 3
    assert showing(rig, "RGB") == "alert"

    await rig.clock.advance(0.3)
    ours = [e.data["new_state"] for e in events if e.data["entity_id"] == "light.rgb"]
    assert [(s.state, s.attributes["alert"]) for s in ours] == [
        (state.state, "alert"),
        (state.state, None),
    ]
    assert rig.state("RGB").attributes == state.attributes
    if before and "effect" in before:
        await rig.rest()
        assert_plays("gradation", await rig.watch(4), 63)
    else:
        assert set(await rig.watch(2)) == {63 if before else 0}


async def test_the_first_blink_stands_apart_from_a_light_that_is_fading_out(rig):
    await rig.on("led1")
    await rig.off("led1", transition=2)
    await rig.alert("led1", cycles=2)
    assert sequence(await rig.watch(3)) == [0, 63, 0, 63, 0]


@pytest.mark.parametrize("model", MODELS)
async def test_on_every_chip(bench, model):
    rig = await bench.add(model)
    output = "led1" if "3220" in model else "main"
    await rig.alert(output, effect="blink_fast", cycles=4)
    readings = await rig.watch(3, lambda: bool(rig.milliamps(output)))
    assert sequence(readings) == [True, False] * 4
    assert runs(readings, bool) == pytest.approx([0.2] * 3, abs=0.011)


async def test_the_important_one_wins(rig):
    steady = {"effect": "off"}
    await rig.alert("led1", alert_id="alarm", priority=90, **steady)
    await rig.alert("led1", alert_id="mail", brightness_pct=33, **steady)
    await rig.alert("led1", alert_id="door", brightness_pct=66, **steady)
    assert (rig.chip.code(1), showing(rig)) == (63, "alarm")
    await rig.clear("led1", alert_id="never raised")
    await rig.clear("led1", alert_id="door")
    assert rig.chip.code(1) == 63
    await rig.alert("led1", alert_id="door", brightness_pct=66, **steady)
    await rig.clear("led1", alert_id=" alarm ")
    assert (rig.chip.code(1), showing(rig)) == (42, "door"), "the newest among equals"
    await rig.alert("led1", alert_id="door", priority=1, **steady)
    assert (rig.chip.code(1), showing(rig)) == (21, "mail")
    await rig.clear("led1")
    assert (rig.chip.code(1), showing(rig), rig.state("led1").state) == (0, None, "off")


async def test_commands_work_beneath(rig, clock):
    await rig.rgb()
    await rig.alert("RGB", effect="off", duration={"seconds": 5})
    await rig.on("RGB", rgb_color=(0, 255, 0), brightness=255, transition=10)
    assert rig.codes(1, 2, 3) == [0, 63, 0], "without a colour it has the light's"
    await clock.advance(5.01)
    assert rig.codes(1, 2, 3) == [0, 32, 0]


async def test_a_flash_is_above_alerts(rig):
    await rig.alert("led1", effect="off", brightness_pct=33, priority=100)
    await rig.on("led1", flash="short")
    assert sequence(await rig.watch(2)) == [0, 63, 0, 63, 21]
    assert showing(rig) == "alert"


async def test_many_lights_start_in_one_write_and_keep_step(bench, rig):
    other = await bench.add("ltc3206", rig.device)
    await rig.on("led1", brightness=85)
    rig.traffic()
    lights = [rig.entity_id(led) for led in LEDS[:5]] + [other.entity_id("main")]
    data = {"entity_id": lights, "cycles": 2}
    await rig.hass.services.async_call("ltc32xx", "alert", data, blocking=True)
    seen = await rig.watch(
        2.7,
        lambda: {*map(bool, rig.codes(1, 2, 3, 4, 5)), bool(other.milliamps("main"))},
    )
    assert sequence(seen) == [{False}, {True}, {False}, {True}, {False}]
    assert rig.traffic().count([f"0{n}3f" for n in range(1, 6)]) == 2


@pytest.mark.parametrize("kind", ["device_id", "area_id", "label_id"])
async def test_any_target(hass, rig, kind):
    device_id = er.async_get(hass).async_get(rig.entity_id("led1")).device_id
    area, label = (
        ar.async_get(hass).async_create("A"),
        lr.async_get(hass).async_create("L"),
    )
    dr.async_get(hass).async_update_device(
        device_id, area_id=area.id, labels={label.label_id}
    )
    ids = {"device_id": device_id, "area_id": area.id, "label_id": label.label_id}
    context = Context()
    data = {kind: ids[kind], "effect": "Steady"}
    await hass.services.async_call("ltc32xx", "alert", data, True, context)
    assert (rig.codes(), rig.cost()) == ([63] * 18, (2, 6))
    assert rig.state("led7").context is context
    await rig.call("press", "clear_alerts")
    assert rig.codes() == [0] * 18


async def test_a_light_group_as_the_target(hass, rig):
    members = {
        "inner": [rig.entity_id("led2"), "light.someone_elses"],
        "outer": [rig.entity_id("led1"), "light.inner"],
    }
    for name, entities in members.items():
        options = {"group_type": "light", "name": name, "entities": entities}
        entry = MockConfigEntry(domain="group", title=name, options=options)
        entry.add_to_hass(hass)
        await rig.clock.run(hass.config_entries.async_setup(entry.entry_id))
    data = {"entity_id": "light.outer", "effect": "off"}
    await hass.services.async_call("ltc32xx", "alert", data, blocking=True)
    assert rig.codes(1, 2, 3) == [63, 63, 0]


async def test_an_open_ended_blink_is_free_and_so_is_what_it_hides(rig, clock):
    await rig.options(refresh_interval=0)
    await rig.on("led1", effect="blink_fast", transition=600)
    await rig.alert("led1", priority=90)
    await rig.alert("led1", alert_id="hidden", effect="gradation", duration=30)
    await clock.advance(11)
    rig.traffic()
    clock.wakeups = 0
    assert_plays("blink", await rig.watch(4), 63)
    assert clock.wakeups == 0
    await clock.advance(30)
    assert rig.state("led1").attributes["alerts"] == ["alert"]
    clock.wakeups = 0
    await clock.advance(100)
    assert (rig.traffic(), clock.wakeups) == ([], 0)
    await rig.clear("led1", alert_id="alert")
    assert showing(rig) is None, "the hidden one ran out by the clock"


async def test_a_chip_that_shows_only_an_alert_is_refreshed(rig, clock):
    await rig.alert("led1", effect="off")
    rig.chip.power_cycle()
    await clock.advance(60.1)
    assert rig.chip.code(1) == 63


@pytest.mark.parametrize("end", [{}, {"duration": 3}, {"cycles": 5}])
async def test_repeating_an_alert_keeps_its_rhythm(rig, end):
    readings = []
    for _ in range(12):
        await rig.alert("led1", period=1, **end)
        readings += await rig.watch(0.37)
    assert runs(readings, bool) == pytest.approx([0.5] * 3, abs=0.011)
    readings = await rig.watch(8)
    last = max(n for n, code in enumerate(readings) if code) / 100
    # The last repeat was at 4.07 s, and these readings began at 4.44 s.
    assert last + 4.44 == pytest.approx(
        [12.44, 7.07, 9.5][len(end) + ("cycles" in end)], abs=0.03
    )


@pytest.mark.parametrize(
    "duration", [90, "90", "00:01:30", {"minutes": 1, "seconds": 30}]
)
async def test_spellings_of_a_duration(rig, clock, duration):
    await rig.alert("led1", effect="off", duration=duration, cycles=None)
    await clock.advance(89.99)
    assert rig.chip.code(1) == 63
    await clock.advance(0.02)
    assert (rig.chip.code(1), showing(rig)) == (0, None)


async def test_each_light_shows_what_it_can(rig):
    await rig.rgb()
    await rig.combine("W", "rgbw", red="led4", green="led5", blue="led6", white="led7")
    await rig.combine("T", "tunable_white", warm="led8", cold="led9")
    await rig.on("T", color_temp_kelvin=2700, brightness=1)
    lights = ["RGB", "W", "T", "led10"]
    await rig.alert(lights, effect="off", rgb_color=[255, 85, 85])
    assert rig.codes()[:10] == [63, 21, 21, 63, 0, 0, 31, 63, 0, 63]
    await rig.alert(lights, effect="off", rgb_color=[0, 0, 0])
    assert rig.codes()[:10] == [0] * 7 + [63, 0, 63]
    await rig.alert(lights, effect="rainbow")
    assert_plays("blink", await rig.watch(4, lambda: rig.chip.code(10)), 63)


async def test_the_rainbow(rig):
    await rig.rgb()
    await rig.on("RGB", effect="rainbow", brightness=85)
    seen = await rig.watch(10, lambda: rig.codes(1, 2, 3), step=10 / 6)
    hues = [[1, 1, 0], [0, 1, 0], [0, 1, 1], [0, 0, 1], [1, 0, 1], [1, 0, 0]]
    assert seen == [pytest.approx([21 * part for part in hue], abs=1) for hue in hues]
    with pytest.raises(ServiceValidationError, match="not an effect of this light"):
        await rig.on("led4", effect="rainbow")


async def test_bad_input_changes_no_light(rig):
    for data, message in [
        (
            {"cycles": 3, "duration": 2},
            r"only one of these: Number of times \(cycles\), Dur",
        ),
        (
            {"color_name": "red", "rgb_color": [1, 2, 3]},
            r"only one of these: Colour \(color_name\)",
        ),
        (
            {"cycles": 0},
            r"times \(cycles\) must be a whole number from 1 to 10000, not “0”",
        ),
        ({"cycles": 2.5}, "a whole number"),
        ({"cycles": True}, "cycles. must be"),
        ({"cycles": 2, "effect": "off"}, "no cycles to count"),
        ({"priority": "nan"}, "priority. must be"),
        ({"priority": [1]}, "priority. must be"),
        ({"period": 0.01}, "period. must be a number from 0.1 to 3600"),
        ({"period": 10**400}, "period. must be"),
        ({"brightness_pct": 101}, "brightness_pct. must be"),
        ({"fill": -1}, "fill. must be"),
        *(
            ({"duration": bad}, "duration. must be seconds")
            for bad in (
                -1,
                0,
                "nan",
                float("nan"),
                "inf",
                1e30,
                "soon",
                {"eons": 1},
                [2],
            )
        ),
        ({"color_name": "blurple"}, "colour name .* not “blurple”"),
        *(
            ({"rgb_color": bad}, "rgb_color. must be a list")
            for bad in ([1, 2], [0, 0, 256], "red", [float("nan"), 0, 0])
        ),
        ({"alert_id": "x" * 65}, "1 to 64 characters, and this one has 65"),
        ({"alert_id": " "}, "this one has 0"),
        ({"alert_id": ""}, "this one has 0"),
        ({"brightness": 256}, "Brightness value .brightness. must be"),
        ({"brightness": 1, "brightness_pct": 1}, "only one of these: Brightness"),
        ({"hs_color": [361, 0]}, "Hue and saturation .hs_color. must be"),
        ({"xy_color": "01"}, "xy_color. must be"),
        ({"xy_color": [0.3, 0.1858]}, "xy_color. must be"),
        ({"rgbw_color": [1, 2, 3]}, "rgbw_color. must be"),
        ({"color_temp_kelvin": 370}, "from 1000 to 40000"),
        ({"ignore_dimmer": "perhaps"}, "true or false"),
        ({"effect": "chase"}, "“chase” is not an effect"),
    ]:
        with pytest.raises(ServiceValidationError, match=message):
            await rig.alert(["led1", "led2"], **data)
    assert (rig.traffic(), showing(rig)) == ([], None)


async def test_a_33rd_alert_changes_no_light(bench, rig, clock):
    other = await bench.add("ltc3206", rig.device)
    await rig.alert("led2", alert_id="brief", priority=0, duration=10)
    calls = [rig.alert("led2", alert_id=n, effect="off") for n in range(31)]
    calls.append(rig.alert(["led1", "led2"], alert_id="last"))
    *accepted, refusal = await asyncio.gather(*calls, return_exceptions=True)
    assert (set(accepted), refusal.translation_key) == ({None}, "too_many_alerts")

    data = {"entity_id": [other.entity_id("main"), rig.entity_id("led2")]}
    with pytest.raises(ServiceValidationError, match="led_2 already holds 32"):
        await rig.hass.services.async_call("ltc32xx", "alert", data, blocking=True)
    assert (showing(rig), showing(other, "main")) == (None, None)
    await rig.alert("led2", alert_id=7)
    await clock.advance(10.1)
    await rig.alert("led2", alert_id="room again")
    assert showing(rig, "led2") == "room again"


async def test_an_alert_that_could_not_be_written_is_kept(rig, clock):
    rig.device.chips.clear()
    await rig.alert("led1", effect="off")
    rig.device.chips[0x1C] = rig.chip
    await clock.advance(1)
    assert (rig.chip.code(1), showing(rig)) == (63, "alert")


@pytest.mark.parametrize("model", ["ltc3209_1", "ltc3210_1"])
async def test_no_alert_touches_a_camera_flash(bench, clock, model):
    rig = await bench.add(model)
    await rig.call("set_value", "dimmer", value=10)
    await rig.call("camera_flash", "cam", "ltc32xx", duration=1)
    await rig.alert("cam", effect="off", brightness_pct=0, duration=0.1)
    await clock.advance(0.5)
    await rig.clear("cam")
    await rig.call("set_value", "dimmer", value=100)
    await rig.alert("cam", effect="off", priority=100)
    await clock.advance(0.499)
    assert rig.milliamps("cam") > 370
    await clock.advance(0.002)
    assert 100 < rig.milliamps("cam") < 170


async def test_a_fade_that_begins_as_an_alert_ends_starts_from_the_light(rig, clock):
    await rig.alert("led1", effect="blink", duration=0.5)
    # The command is the first thing that the chip's thread sees after the end.
    clock.now += 0.5
    await rig.on("led1", transition=10)
    assert rig.chip.code(1) == 1
