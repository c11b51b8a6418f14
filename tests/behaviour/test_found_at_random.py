"""Faults that the random examiner found, each in its shortest form."""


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
