"""A value of any size gets a short, translated error."""

import pytest

from custom_components.ltc32xx.alerts.fields import FIELDS
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.json import json_bytes

HUGE = {
    "number": 10**5000,
    "negative": -(10**5000),
    "digits": "9" * 5000,
    "list": [10**5000, 0, 0],
    "mapping": {"seconds": 10**5000},
    "text": "x" * 1_000_000,
    "half a character": "\ud83d",
}
each_huge_value = pytest.mark.parametrize("kind", HUGE)


async def refusal(call):
    with pytest.raises(ServiceValidationError) as raised:
        await call
    error = raised.value
    assert str(error) != error.translation_key
    assert len(json_bytes(str(error))) < 600
    return error


@each_huge_value
async def test_every_field_of_an_alert(rig, kind):
    # Core takes any number but 0 for true.
    is_number = isinstance(HUGE[kind], int)
    for field in FIELDS.keys() - ({"ignore_dimmer"} if is_number else set()):
        await refusal(rig.alert("led1", **{field: HUGE[kind]}))
    await refusal(rig.clear("led1", alert_id=HUGE[kind]))
    assert rig.traffic() == []


async def test_the_error_says_what_is_wrong(rig):
    error = await refusal(rig.alert("led1", priority=10**5000))
    assert f"from 0 to 100, not “1{'0' * 98}…”" in str(error)
    error = await refusal(rig.alert("led1", alert_id=10**5000))
    assert "this one has 5001" in str(error)


@each_huge_value
async def test_a_camera_flash(bench, kind):
    rig = await bench.add("ltc3209_1")
    await refusal(rig.call("camera_flash", "cam", "ltc32xx", duration=HUGE[kind]))
    if kind != "digits":
        await refusal(rig.call("camera_flash", "cam", "ltc32xx", current=HUGE[kind]))
    assert rig.traffic() == []


async def test_an_effect_of_a_light(rig):
    error = await refusal(rig.on("led1", effect=HUGE["text"]))
    assert f"“{'x' * 99}…” is not an effect" in str(error)
