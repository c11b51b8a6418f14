"""What the demo's Home Assistant holds: chips, things to press, and a dashboard."""

from typing import Any

from .instance import Instance

type Fields = dict[str, Any]

MODELS = ["ltc3220", "ltc3220_1", "ltc3209_1", "ltc3209_2", "ltc3206", "ltc3210_1"]
LEDS = [f"led{number}" for number in range(1, 19)]
INDICATORS = ("Status", "Door", "Heating", "Mood")
TANK, TIMER = "input_number.tank_level", "timer.tea"

ALERTS: dict[str, tuple[str, Fields]] = {
    "mailbox": (
        "mdi:mailbox-up",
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
# Each rule follows a toggle of the same name.
RULES: dict[str, tuple[str, Fields]] = {
    "Leak": (
        "mdi:water-alert",
        {
            "lights": ["light.status", "light.heating"],
            "rgb_color": [255, 0, 0],
            "priority": 80,
            "latch": True,
        },
    ),
    "Door open": (
        "mdi:door-open",
        {"lights": ["light.door"], "rgb_color": [255, 120, 0], "effect": "gradation"},
    ),
}
TOGGLES = {name: f"input_boolean.{name.lower().replace(' ', '_')}" for name in RULES}
ALERTS_HINT = (
    "**Leak** and **Door open** trip alert rules; the leak's stays until you dismiss "
    "it on the board. The buttons raise alerts: **Alarm** outranks the others."
)
LOOKS: dict[str, Fields] = {
    **{
        f"ltc3220_led_{n}": {"brightness": round(255 * (n / 6) ** 2)}
        for n in range(1, 7)
    },
    **{f"ltc3220_led_{n}": {"effect": "gradation"} for n in (7, 8, 9)},
    **{f"ltc3220_led_{n}": {"effect": "blink"} for n in (13, 14)},
    "backlight": {"brightness": 180},
    "status": {"rgb_color": [0, 255, 40]},
    "mood": {"rgb_color": [255, 0, 200], "effect": "gradation"},
    "tank": {},
    "timer_ring": {},
    "strip": {"effect": "chase"},
    "ltc3209_1_main": {"brightness": 200},
    "ltc3209_2_aux": {"effect": "blink_slow"},
    "ltc3206_sub": {},
    "ltc3206_rgb": {"rgb_color": [0, 255, 255]},
    "ltc3210_1_main": {"brightness": 60},
}


def furnish(home: Instance) -> None:
    """Add a chip of every model and two more for rows, and light some LEDs."""
    chips = {model: home.add_simulated_chip(model) for model in MODELS}
    for name in ("gauges", "strip"):
        chips[name] = home.add_simulated_chip("ltc3220")
        title = f"LTC3220 for the {name}"
        home.command("config_entries/update", entry_id=chips[name], title=title)
    add_typical_board(home, chips["ltc3220_1"])
    add_alert_scripts(home)
    home.wait_for_lights({f"light.{name.lower()}" for name in INDICATORS})
    add_rules(home, chips["ltc3220_1"])
    add_gauges(home, chips["gauges"])
    add_row(home, chips["strip"], "Strip", LEDS)
    home.wait_for_lights({f"light.{name}" for name in LOOKS})
    for name, look in LOOKS.items():
        home.call("light.turn_on", f"light.{name}", **look)
    devices = {name: home.device_id(entry_id) for name, entry_id in chips.items()}
    home.show([boards_view(devices), lights_view(home.lights())])


def add_typical_board(home: Instance, entry_id: str) -> None:
    """Wire the datasheet's six-LED backlight and four RGB LEDs."""
    lights: list[tuple[str, str, Fields]] = [
        ("Backlight", "single", {"outputs": LEDS[:6]})
    ]
    for n, name in enumerate(INDICATORS):
        outputs = zip(("red", "green", "blue"), LEDS[6 + 3 * n :], strict=False)
        lights.append((name, "rgb", dict(outputs)))
    for name, kind, fields in lights:
        home.flow(
            "subentries/flow", [entry_id, "light"], {"name": name, "kind": kind}, fields
        )


def add_alert_scripts(home: Instance) -> None:
    """Add a script for each alert, all on the same lights."""
    lights = [f"light.{name.lower()}" for name in INDICATORS]
    for name, (icon, fields) in ALERTS.items():
        alert = {
            "action": "ltc32xx.alert",
            "target": {"entity_id": lights},
            "data": {"alert_id": name, **fields},
        }
        script = {"alias": name.title(), "icon": icon, "sequence": [alert]}
        home.api(f"config/script/config/{name}", script)


def add_rules(home: Instance, entry_id: str) -> None:
    """Add a toggle for each rule, and the rule that follows it."""
    for name, (icon, fields) in RULES.items():
        home.command("input_boolean/create", name=name, icon=icon)
        is_on = {"condition": "state", "entity_id": TOGGLES[name], "state": "on"}
        rule = {"name": name, "condition": [is_on], **fields}
        home.flow("subentries/flow", [entry_id, "alert"], rule)


def add_gauges(home: Instance, entry_id: str) -> None:
    """Add a row that follows a slider, and one that follows a timer."""
    tank = {"min": 0, "max": 100, "unit_of_measurement": "%", "icon": "mdi:water"}
    home.command("input_number/create", name="Tank level", **tank)
    home.command("timer/create", name="Tea", duration="00:00:30", restore=True)
    home.call("input_number.set_value", TANK, value=65)
    home.call("timer.start", TIMER)
    again = {
        "alias": "Start the tea timer again",
        "triggers": {"trigger": "state", "entity_id": TIMER, "to": "idle", "for": 3},
        "actions": {"action": "timer.start", "target": {"entity_id": TIMER}},
    }
    home.api("config/automation/config/tea", again)
    add_row(home, entry_id, "Tank", LEDS[:10], source=TANK, minimum=0, maximum=100)
    add_row(home, entry_id, "Timer ring", LEDS[10:], source=TIMER)


def add_row(
    home: Instance, entry_id: str, name: str, outputs: list[str], **fields: Any
) -> None:
    """Wire a row of single-colour LEDs."""
    row = {"name": name, "kind": "single", "outputs": outputs, **fields}
    home.flow("subentries/flow", [entry_id, "row"], row)


def boards_view(devices: dict[str, str]) -> Fields:
    """Return the first view: alerts and rows to try, above the other chips."""

    def board(chip: str, **options: Any) -> Fields:
        return {"type": "custom:ltc32xx-card", "device": devices[chip], **options}

    buttons = [
        {
            "type": "button",
            "entity": f"script.{name}",
            "tap_action": {"action": "toggle"},
            "grid_options": {"columns": 4, "rows": 2},
        }
        for name in ALERTS
    ]
    alerts = [
        {"type": "markdown", "content": ALERTS_HINT},
        *(
            {"type": "tile", "entity": toggle, "tap_action": {"action": "toggle"}}
            for toggle in TOGGLES.values()
        ),
        *buttons,
        board("ltc3220_1", title="LTC3220-1"),
    ]
    rows = [
        tile(TANK, "numeric-input", style="slider"),
        tile(TIMER, "timer-actions"),
        board(
            "gauges",
            title="",
            colors={"light.tank": "light-blue", "light.timer_ring": "green"},
            hide_dimmer=True,
        ),
        board("strip", title="", color="deep-orange", hide_dimmer=True),
        {
            "type": "logbook",
            "target": {"entity_id": ["light.status", "light.door"]},
            "grid_options": {"rows": 4},
        },
    ]
    others = [["ltc3220"], ["ltc3209_1", "ltc3209_2"], ["ltc3206"], ["ltc3210_1"]]
    return view("Boards", [alerts, rows, *([*map(board, chips)] for chips in others)])


def lights_view(lights: list[str]) -> Fields:
    """Return a view of every light on Home Assistant's own tiles."""
    tiles = [tile(light, "light-brightness") for light in lights]
    return view("Lights", [tiles[at : at + 12] for at in range(0, len(tiles), 12)])


def tile(entity_id: str, feature: str, **options: Any) -> Fields:
    """Return a tile card with one feature."""
    features = [{"type": feature, **options}]
    return {"type": "tile", "entity": entity_id, "features": features}


def view(title: str, columns: list[list[Fields]]) -> Fields:
    """Return a dashboard view."""
    sections = [{"type": "grid", "cards": cards} for cards in columns]
    return {
        "title": title,
        "path": title.lower(),
        "type": "sections",
        "sections": sections,
    }
