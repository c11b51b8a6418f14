"""The card says why an LED is lit, or why it is not."""

import re

from playwright.sync_api import expect
import pytest

from .dialogs import INTEGRATION, pick
from .looking import eventually, listed, notice, pin, tile

LED_4, LED_5 = "light.ltc3220_led_4", "light.ltc3220_led_5"
FRONT, BACK = "binary_sensor.front", "binary_sensor.back"
PHONE = {"width": 360, "height": 740}


@pytest.fixture
def report(home):
    """Return a function that sets a sensor's state. The sensors are deleted after."""
    reported = set()

    def report(entity_id, state, name=None):
        name = name or f"{entity_id.partition('.')[2].title()} door"
        attributes = {"friendly_name": name, "device_class": "door"}
        home.api(f"states/{entity_id}", {"state": state, "attributes": attributes})
        reported.add(entity_id)

    yield report
    for entity_id in reported:
        home.api(f"states/{entity_id}", method="DELETE")


def add_rule(home, chip, name, sensors, **fields):
    """Add a rule that is active while any of some sensors is on."""
    is_on = {"condition": "state", "entity_id": sensors, "state": "on", "match": "any"}
    rule = {"name": name, "lights": [LED_4], "condition": [is_on], **fields}
    home.flow("subentries/flow", [chip, "alert"], rule)


def add_status(home, chip, name, sensors):
    """Add a status that is active while all of some sensors are off."""
    is_off = {"condition": "state", "entity_id": sensors, "state": "off"}
    status = {"name": name, "lights": [LED_5], "condition": [is_off]}
    home.flow("subentries/flow", [chip, "status"], status)


def quiet_list(page):
    return page.locator("ltc32xx-card .rules > li")


def badge(page, name):
    return page.locator("ltc32xx-card .tile", has_text=name).locator(".badge")


def more_info(page):
    return page.locator("ha-more-info-dialog")


@pytest.fixture
def porch(home):
    """Make two door sensors in an area. Return toggles that open or kill them."""
    names = ["Front open", "Back open", "Back battery flat"]
    toggles = [home.command("input_boolean/create", name=name) for name in names]
    area = home.command("config/area_registry/create", name="Porch")["area_id"]
    templates = {
        "Front door": "{{ is_state('input_boolean.front_open', 'on') }}",
        "Back door": "{{ none if is_state('input_boolean.back_battery_flat', 'on')"
        " else is_state('input_boolean.back_open', 'on') }}",
    }
    entries = []
    for name, template in templates.items():
        path = "config/config_entries/flow"
        path += "/" + home.api(path, {"handler": "template"})["flow_id"]
        home.api(path, {"next_step_id": "binary_sensor"})
        made = home.api(path, {"name": name, "state": template, "device_class": "door"})
        entries.append(made["result"]["entry_id"])
        entity_id = f"binary_sensor.{name.lower().replace(' ', '_')}"
        home.command("config/entity_registry/update", entity_id=entity_id, area_id=area)
    yield [f"input_boolean.{toggle['id']}" for toggle in toggles]
    for entry in entries:
        home.api(f"config/config_entries/entry/{entry}", method="DELETE")
    for toggle in toggles:
        home.command("input_boolean/delete", input_boolean_id=toggle["id"])
    home.command("config/area_registry/delete", area_id=area)


def make_door_rule(page):
    page.get_by_role("button", name="Add alert rule").click()
    dialog = page.locator("dialog-data-entry-flow")
    dialog.get_by_role("textbox", name="Name").fill("Door open")
    pick(dialog.locator("ha-selector-entity ha-picker-field").first, "Status")
    dialog.get_by_role("button", name="Add condition").first.click()
    picker = page.locator("add-automation-element-dialog")
    picker.get_by_role("textbox").fill("Porch")
    # The doors are found too, with the area after their names.
    picker.get_by_role("button", name=re.compile("^Porch")).click()
    picker.get_by_role("button", name="Door is open").first.click()
    dialog.get_by_role("button", name="Submit").click()
    dialog.get_by_role("button", name="Finish").click()


