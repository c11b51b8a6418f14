"""The blueprints, run as automations."""

from hashlib import md5

import pytest

from homeassistant.core import CoreState
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from homeassistant.util.yaml import load_yaml
from tests.support.bench import LEDS
from tests.support.blueprints import BLUEPRINTS, SOURCE, automate, save, use
from tests.support.effects import assert_plays
from tests.support.outages import reloading, retrying, unplugged


async def report(rig, state, entity_id=SOURCE):
    rig.hass.states.async_set(entity_id, state)
    await rig.clock.idle()


async def test_status_led(rig):
    looks = [
        {"state": "Washing ", "effect": "gradation", "brightness": 33},
        {"state": "done", "effect": "blink"},
        {"state": True, "effect": False, "brightness": 33},
        {"state": 3},
    ]
    light = rig.entity_id("led1")
    await automate(rig, "status_led", source="sensor.source", light=light, looks=looks)
    await report(rig, "washing")
    assert_plays("gradation", await rig.watch(4), 21)
    await report(rig, "done")
    assert_plays("blink", await rig.watch(4), 63)
    for state, code in (("on", 21), ("3", 63), ("{{ 1 / 0 }}", 0)):
        await report(rig, state)
        assert set(await rig.watch(2)) == {code}


async def test_status_led_catches_up_after_an_outage(rig, clock):
    await automate(
        rig, "status_led", source="sensor.source", light=rig.entity_id("led1")
    )
    rig.device.chips.clear()
    await report(rig, "on")
    assert rig.state("led1").state == "unavailable"
    rig.device.chips[0x1C] = rig.chip
    await clock.advance(15)
    assert rig.chip.code(1) == 63


async def test_status_led_starts_with_the_present_state(hass, rig, clock):
    await report(rig, "on")
    hass.set_state(CoreState.not_running)
    await automate(
        rig, "status_led", source="sensor.source", light=rig.entity_id("led1")
    )
    await hass.async_start()
    await clock.idle()
    assert rig.chip.code(1) == 63


@pytest.mark.parametrize(
    ("inputs", "value", "codes"),
    [
        ({}, "62.5", [63, 63, 32, 0]),
        ({}, "1000", [63, 63, 63, 63]),
        ({}, "-5", [0, 0, 0, 0]),
        ({}, "unavailable", [0, 0, 0, 0]),
        ({}, "nan", [0, 0, 0, 0]),
        ({"minimum": -10, "maximum": 30, "brightness": 33}, "10", [21, 21, 0, 0]),
        ({"minimum": 100, "maximum": 0}, "75", [63, 0, 0, 0]),
        ({"minimum": 5, "maximum": 5}, "5", [63, 63, 63, 63]),
    ],
)
async def test_level_bar(rig, inputs, value, codes):
    lights = [rig.entity_id(led) for led in reversed(LEDS[:4])]
    await automate(rig, "level_bar", sensor="sensor.source", lights=lights, **inputs)
    await rig.on(LEDS[:4], effect="blink")
    await rig.rest()
    await report(rig, value)
    assert rig.codes(4, 3, 2, 1) == codes
    assert rig.cost() == ((1, 12) if any(codes) else (2, 6))


async def test_status_led_colors(rig):
    await rig.rgb("Status")
    looks = [
        {"state": "alarm", "color": [255, 0, 0]},
        {"state": "plain"},
        {"state": "party", "effect": "rainbow"},
    ]
    await save(
        rig,
        *(
            use("status_led", light, light=rig.entity_id(light), looks=looks)
            for light in ("Status", "led4")
        ),
    )
    for state in ("plain", "alarm", "plain", "alarm", "other", "plain"):
        await report(rig, state)
        shown = {"alarm": [63, 0, 0, 63], "plain": [63] * 4, "other": [0] * 4}
        assert rig.codes(1, 2, 3, 4) == shown[state]
    await report(rig, "party")
    assert len(set(await rig.watch(5, step=0.1))) > 5
    assert rig.chip.code(4) == 63


