"""The manual's recipes and examples, run as they are printed."""

import pytest
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    async_mock_service,
)

from homeassistant.const import EntityCategory
from homeassistant.core import Context, CoreState
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import (
    config_validation as cv,
    device_registry as dr,
    entity_registry as er,
    label_registry as lr,
)
from homeassistant.helpers.script import Script
from homeassistant.util import dt as dt_util
from tests.support.bench import LEDS
from tests.support.effects import assert_plays
from tests.support.house import (
    BLUE,
    BOILER,
    DARK,
    FREEZER,
    FRONT_DOOR,
    GREEN,
    MAILBOX,
    RED,
    SUMP,
    TANK,
    House,
    colors,
    looks,
    set_wall_clock,
)
from tests.support.manual import automated, blocks, fill_in, forms

RECIPES = "recipes.md"
YELLOW = (63, 63, 0)
WHITE = (63, 63, 63)
BACKLIGHT = 4
TANK_PINS = range(9, 19)
# An event entity's state is the time of its last event.
MOMENTS = [f"2026-01-01T12:00:0{second}.000+00:00" for second in range(2)]


@pytest.fixture
def house(hass, clock, monkeypatch):
    set_wall_clock(clock, monkeypatch, hour=12, minute=1)
    return House(hass, clock)


@pytest.fixture
async def rig(bench, house):
    """Return a chip with the lights that the recipes speak of."""
    rig = await bench.add()
    await rig.rgb("Signal")
    await rig.combine("Backlight", "single", outputs=["led4"])
    row = {"name": "Tank", "kind": "single", "outputs": LEDS[8:]}
    await rig.subentry("row", row | {"source": TANK})
    return rig


@pytest.fixture
def phone(hass):
    """Return the list of the notifications that the phone gets."""
    return async_mock_service(hass, "notify", "mobile_app_my_phone")


@pytest.fixture
async def report(rig, house, phone, caplog):
    """Load every automation, and return a function that sets an entity's state."""
    house.add("binary_sensor.doorbell", "off")
    house.add("binary_sensor.dim_button", "off")
    house.add("event.doorbell", "unknown", "doorbell")
    house.add("event.hall_button", "unknown", "button")
    await fill_in(rig, "first-alert.md", "Leak")
    async with automated(rig, RECIPES):
        yield house.report
    assert [r.message for r in caplog.get_records("call") if r.levelno >= 30] == []


async def blue(rig):
    return await rig.watch(4, lambda: rig.chip.code(3))


def test_no_form_is_left_untested():
    assert list(forms(RECIPES)) == [
        "Mail",
        "Open a window",
        "Battery low",
        "Freezer sensor dead",
        "Weather warning",
        "Bin day",
        "Washing",
    ]


async def test_the_first_alert(rig, house):
    await fill_in(rig, "first-alert.md", "Leak")
    await house.report(SUMP, "on")
    assert await colors(rig) == {RED, DARK}
    await rig.clear("Signal")
    assert await colors(rig) == {RED}
    await house.report(SUMP, "off")
    assert await colors(rig) == {DARK}


async def test_doorbell_mail_and_alarm(rig, clock, report):
    await fill_in(rig, RECIPES, "Mail")
    await rig.on("Signal", color_name="lime")
    await report("binary_sensor.doorbell", "on", "off")
    assert await looks(rig, 6) == [DARK, *[RED, DARK] * 3, GREEN]

    await report(MAILBOX, "on", "off")
    await clock.advance(2)
    assert_plays("gradation", await blue(rig), 63)
    await report("binary_sensor.doorbell", "on", "off")
    assert (await looks(rig, 6)).count(RED) == 3

    await rig.alert("Signal", effect="blink_fast", color_name="red", priority=90)
    await report("binary_sensor.doorbell", "on", "off")
    assert (await looks(rig, 3.9)).count(RED) == 10
    await rig.clear("Signal", alert_id="alert")
    await clock.advance(2)
    assert_plays("gradation", await blue(rig), 63)

    await report(FRONT_DOOR, "on")
    assert await looks(rig, 2) == [GREEN]


async def test_emptying_the_mailbox_leaves_no_alert(rig, house):
    await fill_in(rig, RECIPES, "Mail")
    for opened in (MAILBOX, FRONT_DOOR, MAILBOX, FRONT_DOOR):
        await house.report(opened, "on", "off")
    assert await colors(rig) == {DARK}


async def test_hysteresis(rig, house):
    house.add("sensor.co2", "600", "carbon_dioxide", "ppm")
    house.rename("sensor.co2", "CO2")
    await fill_in(rig, RECIPES, "Open a window")
    for ppm, is_raised in (
        ("990", False),
        ("1010", True),
        ("810", True),
        ("790", False),
    ):
        await house.report("sensor.co2", ppm)
        assert await colors(rig) == ({YELLOW, DARK} if is_raised else {DARK})


