"""Runs Home Assistant without its mDNS sockets, which no setting keeps to loopback."""

import sys

from zeroconf import _core

from homeassistant.__main__ import main

if __name__ == "__main__":
    _core.create_sockets = lambda *args, **kwargs: (None, [])
    sys.exit(main())
