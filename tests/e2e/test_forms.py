"""What a form refuses can be read without scrolling, and what it proposes is right."""

from playwright.sync_api import expect
import pytest

from .dialogs import INTEGRATION, expect_refusal, submit
from .looking import eventually, pin

SCREENS = {
    "desktop": {"width": 1280, "height": 720},
    "phone": {"width": 360, "height": 640},
}


@pytest.fixture(params=SCREENS)
def open_form(request, visit):
    """Return a function that presses a button of the integration's page."""

    def open_form(button):
        page = visit(INTEGRATION)
        page.get_by_role("button", name=button).first.click()
        dialog = page.locator("dialog-data-entry-flow")
        expect(dialog.locator("step-flow-form")).to_be_visible()
        # A narrow page moves its buttons into menus, so it is narrowed only now.
        page.set_viewport_size(SCREENS[request.param])
        return dialog

    return open_form


def press_submit(dialog):
    dialog.get_by_role("button", name="Submit").click()


def test_a_limit_is_refused_in_view(home, chip, open_form):
    home.call("light.turn_on", "light.ltc3220_led_18")
    dialog = open_form("Configure")
    dialog.get_by_role("button", name="Current limits").click()
    all_outputs = dialog.get_by_role("spinbutton", name="All outputs")
    last_output = dialog.get_by_role("spinbutton", name="LED 18")
    all_outputs.fill("5")
    last_output.fill("30")
    press_submit(dialog)
    expect_refusal(dialog, "too much for LED 18, whose pins are rated for 25 mA.")
    expect(last_output).to_have_value("30")

    all_outputs.fill("12000")
    last_output.clear()
    press_submit(dialog)
    expect_refusal(dialog, "12000 mA is too much for All outputs")
    expect_refusal(dialog, "Enter a limit from 0.4 to 25 mA.")

    all_outputs.fill("5")
    submit(dialog, "Chip options")
    expect(dialog.get_by_role("button", name="Finish")).to_be_visible()
    home.wait_for_lights({"light.ltc3220_led_18"})
    eventually(pin(home, chip, 18), pytest.approx(4.85, abs=0.15))


def test_a_number_outside_its_box_is_refused_in_view(home, open_form):
    home.add_simulated_chip("ltc3206")
    dialog = open_form("Configure")
    dialog.get_by_role("button", name="Circuit").click()
    resistor = dialog.get_by_role("spinbutton", name="RGB resistor")
    resistor.fill("12000")
    press_submit(dialog)
    expect_refusal(
        dialog,
        "12000 is not valid for “RGB resistor”. Enter a number from 1 to 1000 kΩ.",
    )
    expect(resistor).to_have_value("12000")


def test_a_rows_missing_name_and_huge_number_are_refused_in_view(chip, open_form):
    dialog = open_form("Add row")
    maximum = dialog.get_by_role("spinbutton", name="Maximum")
    maximum.fill("9" * 30)
    press_submit(dialog)
    expect_refusal(dialog, "1e+30 is not valid for “Maximum”")
    maximum.clear()
    press_submit(dialog)
    expect_refusal(dialog, "Enter a name.")


def test_a_rules_priority_is_refused_in_view(chip, open_form):
    dialog = open_form("Add alert rule")
    dialog.get_by_role("spinbutton", name="Priority").fill("500")
    press_submit(dialog)
    expect_refusal(dialog, "“Priority”. Enter a number from 0 to 100.")


def test_an_rgb_light_that_becomes_single_colour_keeps_its_outputs(home, chip, visit):
    page = visit(INTEGRATION)
    dialog = page.locator("dialog-data-entry-flow")
    page.get_by_role("button", name="Edit combined light").click()
    dialog.get_by_role("radio", name="Single colour").click()
    submit(dialog, "Combine outputs into a light", "Next")
    expect(dialog.locator("ha-input-chip")).to_contain_text(["LED 1", "LED 2", "LED 3"])


def test_a_disabled_chip_is_refused(home, chip, visit):
    home.command("config_entries/disable", entry_id=chip, disabled_by="user")
    page = visit(INTEGRATION)
    page.get_by_role("button", name="Add combined light").click()
    page.get_by_role("button", name="LTC3220", exact=True).click()
    expect(page.get_by_text("The chip “LTC3220” is disabled")).to_be_visible()
