"""The chip's Identify button."""

import pytest

from homeassistant.helpers import entity_registry as er
from tests.support.alerts import sequence
from tests.support.bench import LEDS


async def test_identify_walks_the_lights_in_order(hass, rig):
    await rig.rgb(first=2)
    await rig.switch("Fan", "led5")
    await rig.options(outputs=LEDS[:8], limits={"led8": 10})
    er.async_get(hass).async_update_entity(
        rig.entity_id("led6"), disabled_by=er.RegistryEntryDisabler.USER
    )
    await rig.on("led7", brightness=85)
    await rig.call("press", "identify")
    seen = await rig.watch(3, lambda: {n: c for n, c in enumerate(rig.codes(), 1) if c})
    assert sequence(seen) == [{1: 63}, {2: 63, 3: 63, 4: 63}, {7: 63}, {8: 31}, {7: 21}]


async def test_the_total_current_counts_identify(rig):
    await rig.on("led2", brightness=85)
    await rig.call("press", "identify")
    assert sum(rig.chip.currents().values()) == pytest.approx(20)
    assert rig.state("total_current").state == "20.0"
    await rig.clock.advance(11)
    assert rig.state("total_current").state == "6.72"
