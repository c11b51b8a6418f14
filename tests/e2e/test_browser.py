"""What a user does in the browser."""

from playwright.sync_api import expect
import pytest

from .conftest import show_card
from .dialogs import INTEGRATION, assert_translated, submit
from .looking import brightest, eventually, glow, pin, tile


def drag_to_front(page, chips):
    """Hold the last chip until it is first: a list ignores moves while it animates."""
    label = chips.last.evaluate("chip => chip.label")
    chips.last.hover()
    front = chips.first.bounding_box()

    def first_after_a_nudge():
        for x in (10, 5):
            page.mouse.move(front["x"] + x, front["y"] + 15, steps=5)
        return chips.first.evaluate("chip => chip.label")

    page.mouse.down()
    eventually(first_after_a_nudge, label)
    page.mouse.up()


def only_entry(home):
    (entry,) = home.api("config/config_entries/entry?domain=ltc32xx")
    return entry["entry_id"]


def test_from_nothing_to_a_blinking_light(home, visit):
    page = visit("/config/integrations/dashboard")
    page.get_by_role("button", name="Add integration").click()
    picker = page.locator("dialog-add-integration")
    picker.get_by_role("textbox").fill("LTC32")
    picker.get_by_role("button", name="LTC32xx LED drivers").click()
    dialog = page.locator("dialog-data-entry-flow")
    dialog.get_by_role("radio", name="LTC3220 (").click()
    submit(dialog, "Add an LED driver")
    dialog.get_by_role("button", name="Bus").click()
    dialog.get_by_role("option", name="Simulator").click()
    submit(dialog, "Choose the I²C bus")
    dialog.get_by_role("button", name="finish").click()

    page = visit(INTEGRATION)
    dialog = page.locator("dialog-data-entry-flow")
    page.get_by_role("button", name="Configure").click()
    dialog.get_by_role("button", name="Current limits").click()
    submit(dialog, "Empty means 20.0 mA")
    dialog.get_by_role("button", name="Finish").click()
    page.get_by_role("button", name="Add combined light").click()
    dialog.get_by_role("textbox").fill("Status")
    dialog.get_by_role("radio", name="RGB", exact=True).click()
    submit(dialog, "Combine outputs into a light", "Next")
    dialog.get_by_role("button", name="Blue").click()
    dialog.get_by_role("menuitem", name="LED 7").click()
    submit(dialog, "Choose the outputs")
    home.wait_for_lights({"light.status"})
    entry = only_entry(home)

    show_card(home, entry)
    page = visit()
    tile(page, "Status").click(delay=800)
    dialog = page.locator("ha-more-info-dialog")
    dialog.get_by_role("slider", name="Brightness").click()
    eventually(pin(home, entry, 7), pytest.approx(10, abs=1))
    dialog.get_by_role("button", name="Effect").click()
    expect(dialog.get_by_role("menuitem", name="Breathe slowly")).to_be_visible()
    assert_translated(dialog)
    dialog.get_by_role("menuitem", name="Blink", exact=True).click()
    dialog.get_by_role("button", name="Close").click()
    for lit in (False, True, False, True):
        eventually(glow(page, "Status"), lit)

    page.get_by_role("button", name="Assist (A)").click()
    chat = page.locator("ha-voice-command-dialog")
    chat.get_by_role("textbox").fill("turn on LTC3220 LED 18")
    page.keyboard.press("Enter")
    expect(chat.get_by_text("Turned on")).to_be_visible()
    assert pin(home, entry, 18)() == 20


def test_a_row_is_ordered_by_ticking_or_dragging_and_previewed(home, chip, visit):
    home.flow("options/flow", chip, {"outputs": [f"led{n}" for n in range(1, 7)]})
    page = visit(INTEGRATION)
    dialog = page.locator("dialog-data-entry-flow")
    page.get_by_role("button", name="Add row").click()
    expect(dialog.locator("entity-preview-row")).to_contain_text("LED 6")
    eventually(brightest(home, chip), ["ULED5"])
    dialog.get_by_role("button", name="Close").click()
    expect(dialog.locator("entity-preview-row")).to_have_count(0)
    eventually(lambda: sum(home.pins(chip).values()), 0)

    page.get_by_role("button", name="Add row").click()
    dialog.get_by_role("textbox", name="Name").fill("Bar")
    for name in ("LED 5", "LED 4", "LED 6"):
        dialog.locator("ha-checkbox", has_text=name).click()
    submit(dialog, "Make a row of pixels")
    home.wait_for_lights({"light.bar"})
    home.call("number.set_value", "number.bar_fill", value=33)
    home.call("light.turn_on", "light.bar")
    eventually(brightest(home, chip), ["ULED5"])

    page = visit(INTEGRATION)
    dialog = page.locator("dialog-data-entry-flow")
    page.get_by_role("button", name="Edit row").click()
    chips = dialog.locator("ha-input-chip")
    expect(chips).to_contain_text(["LED 5", "LED 4", "LED 6"])
    drag_to_front(page, chips)
    expect(chips).to_contain_text(["LED 6", "LED 5", "LED 4"])
    submit(dialog, "Make a row of pixels")
    eventually(brightest(home, chip), ["ULED6"])


def test_a_killed_home_assistant_comes_back_as_commanded(home, chip, visit):
    page = visit()
    home.call("light.turn_on", "light.status", rgb_color=[0, 255, 0], brightness=85)
    before = home.pins(chip)
    assert before["ULED2"] > 6
    page.wait_for_timeout(15_000)
    home.process.kill()
    home.process.wait()
    expect(tile(page, "Status")).to_be_disabled()
    home.start()
    assert home.pins(chip) == before
    assert home.api("states/light.status")["attributes"]["brightness"] == 85
    expect(tile(page, "Status")).to_be_enabled()
    eventually(glow(page, "Status"), True)