@pytest.mark.parametrize("blueprint", ["status_led", "level_bar", "alert_while"])
async def test_shown_as_soon_as_it_is_saved_or_turned_on(hass, rig, blueprint):
    def automation(brightness):
        light = rig.entity_id("led1")
        inputs = {
            "status_led": {
                "light": light,
                "looks": [{"state": "100", "brightness": brightness}],
            },
            "level_bar": {"sensor": SOURCE, "lights": [light]},
            "alert_while": {"lights": [light], "states": ["100"], "effect": "off"},
        }
        return use(blueprint, "a", brightness=brightness, **inputs[blueprint])

    async def turn(way):
        target = {"entity_id": "all"}
        await hass.services.async_call("automation", f"turn_{way}", target, True)
        await rig.rest()

    await report(rig, "100")
    await save(rig, automation(100))
    assert rig.chip.code(1) == 63
    await save(rig, automation(33))
    assert rig.chip.code(1) == 21
    await turn("off")
    await report(rig, "0")
    await turn("on")
    assert rig.chip.code(1) == 0


async def test_saving_another_automation_changes_nothing(rig):
    first = use("status_led", "a", light=rig.entity_id("led1"))
    await save(rig, first)
    await rig.on("led1")
    await save(rig, first, use("status_led", "b", light=rig.entity_id("led2")))
    assert rig.chip.code(1) == 63


def alert_while(rig, automation_id="a", lights=("led1",), **inputs):
    lights = [rig.entity_id(light) for light in lights]
    return use("alert_while", automation_id, lights=lights, **inputs)


async def test_alerts_share_a_light(rig):
    await rig.rgb("Status")
    await rig.on("Status", rgb_color=[0, 255, 0])
    mail = {"source": "sensor.mail", "color": [0, 0, 255], "effect": False}
    await save(
        rig,
        alert_while(rig, "alarm " * 20, ["Status"], states=["Triggered"], priority=90),
        alert_while(rig, "mail", ["Status"], states=[True], **mail),
    )
    await report(rig, "triggered")
    for state in ("on", "off", "on"):
        await report(rig, state, "sensor.mail")
        assert_plays("blink", await rig.watch(4), 63)
    await report(rig, "disarmed")
    assert rig.codes(1, 2, 3) == [0, 0, 63]
    await report(rig, "off", "sensor.mail")
    assert rig.codes(1, 2, 3) == [0, 63, 0]


@pytest.mark.parametrize(
    ("limits", "alerting"),
    [
        ({"above": 0}, ["5", "30.5"]),
        ({"below": 5}, ["-1", "0"]),
        ({"below": 5, "above": None}, ["-1", "0"]),
        ({"below": "", "above": "5"}, ["30.5"]),
        (
            {"below": 0, "above": 30, "states": "unavailable"},
            ["-1", "30.5", "unavailable"],
        ),
    ],
)
async def test_alert_while_a_number_is_beyond_a_threshold(rig, limits, alerting):
    await save(rig, alert_while(rig, effect="off", **limits))
    for state in ("-1", "0", "5", "nan", "unavailable", "30.5", "{{ 1 / 0 }}"):
        await report(rig, state)
        assert rig.chip.code(1) == 63 * (state in alerting), state


async def test_a_dismissed_alert_waits_for_the_next_crossing(rig):
    await save(rig, alert_while(rig, above=10, effect="off"))
    await report(rig, "11")
    await rig.call("clear_alert", "led1", "ltc32xx")
    for state, code in (("12", 0), ("9", 0), ("11", 63)):
        await report(rig, state)
        assert rig.chip.code(1) == code


@pytest.mark.parametrize("away", [reloading, unplugged, retrying])
@pytest.mark.parametrize("through_a_group", [False, True], ids=["lights", "group"])
@pytest.mark.parametrize("is_dismissed", [False, True], ids=["showing", "dismissed"])
async def test_a_chip_that_comes_back_shows_what_it_showed(
    rig, clock, away, through_a_group, is_dismissed
):
    lights = [rig.entity_id("led1"), rig.entity_id("led2")]
    if through_a_group:
        lights = [await group(rig, "led1", "led2")]
    await automate(rig, "alert_while", lights=lights, effect="off")
    await report(rig, "on")
    if is_dismissed:
        await rig.clear(["led1", "led2"])
    async with away(rig):
        await clock.advance(1)
    await clock.advance(30)
    assert rig.state("led1").state == "off"
    assert rig.codes(1, 2) == ([0, 0] if is_dismissed else [63, 63])

    await report(rig, "off")
    await report(rig, "on")
    assert rig.codes(1, 2) == [63, 63]


async def test_an_alert_outlasts_the_rewiring_of_its_light(rig):
    await rig.combine("Lamp", "single", outputs=["led1"])
    await save(rig, alert_while(rig, lights=["Lamp"], effect="off"))
    await report(rig, "on")
    await rig.combine("Lamp", "rgb", edit="Lamp", red="led4", green="led5", blue="led6")
    assert rig.chip.code(1) == 0
    assert rig.chip.code(4) == 63


