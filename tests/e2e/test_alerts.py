"""A doorbell alert, from the automation editor to the pins."""

from itertools import groupby, pairwise
import time

from playwright.sync_api import expect
import pytest

from .looking import eventually

DARK, RED = (0, 0, 0), (20, 0, 0)
# What the light shows before the bell rings, and every look that this gives the pins.
OWN_STATES = {
    "off": ({"brightness": 0}, {DARK}),
    "steady": ({"brightness": 255, "color_name": "white"}, {(20, 20, 20)}),
    "blinking": ({"color_name": "blue", "effect": "blink"}, {DARK, (0, 0, 20)}),
}
# A blink and its pause last 0.625 s each, so neither fits between two such readings.
LONGEST_GAP = 0.4
ATTEMPTS = 10


@pytest.fixture
def doorbell(home):
    """Return a button, and afterwards delete it and the automation that uses it."""
    button = home.command("input_button/create", name="Doorbell")
    yield "input_button.doorbell"
    for automation in automations(home):
        home.api(f"config/automation/config/{automation}", method="DELETE")
    home.command("input_button/delete", input_button_id=button["id"])


def automations(home):
    named = [s["attributes"] for s in home.api("states")]
    return [a["id"] for a in named if a.get("friendly_name") == "Ring the status light"]


def add(page, kind, target, choice):
    page.get_by_role("button", name=f"Add {kind}").click()
    dialog = page.locator("add-automation-element-dialog")
    name, _, _ = target.partition(" ")
    dialog.get_by_role("textbox").fill(name)
    dialog.get_by_role("button", name=target, exact=True).click()
    dialog.get_by_role("button", name=choice).click()
    expect(dialog.get_by_role("textbox")).to_be_hidden()


def build_automation(page):
    add(page, "trigger", "Doorbell Input button", "Button pressed")
    add(page, "action", "Status Light", "Show alert")
    fields = page.locator("ha-automation-sidebar ha-settings-row")
    expect(fields.first).to_contain_text("Alert ID")
    expect(fields.first.get_by_role("textbox")).to_be_in_viewport()
    expect(fields.get_by_role("checkbox", checked=True)).to_have_count(0)
    expect(fields.locator("input[type=color]")).to_be_hidden()

    def tick(name):
        field = fields.filter(has=page.get_by_role("checkbox", name=name, exact=True))
        # The box itself lies under its picture.
        field.locator("ha-checkbox").click()
        return field

    tick("Colour").locator("ha-selector").click()
    page.get_by_text("Red", exact=True).click()
    tick("Number of times").get_by_role("spinbutton").fill("3")
    page.get_by_role("button", name="Save").click()
    dialog = page.locator("ha-dialog-automation-save")
    dialog.get_by_role("textbox", name="Name").fill("Ring the status light")
    dialog.get_by_role("button", name="Save").click()


def alert(home):
    return home.api("states/light.status")["attributes"]["alert"]


def ring(home, chip, doorbell):
    """Return each look of the pins from a ring until 2 s after its alert.

    A busy machine can stall for long enough to hide a blink. Then it rings again.
    """
    for _ in range(ATTEMPTS):
        times, looks = [time.monotonic()], []
        home.call("input_button.press", doorbell)
        while times[-1] < times[0] + 6:
            time.sleep(0.03)
            pins = home.pins(chip)
            looks.append((pins["ULED1"], pins["ULED2"], pins["ULED3"]))
            times.append(time.monotonic())
        eventually(lambda: alert(home), None)
        if max(later - earlier for earlier, later in pairwise(times)) < LONGEST_GAP:
            return [look for look, _ in groupby(looks)]
    pytest.fail("The machine is too busy to watch the pins")


def test_a_target_can_exclude_lights(home, chip):
    target = {"entity_id": "all", "exclude": {"entity_id": "light.status"}}
    home.api("services/ltc32xx/alert", {**target, "effect": "off"})
    assert (home.pins(chip)["ULED4"], alert(home)) == (20, None)


def test_the_doorbell_blinks_red_three_times(home, chip, doorbell, visit):
    page = visit("/config/automation/edit/new")
    build_automation(page)
    eventually(lambda: len(automations(home)), 1)
    page.close()
    saved = home.api(f"config/automation/config/{automations(home)[0]}")
    assert [step["action"] for step in saved["actions"]] == ["ltc32xx.alert"]

    for name, (fields, own_looks) in OWN_STATES.items():
        home.call("light.turn_on", "light.status", **fields)
        before = home.api("states/light.status")
        looks = ring(home, chip, doorbell)
        assert looks.count(RED) == 3, (name, looks)
        first = looks.index(RED)
        assert looks[first : first + 6] == [RED, DARK] * 3, name
        assert set(looks[first + 5 :]) == {DARK, *own_looks}, name
        assert looks[-1] in own_looks, name
        after = home.api("states/light.status")
        assert after["state"] == before["state"], name
        assert after["attributes"] == before["attributes"], name
