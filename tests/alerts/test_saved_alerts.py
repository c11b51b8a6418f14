"""What a restart makes of alerts."""

from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from tests.support.alerts import Logbook, showing
from tests.support.effects import assert_plays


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


async def test_an_alert_without_an_end_is_saved_at_once(hass_storage, rig, clock):
    def saved_ids():
        data = hass_storage[f"ltc32xx.{rig.entry.entry_id}"]["data"]
        return [alert["id"] for alert in data["fixtures"]["led1"].get("alerts", [])]

    await clock.advance(20)
    await rig.alert("led1", alert_id="leak")
    await clock.advance(0.01)
    assert saved_ids() == ["leak"]
    await rig.clear("led1")
    await clock.advance(4.9)
    assert saved_ids() == ["leak"], "at most one save in 5 s"
    await clock.advance(0.1)
    assert saved_ids() == []


async def test_a_crash_does_not_bring_back_an_alarm_just_cleared(rig, clock):
    await rig.alert("led1", alert_id="leak", effect="off")
    await clock.advance(20)
    await rig.clear("led1")
    await clock.advance(0.01)
    await rig.restart(saves=False)
    assert rig.chip.code(1) == 0


async def test_an_alert_that_runs_out_during_a_restart_ends_once(hass, rig, clock):
    logbook = Logbook(hass)
    await rig.alert("led1", alert_id="oven", duration=60)
    await rig.alert("led1", alert_id="laundry", duration=600, effect="off")
    logbook.events.clear()
    await rig.restart(lambda: setattr(clock, "now", clock.now + 120))
    assert logbook.messages() == ["Alert “Oven” ended"]
    assert rig.chip.code(1) == 63
    await clock.advance(6)
    await rig.restart(saves=False)
    assert logbook.messages() == []


async def test_an_alert_that_runs_out_before_the_last_save_ends(hass, rig, clock):
    logbook = Logbook(hass)
    await rig.alert("led1", alert_id="oven", duration=20)
    await rig.leave("unload")
    await clock.advance(30)
    await rig.restart()
    assert logbook.messages() == ["Alert “Oven” raised", "Alert “Oven” ended"]


async def test_an_alert_ends_when_the_chip_starts_dark(hass, rig):
    logbook = Logbook(hass)
    await rig.options(startup="off")
    await rig.alert("led1", alert_id="mail")
    await rig.restart()
    assert logbook.messages() == ["Alert “Mail” raised", "Alert “Mail” ended"]
