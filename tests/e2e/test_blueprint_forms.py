"""Every input of every blueprint, filled in with the automation editor."""

import re

from playwright.sync_api import expect
import pytest

from .dialogs import pick
from .looking import eventually, pin, tile

THIRD = pytest.approx(6.7, abs=0.1)


class Form:
    def __init__(self, home, page, blueprint):
        self.home, self.page = home, page
        listed = home.command("blueprint/list", domain="automation")
        about = listed[f"ltc32xx/{blueprint}.yaml"]["metadata"]
        self.inputs = about["input"]
        page.get_by_text(about["name"], exact=True).click()
        self.rows = page.locator("blueprint-automation-editor ha-settings-row")
        expect(page.get_by_role("button", name="Blueprint to use")).to_be_visible()
        expect(self.rows).to_have_count(len(self.inputs))

    def row(self, key):
        return self.rows.nth(list(self.inputs).index(key))

    def type(self, **values):
        for key, value in values.items():
            self.row(key).locator("input:not([type=range])").last.fill(str(value))

    def pick(self, key, *names):
        for name in names:
            opener = re.compile("Select an entity|Add entity")
            pick(self.row(key).get_by_role("button", name=opener), name)

    def save(self):
        self.page.get_by_role("button", name="Save").click()
        self.page.wait_for_url(re.compile(r"/edit/\d+"))

    def saved(self):
        automation = self.page.url.rpartition("/")[2]
        config = self.home.api(f"config/automation/config/{automation}")
        return config["use_blueprint"].get("input", {})


@pytest.fixture
def open_form(home, chip, visit):
    def open_form(blueprint):
        page = visit("/config/blueprint/dashboard")
        page.set_viewport_size({"width": 1100, "height": 1500})
        return Form(home, page, blueprint)

    report(home, "20")
    yield open_form
    for state in home.api("states"):
        if state["entity_id"].startswith("automation."):
            automation = state["attributes"]["id"]
            home.api(f"config/automation/config/{automation}", method="DELETE")
    home.api("states/sensor.cistern", method="DELETE")


def report(home, state):
    named = {"friendly_name": "Cistern"}
    home.api("states/sensor.cistern", {"state": state, "attributes": named})


def pins(home, chip, *numbers):
    return lambda: [pin(home, chip, number)() for number in numbers]


def test_the_form_of_alert_while(home, chip, open_form, visit):
    form = open_form("alert_while")
    form.pick("source", "Cistern")
    form.pick("lights", "Status", "LED 4")
    form.type(states="dry", above=90.5, below=0, color="#0000ff")
    form.type(brightness=33, priority=70)
    form.row("effect").get_by_role("button", name="Blink").click()
    form.page.get_by_role("menuitem", name="Steady").click()
    form.save()
    for state in ("91", "-1", "dry"):
        report(home, state)
        eventually(pins(home, chip, 1, 2, 3, 4), [0, 0, THIRD, THIRD])
        report(home, "20")
        eventually(pins(home, chip, 1, 2, 3, 4), [0] * 4)

    form.row("ignore_dimmer").locator("ha-switch").click()
    form.save()
    eventually(lambda: set(form.saved()), set(form.inputs))
    assert (form.saved()["priority"], form.saved()["ignore_dimmer"]) == (70, True)

    # An emptied box takes the threshold away.
    form.type(above="")
    form.row("ignore_dimmer").locator("ha-switch").click()
    form.save()
    eventually(lambda: "above" in form.saved(), False)
    report(home, "dry")
    expect(tile(visit(), "Status")).to_have_attribute("title", "Cistern")


def test_the_form_of_status_led(home, chip, open_form):
    form = open_form("status_led")
    form.pick("source", "Cistern")
    form.pick("light", "Status")
    form.row("looks").get_by_role("button", name="Add").click()
    dialog = form.page.locator("dialog-form")
    dialog.get_by_role("textbox", name="State").fill("20")
    dialog.get_by_role("button", name="Effect").click()
    dialog.get_by_role("menuitem", name="Steady").click()
    dialog.get_by_role("spinbutton").fill("33")
    dialog.get_by_role("textbox", name="Colour").fill("#00ff00")
    dialog.get_by_role("button", name="Add").click()
    form.save()
    assert set(form.saved()) == set(form.inputs)
    look = {"state": "20", "effect": "off", "brightness": 33, "color": [0, 255, 0]}
    assert form.saved()["looks"][-1] == look
    eventually(pins(home, chip, 1, 2, 3), [0, THIRD, 0])
    report(home, "on")
    eventually(pins(home, chip, 1, 2, 3), [20, 20, 20])
    report(home, "20.0")
    eventually(pins(home, chip, 1, 2, 3), [0, THIRD, 0])


def test_the_form_of_level_bar(home, chip, open_form):
    form = open_form("level_bar")
    form.pick("sensor", "Cistern")
    form.pick("lights", "LED 6", "LED 5")
    form.type(minimum=-10.5, maximum=50.5, brightness=33)
    form.save()
    assert set(form.saved()) == set(form.inputs)
    eventually(pins(home, chip, 5, 6), [0, THIRD])


def test_the_form_of_voice_effects(open_form):
    form = open_form("voice_effects")
    form.save()
    assert form.saved() == form.inputs == {}
