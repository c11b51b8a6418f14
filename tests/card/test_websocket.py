"""The stream behind the dashboard card."""

import pytest

from custom_components.ltc32xx.card import view
from custom_components.ltc32xx.driver.lighting.alert import Alert
from custom_components.ltc32xx.driver.lighting.changes import show_alert
from homeassistant.config_entries import ConfigEntryDisabler, ConfigEntryState
from homeassistant.helpers import entity_registry as er
from tests.support.effects import assert_plays


async def test_it_shows_the_pins_and_not_the_state(rig, card):
    await rig.rgb()
    await card.subscribe("RGB")
    await rig.on("RGB", rgb_color=(255, 0, 0), transition=10)
    (red, *others), *_ = await card.look(5)
    assert (red, others) == (
        pytest.approx(rig.milliamps("led1") / 20, abs=0.02),
        [0, 0],
    )
    assert card.picture["fixtures"][:2] == [
        {
            "entity_id": "light.rgb",
            "mixes": True,
            "colors": ["red", "green", "blue"],
            "leds": [1, 1, 1],
        },
        {
            "entity_id": "light.ltc3220_led_4",
            "mixes": False,
            "colors": ["led4"],
            "leds": [1],
        },
    ]


async def test_it_follows_the_chips_own_blink(rig, card):
    await card.subscribe()
    await rig.on("led1", effect="blink")
    await card.look()
    rig.traffic()
    readings = [(await card.look(0.01))[0][0] for _ in range(400)]
    assert_plays("blink", readings, 1)
    assert rig.traffic() == []


async def test_it_follows_the_chips_own_ramp(rig, card):
    await card.subscribe()
    await rig.on("led1", effect="gradation_slow")
    for _ in range(40):
        levels = await card.look(0.1)
        assert levels[0][0] == pytest.approx(rig.milliamps("led1") / 20, abs=0.06)


async def test_a_row_comes_in_pixel_order(rig, card):
    outputs = [f"led{number}" for number in range(1, 7)]
    wiring = {"outputs": outputs, "color_order": "grb", "reverse": True}
    await rig.subentry("row", {"name": "Ring", "kind": "rgb", **wiring})
    await card.subscribe()
    await rig.on("Ring", rgb_color=(255, 0, 0), effect="alternate")
    await card.look()
    assert card.picture["fixtures"][0] == {
        "entity_id": "light.ring",
        "mixes": True,
        "colors": ["red", "green", "blue"] * 2,
        "leds": [1] * 6,
        "pixels": 2,
        "fill": "number.ring_fill",
    }
    seen = set()
    for _ in range(8):
        levels, *_ = await card.look(0.27)
        pins = [rig.milliamps(f"led{number}") / 20 for number in (5, 4, 6, 2, 1, 3)]
        assert levels == pytest.approx(pins, abs=0.2)
        seen.add(tuple(levels))
    assert seen >= {(1, 0, 0, 0, 0, 0), (0, 0, 0, 1, 0, 0)}


async def test_it_names_the_dimmer_and_standby(rig, card):
    await card.subscribe()
    await card.look()
    assert card.picture["controls"] == {
        "dimmer": "number.ltc3220_dimmer",
        "standby": "switch.ltc3220_standby",
    }


async def test_switches_and_standby(rig, card):
    await rig.switch("Fan", "led1", drive="pull_down")
    await card.subscribe()
    await rig.on("Fan")
    await rig.on("led2")
    assert (await card.look())[:2] == [[1], [1]]
    await rig.on("standby")
    assert (await card.look())[:2] == [[0], [0]]


async def test_nothing_runs_while_nothing_changes_or_nobody_looks(rig, card, clock):
    subscription = await card.subscribe()
    await card.look(20)
    assert card.events == 1
    await rig.on("led1", effect="blink")
    await card.client.send_json_auto_id(
        {"type": "unsubscribe_events", "subscription": subscription["id"]}
    )
    await card.look(0)
    await card.look(6)
    events, clock.wakeups = card.events, 0
    await card.look(5)
    assert (card.events, clock.wakeups) == (events, 0)


async def test_it_lasts_through_outages_and_rewiring(rig, card):
    await card.subscribe()
    await rig.on("led1")
    rig.device.chips.clear()
    await rig.reload()
    assert await card.look() is None
    rig.device.chips[0x1C] = rig.chip
    assert (await card.look(15))[0] == [1]
    await rig.rgb()
    assert len(await card.look()) == len(card.picture["fixtures"]) == 16


async def test_it_follows_a_changed_entity_id(hass, rig, card):
    await card.subscribe()
    await card.look(20)
    er.async_get(hass).async_update_entity(
        rig.entity_id("led1"), new_entity_id="light.door"
    )
    await card.look()
    assert card.picture["fixtures"][0]["entity_id"] == "light.door"


async def test_a_user_sees_only_what_they_may_read(rig, card, hass_admin_user):
    entities = {"entity_ids": {rig.entity_id("led2"): True}}
    await rig.alert(["led1", "led2"], alert_id="both", effect="off")
    await rig.alert("led1", alert_id="secret")
    hass_admin_user.groups = []
    hass_admin_user.mock_policy({"entities": entities})
    await card.subscribe()
    assert await card.look() == [[1]]
    assert card.picture["controls"] == {}
    assert await card.alerts() == ["both"]


