"""The annunciator's sequence, as seen on the pins."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er
from tests.support.outages import hanging, reloading, unplugged
from tests.support.rules import (
    ACTIVE,
    CELLAR,
    DISMISSED,
    EITHER,
    HIDDEN,
    IDLE,
    KITCHEN,
    add_rule,
    look,
    repairs,
    report,
    restart_with_late_sensors,
    seen,
)

LATCH = {"latch": True}
# The rule's fields, what happens to the cellar's sensor or the rule, and the outcome.
TABLE = [
    ({}, "off", IDLE),
    ({}, "dismiss", IDLE),
    ({}, "dismiss on", ACTIVE),
    ({}, "unavailable", IDLE),
    ({}, "on", ACTIVE),
    ({}, "on off", IDLE),
    (LATCH, "on off", ACTIVE),
    (LATCH, "on off on", ACTIVE),
    ({}, "on dismiss", DISMISSED),
    (LATCH, "on dismiss", DISMISSED),
    (LATCH, "on off dismiss", IDLE),
    ({"when_dismissed": "hidden"}, "on dismiss", HIDDEN),
    ({}, "on dismiss dismiss", DISMISSED),
    ({}, "on dismiss off", IDLE),
    (LATCH, "on dismiss off", IDLE),
    ({}, "on dismiss off on", ACTIVE),
    ({}, "on unavailable", ACTIVE),
    ({}, "on unknown off", IDLE),
    ({}, "on unavailable dismiss", DISMISSED),
    ({}, "on dismiss unavailable on", DISMISSED),
]


@pytest.fixture
async def rig(hass, bench):
    for sensor in (CELLAR, KITCHEN):
        hass.states.async_set(sensor, "off")
    rig = await bench.add()
    await rig.options(outputs=["led1", "led2", "led3", "led9"])
    return rig


async def happen(rig, step):
    """Take a step such as "dismiss", "on" for the cellar, or "kitchen:on"."""
    sensor, _, state = step.rpartition(":")
    if step == "dismiss":
        await rig.clock.run(rig.clear("led1"))
    else:
        await report(rig, KITCHEN if sensor else CELLAR, state)


@pytest.mark.parametrize(("fields", "steps", "outcome"), TABLE, ids=str)
async def test_the_table_across_reloads_and_restarts(rig, fields, steps, outcome):
    await add_rule(rig, **fields)
    for step in steps.split():
        await happen(rig, step)
    assert await seen(rig) == outcome
    await rig.reload()
    assert await seen(rig) == outcome
    await restart_with_late_sensors(rig)
    assert await seen(rig) == outcome
    await rig.clock.advance(5)
    await rig.restart(rig.chip.power_cycle, saves=False)
    assert await seen(rig) == outcome


@pytest.mark.parametrize("situation", [unplugged, hanging, reloading])
@pytest.mark.parametrize(("fields", "steps", "outcome"), TABLE, ids=str)
async def test_the_table_while_the_chip_is_away(rig, situation, fields, steps, outcome):
    await add_rule(rig, **fields)
    async with situation(rig):
        for step in steps.split():
            await happen(rig, step)
        if situation is not reloading:
            assert rig.state("Leak").state == outcome[0]
    await rig.clock.advance(11)
    assert await seen(rig) == outcome


@pytest.mark.parametrize("restarts", [False, True])
@pytest.mark.parametrize(
    ("steps", "outcome"),
    [
        ("unavailable kitchen:on kitchen:off", IDLE),
        ("unavailable kitchen:on on unavailable kitchen:off", ACTIVE),
        ("on unavailable dismiss kitchen:on", ACTIVE),
        ("on unavailable dismiss kitchen:on kitchen:off", DISMISSED),
        ("on unavailable kitchen:on kitchen:off", ACTIVE),
        ("on kitchen:on dismiss unavailable kitchen:off", DISMISSED),
        ("on kitchen:on dismiss unavailable kitchen:off kitchen:on", ACTIVE),
        ("on dismiss unavailable kitchen:unavailable kitchen:on", ACTIVE),
        ("on dismiss unavailable kitchen:unavailable on", DISMISSED),
        ("on dismiss kitchen:on", ACTIVE),
        ("on dismiss kitchen:unavailable off kitchen:on", ACTIVE),
        ("on dismiss unavailable kitchen:unavailable off kitchen:on", ACTIVE),
        ("on dismiss unavailable kitchen:unavailable kitchen:on off", ACTIVE),
        ("on dismiss unavailable kitchen:unavailable off unavailable on", ACTIVE),
        ("on kitchen:on dismiss unavailable kitchen:unavailable on", DISMISSED),
    ],
)
async def test_a_dead_sensor_silences_no_other(rig, steps, outcome, restarts):
    await add_rule(rig, EITHER)
    for step in steps.split():
        await happen(rig, step)
        if restarts:
            await restart_with_late_sensors(rig)
    assert await seen(rig) == outcome


async def test_a_rule_works_when_the_chip_is_missing_at_the_start(rig, clock):
    await add_rule(rig, **LATCH)
    await rig.restart(rig.device.chips.clear)
    await report(rig, CELLAR, "on", "off")
    assert (rig.state("Leak").state, rig.state("led1").state) == (
        "active",
        "unavailable",
    )
    rig.device.chips[0x1C] = rig.chip
    await clock.advance(11)
    assert await seen(rig) == ACTIVE


@pytest.mark.parametrize(("state", "code"), [("on", 63), ("off", 0)])
@pytest.mark.parametrize("startup", ["restore", "off"])
async def test_no_dark_gap_and_no_flash(rig, startup, state, code):
    await rig.options(startup=startup)
    await add_rule(rig, effect="off")
    await report(rig, CELLAR, "on", state)
    codes = set()
    rig.device.on_stop = lambda: codes.add(rig.chip.code(1))
    await rig.reload()
    await restart_with_late_sensors(rig)
    await rig.rest()
    assert codes == {code}


async def test_a_pulse_sets_a_latch_however_short(hass, rig):
    await add_rule(rig, **LATCH)
    await add_rule(rig, f"{{{{ is_state('{CELLAR}', 'on') }}}}", name="T", **LATCH)
    hass.states.async_set(CELLAR, "on")
    hass.states.async_set(CELLAR, "off")
    await rig.clock.idle()
    assert (await seen(rig), rig.state("T").state) == (ACTIVE, "active")


async def test_dismissing_on_one_light_dismisses_on_all(rig):
    await add_rule(rig, lights=["led1", "led2"], priority=100)
    await add_rule(rig, name="Other", lights=["led3"])
    await rig.alert("led1", alert_id="mail", priority=0, effect="off", brightness=85)
    await report(rig, CELLAR, "on")
    assert rig.state("led1").attributes["alerts"] == ["Leak", "mail"]
    await rig.clear("led2", alert_id="leak")
    assert rig.state("led1").attributes["alerts"] == ["mail", "Leak"]
    assert [await look(rig, n) for n in (1, 2, 3)] == [{21}, "steady", "blinking"]
    await rig.call("press", "clear_alerts")
    assert [await look(rig, n) for n in (1, 2, 3)] == ["steady"] * 3


@pytest.mark.parametrize("fields", [{}, {"alert_id": "Leak"}], ids=["all", "by_id"])
async def test_clearing_another_light_does_not_dismiss(rig, fields):
    await add_rule(rig)
    await report(rig, CELLAR, "on")
    await rig.alert("led2", alert_id="Leak", effect="off")
    await rig.clear("led2", **fields)
    assert (await seen(rig), await look(rig, 2)) == (ACTIVE, "dark")


async def test_an_exact_id_spares_a_rule_in_another_case(rig):
    await add_rule(rig)
    await report(rig, CELLAR, "on")
    await rig.alert("led1", alert_id="leak", priority=0)
    await rig.clear("led1", alert_id="leak")
    assert (await seen(rig), rig.state("led1").attributes["alerts"]) == (
        ACTIVE,
        ["Leak"],
    )


async def test_the_action_refuses_a_rules_id_on_its_lights(rig):
    await add_rule(rig)
    with pytest.raises(ServiceValidationError, match="“Leak” is an alert rule"):
        await rig.alert(["led1", "led2"], alert_id="Leak", effect="off")
    assert rig.codes(1, 2) == [0, 0]
    await rig.alert("led2", alert_id="Leak", effect="off")
    assert rig.codes(1, 2) == [0, 63]


async def test_a_full_light_still_takes_a_rule(rig):
    await add_rule(rig, priority=100)
    await asyncio.gather(
        *(rig.alert("led1", alert_id=n, effect="off") for n in range(32))
    )
    await report(rig, CELLAR, "on")
    await rig.restart()
    assert (await seen(rig), len(rig.state("led1").attributes["alerts"])) == (
        ACTIVE,
        33,
    )


async def test_the_sensor_and_the_events_have_their_cause(hass, rig, clock):
    await add_rule(rig)
    events = async_capture_events(hass, "ltc32xx_alert")
    wet, seen_it, dry = Context(), Context(), Context()
    await report(rig, CELLAR, "on", context=wet)
    assert rig.state("Leak").context is rig.state("led1").context is wet
    data = {"entity_id": rig.entity_id("led1")}
    await hass.services.async_call("ltc32xx", "clear_alert", data, True, seen_it)
    assert rig.state("Leak").context is seen_it
    await rig.reload()
    await report(rig, CELLAR, "off", context=dry)
    assert [(e.data["alert_id"], e.data["type"], e.context) for e in events] == [
        ("Leak", "raised", wet),
        ("Leak", "dismissed", seen_it),
        ("Leak", "ended", dry),
    ]


async def test_editing_keeps_the_sensor_and_the_points_that_it_leaves_alone(rig):
    await add_rule(rig)
    await report(rig, CELLAR, "on")
    await rig.clear("led1")
    sensor = rig.entity_id("Leak")
    await add_rule(rig, edit="Leak", name="Flood", lights=["led2"])
    assert (rig.entity_id("Flood"), rig.state("Flood").state) == (sensor, "dismissed")
    assert (rig.codes(1, 2), rig.state("led2").attributes["alert"]) == (
        [0, 63],
        "Flood",
    )
    await add_rule(rig, EITHER, edit="Flood", name="Flood")
    assert (await seen(rig, "Flood"), rig.chip.code(2)) == (DISMISSED, 0)


@pytest.mark.parametrize("how", ["deleted", "deleted while down", "disabled"])
async def test_a_rule_that_goes_takes_its_alert_along(hass, rig, clock, how):
    await add_rule(rig, **LATCH)
    await report(rig, CELLAR, "on")

    def delete():
        hass.config_entries.async_remove_subentry(rig.entry, rig.subentry_id("Leak"))

    if how == "deleted":
        delete()
    elif how == "disabled":
        user = er.RegistryEntryDisabler.USER
        er.async_get(hass).async_update_entity(rig.entity_id("Leak"), disabled_by=user)
    else:
        await rig.restart(delete)
    await report(rig, CELLAR, "off", "on")
    assert (await look(rig), rig.state("led1").attributes["alerts"]) == ("dark", [])
    await rig.restart()
    assert (await look(rig), repairs(hass)) == ("dark", {})


async def test_a_disabled_chip_follows_no_rule(hass, rig, clock):
    await add_rule(rig, **LATCH)
    entries, entry_id = hass.config_entries, rig.entry.entry_id
    await clock.run(entries.async_set_disabled_by(entry_id, ConfigEntryDisabler.USER))
    await report(rig, CELLAR, "on", "off")
    await clock.run(entries.async_set_disabled_by(entry_id, None))
    assert await seen(rig) == IDLE


async def test_a_rule_that_has_lost_its_last_light_is_a_repair(hass, rig):
    await add_rule(rig, lights=["led1", "led9"])
    entities = er.async_get(hass)
    entities.async_update_entity(rig.entity_id("led9"), new_entity_id="light.hall")
    await rig.rgb()
    await report(rig, CELLAR, "on")
    assert await look(rig, 9) == "blinking"
    assert repairs(hass) == {"entities_removed": None}
    entities.async_update_entity(
        "light.hall", disabled_by=er.RegistryEntryDisabler.USER
    )
    assert (await look(rig, 9), repairs(hass)["rule_unlit"]) == ("dark", "")
    await add_rule(rig, edit="Leak", lights=["RGB"], rgb_color=[0, 255, 0])
    assert (await look(rig, 1), await look(rig, 2), repairs(hass)) == (
        "dark",
        "blinking",
        {},
    )
