"""What a visitor of the demo does first."""

import os
import subprocess
from threading import Thread

from playwright.sync_api import expect
import pytest

from scripts.lib.furnishing import furnish
from scripts.lib.instance import StartError

from .conftest import started
from .github import ROOT, GitHub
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


def test_help_installs_nothing(tmp_path):
    answer = subprocess.run(
        [ROOT / "scripts/demo", "--port", "1", "--help"],
        env=os.environ | {"XDG_CACHE_HOME": str(tmp_path)},
        capture_output=True,
        text=True,
        check=True,
    )
    assert "--reset" in answer.stdout
    assert list(tmp_path.iterdir()) == []


def test_the_demo_starts_again_with_a_second_user(tmp_path, github):
    with started(tmp_path, github, marketplace=False) as home:
        home.command("config/auth/create", name="Guest", group_ids=["system-users"])
        home.stop()
        home.start()
        users = home.command("config/auth/list")
        assert {"Demo", "Guest"} <= {user["name"] for user in users}
        assert home.command("auth/current_user")["name"] == "Demo"


def test_a_configuration_that_locks_the_demo_out_is_named(tmp_path, github):
    configuration = "frontend:\n"
    with (
        pytest.raises(StartError, match=r"configuration\.yaml has lost"),
        started(tmp_path, github, configuration, marketplace=False),
    ):
        pass


def test_the_demo_asks_no_other_host(tmp_path):
    with GitHub() as github:
        asked = []
        github.verify_request = lambda *request: not asked.append(request)
        Thread(target=github.serve_forever).start()
        try:
            with started(tmp_path, github, marketplace=False) as home:
                (entry,) = home.api("config/config_entries/entry?domain=marketplace")
                assert entry["state"] == "not_loaded"
        finally:
            github.shutdown()
    assert asked == []
