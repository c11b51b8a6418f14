"""Faults that the random examiner found, each in its shortest form."""

import asyncio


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
