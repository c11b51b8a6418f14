"""Alerts, however people write them."""

import pytest

from custom_components.ltc32xx.alerts.fields import FIELDS
from tests.support.effects import assert_plays


def held(rig):
    return rig.state("led1").attributes["alerts"]


@pytest.mark.parametrize(
    ("raised", "typed", "left"),
    [
        (["Doorbell", "mail"], "doorbell", ["mail"]),
        (["Straße"], "STRASSE", []),
        (["Tu\u0308r"], "TÜR", []),
        (["a", "A"], "a", ["A"]),
        (["a", "A"], "A", ["a"]),
        (["a", "b"], None, []),
    ],
)
async def test_clearing_ignores_case_unless_it_tells_two_apart(
    rig, raised, typed, left
):
    for alert_id in raised:
        await rig.alert("led1", alert_id=alert_id, effect="off")
    await rig.clear("led1", alert_id=typed)
    assert (held(rig), rig.chip.code(1)) == (left, 63 if left else 0)


@pytest.mark.parametrize("nothing", ["", " \n", None])
async def test_what_a_template_leaves_empty_is_not_given(rig, nothing):
    await rig.alert("led1", **dict.fromkeys(FIELDS.keys() - {"alert_id"}, nothing))
    assert_plays("blink", await rig.watch(4), 63)


@pytest.mark.parametrize(
    "look",
    [
        {"brightness": 128},
        {"brightness": "3"},
        {"hs_color": [200, 60]},
        {"hs_color": (30, 40), "brightness": 99},
        {"xy_color": [0.45, 0.41]},
        {"color_temp_kelvin": 3500},
        {"color_temp_kelvin": 1500},
        {"rgbw_color": [255, 40, 0, 128]},
    ],
    ids=str,
)
async def test_the_same_pins_as_turn_on(rig, look):
    await rig.rgb()
    await rig.combine("W", "rgbw", red="led4", green="led5", blue="led6", white="led7")
    await rig.combine("T", "tunable_white", warm="led8", cold="led9")
    lights = ["RGB", "W", "T", "led10"]
    await rig.alert(lights, effect="off", **look)
    shown = rig.codes()
    await rig.restart()
    assert rig.codes() == shown
    await rig.clear(lights)
    await rig.on(lights, **look)
    assert (rig.codes(), all(shown[9:10])) == (shown, True)


async def test_an_alarm_can_ignore_the_dimmer_but_no_limit(rig):
    await rig.options(limits={"led2": 10})
    await rig.call("set_value", "dimmer", value=5)
    await rig.on("led1")
    await rig.alert(["led1", "led2"], effect="off", ignore_dimmer=True)
    await rig.alert("led3", effect="off", ignore_dimmer=False)
    assert rig.codes(1, 2, 3) == [63, 31, 4]
    await rig.leave("unload")
    assert rig.codes(1, 2, 3) == [63, 31, 4]
    await rig.restart()
    assert rig.codes(1, 2, 3) == [63, 31, 4]
    await rig.clear("led1")
    assert rig.chip.code(1) == 4


async def test_only_a_camera_light_is_offered_for_the_flash(bench):
    rig = await bench.add("ltc3209_1")
    classes = [rig.state(x).attributes.get("device_class") for x in ("main", "cam")]
    assert classes == [None, "camera_flash"]
