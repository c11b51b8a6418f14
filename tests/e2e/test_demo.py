"""What a visitor of the demo does first."""

import os
import re
import subprocess
from threading import Thread

from playwright.sync_api import expect
import pytest

from scripts.lib.instance import StartError

from .conftest import started
from .github import ROOT, GitHub
from .looking import chip_of, eventually, house_tile, listed, lit_leds, state, tile

# The mA on an RGB light's pins.
DARK = (0, 0, 0)
RED = (20, 0, 0)
GREEN = (0, 20, 0)


@pytest.fixture
def home(demo):
    return demo


def slide(page, name, *keys):
    for key in keys:
        house_tile(page, name).get_by_role("slider").press(key)


def dismiss(page, alert):
    name = re.compile(f"^Dismiss alert: {alert}$", re.IGNORECASE)
    page.locator("ltc32xx-card").get_by_role("button", name=name).click()


def test_alerts_compete_and_the_gauge_follows_its_slider(visit):
    page = visit()
    status = tile(page, "Status")
    buttons = page.locator("hui-button-card")
    buttons.filter(has_text="Parcel").click()
    expect(status).to_contain_text("parcel", ignore_case=True)
    buttons.filter(has_text="Alarm").click()
    expect(status).to_contain_text("alarm", ignore_case=True)
    buttons.filter(has_text="Doorbell").click()
    dismiss(page, "alarm")
    expect(status).to_contain_text("parcel", ignore_case=True)
    dismiss(page, "parcel")

    eventually(lit_leds(page, "Tank"), [True] * 7 + [False] * 3)
    slide(page, "Tank level", "End")
    eventually(lit_leds(page, "Tank"), [True] * 10)
    expect(page.locator("hui-error-card, hui-warning")).to_have_count(0)


def test_a_leak_blinks_over_the_status_of_the_doors(home, visit):
    chip = chip_of(home, "light.status")

    def status():
        pins = home.pins(chip)
        return pins["ULED7"], pins["ULED8"], pins["ULED9"]

    page = visit()
    eventually(status, GREEN)
    for trouble in ("Front door", "Flat battery"):
        house_tile(page, trouble).click()
        eventually(status, DARK)
        house_tile(page, trouble).click()
        eventually(status, GREEN)

    house_tile(page, "Boiler leak").click()
    for blink in (RED, DARK, RED):
        eventually(status, blink)
    answer = home.command("conversation/process", text="Is anything wrong?")
    assert "boiler leak" in answer["response"]["speech"]["plain"]["speech"].lower()
    house_tile(page, "Boiler leak").click()
    eventually(state(home, "binary_sensor.boiler_leak"), "off")
    dismiss(page, "Water in the cellar")
    eventually(status, GREEN)


def test_stale_air_lasts_until_the_room_is_aired(home, visit):
    page = visit()
    slide(page, "CO₂", "End")
    expect(listed(page).filter(has_text="Stale air")).to_be_visible()
    home.call("input_number.set_value", "input_number.simulate_co2", value=900)
    eventually(state(home, "sensor.co2"), "900.0")
    assert state(home, "sensor.stale_air")() == "active"
    slide(page, "CO₂", "Home")
    eventually(state(home, "sensor.stale_air"), "idle")


def test_there_is_all_that_a_panel_needs(home, visit):
    assert set(home.pins(chip_of(home, "light.ltc3220_led_1")).values()) == {0}
    page = visit()
    house_tile(page, "Mailbox").click()
    eventually(state(home, "binary_sensor.mailbox"), "on")
    slide(page, "Freezer", "End")
    eventually(state(home, "sensor.freezer_temperature"), "5.0")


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
