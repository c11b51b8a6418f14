"""Finding the integration by a part number, and adding a board with one choice."""

from playwright.sync_api import expect


def test_search_and_layout(home, visit):
    page = visit("/config/integrations/dashboard")
    page.get_by_role("button", name="Add integration").click()
    picker = page.locator("dialog-add-integration")
    ours = picker.get_by_role("button", name="LTC32xx LED drivers")
    # The search is fuzzy, and sees only about the first 20 characters of a name.
    for part in ("LTC3220", "LTC3209", "LTC3206", "LTC3210", "LTC32xx LED drivers"):
        picker.get_by_role("textbox").fill("qqqq")
        expect(ours).to_have_count(0)
        picker.get_by_role("textbox").fill(part)
        expect(ours).to_be_visible()
    ours.click()

    dialog = page.locator("dialog-data-entry-flow")
    dialog.get_by_role("radio", name="LTC3220 (").click()
    dialog.get_by_role("button", name="Submit").click()
    dialog.get_by_role("radio", name="LED 1 to 6 as one light").click()
    expect(dialog.locator("ha-alert")).to_have_count(0)
    dialog.get_by_role("button", name="Bus").first.click()
    dialog.get_by_role("option", name="Simulator").click()
    dialog.get_by_role("button", name="Submit").click()
    home.wait_for_lights({"light.ltc3220_main", "light.ltc3220_rgb_4"})
    assert len(home.lights()) == 5

    (entry,) = home.api("config/config_entries/entry?domain=ltc32xx")
    page = visit(f"/config/devices/device/{home.device_id(entry['entry_id'])}")
    expect(page.get_by_text("Hardware: Simulator")).to_be_visible()