async def test_a_gauge_names_its_source_to_those_who_may_read_it(
    hass, rig, card, hass_admin_user
):
    hass.states.async_set("sensor.tank", "40")
    row = {"name": "Tank", "kind": "single", "outputs": ["led1", "led2"]}
    await rig.subentry("row", row | {"source": "sensor.tank"})
    (row,) = rig.entry.subentries.values()
    hass.states.async_set("sensor.tank", "40", {"depth": 3})
    data = {**row.data, "attribute": "depth"}
    hass.config_entries.async_update_subentry(rig.entry, row, data=data)

    async def gauge():
        await card.subscribe()
        await card.look()
        fixture = card.picture["fixtures"][0]
        return fixture["fill"], fixture["source"], fixture["attribute"]

    assert await gauge() == ("number.tank_fill", "sensor.tank", "depth")
    hass_admin_user.groups = []
    hass_admin_user.mock_policy({"entities": {"entity_ids": {"light.tank": True}}})
    assert await gauge() == (None, None, None)


async def test_it_lists_every_alert_top_first(rig, card, clock, monkeypatch):
    monkeypatch.setattr(view, "time", lambda: clock.now + 5000)
    await rig.rgb()
    await card.subscribe()
    raised = round(clock.now + 5000)
    await rig.alert("RGB", alert_id="leak", priority=90, rgb_color=(255, 0, 0))
    await clock.advance(60)
    await rig.alert("RGB", alert_id="mail", priority=10)
    await rig.alert("RGB", alert_id="leak", priority=90, rgb_color=(255, 0, 0))
    await card.look()
    both = {
        "entity_id": "light.rgb",
        "dismissed": False,
        "rule": None,
        "hidden_by": None,
    }
    leak = {"id": "leak", "priority": 90, "shares": [1, 0, 0], "since": raised}
    mail = {"id": "mail", "priority": 10, "shares": [1] * 3, "since": raised + 60}
    assert card.picture["alerts"] == [
        both | leak | {"name": "Leak"},
        both | mail | {"name": "Mail"},
    ]


@pytest.mark.parametrize(
    ("fields", "unnamed"),
    [
        ({}, "Unnamed alert"),
        ({"language": "de"}, "Unbenannte Meldung"),
        ({"language": "zh-Hans"}, "Unnamed alert"),
    ],
)
async def test_alerts_have_names_in_the_cards_language(rig, card, fields, unnamed):
    await rig.alert("led1")
    await rig.alert("led2", alert_id="front_door_open")
    await card.subscribe(**fields)
    assert await card.alerts() == ["alert", "front_door_open"]
    names = [alert["name"] for alert in card.picture["alerts"]]
    assert names == [unnamed, "Front door open"]


@pytest.mark.parametrize("mishap", ["reload", "restart"])
async def test_a_renewed_alert_keeps_its_age(rig, card, clock, monkeypatch, mishap):
    monkeypatch.setattr(view, "time", lambda: clock.now + 5000)
    raised = clock.now + 5000
    await rig.alert("led1", alert_id="leak")
    await clock.advance(60)
    await rig.alert("led1", alert_id="leak", period=3)
    await getattr(rig, mishap)()
    await card.subscribe()
    assert await card.alerts() == ["leak"]
    assert card.picture["alerts"][0]["since"] == pytest.approx(raised, abs=1)


async def test_a_dismissed_alert_is_listed_last(rig, card, clock):
    await card.subscribe()
    seen = Alert("leak", 90, None, is_dismissed=True)
    change = show_alert(["led1"], lambda _: seen, clock.now, dark_first=False)
    rig.entry.runtime_data.async_tell(change)
    await rig.alert("led1", alert_id="mail", priority=10)
    assert await card.alerts() == ["mail", "leak"]
    assert [alert["dismissed"] for alert in card.picture["alerts"]] == [False, True]


@pytest.mark.parametrize("state", ["loaded", "setup_retry", "not_loaded"])
async def test_alerts_come_and_go_while_the_chip_is_away(rig, card, state):
    await rig.alert("led1", alert_id="leak", priority=10)
    rig.device.chips.clear()
    if state == "setup_retry":
        await rig.restart()
    elif state == "not_loaded":
        await rig.leave("unload")
    await rig.alert("led1", alert_id="bell", duration=3, brightness=9)
    await card.subscribe()
    assert await card.alerts() == ["bell", "leak"]
    assert rig.entry.state is ConfigEntryState(state)
    assert rig.state("led1").state == "unavailable"
    assert card.picture["levels"] is None
    assert card.picture["fixtures"][0]["entity_id"] == rig.entity_id("led1")
    assert await card.alerts(3) == ["leak"]
    await rig.clear("led1", alert_id="leak")
    assert await card.alerts() == []


async def test_what_is_disabled_lists_no_alerts(hass, rig, card, clock):
    """They could not be dismissed."""
    await card.subscribe()
    for light in ("led1", "led2"):
        await rig.alert(light, alert_id=light)
    er.async_get(hass).async_update_entity(
        rig.entity_id("led1"), disabled_by=er.RegistryEntryDisabler.USER
    )
    assert await card.alerts() == ["led2"]
    await clock.run(
        hass.config_entries.async_set_disabled_by(
            rig.entry.entry_id, ConfigEntryDisabler.USER
        )
    )
    assert await card.alerts() == []


async def test_an_unknown_device(card):
    reply = await card.subscribe(device_id="gone")
    assert reply["error"]["translation_key"] == "unknown_device"
