"""Runs Home Assistant without its mDNS sockets, which no setting keeps to loopback."""

import logging
import sys

from zeroconf import _core

from homeassistant.__main__ import main

if __name__ == "__main__":
    _core.create_sockets = lambda *args, **kwargs: (None, [])
    # The demo's progress lines come from this logger. It is set here because most
    # packages are installed before Home Assistant reads `logger:` from its YAML.
    logging.getLogger("homeassistant.util.package").setLevel(logging.INFO)
    sys.exit(main())
