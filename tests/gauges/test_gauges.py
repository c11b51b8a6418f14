"""Gauges for attributes, units, times and sources that come and go."""

from datetime import timedelta

import pytest

from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import CoreState
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from tests.support.bench import LEDS
from tests.support.forms import suggested
from tests.support.rows import ENDS, add_row, bar, number, repairs, report, set_number

TANK = "sensor.tank"


def percent(rig):
    return round(100 * sum(rig.codes()) / (18 * 63))


async def test_a_row_that_fills_as_the_value_falls(rig):
    await add_row(rig, outputs=LEDS[:10], source=TANK, minimum=120, maximum=20)
    for distance, pixels in ((50, 7), (130, 0), (5, 10)):
        await report(rig, distance)
        assert rig.codes() == bar(pixels)


@pytest.mark.parametrize(
    ("source", "attribute", "half", "third"),
    [
        ("cover.blind", "current_position", 50, 100 / 3),
        ("media_player.radio", "volume_level", 0.5, 1 / 3),
        ("light.desk", "brightness", 127.5, 85),
        ("number.level", "signal", "50", 100 / 3),
        ("timer.tea", "progress", 50, 100 / 3),
    ],
)
async def test_an_attribute(rig, clock, source, attribute, half, third):
    await report(rig, "on", source, **{attribute: half}, min=5, max=7)
    await add_row(rig, source=source, attribute=attribute)
    assert rig.codes() == bar(9)
    for state, value, codes in (
        ("on", third, bar(6)),
        ("off", None, bar(0)),
        ("on", None, ENDS),
        ("unknown", half, bar(9)),
        ("unavailable", half, ENDS),
        *(("on", odd, ENDS) for odd in ([1], "high", 10**400)),
    ):
        await report(rig, state, source, **{attribute: value})
        await clock.advance(2)
        assert rig.codes() == codes


@pytest.mark.parametrize(
    ("device_class", "unit", "given", "value", "new_unit"),
    [
        ("power", "W", {"maximum": 3000}, 1.5, "kW"),
        ("power", "W", {}, 0.05, "kW"),
        (None, "L", {"maximum": 2000}, 1, "m³"),
        ("distance", "cm", {"minimum": 120, "maximum": 20}, 0.7, "m"),
        ("temperature", "°C", {"minimum": 10, "maximum": 30}, 68, "°F"),
        ("temperature_delta", "°C", {"maximum": 20}, 18, "°F"),
        ("energy_distance", "kWh/100km", {"maximum": 40}, 5, "km/kWh"),
        ("power_factor", "%", {}, 0.5, None),
        (None, "%", {}, 50, None),
        (None, "cups", {"maximum": 8}, 4, "mugs"),
    ],
)
async def test_a_change_of_unit(rig, device_class, unit, given, value, new_unit):
    await report(rig, 1, device_class=device_class, unit_of_measurement=unit)
    await add_row(rig, source=TANK, **given)
    await report(rig, value, device_class=device_class, unit_of_measurement=new_unit)
    assert rig.codes() == bar(9)
    await rig.restart()
    assert rig.codes() == bar(9)


async def test_a_numbers_own_range_changes_with_its_unit(rig):
    await report(rig, 0, "number.limit", max=3000, unit_of_measurement="W")
    await add_row(rig, source="number.limit", minimum=1000)
    await report(rig, 2, "number.limit", max=3, unit_of_measurement="kW")
    assert rig.codes() == bar(9)


async def test_the_unit_of_a_weather_attribute(rig):
    await report(rig, "sunny", "weather.home", temperature=0, temperature_unit="°C")
    await add_row(rig, source="weather.home", attribute="temperature", maximum=40)
    await report(rig, "sunny", "weather.home", temperature=68, temperature_unit="°F")
    assert rig.codes() == bar(9)


