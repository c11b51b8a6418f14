"""Run Home Assistant with a simulated chip of every model, until Ctrl-C."""

import argparse
from pathlib import Path
import shutil
import signal
import sys
from typing import Any

from homeassistant.const import RESTART_EXIT_CODE

from .instance import Instance, StartError
from .progress import step

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / ".demo"
FURNISHED = FOLDER / "furnished"

MODELS = ["ltc3220", "ltc3220_1", "ltc3209_1", "ltc3209_2", "ltc3206", "ltc3210_1"]
LEDS = [f"led{number}" for number in range(1, 19)]
LOOKS: dict[str, dict[str, Any]] = {
    **{
        f"ltc3220_led_{n}": {"brightness": round(255 * (n / 6) ** 2)}
        for n in range(1, 7)
    },
    **{f"ltc3220_led_{n}": {"effect": "gradation_slow"} for n in (7, 8, 9)},
    **{f"ltc3220_led_{n}": {"effect": "blink"} for n in (13, 14)},
    "backlight": {"brightness": 180},
    "status": {"rgb_color": [0, 255, 40], "effect": "gradation_slow"},
    "alarm": {"rgb_color": [255, 0, 0], "effect": "blink"},
    "mail": {"rgb_color": [0, 80, 255]},
    "mood": {"rgb_color": [255, 0, 200]},
    "ltc3209_1_main": {"brightness": 200},
    "ltc3209_2_aux": {"effect": "blink_slow"},
    "ltc3206_sub": {},
    "ltc3206_rgb": {"rgb_color": [0, 255, 255]},
    "ltc3210_1_main": {"brightness": 60},
}


def add_typical_board(home: Instance, entry_id: str) -> None:
    """Wire the datasheet's six-LED backlight and four RGB LEDs."""
    lights: list[tuple[str, str, dict[str, Any]]] = [
        ("Backlight", "single", {"outputs": LEDS[:6]})
    ]
    for n, name in enumerate(("Status", "Alarm", "Mail", "Mood")):
        outputs = zip(("red", "green", "blue"), LEDS[6 + 3 * n :], strict=False)
        lights.append((name, "rgb", dict(outputs)))
    for name, kind, fields in lights:
        home.flow(
            "subentries/flow", [entry_id, "light"], {"name": name, "kind": kind}, fields
        )


def furnish(home: Instance) -> None:
    """Add the chips, the voice automation and the dashboard, and light some LEDs."""
    entries = {model: home.add_simulated_chip(model) for model in MODELS}
    add_typical_board(home, entries["ltc3220_1"])
    voice = {"path": "ltc32xx/voice_effects.yaml"}
    home.api(
        "config/automation/config/voice_effects",
        {"alias": "Light effects by voice", "use_blueprint": voice},
    )
    home.wait_for_lights({f"light.{name}" for name in LOOKS})
    for name, look in LOOKS.items():
        home.call("light.turn_on", f"light.{name}", **look)

    boards = {
        model: {"type": "custom:ltc32xx-card", "device": home.device_id(entry_id)}
        for model, entry_id in entries.items()
    }
    boards["ltc3220_1"]["title"] = "LTC3220-1 as the typical board"
    columns = [MODELS[:2], MODELS[2:]]
    tiles = [
        {"type": "tile", "entity": light, "features": [{"type": "light-brightness"}]}
        for light in home.lights()
    ]
    home.show(
        [
            view("Boards", [[boards[model] for model in column] for column in columns]),
            view(
                "Lights",
                [tiles[start : start + 12] for start in range(0, len(tiles), 12)],
            ),
        ]
    )


def view(title: str, columns: list[list[dict[str, Any]]]) -> dict[str, Any]:
    """Return a dashboard view."""
    sections = [{"type": "grid", "cards": cards} for cards in columns]
    return {
        "title": title,
        "path": title.lower(),
        "type": "sections",
        "sections": sections,
    }


def link_to_checkout(folder: str) -> None:
    """Let the demo use a folder of the checkout, wherever that is now."""
    link = FOLDER / folder
    link.parent.mkdir(parents=True, exist_ok=True)
    link.unlink(missing_ok=True)
    link.symlink_to(ROOT / folder)


def main() -> None:
    """Run the demo."""
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument("--port", type=int, default=8123, help="default: %(default)s")
    parser.add_argument("--reset", action="store_true", help="forget earlier changes")
    arguments = parser.parse_args()
    if not 0 < arguments.port < 2**16:
        parser.error("the port must be between 1 and 65535")
    for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, signal.default_int_handler)

    home = Instance(sys.executable, FOLDER, arguments.port)
    try:
        # Before anything is deleted: the port may be a running demo's.
        home.check_port()
        if arguments.reset or not FURNISHED.exists():
            shutil.rmtree(FOLDER, ignore_errors=True)
        link_to_checkout("custom_components/ltc32xx")
        shutil.copytree(ROOT / "blueprints", FOLDER / "blueprints", dirs_exist_ok=True)
        with step("Starting Home Assistant", home.output):
            home.start()
        if not FURNISHED.exists():
            with step("Adding the chips and the dashboard", home.output):
                furnish(home)
            FURNISHED.touch()
        print(f"The demo is at {home.url}. Ctrl-C stops it.", flush=True)
        while home.process and home.process.wait() == RESTART_EXIT_CODE:
            home.start()
    except StartError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        print("\nStopping.")
    finally:
        home.stop()


if __name__ == "__main__":
    main()
