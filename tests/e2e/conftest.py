"""One Home Assistant outside the checkout, installed from the zip, and a browser."""

from contextlib import contextmanager
import os
from pathlib import Path
import re
import shutil
import socket
import sys
from threading import Thread

from playwright.sync_api import expect, sync_playwright
import pytest

from scripts.lib.furnishing import furnish
from scripts.lib.instance import CONFIGURATION, HOST, Instance

from .github import ROOT, GitHub

OFFLINE = Path(__file__).with_name("offline.py")
VOICE_ASSISTANTS = """\
alexa:
  smart_home:
google_assistant:
  project_id: test
"""
NOTICE = "We found a custom integration ltc32xx which has not been tested"

expect.set_options(timeout=30_000)


@contextmanager
def started(folder, github, configuration=CONFIGURATION, *, marketplace=True):
    """Run a Home Assistant for which the stand-in is the whole internet."""
    with socket.create_server((HOST, 0)) as trial:
        port = trial.getsockname()[1]
    home = Instance(os.environ["HASS_PYTHON"], folder, port, [OFFLINE, github.url])
    home.seed(configuration)
    if not marketplace:
        home.disable_marketplace()
    try:
        home.start()
        yield home
    finally:
        home.stop()


@pytest.fixture(scope="session")
def github():
    with GitHub() as server:
        Thread(target=server.serve_forever).start()
        yield server
        server.shutdown()


def install(folder):
    """Put the release zip and the blueprints into a configuration folder."""
    shutil.unpack_archive(
        ROOT / "dist/ltc32xx.zip", folder / "custom_components/ltc32xx"
    )
    shutil.copytree(ROOT / "blueprints", folder / "blueprints")


@pytest.fixture(scope="session")
def running(tmp_path_factory, github):
    folder = tmp_path_factory.mktemp("config")
    install(folder)
    with started(folder, github, CONFIGURATION + VOICE_ASSISTANTS) as home:
        yield home


@pytest.fixture
def home(running):
    """Return it with no chip, and check afterwards that it has not complained of us."""
    yield running
    for entry in running.api("config/config_entries/entry?domain=ltc32xx"):
        running.api(f"config/config_entries/entry/{entry['entry_id']}", method="DELETE")
    assert complaints(running) == []


@pytest.fixture(scope="module")
def demo(tmp_path_factory, github):
    """Run a Home Assistant of its own: other tests must not meet the demo's house."""
    folder = tmp_path_factory.mktemp("demo")
    install(folder)
    with started(folder, github, marketplace=False) as home:
        furnish(home)
        yield home
    assert complaints(home) == []


def complaints(home):
    """Return the records in Home Assistant's log that are about the integration."""
    log = home.output.read_text()
    # Other integrations' tracebacks name these folders, which may be called after us.
    cache = Path(sys.prefix).parent
    log = log.replace(f"{cache}/", "").replace(f"{ROOT}/", "")
    records = re.split(r"\n(?=\d{4}-)", log)
    ours = [record for record in records if "ltc32" in record.lower()]
    return [record for record in ours if NOTICE not in record]


@pytest.fixture
def chip(home):
    """Return the entry of an LTC3220 with an RGB light, Status, on a dashboard."""
    entry = home.add_simulated_chip("ltc3220")
    home.flow(
        "subentries/flow",
        [entry, "light"],
        {"name": "Status", "kind": "rgb"},
        {"red": "led1", "green": "led2", "blue": "led3"},
    )
    home.wait_for_lights({"light.status", "light.ltc3220_led_18"})
    show_card(home, entry)
    return entry


def show_card(home, entry):
    card = {"type": "custom:ltc32xx-card", "device": home.device_id(entry)}
    home.show([{"title": "Board", "cards": [card]}])


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium"),
            # Chromium looks up its maker's hosts by itself, past any page's routes.
            args=[f"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE {HOST}"],
        )


@pytest.fixture
def outside_requests():
    return []


@pytest.fixture
def visit(home, browser, outside_requests):
    """Return a function that opens a page with nothing cached."""
    faults = []

    def refuse(route):
        outside_requests.append(route.request.url)
        route.abort()

    def visit(path="/"):
        for context in browser.contexts:
            context.close()
        page = browser.new_page()
        page.route(lambda url: not url.startswith(home.url), refuse)
        page.on("pageerror", lambda e: "ltc32xx" in str(e.stack) and faults.append(e))
        page.goto(home.url + path)
        return page

    yield visit
    for context in browser.contexts:
        context.close()
    assert faults == []
