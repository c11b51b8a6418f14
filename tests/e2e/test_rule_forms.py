"""Rules and statuses that are made by clicks alone, in the demo's house."""

from datetime import datetime

from playwright.sync_api import expect
import pytest

from .dialogs import INTEGRATION, assert_translated, pick
from .looking import chip_of, eventually, house_tile, pin, state, tile

# A light of the demo's unused chip.
FREE_LED = "light.ltc3220_led_1"


@pytest.fixture
def home(demo):
    return demo


def open_form(page, button, name, light):
    page.get_by_role("button", name=button).click()
    page.get_by_role("button", name="LTC3220", exact=True).last.click()
    dialog = page.locator("dialog-data-entry-flow")
    dialog.get_by_role("textbox", name="Name").fill(name)
    assert_translated(dialog)
    pick(dialog.get_by_role("button", name="Select an entity"), light)
    return dialog


def add_condition(button, search, target, kind):
    button.click()
    picker = button.page.locator("add-automation-element-dialog")
    picker.get_by_role("textbox").fill(search)
    picker.get_by_role("button", name=target, exact=True).last.click()
    picker.get_by_role("button", name=kind).click()
    expect(picker.get_by_role("textbox")).to_have_count(0)


def save(dialog):
    dialog.get_by_role("button", name="Submit").click()
    dialog.get_by_role("button", name="Finish").click()


def tap(page, name):
    house_tile(page, name).click()


def test_a_second_leak_in_an_area_raises_a_dismissed_rule(home, visit):
    led = pin(home, chip_of(home, FREE_LED), 1)
    dialog = open_form(visit(INTEGRATION), "Add alert rule", "Wet", "LED 1")
    add = dialog.get_by_role("button", name="Add condition").first
    add_condition(add, "Cellar", "Cellar", "Moisture is detected")
    save(dialog)

    page = visit()
    tap(page, "Sump leak")
    tile(page, "Dismiss alert: Wet").click()
    eventually(state(home, "sensor.wet"), "dismissed")
    eventually(led, 20)
    tap(page, "Boiler leak")
    for blink in (0, 20, 0):
        eventually(led, blink)
    causes = home.api("states/sensor.wet")["attributes"]["causes"]
    assert causes == ["binary_sensor.boiler_leak", "binary_sensor.sump_leak"]


def test_a_rule_waits_is_kept_and_is_paused(home, visit):
    led = pin(home, chip_of(home, FREE_LED), 2)
    rule = state(home, "sensor.draught")
    dialog = open_form(visit(INTEGRATION), "Add alert rule", "Draught", "LED 2")
    dialog.locator("ha-selector-duration").first.locator("input").last.fill("3")
    add = dialog.get_by_role("button", name="Add condition")
    add_condition(
        add.first, "Front door", "Front door Hall Binary sensor", "Door is open"
    )
    add_condition(
        add.last, "Back door", "Back door Kitchen Binary sensor", "Door is open"
    )
    save(dialog)

    page = visit()
    tap(page, "Front door")
    eventually(rule, "active")
    opened, raised = (
        datetime.fromisoformat(home.api(f"states/{entity_id}")["last_changed"])
        for entity_id in ("binary_sensor.front_door", "sensor.draught")
    )
    assert (raised - opened).total_seconds() >= 3
    tap(page, "Front door")
    eventually(state(home, "binary_sensor.front_door"), "off")
    for blink in (0, 20):
        eventually(led, blink)
    tap(page, "Back door")
    eventually(rule, "idle")
    tap(page, "Back door")
    tap(page, "Front door")
    eventually(rule, "active")

    sensor = home.command("config/entity_registry/get", entity_id="sensor.draught")
    page = visit(f"/config/devices/device/{sensor['device_id']}")
    page.locator("hui-toggle-entity-row ha-entity-toggle").click()
    eventually(lambda: (rule(), led()), ("idle", 0))
    home.call("input_boolean.turn_off", "input_boolean.simulate_front_door")


def test_a_status_goes_dark_when_its_sensor_dies(home, visit):
    led = pin(home, chip_of(home, FREE_LED), 3)
    dialog = open_form(visit(INTEGRATION), "Add status", "Back shut", "LED 3")
    add = dialog.get_by_role("button", name="Add condition")
    add_condition(add, "Back door", "Back door Kitchen Binary sensor", "Door is closed")
    save(dialog)

    page = visit()
    eventually(state(home, "sensor.back_shut"), "active")
    eventually(led, 20)
    tap(page, "Flat battery")
    eventually(led, 0)
    tap(page, "Flat battery")
    eventually(led, 20)