async def test_an_alert_that_a_chip_refused_is_raised_once_it_is_set_up(hass, rig):
    """An entry with invalid options never gets as far as taking alerts."""
    await save(rig, alert_while(rig, effect="off"))
    entries = hass.config_entries
    valid = dict(rig.entry.options)

    def spoil_the_options():
        entries.async_update_entry(rig.entry, options={"limits": {"led1": 999}})

    await rig.restart(spoil_the_options)
    await report(rig, "on")
    assert rig.state("led1").state == "unavailable"
    entries.async_update_entry(rig.entry, options=valid)
    await rig.reload()
    await rig.rest()
    assert rig.chip.code(1) == 63


@pytest.mark.parametrize("blueprint", ["status_led", "alert_while"])
@pytest.mark.parametrize(
    ("typed", "state", "matches"),
    [
        ("-18", "-18.0", True),
        (-18, "-18.0", True),
        ("-18.0", "-18", True),
        (" +21.50 ", "21.5", True),
        ("0", "-0.0", True),
        ("-18", "18.0", False),
        ("-18", "-18.1", False),
        ("0", "off", False),
        (True, "1.0", False),
    ],
)
async def test_a_number_is_matched_by_its_value(rig, blueprint, typed, state, matches):
    light = rig.entity_id("led1")
    inputs = {
        "status_led": {"light": light, "looks": [{"state": typed}]},
        "alert_while": {"lights": [light], "states": [typed], "effect": "off"},
    }
    await automate(rig, blueprint, **inputs[blueprint])
    await report(rig, state)
    assert rig.chip.code(1) == (63 if matches else 0)


async def test_status_led_tells_version_1_10_from_1_1(rig):
    looks = [{"state": "1.1", "brightness": 33}, {"state": "1.10"}]
    await automate(rig, "status_led", light=rig.entity_id("led1"), looks=looks)
    await report(rig, "1.10")
    assert rig.chip.code(1) == 63
    await report(rig, "1.1")
    assert rig.chip.code(1) == 21


async def test_alert_while_follows_an_edit_and_a_rename(hass, rig):
    await report(rig, "on")
    await save(rig, alert_while(rig, effect="off"))
    (entity_id,) = hass.states.async_entity_ids("automation")
    er.async_get(hass).async_update_entity(entity_id, new_entity_id="automation.new")
    await rig.rest()
    # One LED has no rainbow, so it blinks.
    await save(rig, alert_while(rig, lights=["led2"], effect="rainbow"))
    assert set(await rig.watch(2)) == {0}
    assert_plays("blink", await rig.watch(4, lambda: rig.chip.code(2)), 63)


@pytest.mark.parametrize(("before", "after"), [("on", "off"), ("off", "on")])
async def test_alert_while_catches_up_after_an_outage(rig, clock, before, after):
    await report(rig, before)
    await save(rig, alert_while(rig, effect="off"))
    rig.device.chips.clear()
    await report(rig, after)
    await clock.advance(2)
    assert rig.state("led1").state == "unavailable"
    rig.device.chips[0x1C] = rig.chip
    await clock.advance(15)
    assert rig.chip.code(1) == 63 * (after == "on")


async def test_a_saved_alert_that_ended_during_a_restart_is_cleared(hass, rig):
    await report(rig, "on")
    await save(rig, alert_while(rig, effect="off"))
    await save(rig)
    await rig.restart()
    assert rig.chip.code(1) == 63
    await report(rig, "off")
    hass.set_state(CoreState.not_running)
    await save(rig, alert_while(rig, effect="off"))
    await hass.async_start()
    await rig.rest()
    assert rig.chip.code(1) == 0


@pytest.mark.parametrize("gap", ["unavailable", "unknown", None])
@pytest.mark.parametrize(
    ("inputs", "wet", "dry"), [({}, "on", "off"), ({"above": 10}, "11", "9")]
)
async def test_an_alert_holds_while_its_sensor_has_no_value(
    hass, rig, gap, inputs, wet, dry
):
    async def lose_value():
        if gap:
            hass.states.async_set(SOURCE, gap)
        else:
            hass.states.async_remove(SOURCE)
        await rig.rest()

    await report(rig, dry)
    await save(rig, alert_while(rig, effect="off", **inputs))
    await lose_value()
    assert rig.chip.code(1) == 0
    # It drowns in the instant of its report.
    hass.states.async_set(SOURCE, wet)
    await lose_value()
    assert rig.chip.code(1) == 63
    await rig.restart()
    await save(rig, alert_while(rig, effect="off", priority=60, **inputs))
    assert rig.chip.code(1) == 63
    await report(rig, dry)
    assert rig.chip.code(1) == 0


