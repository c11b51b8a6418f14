"""What a user does in the browser."""

import re

from playwright.sync_api import expect
import pytest

from .conftest import show_card
from .looking import eventually, glow, pin, tile

UNTRANSLATED = re.compile(r"\b[a-z0-9]+_[a-z0-9_]+\b|component\.|\{\w+\}|Translation")


def assert_translated(dialog):
    text = dialog.aria_snapshot().replace("dtparam=i2c_arm", "")
    assert UNTRANSLATED.findall(text) == []


def submit(dialog, showing, button="Submit"):
    expect(dialog.get_by_text(showing).first).to_be_visible()
    assert_translated(dialog)
    dialog.get_by_role("button", name=button).click()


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

    page = visit("/config/integrations/integration/ltc32xx")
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
    (entry,) = (
        e["entry_id"] for e in home.api("config/config_entries/entry?domain=ltc32xx")
    )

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
