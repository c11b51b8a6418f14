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
