"""The board check on an ESPHome device, where every message ends in a STOP."""

from tests.behaviour.test_bridge import device, esphome, identity, rig, start  # noqa: F401
from tests.test_board_check import ALL_WORK, Dialog


async def test_combined_writes_are_not_asked_about(rig):  # noqa: F811
    dialog = await Dialog(rig).open()
    assert await dialog.finish() == ALL_WORK | {"combined": "untestable"}