def test_two_doors_are_named_and_one_has_no_value(home, porch, chip, visit):
    switches = [
        {"type": "tile", "entity": toggle, "tap_action": {"action": "toggle"}}
        for toggle in porch
    ]
    card = {"type": "custom:ltc32xx-card", "device": home.device_id(chip)}
    home.show([{"title": "Board", "cards": [card, *switches]}])
    make_door_rule(visit(INTEGRATION))

    page = visit()
    causes = listed(page, ".causes .sensor")
    page.locator("hui-tile-card", has_text="Front open").click()
    expect(causes).to_have_text(["Front door"])
    page.locator("hui-tile-card", has_text="Back open").click()
    expect(causes).to_have_text(["Back door", "Front door"])
    page.locator("hui-tile-card", has_text="Back battery flat").click()
    expect(causes).to_have_text(["Back door · no value", "Front door"])
    expect(listed(page)).to_have_text(["Door open"])
    expect(listed(page, ".silent")).to_be_hidden()

    tile(page, "Back door · no value").click()
    expect(more_info(page).get_by_text("Back door").first).to_be_visible()


def test_a_sensor_without_a_value_is_not_taken_for_a_cause(home, report, chip, visit):
    report(FRONT, "off")
    report(BACK, "off", "<img src=x>")
    add_rule(home, chip, "door_open", [FRONT, BACK])
    page = visit()
    expect(tile(page, "LED 4")).to_be_enabled()
    expect(quiet_list(page)).to_have_count(0)

    report(BACK, "unavailable", "<img src=x>")
    expect(quiet_list(page)).to_contain_text("Door open Idle · LED 4")
    expect(quiet_list(page).locator(".silent .sensor")).to_have_text(["<img src=x>"])
    expect(listed(page)).to_have_count(0)

    report(FRONT, "on")
    expect(listed(page, ".causes .sensor")).to_have_text(["Front door"])
    expect(listed(page, ".silent .sensor")).to_have_text(["<img src=x>"])
    expect(quiet_list(page)).to_have_count(0)
    report(FRONT, "on", "Main door")
    expect(listed(page, ".causes .sensor")).to_have_text(["Main door"])
    expect(page.locator("ltc32xx-card img")).to_have_count(0)


def test_a_dismissed_rule_looks_different(home, report, chip, visit):
    report(FRONT, "on")
    add_rule(home, chip, "Steady", [FRONT])
    add_rule(home, chip, "Gone", [FRONT], lights=[LED_5], when_dismissed="hidden")
    page = visit()
    expect(badge(page, "LED 4")).to_have_attribute("icon", "mdi:bell")
    new_color = badge(page, "LED 4").evaluate("e => getComputedStyle(e).background")

    tile(page, "Dismiss alert: Steady").click()
    expect(badge(page, "LED 4")).to_have_attribute("icon", "mdi:check")
    expect(badge(page, "LED 4")).not_to_have_css("background", new_color)
    expect(tile(page, "LED 4")).to_have_accessible_description("Steady · Seen")

    tile(page, "Dismiss alert: Gone").click()
    expect(quiet_list(page)).to_contain_text("Gone Seen · LED 5")
    expect(quiet_list(page).locator(".causes .sensor")).to_have_text(["Front door"])
    expect(badge(page, "LED 5")).to_be_hidden()


def test_a_paused_rule_can_be_resumed(home, report, chip, visit):
    report(FRONT, "on")
    add_rule(home, chip, "Door", [FRONT])
    page = visit()
    expect(listed(page)).to_have_text(["Door"])
    home.call("switch.turn_off", "switch.door_enabled")
    expect(quiet_list(page)).to_contain_text("Door Paused · LED 4")
    expect(listed(page)).to_have_count(0)
    tile(page, "Resume: Door").press("Enter")
    expect(listed(page)).to_have_text(["Door"])
    expect(page.locator("ltc32xx-card ha-card")).to_be_focused()