async def test_batteries(hass, rig, house):
    label = lr.async_get(hass).async_create("Batteries").label_id

    def add_battery(name):
        device = add_device(hass, name, labels={label})
        house.add(
            f"sensor.{name}",
            "80",
            "battery",
            "%",
            config_entry_id=device.config_entry_id,
            device_id=device.id,
            entity_category=EntityCategory.DIAGNOSTIC,
        )

    add_battery("remote")
    await fill_in(rig, RECIPES, "Battery low")
    assert await colors(rig) == {DARK}
    await house.report("sensor.remote", "14")
    assert await colors(rig) == {YELLOW, DARK}
    await rig.clear("Signal")
    assert await colors(rig) == {DARK}

    add_battery("lock")
    await rig.rest()
    await house.report("sensor.lock", "9")
    assert await colors(rig) == {YELLOW, DARK}
    causes = rig.state("Battery low").attributes["causes"]
    assert causes == ["sensor.lock", "sensor.remote"]


def add_device(hass, name, labels):
    owner = MockConfigEntry(domain="test")
    owner.add_to_hass(hass)
    registry = dr.async_get(hass)
    device = registry.async_get_or_create(
        config_entry_id=owner.entry_id, identifiers={("test", name)}
    )
    return registry.async_update_device(device.id, labels=labels)


async def test_a_dead_sensor(rig, clock, house):
    await fill_in(rig, RECIPES, "Freezer sensor dead")
    await house.report(FREEZER, "unavailable")
    await clock.advance(1800)
    await house.report(FREEZER, "unknown")
    await clock.advance(1790)
    assert await colors(rig) == {DARK}
    await clock.advance(10)
    assert await colors(rig) == {WHITE, DARK}
    await house.report(FREEZER, "-18")
    assert await colors(rig) == {DARK}


@pytest.mark.parametrize("no_warning", ["unknown", "unavailable"])
async def test_a_sensor_that_rests_at_unknown(rig, house, no_warning):
    house.add("sensor.storm_warning", "unknown")
    await fill_in(rig, RECIPES, "Weather warning")
    for warning in ("Gale", "Hail"):
        assert await colors(rig) == {DARK}
        await house.report("sensor.storm_warning", warning)
        assert await colors(rig) == {YELLOW, DARK}
        await rig.clear("Signal")
        await house.report("sensor.storm_warning", no_warning)


async def test_bin_day(rig, clock, house):
    house.add("calendar.bins", "off")
    await fill_in(rig, RECIPES, "Bin day")
    for _week in range(2):
        await house.report("calendar.bins", "on")
        await clock.advance(2)
        assert_plays("gradation", await rig.watch(4, lambda: rig.chip.code(2)), 63)
        await rig.clear("Signal")
        assert await colors(rig) == {DARK}
        await house.report("calendar.bins", "off")


async def test_the_washer(rig, house):
    house.add("sensor.washer", "idle")
    await fill_in(rig, RECIPES, "Washing")
    await house.report("sensor.washer", "running")
    assert await colors(rig) == {BLUE}
    await house.report("sensor.washer", "finished")
    assert await colors(rig) == {DARK}


async def test_a_doorbell_that_is_an_event_entity(rig, report):
    first, second = MOMENTS
    for moment in (first, second):
        await report("event.doorbell", moment, event_type="ring")
        assert (await looks(rig, 6)).count(RED) == 3
    await report("event.doorbell", "unavailable", second, event_type="ring")
    assert await looks(rig, 4) == [DARK]


@pytest.mark.parametrize("gap", [["unavailable"], ["unavailable", "unknown"]])
async def test_a_sensor_that_returns_is_no_event(rig, report, gap):
    await rig.on("Backlight")
    for sensor in ("doorbell", "dim_button"):
        await report(f"binary_sensor.{sensor}", *gap, "on")
    assert await looks(rig, 4) == [DARK]
    assert rig.chip.code(BACKLIGHT) == 63


async def test_the_phone(hass, rig, clock, report, phone):
    await rig.alert(
        "Signal", alert_id="parcel", priority=1, effect="off", color_name="blue"
    )
    await report(SUMP, "on")
    await report(BOILER, "on")
    assert [call.data["message"] for call in phone] == [
        "Caused by Sump leak",
        "Caused by Boiler leak, Sump leak",
    ]
    assert await colors(rig) == {RED, DARK}

    (button,) = phone[-1].data["data"]["actions"]
    hass.bus.async_fire("mobile_app_notification_action", {"action": button["action"]})
    await clock.idle()
    assert rig.state("Leak").state == "dismissed"
    # The other alert is still there, and outranks a dismissed one.
    assert await colors(rig) == {BLUE}
    assert len(phone) == 2


