"""Alerts in a real Home Assistant: the editor, targets, the pins and the logbook."""

from datetime import UTC, datetime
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


def tick(page, name):
    fields = page.locator("ha-automation-sidebar ha-settings-row")
    field = fields.filter(has=page.get_by_role("checkbox", name=name, exact=True))
    # The box itself lies under its picture.
    field.locator("ha-checkbox").click()
    return field


def build_automation(page):
    add(page, "trigger", "Doorbell Input button", "Button pressed")
    add(page, "action", "Status Light", "Show alert")
    fields = page.locator("ha-automation-sidebar ha-settings-row")
    expect(fields.first).to_contain_text("Alert ID")
    expect(fields.first.get_by_role("textbox")).to_be_in_viewport()
    expect(fields.get_by_role("checkbox", checked=True)).to_have_count(0)
    expect(fields.locator("input[type=color]")).to_be_hidden()

    tick(page, "Colour").locator("ha-selector").click()
    page.get_by_text("Red", exact=True).click()
    tick(page, "Number of times").get_by_role("spinbutton").fill("3")
    save(page)


def save(page):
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


def test_hidden_lights_are_excluded_too(home, chip):
    area = home.command("config/area_registry/create", name="Nursery")["area_id"]
    update = "config/entity_registry/update"
    light = "light.ltc3220_led_4"
    home.command(update, entity_id=light, area_id=area, hidden_by="user")
    try:
        for exclude in ({"area_id": area}, {"device_id": home.device_id(chip)}):
            target = {"entity_id": "all", "exclude": exclude}
            home.api("services/ltc32xx/alert", {**target, "effect": "off"})
            assert (home.pins(chip)["ULED4"], alert(home)) == (0, "alert"), exclude
            home.call("ltc32xx.clear_alert", "all")
    finally:
        home.command("config/area_registry/delete", area_id=area)


def test_ticking_a_number_fills_in_no_value(home, chip, doorbell, visit):
    """A number selector would start at 0 % or at 0.1 s, which is a strobe."""
    page = visit("/config/automation/edit/new")
    add(page, "trigger", "Doorbell Input button", "Button pressed")
    add(page, "action", "Status Light", "Show alert")
    page.locator("ha-automation-sidebar").get_by_text("More options").click()
    for name in ("Priority", "Fill", "Brightness", "Period"):
        box = tick(page, name).get_by_role("spinbutton")
        expect(box).to_be_editable()
        expect(box).to_have_value("")
    box.fill("2.5")
    save(page)
    eventually(lambda: len(automations(home)), 1)
    saved = home.api(f"config/automation/config/{automations(home)[0]}")
    assert saved["actions"][0]["data"] == {"period": "2.5"}
    home.call("input_button.press", doorbell)
    eventually(lambda: max(home.pins(chip)[f"ULED{n}"] for n in (1, 2, 3)), 20)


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


@pytest.fixture
def cellar(home):
    helper = home.command("input_boolean/create", name="Cellar")
    yield "input_boolean.cellar"
    home.command("input_boolean/delete", input_boolean_id=helper["id"])


def logbook(home, since):
    """Return the rows of the light Status and of the rule Leak."""
    rows = home.command("logbook/get_events", start_time=since.isoformat())
    return [
        (row.get("message") or row["state"], row.get("context_entity_id"))
        for row in rows
        if row.get("entity_id") in ("light.status", "sensor.leak")
    ]


def test_the_logbook_says_who_did_what(home, chip, doorbell, cellar, visit):
    rule = {
        "name": "Leak",
        "lights": ["light.status"],
        "condition": [{"condition": "state", "entity_id": cellar, "state": "on"}],
        "for": {"seconds": 1},
    }
    home.flow("subentries/flow", [chip, "alert"], rule)
    clear = {"action": "ltc32xx.clear_alert", "target": {"entity_id": "light.status"}}
    automation = {
        "alias": "Ring the status light",
        "triggers": [{"trigger": "state", "entity_id": doorbell}],
        "actions": [clear],
    }
    home.api("config/automation/config/clear", automation)
    eventually(lambda: len(automations(home)), 1)
    eventually(lambda: "sensor.leak" in str(home.api("states")), True)
    since = datetime.now(UTC)

    home.call("ltc32xx.alert", "light.status", alert_id="front_door_open")
    home.call("ltc32xx.clear_alert", "light.status")
    home.call("ltc32xx.alert", "light.status")
    home.call("input_button.press", doorbell)
    eventually(lambda: alert(home), None)
    home.call("input_boolean.turn_on", cellar)
    eventually(lambda: alert(home), "Leak")
    home.call("ltc32xx.clear_alert", "sensor.leak")
    home.call("switch.turn_off", "switch.leak_enabled")

    def messages():
        return [text for text, _ in logbook(home, since) if text.startswith("Alert")]

    eventually(
        messages,
        [
            "Alert “Front door open” raised",
            "Alert “Front door open” dismissed",
            "Alert “Unnamed alert” raised",
            "Alert “Unnamed alert” cleared",
            "Alert “Leak” raised by Cellar",
            "Alert “Leak” dismissed",
            "Alert “Leak” ended because its rule was paused",
        ],
    )
    assert "light.status" not in [via for _, via in logbook(home, since)]
    page = visit("/logbook")
    expect(page.get_by_text("Alert “Leak” raised by Cellar")).to_be_visible()
