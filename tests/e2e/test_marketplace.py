"""The README's first way to install, in a Home Assistant without the integration."""

from playwright.sync_api import expect
import pytest

from .conftest import show_card, started
from .github import REPOSITORY, ROOT, TAG, USER_CODE, files_in
from .looking import eventually, pin, tile

FOLDER = "custom_components/ltc32xx"


@pytest.fixture
def running(tmp_path, github):
    with started(tmp_path, github) as home:
        yield home


def press(within, name):
    within.get_by_role("button", name=name, exact=True).last.click()


def test_from_a_link_to_the_card_without_a_restart(home, visit, github):
    assert not (home.folder / FOLDER).exists()
    page = visit("/config/dashboard")
    flow = page.locator("dialog-data-entry-flow")
    page.get_by_role("link", name="Marketplace").click()
    page.get_by_text("I understand the risks").click()
    press(page, "Continue")
    press(page, "Add from link")
    link = page.get_by_role("textbox", name="GitHub link")
    link.fill(f"https://github.com/{REPOSITORY}")
    press(page, "Add")

    press(flow, "Continue")
    expect(flow.get_by_text(USER_CODE)).to_be_visible()
    github.enter_code()
    expect(flow.get_by_text("was successful")).to_be_visible()
    press(flow, "Close")

    press(page, "LTC32xx LED drivers")
    press(page, "Install")
    dialog = page.locator("dialog-marketplace-install")
    expect(dialog.get_by_text(f"version {TAG}")).to_be_visible()
    press(dialog, "Install")

    # The Marketplace opens the first form by itself.
    flow.get_by_role("radio", name="LTC3220 (").click()
    press(flow, "Submit")
    flow.get_by_role("button", name="Bus").click()
    flow.get_by_role("option", name="Simulator").click()
    press(flow, "Submit")
    expect(flow.get_by_text("reload the page afterwards")).to_be_visible()
    flow.get_by_role("button", name="finish").click()
    assert files_in(home.folder / FOLDER) == files_in(ROOT / FOLDER)

    (entry,) = home.api("config/config_entries/entry?domain=ltc32xx")
    show_card(home, entry["entry_id"])
    # The frontend picks up a new card only when its page loads.
    tile(visit(), "LED 4").click()
    eventually(pin(home, entry["entry_id"], 4), 20)

    issues = home.command("repairs/list_issues")["issues"]
    assert [issue for issue in issues if issue["domain"] == "marketplace"] == []
