"""Making a gauge in the browser."""

from playwright.sync_api import expect

from .dialogs import INTEGRATION, pick, submit
from .looking import brightest, eventually


def test_a_gauge_of_an_attribute_on_a_whole_chip(home, visit):
    entry = home.add_simulated_chip("ltc3220")

    def move_blind(position):
        attributes = {"friendly_name": "Blind", "current_position": position}
        home.api("states/cover.blind", {"state": "open", "attributes": attributes})

    move_blind(10)
    page = visit(INTEGRATION)
    dialog = page.locator("dialog-data-entry-flow")
    page.get_by_role("button", name="Add row").click()
    dialog.get_by_role("textbox", name="Name").fill("Gauge")
    dialog.get_by_role("radio", name="RGB", exact=True).click()
    dialog.locator("ha-checkbox", has_text="All free outputs").click()
    pick(dialog.locator("ha-selector-entity ha-picker-field"), "Blind")
    dialog.get_by_role("button", name="Submit").click()
    expect(dialog.get_by_text("⚠️ ⬆️")).to_be_in_viewport()
    expect(dialog.get_by_text("neither a number nor")).to_be_visible()
    pick(dialog.locator("ha-selector-attribute ha-picker-field"), "Position")
    dialog.get_by_role("radio", name="Red when empty").click()
    submit(dialog, "Make a row of pixels")
    home.wait_for_lights({"light.gauge"})
    eventually(brightest(home, entry), ["ULED1"])
    move_blind(100)
    eventually(brightest(home, entry), [f"ULED{n}" for n in range(2, 19, 3)])


def test_a_full_chip_says_how_to_make_room_for_a_row(home, visit):
    entry = home.add_simulated_chip("ltc3220")
    home.flow("subentries/flow", [entry, "row"], {"name": "All"})
    home.wait_for_lights({"light.all"})
    page = visit(INTEGRATION)
    dialog = page.locator("dialog-data-entry-flow")
    page.get_by_role("button", name="Add row").click()
    expect(dialog.get_by_text("Too few outputs are free")).to_be_visible()
    dialog.get_by_role("textbox", name="Name").fill("More")
    dialog.get_by_role("button", name="Submit").click()
    expect(dialog.get_by_text("⚠️ ⬆️")).to_be_visible()
    expect(dialog.get_by_text("Too few outputs are free")).to_be_visible()
