"""Runs Home Assistant without its mDNS sockets, which no setting keeps to loopback."""

import logging
import sys

from zeroconf import _core

from homeassistant.__main__ import main

if __name__ == "__main__":
    _core.create_sockets = lambda *args, **kwargs: (None, [])
    # The demo reports each install, and most come before `logger:` is read.
    logging.getLogger("homeassistant.util.package").setLevel(logging.INFO)
    sys.exit(main())
