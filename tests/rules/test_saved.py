"""What rules have saved: in format 1.3, which lists no causes, or in a damaged file."""

import json
from pathlib import Path

import pytest

from homeassistant.core import CoreState
from tests.support.rules import (
    ACTIVE,
    CELLAR,
    DISMISSED,
    IDLE,
    KITCHEN,
    add_rule,
    causes,
    events_of,
    finish_start,
    report,
    seen,
)

pytestmark = pytest.mark.usefixtures("sensors")
# Saved by the release that wrote 1.3. Never edit it.
SAMPLES = json.loads(
    (Path(__file__).parents[1] / "fixtures" / "rules" / "v1_3.json").read_text()
)
SHOWN = {"idle": IDLE, "active": ACTIVE, "dismissed": DISMISSED}


async def start_with(rig, hass_storage, saved, states):
    """Begin a start with a rule's saved data, and with no sensor loaded."""

    def meanwhile():
        file = hass_storage[f"ltc32xx.{rig.entry.entry_id}"]
        file["minor_version"] = 3
        file["data"]["rules"] = {rig.subentry_id("Leak"): saved}
        rig.hass.set_state(CoreState.starting)
        for entity_id in states:
            rig.hass.states.async_set(entity_id, "unavailable")

    await rig.restart(meanwhile)


async def open_sample(rig, hass_storage, name, **changed):
    sample = SAMPLES[name]
    fields = dict(sample["rule"], lights=["led1"])
    await add_rule(rig, *fields.pop("condition"), **fields)
    await start_with(rig, hass_storage, sample["saved"], sample["states"])
    assert await seen(rig) == SHOWN[sample["state"]]
    for entity_id, state in sample["states"].items():
        await report(rig, entity_id, changed.get(entity_id.partition(".")[2], state))
    await finish_start(rig)


@pytest.mark.parametrize("name", SAMPLES)
async def test_a_rule_opens_in_the_state_that_it_had(hass, rig, hass_storage, name):
    await open_sample(rig, hass_storage, name)
    events = events_of(hass)
    for wait in (0, 100, 300):
        await rig.clock.advance(wait)
        assert await seen(rig) == SHOWN[SAMPLES[name]["state"]]
        await rig.restart()
    assert events == []


@pytest.mark.parametrize("name", sorted(SAMPLES.keys() - {"idle", "dismissed, time"}))
async def test_it_ends_like_any_other(hass, rig, hass_storage, name):
    await open_sample(rig, hass_storage, name)
    events = events_of(hass)
    for sensor in (CELLAR, KITCHEN):
        await report(rig, sensor, "off")
    if "latched" in name:
        assert await seen(rig) == ACTIVE
        await rig.clear("led1")
    assert await seen(rig) == IDLE
    assert events == [("dismissed" if "latched" in name else "ended", "Leak", "led_1")]


@pytest.mark.parametrize("name", ["dismissed", "dismissed, dead"])
async def test_a_second_sensor_raises_it_again(rig, hass_storage, name):
    await open_sample(rig, hass_storage, name, kitchen="on")
    assert (await seen(rig), causes(rig)) == (ACTIVE, [KITCHEN, CELLAR])


async def test_a_number_may_drift_during_the_update(rig, hass_storage):
    await open_sample(rig, hass_storage, "dismissed, and", level="15.1")
    assert await seen(rig) == DISMISSED


async def test_a_dead_sensor_that_comes_back_is_the_same_alarm(rig, hass_storage):
    await open_sample(rig, hass_storage, "dismissed, dead")
    await report(rig, CELLAR, "on")
    assert (await seen(rig), causes(rig)) == (DISMISSED, [CELLAR])


@pytest.mark.parametrize("damaged", [5, {"known": 5}, {"causes": "x"}], ids=str)
async def test_a_damaged_rule_starts_afresh(rig, hass_storage, caplog, damaged):
    await add_rule(rig)
    await start_with(rig, hass_storage, damaged, [CELLAR])
    assert "unusable saved state of Leak" in caplog.text
    await report(rig, CELLAR, "on")
    assert await seen(rig) == ACTIVE


async def test_an_old_alarm_without_its_cause_is_damaged(rig, hass_storage, caplog):
    await add_rule(rig)

    def damage():
        (saved,) = hass_storage[f"ltc32xx.{rig.entry.entry_id}"]["data"][
            "rules"
        ].values()
        saved["old_alarm"] = {"entity_id": CELLAR, "values": {}, "awaited": []}

    await rig.restart(damage)
    assert "unusable saved state of Leak" in caplog.text
    await report(rig, CELLAR, "on")
    assert await seen(rig) == ACTIVE