@pytest.mark.parametrize(
    ("attribute", "unit_attribute", "unit", "value", "new_unit"),
    [
        ("apparent_temperature", "temperature_unit", "°C", 68, "°F"),
        ("dew_point", "temperature_unit", "°C", 68, "°F"),
        ("wind_gust_speed", "wind_speed_unit", "m/s", 72, "km/h"),
    ],
)
async def test_a_weather_attribute_that_shares_a_unit(
    rig, attribute, unit_attribute, unit, value, new_unit
):
    await report(rig, "sunny", "weather.home", **{attribute: 0, unit_attribute: unit})
    await add_row(rig, source="weather.home", attribute=attribute, maximum=40)
    attributes = {attribute: value, unit_attribute: new_unit}
    await report(rig, "sunny", "weather.home", **attributes)
    assert rig.codes() == bar(9)


@pytest.mark.parametrize("source", ["climate.hall", "water_heater.boiler"])
@pytest.mark.parametrize("attribute", ["current_temperature", "temperature"])
async def test_a_thermostat_follows_the_unit_system(hass, rig, source, attribute):
    await report(rig, "heat", source, **{attribute: 10})
    await add_row(rig, source=source, attribute=attribute, minimum=10, maximum=30)
    await hass.config.async_update(unit_system="us_customary")
    await report(rig, "heat", source, **{attribute: 68})
    assert rig.codes() == bar(9)
    form = await rig.subentry("row", edit="Row")
    assert (suggested(form, "minimum"), suggested(form, "maximum")) == (50, 86)


async def test_a_thermostats_humidity_has_no_unit_to_follow(hass, rig):
    await report(rig, "heat", "climate.hall", current_humidity=10)
    await add_row(rig, source="climate.hall", attribute="current_humidity")
    await hass.config.async_update(unit_system="us_customary")
    await report(rig, "heat", "climate.hall", current_humidity=50)
    assert rig.codes() == bar(9)


async def test_a_row_without_a_unit_takes_the_first_it_sees(rig):
    await add_row(rig, source=TANK, maximum=3000)
    await report(rig, 1000, unit_of_measurement="W")
    assert rig.codes() == bar(6)
    kilowatts = {"unit_of_measurement": "kW"}
    await rig.restart(lambda: rig.hass.states.async_set(TANK, 1.5, kilowatts))
    await rig.rest()
    assert rig.codes() == bar(9)


@pytest.mark.parametrize("gap", ["unavailable", "unknown", "removed"])
@pytest.mark.parametrize("reloads", [False, True])
async def test_a_short_gap_is_not_shown(hass, rig, clock, gap, reloads):
    await report(rig, 50)
    await add_row(rig, source=TANK)

    def seen():
        return sum(rig.codes()), rig.state(number(rig, "fill")).state, *repairs(hass)

    for _ in range(3):
        hass.states.async_set(TANK, gap)
        if gap == "removed":
            hass.states.async_remove(TANK)
        if reloads:
            await rig.reload()
        assert set(await rig.watch(1.9, seen)) == {(9 * 63, "50.0")}
        hass.states.async_set(TANK, 50)
        assert set(await rig.watch(0.3, seen)) == {(9 * 63, "50.0")}


async def test_a_source_that_flaps_without_a_value(rig):
    await report(rig, 50)
    await add_row(rig, source=TANK)
    for state in ("unknown", "unavailable") * 2:
        await report(rig, state)
    assert rig.codes() == ENDS


@pytest.mark.parametrize(("kind", "width"), [("single", 1), ("rgb", 3)])
async def test_two_pixels_without_a_value(rig, clock, kind, width):
    await add_row(rig, kind, LEDS[: 2 * width], source=TANK)

    async def seen():
        return set(await rig.watch(4, lambda: tuple(rig.codes(width, width + 1))))

    assert await seen() == {(63, 63), (0, 63)}
    await report(rig, 100)
    assert await seen() == {(63, 63)}
    await rig.off("Row")
    await report(rig, "unknown")
    assert await seen() == {(0, 0)}


