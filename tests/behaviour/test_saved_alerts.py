"""What a restart makes of alerts."""

import pytest
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from tests.support.effects import assert_plays

from .test_alerts import showing


@pytest.fixture
async def rig(bench):
    return await bench.add()


async def test_alerts_go_on_after_a_restart(hass, hass_client, rig, clock):
    await rig.alert("led1", alert_id="alarm")
    await rig.alert("led1", alert_id="bell", priority=60, effect="off", duration=100)
    await rig.alert("led2", effect="off", duration=20)
    await clock.advance(10)
    await rig.leave("unload")
    first, second = zip(*await rig.watch(30, lambda: rig.codes(1, 2)), strict=True)
    assert_plays("blink", first, 63)
    assert set(second) == {0}

    await rig.restart()
    assert (rig.codes(1, 2), showing(rig), showing(rig, "led2")) == (
        [63, 0],
        "bell",
        None,
    )
    report = await get_diagnostics_for_config_entry(hass, hass_client, rig.entry)
    assert report["alerts"] == {"led1": ["bell", "alarm"]}
    assert set(await rig.watch(59.9, step=0.1)) == {63}
    await clock.advance(0.2)
    assert showing(rig) == "alarm"


async def test_starting_off_drops_alerts(rig):
    await rig.options(startup="off")
    await rig.alert("led1", effect="off")
    await rig.restart()
    assert (rig.chip.code(1), showing(rig)) == (0, None)


async def test_a_counted_alert_keeps_its_rhythm(rig, clock):
    await rig.alert("led1", period=2, cycles=3)
    await clock.advance(1.2)
    await rig.restart()
    assert await rig.watch(6, step=0.5) == [0, 63, 63, 0, 0, 63, 63, 0, 0, 0, 0, 0]
