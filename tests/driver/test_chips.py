"""Each chip's bytes and controls, with values worked out from its datasheet."""

import pytest

from homeassistant.exceptions import HomeAssistantError
from tests.support.bench import LEDS, MODELS, RST
from tests.support.effects import assert_plays

adapters = pytest.mark.parametrize("profile", ["bcm2835", "i801"])

pytestmark = pytest.mark.both_readings


async def select(rig, name, option):
    await rig.call("select_option", name, option=option)


@adapters
@pytest.mark.parametrize(("model", "address"), [("ltc3220", 0x1C), ("ltc3220_1", 0x1D)])
async def test_ltc3220(bench, profile, model, address):
    rig = await bench.add(model, bench.adapter(profile=profile))
    assert list(rig.device.chips) == [address]
    await rig.on("led18", brightness=1)
    assert rig.milliamps("led18") == pytest.approx(0.395)
    await rig.on("led18", effect="blink_short_slow")
    sent = [message for messages in rig.traffic() for message in messages]
    assert sent == ["1201", "1241", "131a"]


@pytest.mark.parametrize(
    ("option", "sent", "pump"),
    [("1x", "0006", "1x"), ("1_5x", "0002", "1.5x"), ("2x", "0004", "2x")],
)
async def test_ltc3220_pump(rig, option, sent, pump):
    await select(rig, "pump_mode", option)
    assert rig.traffic() == [[sent]]
    await rig.on(LEDS)
    assert (rig.chip.pump, rig.state("pump_mode").state) == (pump, option)
    await select(rig, "pump_mode", "auto")
    assert rig.chip.pump == "auto"


async def test_ltc3220_switches(rig):
    await rig.switch("Limited", "led1")
    await rig.switch("Strong", "led2", drive="pull_down")
    await rig.options(limits={"led1": 10})
    await rig.on(["Limited", "Strong"])
    assert rig.traffic() == [["01df", "02c0"]]
    assert rig.state("Strong").state == "on"
    assert rig.state("total_current").state == "9.88"
    await rig.off(["Limited", "Strong"])
    assert rig.traffic() == [["0100", "0200"]]


async def test_ltc3220_standby(rig, clock):
    await rig.switch("Strong", "led3", drive="pull_down")
    await rig.on("Strong")
    await rig.on("led1", brightness=85)
    await rig.on("led2", effect="gradation")
    await rig.on("standby")
    assert rig.chip.registers[0] == 0x08
    assert not rig.chip.pulls_down(3)
    assert (rig.state("led1").state, rig.state("total_current").state) == ("on", "0")
    rig.traffic()
    assert set(await rig.watch(3, lambda: sum(rig.codes()))) == {0}
    assert rig.traffic() == []

    await rig.on("led1", brightness=170)
    await rig.off("standby")
    assert rig.traffic()[-1] == ["0000"], "the registers are ready before it wakes"
    assert rig.chip.pulls_down(3)
    assert rig.chip.code(1) == 42
    assert {0, 63} < set(await rig.watch(3, lambda: rig.chip.code(2)))


async def test_ltc3220_without_quick_write(rig):
    await rig.options(quick_write=False)
    await rig.on(LEDS)
    await rig.off(LEDS)
    assert rig.traffic() == [
        [f"{register:02x}{level}" for register in range(1, 19)]
        for level in ("3f", "00")
    ]


async def test_ltc3220_without_hardware_effects(rig):
    await rig.on("led1", effect="blink")
    await rig.on("led2", effect="gradation")
    await rig.options(hardware_effects=False)
    modes = set()
    rig.device.on_stop = lambda: modes.update(r >> 6 for r in rig.chip.registers[1:19])
    blink, breath = zip(*await rig.watch(4, lambda: rig.codes(1, 2)), strict=True)
    assert_plays("blink", blink, 63)
    assert_plays("gradation", breath, 63)

    await rig.on(["led1", "led2"], effect="off")
    await rig.rest()
    await rig.on("led3", transition=0.96)
    readings = await rig.watch(1, lambda: rig.chip.code(3))
    assert (readings, readings[-1]) == (sorted(readings), 63)
    assert modes == {0}


async def test_ltc3220_reset_line(bench):
    gpio_chip = bench.gpio_chip()
    reset = {"gpio_chip": "0", "reset_line": RST}
    rig = await bench.add(fields={"reset": reset})
    gpio_chip.wires[RST] = lambda high: high or rig.chip.power_cycle()
    assert gpio_chip.edges[-1] == (RST, True)
    await rig.on("led1", brightness=85)
    gpio_chip.edges.clear()

    await rig.reload()
    assert (RST, False) not in gpio_chip.edges
    gpio_chip.edges.clear()
    await rig.call("press", "reset")
    assert gpio_chip.edges == [(RST, False), (RST, True)]
    assert rig.chip.code(1) == 21


@adapters
async def test_ltc3209_1(bench, profile):
    rig = await bench.add("ltc3209_1", bench.adapter(profile=profile))
    await rig.on("main", brightness=200)
    await rig.on("aux", brightness=170)
    await rig.on("cam")
    assert rig.traffic() == [["c80004"], ["c80006"], ["c84406"]]
    # 1.23 V / 24.3 kΩ is 50.617 µA; the gains are 550, 272 and 7900.
    assert rig.milliamps("main") == pytest.approx(21.835, abs=1e-3)
    assert rig.milliamps("aux") == pytest.approx(9.179, abs=1e-3)
    assert rig.milliamps("cam") == pytest.approx(106.63, abs=1e-2)

    await select(rig, "pump_mode", "1_5x")
    await select(rig, "pump_mode", "2x")
    await rig.off("fast_dropout")
    assert rig.traffic() == [["c84446"], ["c84486"], ["c84482"]]
    assert rig.chip.pump == "2x"