async def test_an_alert_for_unavailable_alone_ends_with_unknown(rig):
    """A button that has never been pressed is unknown for good."""
    await save(rig, alert_while(rig, effect="off", states=["unavailable"]))
    for state, code in (("unavailable", 63), ("unknown", 0)):
        await report(rig, state)
        assert rig.chip.code(1) == code


def effect_options(blueprint, *path):
    found = load_yaml(BLUEPRINTS / f"automation/ltc32xx/{blueprint}.yaml")["blueprint"]
    for key in ("input", *path, "effect", "selector", "select", "options"):
        found = found[key]
    return [(option["value"], option["label"]) for option in found]


async def assert_alike(rig, first, second):
    """Assert that two sets of pins go through the same codes, in whatever phase."""
    readings = await rig.watch(8, lambda: (rig.codes(*first), rig.codes(*second)), 0.05)
    one, other = ([sum(codes) for codes in x] for x in zip(*readings, strict=True))
    assert any(one)
    assert one == other


@pytest.mark.parametrize(
    ("effect", "typed"), [*effect_options("alert_while"), ("off", "Solid")]
)
async def test_alert_while_takes_an_effect_as_it_is_shown(rig, effect, typed):
    for name, outputs in (("Key", LEDS[:9]), ("Label", LEDS[9:])):
        await rig.subentry("row", {"name": name, "kind": "rgb", "outputs": outputs})
    await save(
        rig,
        alert_while(rig, "a", ["Key"], effect=effect),
        alert_while(rig, "b", ["Label"], effect=typed),
    )
    await report(rig, "on")
    await assert_alike(rig, range(1, 10), range(10, 19))


@pytest.mark.parametrize(
    ("effect", "typed"),
    effect_options("status_led", "looks", "selector", "object", "fields"),
)
async def test_status_led_takes_an_effect_as_it_is_shown(rig, effect, typed):
    await save(
        rig,
        *(
            use("status_led", led, light=rig.entity_id(led), looks=[look])
            for led, look in (
                ("led1", {"state": "on", "effect": effect}),
                ("led2", {"state": "on", "effect": typed, "brightness": ""}),
            )
        ),
    )
    await report(rig, "on")
    await assert_alike(rig, [1], [2])


async def test_a_misspelt_effect_blinks_and_is_logged(rig, caplog):
    await save(rig, alert_while(rig, effect="Stedy"))
    await report(rig, "on")
    assert_plays("blink", await rig.watch(4), 63)
    assert "stedy" in caplog.text
    await report(rig, "off")
    assert set(await rig.watch(2)) == {0}


async def group(rig, *names):
    members = [rig.entity_id(name) for name in names]
    options = {"group_type": "light", "name": "Group", "entities": members}
    flows = rig.hass.config_entries.flow
    flow = await flows.async_init("group", context={"source": "user"})
    await flows.async_configure(
        flow["flow_id"], {"next_step_id": options.pop("group_type")}
    )
    await rig.bench.submit(flow, options)
    await rig.rest()
    return "light.group"


async def test_alert_while_on_a_group(rig, clock):
    lights = await group(rig, "led1", "led2")
    await automate(rig, "alert_while", lights=[lights], effect="Steady")
    await report(rig, "on")
    assert set(await rig.watch(2, lambda: tuple(rig.codes(1, 2, 3)))) == {(63, 63, 0)}
    await report(rig, "unavailable")
    await rig.reload()
    await rig.rest()
    assert rig.codes(1, 2) == [63, 63]
    rig.device.chips.clear()
    await report(rig, "off")
    await clock.advance(2)
    rig.device.chips[0x1C] = rig.chip
    await clock.advance(15)
    assert rig.codes(1, 2) == [0, 0]


async def test_status_led_on_a_group_of_unlike_lights(rig):
    await rig.rgb("Status")
    looks = [{"state": "on", "effect": "Rainbow"}]
    await automate(
        rig, "status_led", light=await group(rig, "Status", "led4"), looks=looks
    )
    await report(rig, "on")
    assert len(set(await rig.watch(5, step=0.1))) > 5
    assert rig.chip.code(4) == 63
    await report(rig, "off")
    assert rig.codes(1, 2, 3, 4) == [0] * 4


