"""The dashboard card."""

from playwright.sync_api import expect

from .looking import eventually, glow, pin, tile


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
