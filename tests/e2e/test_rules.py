"""An alert rule, from its dialog to the pins, the card and the logbook."""

from playwright.sync_api import expect
import pytest

from .dialogs import INTEGRATION, assert_translated
from .looking import eventually, tile

DARK, RED, BLUE = (0, 0, 0), (20, 0, 0), (0, 0, 20)


@pytest.fixture
def sensor(home):
    toggle = home.command("input_boolean/create", name="Cellar wet")
    yield "input_boolean.cellar_wet"
    home.command("input_boolean/delete", input_boolean_id=toggle["id"])


def test_a_rule_is_made_edited_tripped_and_dismissed(home, sensor, chip, visit):
    def color():
        pins = home.pins(chip)
        return pins["ULED1"], pins["ULED2"], pins["ULED3"]

    def rule():
        return home.api("states/sensor.leak")["state"]

    page = visit(INTEGRATION)
    page.get_by_role("button", name="Add alert rule").click()
    dialog = page.locator("dialog-data-entry-flow")
    dialog.get_by_role("textbox", name="Name").fill("Leak")
    assert_translated(dialog)
    dialog.get_by_role("button", name="Select an entity").click()
    dialog.locator("ha-combo-box-item").filter(has_text="Status").click()
    eventually(color, RED)
    dialog.get_by_role("button", name="Add condition").first.click()
    picker = page.locator("add-automation-element-dialog")
    picker.get_by_role("textbox").fill("Cellar")
    picker.get_by_role("button", name="Cellar wet Input boolean").click()
    picker.get_by_role("button", name="is on").click()
    dialog.get_by_role("button", name="Submit").click()
    dialog.get_by_role("button", name="Finish").click()
    eventually(lambda: "sensor.leak" in str(home.api("states")), True)
    assert (rule(), color()) == ("idle", DARK)

    row = page.locator("ha-config-sub-entry-row").filter(has_text="Alert rule")
    row.get_by_role("button", name="Edit alert rule").click()
    expect(dialog.get_by_text("Cellar wet").first).to_be_visible()
    dialog.get_by_role("textbox", name="Colour").fill("#0000ff")
    dialog.get_by_role("button", name="Submit").click()
    expect(dialog.get_by_text("Reconfiguration was successful")).to_be_visible()

    page = visit()
    home.call("input_boolean.turn_on", sensor)
    eventually(color, BLUE)
    eventually(color, DARK)
    tile(page, "Dismiss alert: Leak").click()
    eventually(rule, "dismissed")
    eventually(color, BLUE)
    home.call("input_boolean.turn_off", sensor)
    eventually(lambda: (rule(), color()), ("idle", DARK))

    page = visit("/logbook?entity_id=light.status")
    for turn in ("raised", "dismissed", "ended"):
        expect(page.get_by_text(f"Alert “Leak” {turn}")).to_have_count(1)