def test_a_status_shows_and_says_why_it_does_not(home, report, chip, visit):
    report(FRONT, "off")
    add_status(home, chip, "All shut", [FRONT])
    page = visit()
    expect(tile(page, "LED 5")).to_contain_text("All shut")
    expect(quiet_list(page)).to_contain_text("All shut Status · LED 5")
    expect(listed(page)).to_have_count(0)

    home.call("ltc32xx.alert", LED_5, alert_id="leak")
    expect(quiet_list(page)).to_contain_text("Beneath an alert")
    tile(page, "Dismiss alert: Leak").click()
    report(FRONT, "unavailable")
    expect(quiet_list(page)).to_contain_text("Status, not lit")
    expect(quiet_list(page).locator(".silent .sensor")).to_have_text(["Front door"])

    report(FRONT, "off")
    expect(tile(page, "LED 5")).to_contain_text("All shut")
    tile(page, "LED 5").click()
    expect(more_info(page).get_by_role("slider")).to_be_visible()
    assert home.api(f"states/{LED_5}")["state"] == "off"


def test_hundreds_of_causes_by_keyboard_on_a_phone(home, report, chip, visit):
    sensors = [f"binary_sensor.door_{number}" for number in range(300)]
    for number, sensor in enumerate(sensors):
        report(sensor, "on", f"Door {number} " + "w" * (number % 7 * 10))
    add_rule(home, chip, "Door", sensors)
    page = visit()
    page.set_viewport_size(PHONE)
    causes = listed(page, ".causes .sensor")
    expect(causes).to_have_count(4)

    tile(page, "Show all 300").press("Enter")
    expect(causes).to_have_count(300)
    expect(tile(page, "Show fewer")).to_have_attribute("aria-expanded", "true")
    box = listed(page, "> li").bounding_box()
    assert box["height"] < PHONE["height"] / 2
    assert box["x"] + box["width"] < PHONE["width"]
    page.keyboard.press("Tab")
    expect(causes.first).to_be_focused()
    report(sensors[0], "off")
    report(sensors[0], "on", "Newest")
    expect(causes.first).to_have_text("Newest")
    causes.nth(100).press("Escape")
    expect(causes).to_have_count(4)
    expect(tile(page, "Show all 300")).to_be_focused()


def test_the_dimmer_at_0_and_standby_say_what_they_hide(home, chip, visit):
    home.call("light.turn_on", "light.status", effect="blink")
    home.call("ltc32xx.alert", LED_4, alert_id="mail", effect="off", priority=90)
    home.call("ltc32xx.alert", LED_5, alert_id="leak", effect="off", ignore_dimmer=True)
    page = visit()
    dimmer = page.get_by_role("slider", name="Dimmer")
    expect(dimmer).to_be_enabled()
    dimmer.press("Home")
    eventually(pin(home, chip, 4), 0)
    assert pin(home, chip, 5)() == 20
    because = "Not shown: the dimmer is at 0"
    expect(notice(page)).to_contain_text("The dimmer is at 0")
    expect(listed(page, ".note")).to_have_text([f"· {because}", ""])
    expect(tile(page, "Status")).to_have_accessible_description(f"Blink · {because}")
    expect(badge(page, "Status")).to_have_attribute("icon", "mdi:eye-off")
    expect(badge(page, "Status").locator("path")).to_be_visible()
    expect(dimmer).to_contain_text("0%")

    dimmer.press("End")
    expect(notice(page)).to_be_hidden()
    home.call("switch.turn_on", "switch.ltc3220_standby")
    expect(notice(page)).to_contain_text("The chip is in standby")
    because = "Not shown: the chip is in standby"
    expect(listed(page, ".note")).to_have_text([f"· {because}"] * 2)
