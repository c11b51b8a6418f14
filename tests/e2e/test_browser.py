"""What a user does in the browser."""

import re
import time

from playwright.sync_api import expect
import pytest

from .conftest import show_card

UNTRANSLATED = re.compile(r"\b[a-z0-9]+_[a-z0-9_]+\b|component\.|\{\w+\}|Translation")


def eventually(read, expected):
    deadline = time.monotonic() + 30
    while (value := read()) != expected and time.monotonic() < deadline:
        time.sleep(0.05)
    assert value == expected


def pin(home, entry, number):
    return lambda: home.pins(entry)[f"ULED{number}"]


def assert_translated(dialog):
    text = dialog.aria_snapshot().replace("dtparam=i2c_arm", "")
    assert UNTRANSLATED.findall(text) == []


def submit(dialog, showing, button="Submit"):
    expect(dialog.get_by_text(showing).first).to_be_visible()
    assert_translated(dialog)
    dialog.get_by_role("button", name=button).click()


def tile(page, name):
    return page.locator("ltc32xx-card").get_by_role("button", name=name, exact=True)


def glow(page, name):
    led = tile(page, name).locator(".led")
    return lambda: led.evaluate("e => Number(e.style.getPropertyValue('--level')) > 0")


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


def test_the_card_appears_on_every_cold_load(chip, visit, outside_requests):
    for _ in range(20):
        expect(tile(visit(), "LED 18")).to_be_visible()
    assert outside_requests == []


def test_tap_hold_and_keyboard(home, chip, visit):
    page = visit()
    tile(page, "LED 4").click()
    eventually(pin(home, chip, 4), 20)
    expect(tile(page, "LED 4")).to_have_attribute("aria-pressed", "true")
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    eventually(glow(page, "LED 5"), True)
    page.keyboard.press("Shift+Enter")
    expect(page.locator("ha-more-info-dialog").get_by_role("slider")).to_be_visible()
    assert pin(home, chip, 5)() == 20


def test_names_stay_text(home, chip, visit):
    page, name = visit(), "<img src=x>"
    expect(tile(page, "LED 4")).to_be_visible()
    home.command("config/entity_registry/update", entity_id="light.status", name=name)
    home.command(
        "config/device_registry/update",
        device_id=home.device_id(chip),
        name_by_user=name,
    )
    expect(tile(page, name)).to_be_visible()
    expect(page.locator("ltc32xx-card h2")).to_have_text(name)
    expect(page.locator("ltc32xx-card img")).to_have_count(0)
    home.command("config/entity_registry/update", entity_id="light.status", name=None)


def test_an_unavailable_or_removed_chip(home, chip, visit):
    page = visit()
    expect(tile(page, "LED 4")).to_be_enabled()
    status = page.locator("ltc32xx-card").get_by_role("status")
    home.command("config_entries/disable", entry_id=chip, disabled_by="user")
    expect(status).to_have_text("Unavailable")
    home.command("config_entries/disable", entry_id=chip, disabled_by=None)
    expect(tile(page, "LED 4")).to_be_enabled()
    home.api(f"config/config_entries/entry/{chip}", method="DELETE")
    expect(visit().get_by_text("or has been removed")).to_be_visible()


def test_the_picker_and_the_editor(home, chip, visit):
    home.show([{"title": "Board", "type": "masonry", "cards": []}])
    page = visit("/led-boards/0?edit=1")
    page.get_by_role("button", name="Add card").click()
    page.get_by_role("tab", name="By card").click()
    page.locator("hui-card-picker").get_by_role("textbox").fill("LTC32xx")
    page.locator("hui-card-picker .card", has_text="LTC32xx LED board").click()
    editor = page.locator("hui-dialog-edit-card")
    editor.get_by_role("textbox", name="Title").fill("Bench")
    expect(editor.locator("ltc32xx-card h2")).to_have_text("Bench")
    editor.get_by_role("button", name="Save").click()
    card = {
        "type": "custom:ltc32xx-card",
        "device": home.device_id(chip),
        "title": "Bench",
    }
    eventually(
        lambda: home.command("lovelace/config", url_path="led-boards")["views"][0][
            "cards"
        ],
        [card],
    )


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
