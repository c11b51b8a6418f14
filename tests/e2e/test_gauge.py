"""Making a gauge in the browser."""

from playwright.sync_api import expect

from .dialogs import INTEGRATION, expect_refusal, pick, submit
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
    expect_refusal(dialog, "neither a number nor")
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
    expect_refusal(dialog, "Too few outputs are free")


def test_a_sensor_of_words_and_a_range_on_a_time_are_refused(home, visit):
    home.add_simulated_chip("ltc3220")
    for entity_id, name, state in (
        ("sensor.washer_state", "Washer state", "running"),
        ("sensor.washer_end", "Washer end", "2100-01-01T00:00:00+00:00"),
    ):
        attributes = {"friendly_name": name}
        home.api(f"states/{entity_id}", {"state": state, "attributes": attributes})
    page = visit(INTEGRATION)
    dialog = page.locator("dialog-data-entry-flow")
    page.get_by_role("button", name="Add row").click()
    dialog.get_by_role("textbox", name="Name").fill("Wash")
    source = dialog.locator("ha-selector-entity ha-picker-field")
    pick(source, "Washer state")
    dialog.get_by_role("button", name="Submit").click()
    expect_refusal(dialog, "neither a number nor")

    pick(source, "Washer end")
    maximum = dialog.get_by_role("spinbutton", name="Maximum")
    maximum.fill("90")
    dialog.get_by_role("button", name="Submit").click()
    expect_refusal(dialog, "A countdown does not use")

    maximum.clear()
    submit(dialog, "Make a row of pixels")
    home.wait_for_lights({"light.wash"})
