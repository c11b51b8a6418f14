"""What the logbook is told of alerts."""

from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.ltc32xx.logbook import async_describe_events
from homeassistant.core import Context
from tests.support.alerts import call
from tests.support.outages import unplugged


def rows(events):
    return [(event.data["alert_id"], event.data["type"]) for event in events]


async def test_raised_dismissed_and_ended_but_not_renewed(hass, rig, clock):
    events, light = async_capture_events(hass, "ltc32xx_alert"), rig.entity_id("led1")
    raiser, clearer = Context(), Context()
    await call(rig, "alert", raiser, entity_id=light, alert_id="leak", priority=90)
    await rig.alert("led1", alert_id="leak", priority=90)
    await rig.alert("led1", alert_id="hidden", duration=5)
    await rig.reload()
    await clock.advance(6)
    async with unplugged(rig):
        await call(rig, "clear_alert", clearer, entity_id=light)
    await rig.restart()
    assert rows(events) == [
        ("leak", "raised"),
        ("hidden", "raised"),
        ("hidden", "ended"),
        ("leak", "dismissed"),
    ]
    assert (events[0].context, events[3].context) == (raiser, clearer)


async def test_a_row_shows_the_name_as_it_is(hass, rig):
    events, describers = async_capture_events(hass, "ltc32xx_alert"), {}
    async_describe_events(hass, lambda _, kind, how: describers.update({kind: how}))
    await rig.alert("led1", alert_id="{a} <b>")
    assert describers["ltc32xx_alert"](events[0]) == {
        "entity_id": rig.entity_id("led1"),
        "name": "LTC3220 LED 1",
        "message": "Alert “{a} <b>” raised",
    }
