"""When the lights' state is saved, and what a start makes of it."""

import pytest

from tests.support.effects import assert_plays
from tests.support.storage import saved

pytestmark = pytest.mark.both_readings


async def test_saved_soon_even_while_commands_keep_coming(hass_storage, rig, clock):
    for brightness in range(1, 13):
        await rig.on("led1", brightness=brightness)
        await clock.advance(1)
    assert saved(hass_storage, rig)["data"]["fixtures"]["led1"]["brightness"] == 10


async def test_frames_are_never_saved(hass_storage, rig, clock):
    await rig.on("led1", effect="gradation", transition=60)
    await clock.advance(6)
    hass_storage.clear()
    await clock.advance(120)
    assert not any(key.startswith("ltc32xx") for key in hass_storage)


async def test_the_first_write_is_the_restored_state(rig):
    await rig.rgb()
    await rig.on("RGB", rgb_color=(0, 255, 0), brightness=85)
    await rig.off("RGB")
    await rig.on("led4", brightness=170)
    await rig.on("led5", effect="gradation")
    await rig.call("select_option", "pump_mode", option="2x")

    def crash_left_quick_write_set():
        rig.chip.registers[0] = 1
        rig.traffic()

    await rig.restart(crash_left_quick_write_set)
    command, outputs = rig.traffic()
    assert (command, outputs[3:5]) == (["0004"], ["042a", "05bf"])
    await rig.rest()
    assert_plays("gradation", await rig.watch(4, lambda: rig.chip.code(5)), 63)
    await rig.on("RGB")
    assert rig.codes(1, 2, 3) == [0, 21, 0]


async def test_off_after_a_start_but_not_after_a_reload(rig):
    await rig.on("led1", brightness=85)
    await rig.options(startup="off")
    assert rig.chip.code(1) == 21
    await rig.restart()
    assert rig.chip.code(1) == 0
    await rig.reload()
    assert rig.state("led1").state == "off"
    await rig.on("led1")
    assert rig.chip.code(1) == 21


async def test_a_stop_saves_at_once(hass_storage, rig):
    await rig.on("led1", brightness=85)
    await rig.leave("stop")
    assert saved(hass_storage, rig)["data"]["fixtures"]["led1"]["brightness"] == 85
