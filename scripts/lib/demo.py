"""Run Home Assistant with a simulated chip of every model, until Ctrl-C."""

import argparse
from pathlib import Path
import shutil
import signal
import sys

from homeassistant.const import RESTART_EXIT_CODE

from .furnishing import furnish
from .instance import Instance, StartError
from .progress import step

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / ".demo"
# This file exists once the chips and the dashboard have all been added.
FURNISHED = FOLDER / "furnished"


def link_to_checkout(folder: str) -> None:
    """Link a folder of the checkout into the demo, anew in case the checkout moved."""
    link = FOLDER / folder
    link.parent.mkdir(parents=True, exist_ok=True)
    link.unlink(missing_ok=True)
    link.symlink_to(ROOT / folder)


def main() -> None:
    """Run the demo."""
    # scripts/demo answers --help itself, before it installs anything.
    parser = argparse.ArgumentParser(prog="scripts/demo", add_help=False)
    parser.add_argument("--port", type=int, default=8123)
    parser.add_argument("--reset", action="store_true")
    arguments = parser.parse_args()
    if not 0 < arguments.port < 2**16:
        parser.error("the port must be between 1 and 65535")
    for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, signal.default_int_handler)

    home = Instance(sys.executable, FOLDER, arguments.port)
    try:
        # First, so that the folder of a demo that is still running is not deleted.
        home.check_port()
        if arguments.reset or not FURNISHED.exists():
            shutil.rmtree(FOLDER, ignore_errors=True)
        link_to_checkout("custom_components/ltc32xx")
        shutil.copytree(ROOT / "blueprints", FOLDER / "blueprints", dirs_exist_ok=True)
        home.disable_marketplace()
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
