"""The card says, without a reload of the page, why something is not there."""

from datetime import UTC, datetime, timedelta
import re

from playwright.sync_api import expect
import pytest

from .looking import notice, show_with_options, tile

LED_4, LED_5 = "light.ltc3220_led_4", "light.ltc3220_led_5"


def tile_names(page):
    return page.locator("ltc32xx-card .tile .name")


def update_entity(home, entity_id, **fields):
    home.command("config/entity_registry/update", entity_id=entity_id, **fields)


@pytest.fixture
def page(chip, visit):
    page = visit()
    expect(tile(page, "LED 4")).to_be_enabled()
    return page


def test_a_disabled_chip(home, chip, page):
    home.command("config_entries/disable", entry_id=chip, disabled_by="user")
    expect(notice(page)).to_contain_text("This chip is disabled.")
    expect(tile_names(page)).to_have_count(0)
    home.command("config_entries/disable", entry_id=chip, disabled_by=None)
    expect(tile(page, "LED 4")).to_be_enabled()
    expect(notice(page)).to_be_hidden()


def test_a_disabled_device(home, chip, page):
    home.command(
        "config/device_registry/update",
        device_id=home.device_id(chip),
        disabled_by="user",
    )
    expect(notice(page)).to_contain_text("This chip's device is disabled.")
    expect(tile_names(page)).to_have_text(["Status"])


def test_a_removed_chip(home, chip, page, visit):
    home.api(f"config/config_entries/entry/{chip}", method="DELETE")
    expect(notice(page)).to_have_text("This chip has been removed.")
    expect(tile_names(page)).to_have_count(0)
    expect(visit().get_by_text("or has been removed")).to_be_visible()


def test_a_disabled_light_loses_its_tile(home, page):
    update_entity(home, "light.status", disabled_by="user")
    expect(tile_names(page)).to_have_count(15)
    expect(notice(page)).to_be_hidden()
    # It has no state until the chip reloads, half a minute later.
    update_entity(home, "light.status", disabled_by=None)
    expect(tile(page, "Status")).to_contain_text("Unavailable")


def test_a_chosen_light_that_is_renamed_or_disabled(home, chip, visit):
    show_with_options(home, chip, entities=["light.status", LED_4, LED_5])
    page = visit()
    expect(tile_names(page)).to_have_text(["Status", "LED 4", "LED 5"])
    update_entity(home, LED_4, new_entity_id="light.letter_box")
    expect(notice(page)).to_contain_text(f"Not found on this chip: {LED_4}.")
    update_entity(home, LED_5, disabled_by="user")
    expect(notice(page)).to_contain_text(f"Disabled, and so left out: {LED_5}.")
    expect(tile_names(page)).to_have_text(["Status"])


@pytest.fixture
def timer(home):
    helper = home.command("timer/create", name="Tea", duration="0:10:00")
    yield "timer.tea"
    home.command("timer/delete", timer_id=helper["id"])


def add_countdown(home, chip, source):
    outputs = ["led4", "led5", "led6"]
    row = {"name": "Left", "kind": "single", "outputs": outputs, "source": source}
    home.flow("subentries/flow", [chip, "row"], row)
    home.wait_for_lights({"light.left"})


def test_a_timer_gives_the_time_left(home, timer, chip, visit):
    add_countdown(home, chip, timer)
    line = tile(visit(), "Left").locator(".state")
    expect(line).to_have_text("0% · Idle")
    home.call("timer.start", timer)
    expect(line).to_have_text(re.compile(r"^\d+% · 9 min \d+ secs? left$"))
    expect(line).not_to_have_text(line.inner_text())
    home.call("timer.pause", timer)
    expect(line).to_have_text(re.compile(r"^\d+% · Paused · 9 min \d+ secs? left$"))


def test_an_end_time_gives_the_time_left(home, chip, visit):
    ends = datetime.now(UTC) + timedelta(hours=2, minutes=30)
    state = {"state": ends.isoformat(), "attributes": {"device_class": "timestamp"}}
    home.api("states/sensor.washer", state)
    add_countdown(home, chip, "sensor.washer")
    line = tile(visit(), "Left").locator(".state")
    expect(line).to_have_text(re.compile(r"^\d+% · 2 hrs? \d+ min left$"))
    home.api("states/sensor.washer", method="DELETE")
