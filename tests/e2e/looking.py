"""Ways to look at the simulated pins and at the card."""

import time


def eventually(read, expected):
    deadline = time.monotonic() + 30
    while (value := read()) != expected and time.monotonic() < deadline:
        time.sleep(0.05)
    assert value == expected, value


def pin(home, entry, number):
    return lambda: home.pins(entry)[f"ULED{number}"]


def tile(page, name):
    return page.locator("ltc32xx-card").get_by_role("button", name=name, exact=True)


def glow(page, name):
    led = tile(page, name).locator(".led")
    return lambda: led.evaluate("e => Number(e.style.getPropertyValue('--level')) > 0")


def lit_leds(page, name):
    lit = "leds => leds.map(led => led.style.getPropertyValue('--level') > 0)"
    return lambda: tile(page, name).locator(".led").evaluate_all(lit)


def brightest(home, entry):
    return lambda: [name for name, ma in home.pins(entry).items() if ma > 1]


def notice(page):
    """Return the sentences under the card's title."""
    return page.locator("ltc32xx-card").get_by_role("status")


def listed(page, part=".id"):
    """Return one part of each alert in the card's list."""
    return page.locator(f"ltc32xx-card .alerts {part}")


def show_with_options(home, entry, **options):
    card = {"type": "custom:ltc32xx-card", "device": home.device_id(entry)}
    home.show([{"title": "Board", "cards": [card | options]}])


def state(home, entity_id):
    return lambda: home.api(f"states/{entity_id}")["state"]


def chip_of(home, entity_id):
    entity = home.command("config/entity_registry/get", entity_id=entity_id)
    return entity["config_entry_id"]


def house_tile(page, name):
    return page.locator("hui-tile-card").filter(has_text=name)