@pytest.mark.parametrize(
    ("scale", "colors"),
    [
        ("red_to_green", [[63, 0, 0], [63, 63, 0], [21, 63, 0], [0, 63, 0]]),
        ("green_to_red", [[0, 63, 0], [63, 63, 0], [63, 21, 0], [63, 0, 0]]),
    ],
)
async def test_a_colour_scale(rig, scale, colors):
    await add_row(rig, "rgb", source=TANK, color_scale=scale)
    await rig.on("Row", rgb_color=(0, 0, 255))
    assert rig.codes(1, 2, 3) == [0, 0, 63], "no value has no colour on the scale"
    await report(rig, 10)
    assert [63 * bool(code) for code in rig.codes()] == colors[0] + [0] * 15
    for level, color in zip((50, 230 / 3, 100), colors[1:], strict=True):
        await report(rig, level)
        assert rig.codes()[:9] == color * 3
    await rig.alert("Row", effect="off", rgb_color=(255, 0, 255))
    assert rig.codes() == [63, 0, 63] * 6
    await rig.clear("Row")
    await rig.on("Row", brightness=85, transition=1)
    await rig.rest()
    assert rig.codes() == [code // 3 for code in colors[-1]] * 6


@pytest.mark.parametrize("how", ["turn_on", "apply"])
async def test_a_scene_of_the_rows_device(hass, rig, how):
    await report(rig, 50)
    await add_row(rig, source=TANK)
    entities = {
        rig.entity_id("Row"): {"state": "on", "brightness": 85},
        rig.entity_id(number(rig, "fill")): "20.0",
        rig.entity_id(number(rig, "period")): "2.0",
    }
    await async_setup_component(
        hass, "scene", {"scene": {"name": "Dim", "entities": entities}}
    )
    await rig.rest()
    data = {"entities": entities} if how == "apply" else {"entity_id": "scene.dim"}
    await hass.services.async_call("scene", how, data, blocking=True)
    await rig.rest()
    assert rig.codes() == [21] * 9 + [0] * 9
    with pytest.raises(ServiceValidationError, match="follows the row's source"):
        await set_number(rig, "fill", 20)


@pytest.mark.parametrize("is_new", [False, True], ids=["first_source", "new_row"])
@pytest.mark.parametrize("then", ["nothing", "reload", "restart", "crash"])
async def test_a_row_that_gets_a_source_turns_on(rig, clock, is_new, then):
    await report(rig, 50)
    # Give the chip something to save. Without a file, everything starts off.
    await rig.on("led1")
    if not is_new:
        await rig.subentry("row", {"name": "Row"})
    await clock.advance(10)
    if then in ("reload", "restart"):
        await rig.leave("unload")
    edit = None if is_new else "Row"
    await rig.subentry("row", {"name": "Row", "source": TANK}, edit=edit)
    if then == "reload":
        await rig.reload()
    elif then != "nothing":
        await rig.restart(saves=then == "restart")
    await rig.rest()
    assert rig.codes() == bar(9)

    await rig.off("Row")
    await rig.subentry("row", {"name": "Row", "source": "sensor.other"}, edit="Row")
    assert rig.state("Row").state == "off", "it is turned on only for the first source"


async def test_only_a_new_row_with_a_source_starts_on(hass_storage, rig):
    await report(rig, 100)
    await rig.subentry("row", {"name": "Plain", "outputs": LEDS[3:6]})
    await rig.subentry("row", {"name": "Row", "outputs": LEDS[:3], "source": TANK})
    assert (rig.codes(), rig.state("Row").state) == (bar(3), "on")
    await rig.restart()
    assert rig.codes() == bar(3)
    await rig.off("Row")
    await rig.reload()
    assert rig.codes() == bar(0)
    await rig.restart(lambda: hass_storage.pop(f"ltc32xx.{rig.entry.entry_id}"))
    assert rig.codes() == bar(0)


@pytest.fixture
async def washer(rig, utcnow):
    """Return a function that moves the end of a wash, which began an hour from it."""
    began = utcnow()

    async def ends_at(minute):
        time = began + timedelta(minutes=minute)
        await report(rig, time.isoformat(), device_class="timestamp")

    await ends_at(60)
    await add_row(rig, source=TANK)
    await rig.options(refresh_interval=0)
    return ends_at


async def test_a_countdown_wakes_the_chips_thread_only_for_a_step(rig, clock, washer):
    await clock.advance(20)
    player, totals, steps = rig.entry.runtime_data.player, [sum(rig.codes())], []
    step = player.step
    player.step = lambda batch: steps.append(batch) or step(batch)
    rig.device.on_stop = lambda: totals.append(sum(rig.codes()))
    clock.wakeups = 0
    await clock.advance(1776)
    assert percent(rig) == 50
    await clock.advance(1801)
    assert totals == list(range(totals[0], -1, -1))
    assert len(steps) == totals[0]
    assert clock.wakeups - len(steps) <= 10, "the number reports each tenth"


@pytest.mark.parametrize(
    ("minute", "estimate", "expected"),
    [
        pytest.param(30, 90, 67, id="later"),
        pytest.param(30, 40, 25, id="earlier"),
        pytest.param(30, -600, 0, id="in_the_past"),
        pytest.param(63, 70, 10, id="overdue"),
        pytest.param(63, 120, 100, id="the_next_wash"),
    ],
)
async def test_an_estimate_that_moves(rig, clock, washer, minute, estimate, expected):
    await clock.advance(60 * minute)
    await washer(estimate)
    assert percent(rig) == expected


async def test_an_idle_washer_whose_end_is_always_now(rig, clock, washer):
    await clock.advance(3600)
    for minute in range(60, 300, 10):
        await washer(minute)
        assert percent(rig) == 0
        await clock.advance(600)
    await washer(330)
    assert percent(rig) == 100


@pytest.mark.parametrize(
    ("gap", "estimate", "expected"),
    [("unavailable", 90, 67), ("unknown", 60, 50), ("unknown", 90, 100)],
)
async def test_a_long_gap_in_a_countdown(rig, clock, washer, gap, estimate, expected):
    await clock.advance(1790)
    await report(rig, gap)
    await clock.advance(2)
    assert rig.codes() == ENDS
    await rig.reload()
    await washer(estimate)
    assert percent(rig) == expected


@pytest.mark.parametrize("how", ["reload", "restart", "crash"])
async def test_a_countdown_goes_on(hass, rig, clock, washer, utcnow, monkeypatch, how):
    monkeypatch.setattr(
        "custom_components.ltc32xx.storage.store.time", lambda: utcnow().timestamp()
    )
    await report(rig, "unknown")
    await clock.advance(7200)
    await washer(180)
    await clock.advance(1790)
    if how == "reload":
        await rig.reload()
    else:
        hass.set_state(CoreState.not_running)
        hass.states.async_remove(TANK)
        await rig.restart(saves=how == "restart")
        await clock.advance(5)
        await washer(180)
        hass.set_state(CoreState.running)
        hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    assert percent(rig) == 50
    await clock.advance(900)
    assert percent(rig) == 25


@pytest.mark.parametrize(
    "form",
    [lambda time: time, lambda time: dt_util.as_local(time).strftime("%F %T")],
    ids=["datetime", "local_text"],
)
async def test_a_time_in_an_attribute(rig, clock, utcnow, form):
    end = form(utcnow() + timedelta(hours=1))
    await report(rig, "on", "calendar.work", end_time=end)
    await clock.advance(900)
    await add_row(rig, source="calendar.work", attribute="end_time")
    await clock.advance(890)
    await report(rig, "on", "calendar.work", end_time=end, message="Lunch")
    assert percent(rig) == 50


async def test_a_crash_keeps_a_later_estimate(rig, clock, washer, utcnow, monkeypatch):
    monkeypatch.setattr(
        "custom_components.ltc32xx.storage.store.time", lambda: utcnow().timestamp()
    )
    await clock.advance(1800)
    await washer(120)
    await clock.advance(3600)
    await rig.restart(saves=False)
    await rig.rest()
    assert percent(rig) == 25


async def test_another_source_starts_its_own_countdown(rig, clock, washer, utcnow):
    await clock.advance(3000)
    ends = utcnow() + timedelta(minutes=10)
    await report(rig, ends.isoformat(), "sensor.dryer", device_class="timestamp")
    row = {"name": "Row", "outputs": LEDS, "source": "sensor.dryer"}
    await rig.subentry("row", row, edit="Row")
    assert percent(rig) >= 99


async def test_an_estimate_is_saved_once_it_has_moved_far(rig, washer, hass_storage):
    await rig.clock.advance(10)
    del hass_storage[key := f"ltc32xx.{rig.entry.entry_id}"]
    for minute in (60.4, 60.6, 60.4, 60.8, 61.2):
        await washer(minute)
        await rig.clock.advance(10)
        assert (key in hass_storage) == (minute > 61)