async def test_level_bar_on_a_group_or_one_light(rig):
    lights = await group(rig, "led3", "led1", "led2")
    await report(rig, "50")
    for given, codes in (
        ([lights], [32, 0, 63, 0]),
        ([lights, rig.entity_id("led4")], [63, 63, 63, 0]),
        (rig.entity_id("led4"), [63, 63, 63, 32]),
    ):
        await automate(rig, "level_bar", sensor=SOURCE, lights=given)
        assert rig.codes(1, 2, 3, 4) == codes


async def test_looks_without_any_colour_keep_the_lights_own(rig):
    await rig.rgb("Status")
    await rig.on("Status", color_name="blue")
    await automate(rig, "status_led", light=rig.entity_id("Status"))
    await report(rig, "on")
    assert rig.codes(1, 2, 3) == [0, 0, 63]


@pytest.mark.parametrize(
    ("alias", "shown"),
    [
        ({"alias": "Cellar leak"}, "Cellar leak"),
        ({"alias": "42"}, "42"),
        ({"alias": "ü" * 100}, "ü" * 55),
        ({"alias": "{{ 1 / 0 }}"}, "{{ 1 / 0 }}"),
        ({"alias": "Alert while"}, "Boiler"),
        ({}, "Boiler"),
    ],
)
async def test_an_alert_has_a_name_that_people_know(hass, rig, alias, shown):
    await save(rig, alert_while(rig, effect="off") | alias)
    hass.states.async_set(SOURCE, "on", {"friendly_name": "Boiler"})
    await rig.rest()
    assert rig.state("led1").attributes["alert"] == f"{shown} (0cc175)"
    assert rig.chip.code(1) == 63
    await report(rig, "off")
    assert rig.chip.code(1) == 0


async def test_automations_of_one_name_keep_their_own_alerts(rig):
    await save(
        rig,
        alert_while(rig, "a", effect="off", brightness=33) | {"alias": "Leak"},
        alert_while(rig, "b", effect="off", source="sensor.b") | {"alias": "Leak"},
    )
    await report(rig, "on")
    await report(rig, "on", "sensor.b")
    await report(rig, "off", "sensor.b")
    assert rig.chip.code(1) == 21


@pytest.mark.parametrize("meanwhile", ["on", "unavailable"])
async def test_an_alert_ends_after_its_automation_is_renamed(rig, meanwhile):
    await report(rig, "on")
    await save(rig, alert_while(rig, effect="off") | {"alias": "Leak"})
    await report(rig, meanwhile)
    await save(rig, alert_while(rig, effect="off") | {"alias": "Flood"})
    assert rig.chip.code(1) == 63
    await report(rig, "off")
    assert rig.chip.code(1) == 0


@pytest.mark.parametrize("state", ["on", "unavailable", "off"])
async def test_an_alert_of_the_first_blueprint_still_clears(rig, state):
    old_id = f"while_{md5(b'a').hexdigest()[:12]}"
    await rig.alert(["led1", "led2"], alert_id=old_id, effect="off")
    await report(rig, state)
    await save(rig, alert_while(rig, effect="off", above=None, below=None))
    assert rig.codes(1, 2) == [63 * (state != "off"), 0]
    await report(rig, "off")
    assert rig.chip.code(1) == 0


async def test_a_hidden_alert_ends_after_its_automation_is_renamed(rig):
    await report(rig, "on")
    await save(rig, alert_while(rig, effect="off") | {"alias": "Leak"})
    await rig.alert("led1", alert_id="above", priority=99)
    await save(rig, alert_while(rig, effect="off") | {"alias": "Flood"})
    await report(rig, "off")
    await rig.clear("led1", alert_id="above")
    assert rig.chip.code(1) == 0


async def test_a_sensor_that_drowns_during_an_outage(rig, clock):
    await save(rig, alert_while(rig, effect="off"))
    rig.device.chips.clear()
    with pytest.raises(HomeAssistantError):
        await rig.on("led2")
    await clock.advance(2)
    await report(rig, "on")
    await report(rig, "unavailable")
    rig.device.chips[0x1C] = rig.chip
    await clock.advance(15)
    assert rig.chip.code(1) == 63


async def test_alert_while_can_ignore_the_dimmer(rig):
    await rig.call("set_value", "dimmer", value=10)
    await save(
        rig,
        alert_while(rig, "a", ["led1"], effect="off", ignore_dimmer=True),
        alert_while(rig, "b", ["led2"], effect="off"),
    )
    await report(rig, "on")
    assert rig.codes(1, 2) == [63, 7]