@adapters
async def test_ltc3209_2(bench, profile):
    rig = await bench.add("ltc3209_2", bench.adapter(profile=profile))
    await rig.switch("Relay", "aux")
    await rig.on(["main", "cam"])
    await rig.on("Relay")
    assert rig.traffic() == [["ff5504"], ["ff5507"]]
    assert rig.chip.currents()["CAM2"] == pytest.approx(66.65, abs=1e-2)


async def test_ltc3209_circuit_sets_the_limits(bench):
    rig = await bench.add("ltc3209_1", circuit={"r_ref": 20, "main_leds": 2})
    await rig.on(["main", "cam", "aux"])
    # Full scale would be 33.8 mA, past the pin's 31; that leaves CAM 6 steps of 32.4.
    assert rig.traffic() == [["e96607"]]
    assert rig.state("total_current").state == "272.88"


async def test_ltc3209_wired_camhl(bench):
    rig = await bench.add("ltc3209_1", circuit={"camhl_wired": True})
    await rig.on("cam", brightness=1)
    await rig.call("set_value", "cam_high", value=400)
    assert rig.traffic() == [["001104"], ["00f104"]]
    assert rig.state("cam_high").state == "400.0"
    assert rig.milliamps("cam") == pytest.approx(26.66, abs=1e-2)
    rig.chip.camhl = True
    assert rig.milliamps("cam") == pytest.approx(399.88, abs=1e-2)
    await rig.off("camhl")
    assert rig.traffic() == [["00110c"]]
    with pytest.raises(HomeAssistantError, match="nan is not valid"):
        await rig.call("set_value", "cam_high", value="nan")


@adapters
async def test_ltc3206(bench, profile):
    circuit = {"aux1": "sub"}
    rig = await bench.add("ltc3206", bench.adapter(profile=profile), circuit)
    assert rig.entity_id("red") is None
    await rig.on("LTC3206 RGB", rgb_color=(255, 34, 85))
    await rig.on("main", brightness=221)
    await rig.on("sub", brightness=1)
    assert rig.traffic() == [["f15200"], ["f152d0"], ["f152d1"]]
    pins = rig.chip.currents()
    assert pins["MAIN4"] == pins["AUX2"] == pytest.approx(10)
    assert pins["SUB2"] == pins["AUX1"] == pytest.approx(20 * 0.0078, rel=0.01)
    assert pins["BLUE"] == pytest.approx(20 / 3)

    rig.chip.enrgb = False
    assert (rig.milliamps("red"), bool(rig.milliamps("sub"))) == (0, True)
    await select(rig, "enrgb_target", "sub")
    assert (rig.milliamps("red"), rig.milliamps("sub")) == (20, 0)
    await select(rig, "pump_mode", "1_5x")
    assert rig.traffic() == [["f552d1"], ["fd52d1"]]
    assert rig.chip.pump == "1.5x"


async def test_ltc3206_with_fewer_leds(bench):
    circuit = {"main_leds": 2, "sub_leds": 1, "aux1": "sub", "aux2": "unused"}
    rig = await bench.add("ltc3206", circuit=circuit)
    await rig.on(["main", "sub"])
    assert rig.traffic() == [["0100ff"]]
    lit = {pin: ma for pin, ma in rig.chip.currents().items() if ma}
    assert lit == pytest.approx(dict.fromkeys(["MAIN1", "MAIN2", "SUB1", "AUX1"], 20))
    assert float(rig.state("total_current").state) == 80


async def test_ltc3210_with_one_main_led_leaves_more_for_cam(bench):
    rig = await bench.add("ltc3210_1", circuit={"main_leds": 1})
    await rig.on(["main", "cam"])
    # 21.24 mA of MAIN leave room for five of CAM's steps of 53.89.
    expected = {"MLED1": 21.24, "CLED": 269.46}
    assert rig.chip.currents() == pytest.approx(expected, abs=0.01)
    assert float(rig.state("total_current").state) == 290.7


async def test_ltc3206_colour_light_can_be_split(hass, bench):
    rig = await bench.add("ltc3206", circuit={"aux2": "sub"})
    hass.config_entries.async_remove_subentry(rig.entry, rig.subentry_id("LTC3206 RGB"))
    await rig.rest()
    await rig.on("green")
    assert rig.traffic() == [["020f00"]]


@pytest.mark.parametrize(
    ("model", "circuit", "rating"),
    [
        *zip(MODELS, [{}] * 6, [360, 360, 300, 300, 400, 300], strict=True),
        ("ltc3209_1", {"r_ref": 20}, 300),
        ("ltc3209_2", {"r_ref": 20}, 300),
        ("ltc3206", {"r_ms": 2.4, "r_rgb": 2.4}, 400),
        ("ltc3210_1", {"r_m": 18.2, "r_c": 18.7}, 300),
    ],
)
async def test_turning_everything_on_is_safe(hass, bench, model, circuit, rating):
    rig = await bench.add(model, circuit=circuit)
    await hass.services.async_call("light", "turn_on", {"entity_id": "all"}, True)
    pins = rig.chip.currents()
    assert all(pins.values())
    assert rating / 2 < sum(pins.values()) <= rating
    total = float(rig.state("total_current").state)
    assert total == pytest.approx(sum(pins.values()), abs=0.01)