async def test_the_wall_button(rig, report):
    await rig.alert("Signal", alert_id="parcel", priority=1)
    await report(SUMP, "on")
    await report("event.hall_button", MOMENTS[0], event_type="long_press")
    assert await colors(rig) == {RED, DARK}
    await report("event.hall_button", MOMENTS[1], event_type="press")
    assert await colors(rig) == {RED}
    await report(SUMP, "off")
    assert await colors(rig) == {DARK}


async def test_the_reminder(rig, clock, report):
    async def around_the_next_quarter_hour():
        await clock.advance(900 - dt_util.utcnow().timestamp() % 900 - 1)
        return await looks(rig, 8)

    await report(SUMP, "on")
    await rig.clear("Signal")
    for _ in range(2):
        seen = await around_the_next_quarter_hour()
        # Ten blinks, between the steady red of before and after.
        assert seen == [RED, DARK] * 11 + [RED]
    await report(SUMP, "off")
    assert await around_the_next_quarter_hour() == [DARK]


async def test_night(rig, report):
    await rig.on("Backlight")
    for sun, code in (("below_horizon", 7), ("above_horizon", 63)):
        await report("sun.sun", sun)
        assert rig.chip.code(BACKLIGHT) == code


@pytest.mark.parametrize("away", ["chip", "entry", "home assistant"])
@pytest.mark.parametrize(
    ("entity_id", "state", "code"),
    [("sun.sun", "below_horizon", 7), ("sensor.hall_illuminance", "100", 13)],
)
async def test_catching_up(hass, rig, report, caplog, away, entity_id, state, code):
    await rig.on("Backlight")
    if away == "chip":
        rig.device.chips.clear()
        with pytest.raises(HomeAssistantError):
            await rig.on("Signal")
        await rig.rest()
        await report(entity_id, state)
        rig.device.chips[0x1C] = rig.chip
    elif away == "entry":
        await rig.restart(lambda: hass.states.async_set(entity_id, state))
    else:
        every = {"entity_id": "all"}
        await hass.services.async_call("automation", "turn_off", every, True)
        await report(entity_id, state)
        hass.set_state(CoreState.not_running)
        await hass.services.async_call("automation", "turn_on", every, True)
        await hass.async_start()
    await rig.clock.advance(20)
    assert rig.chip.code(BACKLIGHT) == code
    # The outage is logged.
    caplog.clear()


async def test_volume(rig, clock, report):
    await report(TANK, "80")
    await rig.rest()
    # A player that comes back has not had its volume changed.
    await report("media_player.kitchen", "unavailable")
    await report("media_player.kitchen", "playing", volume_level=0.5)
    assert rig.codes(*TANK_PINS) == [63] * 8 + [0] * 2
    await report("media_player.kitchen", "playing", volume_level=0.3)
    await clock.advance(1.9)
    assert rig.codes(*TANK_PINS) == [63] * 3 + [0] * 7
    await report("media_player.kitchen", "off")
    await clock.advance(0.2)
    assert rig.codes(*TANK_PINS) == [63] * 8 + [0] * 2


async def test_backlight(rig, clock, report):
    for lux, code in (("0", 4), ("2000", 63), ("100", 13), ("unavailable", 13)):
        await report("sensor.hall_illuminance", lux)
        await clock.advance(3.1)
        assert rig.chip.code(BACKLIGHT) == code


async def test_quick_presses_all_count(rig, report):
    await rig.on("Backlight")
    await report("binary_sensor.dim_button", *["on", "off"] * 3)
    assert rig.chip.code(BACKLIGHT) == 26


async def perform(hass, action):
    await Script(hass, cv.SCRIPT_SCHEMA(action), "Manual", "test").async_run(
        context=Context()
    )


async def test_the_examples_of_alerts(hass, rig):
    show, clear = blocks("alerts.md")
    light = show["target"]["entity_id"]
    er.async_get(hass).async_update_entity("light.signal", new_entity_id=light)
    await rig.rest()
    await perform(hass, show)
    assert await looks(rig, 1.5) == [RED, DARK, RED]
    await perform(hass, clear)
    assert await looks(rig, 3) == [DARK]


async def test_the_examples_of_lights(hass, bench, rig, clock):
    breathe, flash = blocks("lights.md")
    await perform(hass, breathe)
    await clock.advance(2)
    assert_plays("gradation", await rig.watch(4), 32)

    camera = await bench.add("ltc3209_1", rig.device)
    flashing = hass.async_create_task(perform(hass, flash))
    readings = await camera.watch(1, lambda: camera.milliamps("cam"))
    await flashing
    assert (max(readings), readings[-1]) == (pytest.approx(400, abs=1), 0)
    assert sum(map(bool, readings)) == pytest.approx(50, abs=1)
