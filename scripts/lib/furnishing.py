"""Fills the demo's Home Assistant: a house, chips that show it, and a dashboard."""

from itertools import batched
from typing import Any

from . import house
from .dashboard import boards_view, lights_view
from .instance import Instance

type Fields = dict[str, Any]

# The first is left unused, for a visitor's own panel. It is added first so that its
# entities get the ids that the manual uses.
MODELS = ["ltc3220", "ltc3220_1", "ltc3209_1", "ltc3209_2", "ltc3206", "ltc3210_1"]
# What each further LTC3220 is for.
FURTHER_CHIPS = ["effects", "gauges", "strip"]
LEDS = [f"led{number}" for number in range(1, 19)]
INDICATORS = ["Status", "Door", "Air", "Mood"]
INDICATOR_IDS = [f"light.{name.lower()}" for name in INDICATORS]

# Each alert's icon and fields, by the name of the script that raises it.
ALERTS: dict[str, tuple[str, Fields]] = {
    "parcel": (
        "mdi:package-variant-closed",
        {"priority": 10, "color_name": "blue", "effect": "gradation"},
    ),
    "doorbell": (
        "mdi:doorbell",
        {"priority": 50, "color_name": "gold", "period": 0.8, "cycles": 5},
    ),
    "alarm": (
        "mdi:alarm-light",
        {"priority": 90, "color_name": "red", "effect": "blink_fast"},
    ),
}

DOORS = {
    "condition": "state",
    "entity_id": [house.FRONT_DOOR.entity_id, house.BACK_DOOR.entity_id],
}
CO2 = {"condition": "numeric_state", "entity_id": house.CO2.entity_id}
CELLAR_IS_WET = {
    "condition": "moisture.is_detected",
    "target": {"area_id": house.area_id(house.CELLAR)},
}
# These names leave the obvious ones, such as Leak, to a visitor's own rules.
RULES: list[Fields] = [
    {
        "name": "Water in the cellar",
        "lights": ["light.status"],
        "condition": [CELLAR_IS_WET],
        "rgb_color": [255, 0, 0],
        "priority": 80,
        "latch": True,
        "ignore_dimmer": True,
    },
    {
        "name": "Door ajar",
        "lights": ["light.door"],
        "condition": [DOORS | {"state": "on", "match": "any"}],
        "rgb_color": [255, 120, 0],
        "effect": "gradation",
    },
    {
        "name": "Stale air",
        "lights": ["light.air"],
        "condition": [CO2 | {"above": 1000}],
        "until": [CO2 | {"below": 800}],
        "rgb_color": [255, 220, 0],
        "effect": "blink_slow",
    },
]
STATUS: Fields = {
    "name": "All doors shut",
    "lights": ["light.status"],
    "condition": [DOORS | {"state": "off"}],
    "rgb_color": [0, 255, 0],
}

# What the lights show at first, by their entity ids.
LOOKS: dict[str, Fields] = {
    "light.backlight": {"brightness": 180},
    "light.mood": {"rgb_color": [255, 0, 200], "effect": "gradation"},
    "light.tank": {},
    "light.timer_ring": {},
    "light.strip": {"effect": "chase"},
    "light.ltc3209_1_main": {"brightness": 200},
    "light.ltc3209_2_aux": {"effect": "blink_slow"},
    "light.ltc3206_sub": {},
    "light.ltc3206_rgb": {"rgb_color": [0, 255, 255]},
    "light.ltc3210_1_main": {"brightness": 60},
}


def furnish(home: Instance) -> None:
    """Add all that the demo has."""
    house.add_house(home)
    chips = add_chips(home)
    add_indicators(home, chips["ltc3220_1"])
    add_alert_scripts(home)
    add_rows(home, chips["gauges"], chips["strip"])
    show_effects(home, chips["effects"])
    home.wait_for_lights(set(LOOKS))
    for entity_id, look in LOOKS.items():
        home.call("light.turn_on", entity_id, **look)
    devices = {name: home.device_id(entry_id) for name, entry_id in chips.items()}
    home.show([boards_view(devices, ALERTS), lights_view(home.lights())])


def add_chips(home: Instance) -> dict[str, str]:
    """Add the chips, and return each one's entry id by its model or purpose."""
    chips = {model: home.add_simulated_chip(model) for model in MODELS}
    for purpose in FURTHER_CHIPS:
        chips[purpose] = home.add_simulated_chip("ltc3220")
        title = f"LTC3220 for the {purpose}"
        home.command("config_entries/update", entry_id=chips[purpose], title=title)
    return chips


def add_indicators(home: Instance, entry_id: str) -> None:
    """Wire the datasheet's backlight and four RGB LEDs, and give those their rules."""
    backlight = {"name": "Backlight", "kind": "single"}
    add_subentry(home, entry_id, "light", backlight, {"outputs": LEDS[:6]})
    triples = batched(LEDS[6:], 3, strict=True)
    for name, (red, green, blue) in zip(INDICATORS, triples, strict=True):
        outputs = {"red": red, "green": green, "blue": blue}
        add_subentry(home, entry_id, "light", {"name": name, "kind": "rgb"}, outputs)
    home.wait_for_lights(set(INDICATOR_IDS))
    for rule in RULES:
        add_subentry(home, entry_id, "alert", rule)
    add_subentry(home, entry_id, "status", STATUS)


def add_alert_scripts(home: Instance) -> None:
    """Add a script for each alert, all on the same lights."""
    for name, (icon, fields) in ALERTS.items():
        alert = {
            "action": "ltc32xx.alert",
            "target": {"entity_id": INDICATOR_IDS},
            "data": {"alert_id": name, **fields},
        }
        script = {"alias": name.title(), "icon": icon, "sequence": [alert]}
        home.api(f"config/script/config/{name}", script)


def add_rows(home: Instance, gauges: str, strip: str) -> None:
    """Add rows for the tank and the timer to one chip, and a plain row to another."""
    tank = {"name": "Tank", "outputs": LEDS[:10], "source": house.TANK}
    ring = {"name": "Timer ring", "outputs": LEDS[10:], "source": house.TIMER}
    plain = {"name": "Strip", "outputs": LEDS}
    for entry_id, row in ((gauges, tank), (gauges, ring), (strip, plain)):
        add_subentry(home, entry_id, "row", {"kind": "single", **row})


def show_effects(home: Instance, entry_id: str) -> None:
    """Show six brightnesses, gradation and blinking on a chip's separate LEDs."""
    lights = [home.entity_id(entry_id, output) for output in LEDS]
    for step, light in enumerate(lights[:6], start=1):
        # Squared, because the eye then sees even steps.
        brightness = round(255 * (step / 6) ** 2)
        home.call("light.turn_on", light, brightness=brightness)
    home.call("light.turn_on", lights[6:9], effect="gradation")
    home.call("light.turn_on", lights[12:14], effect="blink")


def add_subentry(home: Instance, entry_id: str, kind: str, *steps: Fields) -> None:
    """Fill in the forms that add a light, a row, a rule or a status to a chip."""
    home.flow("subentries/flow", [entry_id, kind], *steps)
