"""The demo's dashboard."""

from collections.abc import Iterable
from itertools import batched
from typing import Any

from . import house

type Card = dict[str, Any]

HOUSE_HINT = (
    "Tap a sensor to change it. **Status** is green while all doors are shut, and "
    "blinks red for a leak until you dismiss that. **Air** comes on above 1000 ppm of "
    "CO₂ and stays until that is below 800. A flat battery silences the back door's "
    "sensor."
)
ALERTS_HINT = "These buttons raise alerts. **Alarm** outranks the others."
FREE_CHIP_HINT = (
    "Nothing uses this chip's 18 LEDs. Build a panel of your own on them under "
    "[LTC32xx LED drivers](/config/integrations/integration/ltc32xx)."
)
TILES_IN_A_SECTION = 12


def boards_view(devices: dict[str, str], scripts: Iterable[str]) -> Card:
    """Return the first view: the house and the chips that show it, then the others."""

    def board(chip: str, **options: Any) -> Card:
        return {"type": "custom:ltc32xx-card", "device": devices[chip], **options}

    indicators = [
        board("ltc3220_1", title="LTC3220-1"),
        hint(ALERTS_HINT),
        *(script_button(script) for script in scripts),
        {
            "type": "logbook",
            "target": {"entity_id": ["light.status", "light.door", "light.air"]},
            "grid_options": {"rows": 4},
        },
    ]
    row_colors = {"light.tank": "light-blue", "light.timer_ring": "green"}
    rows = [
        tile(house.TIMER, "timer-actions"),
        board("gauges", title="", colors=row_colors, hide_dimmer=True),
        board("strip", title="", color="deep-orange", hide_dimmer=True),
    ]
    sections = [
        house_cards(),
        indicators,
        rows,
        [hint(FREE_CHIP_HINT), board("ltc3220")],
        [board("effects")],
        [board("ltc3209_1"), board("ltc3209_2")],
        [board("ltc3206")],
        [board("ltc3210_1")],
    ]
    return view("Boards", sections)


def lights_view(lights: list[str]) -> Card:
    """Return a view of every light on Home Assistant's own tiles."""
    tiles = [tile(light, "light-brightness") for light in lights]
    return view("Lights", batched(tiles, TILES_IN_A_SECTION, strict=False))


def house_cards() -> list[Card]:
    """Return the cards with which a visitor changes the house's sensors."""
    sensors = [
        toggle_tile(sensor.entity_id, sensor.control) for sensor in house.BINARY_SENSORS
    ]
    flat_battery = toggle_tile(house.FLAT_BATTERY, house.FLAT_BATTERY)
    return [
        hint(HOUSE_HINT),
        *sensors,
        flat_battery | {"name": "Flat battery"},
        slider(house.FREEZER.control, "Freezer", "mdi:snowflake"),
        slider(house.CO2.control, "CO₂", "mdi:molecule-co2"),
        slider(house.TANK, "Tank level", "mdi:water"),
    ]


def hint(text: str) -> Card:
    """Return a card of text."""
    return {"type": "markdown", "content": text}


def toggle_tile(entity_id: str, toggle: str) -> Card:
    """Return a tile that shows an entity, and flips a toggle when it is tapped."""
    flip = {
        "action": "perform-action",
        "perform_action": "input_boolean.toggle",
        "target": {"entity_id": toggle},
    }
    return {
        "type": "tile",
        "entity": entity_id,
        "tap_action": flip,
        "icon_tap_action": flip,
    }


def slider(entity_id: str, name: str, icon: str) -> Card:
    """Return a tile with a slider beside its name."""
    return tile(entity_id, "numeric-input", style="slider") | {
        "name": name,
        "icon": icon,
        "features_position": "inline",
    }


def script_button(script: str) -> Card:
    """Return a button that runs a script."""
    return {
        "type": "button",
        "entity": f"script.{script}",
        "tap_action": {"action": "toggle"},
        "grid_options": {"columns": 4, "rows": 2},
    }


def tile(entity_id: str, feature: str, **options: Any) -> Card:
    """Return a tile card with one feature."""
    features = [{"type": feature, **options}]
    return {"type": "tile", "entity": entity_id, "features": features}


def view(title: str, sections: Iterable[Iterable[Card]]) -> Card:
    """Return a dashboard view."""
    return {
        "title": title,
        "path": title.lower(),
        "type": "sections",
        "sections": [{"type": "grid", "cards": list(cards)} for cards in sections],
    }
