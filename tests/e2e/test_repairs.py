"""The repair for removed entities, in the browser."""

from playwright.sync_api import expect


def save_bell(home, entity_id):
    """Save an automation as its editor does."""
    automation = {
        "alias": "Bell",
        "triggers": [{"trigger": "event", "event_type": "ring"}],
        "actions": [{"action": "light.turn_on", "target": {"entity_id": entity_id}}],
    }
    home.api("config/automation/config/bell", automation)


def test_the_repair_stays_until_the_automation_is_corrected(home, visit):
    entry = home.add_simulated_chip("ltc3220")
    home.wait_for_lights({"light.ltc3220_led_1"})
    save_bell(home, "light.ltc3220_led_1")
    row = {"name": "Bar", "outputs": ["led1", "led2"]}
    home.flow("subentries/flow", [entry, "row"], row)

    page = visit("/config/repairs")
    title = "use entities that LTC3220 no longer has"
    repair = page.locator("ha-list-item-button", has_text=title)
    repair.click()
    dialog = page.locator("dialog-data-entry-flow")
    expect(dialog.get_by_text("light.ltc3220_led_1 → light.bar")).to_be_visible()
    dialog.get_by_role("button", name="Submit").click()
    expect(dialog.get_by_text("Not repaired yet")).to_be_in_viewport()

    save_bell(home, "light.bar")
    expect(repair).to_have_count(0)
    home.api("config/automation/config/bell", method="DELETE")
