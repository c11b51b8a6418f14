"""What a visitor of the demo does first."""

from playwright.sync_api import expect

from scripts.lib.furnishing import furnish

from .looking import eventually, lit_leds, tile


def test_alerts_compete_and_the_gauge_follows_its_slider(home, visit):
    furnish(home)
    page = visit()
    status, buttons = tile(page, "Status"), page.locator("hui-button-card")
    buttons.filter(has_text="Mailbox").click()
    expect(status).to_contain_text("mailbox")
    buttons.filter(has_text="Alarm").click()
    expect(status).to_contain_text("alarm")
    buttons.filter(has_text="Doorbell").click()
    tile(page, "Dismiss alert: alarm").click()
    expect(status).to_contain_text("mailbox")

    eventually(lit_leds(page, "Tank"), [True] * 7 + [False] * 3)
    page.locator("hui-tile-card").get_by_role("slider").press("End")
    eventually(lit_leds(page, "Tank"), [True] * 10)
    expect(page.locator("hui-error-card, hui-warning")).to_have_count(0)
