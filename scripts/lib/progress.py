"""Tells whoever waits for the demo what it is doing."""

from collections.abc import Iterator
from contextlib import contextmanager
import os
from pathlib import Path
import re
from threading import Event, Thread
from time import monotonic
from typing import TextIO

INSTALL = re.compile(r"Attempting install of (\S+)")
# In seconds.
LONGEST_SILENCE = 10


@contextmanager
def step(title: str, log: Path) -> Iterator[None]:
    """Announce a step, and report on it from Home Assistant's log until it ends."""
    print(title, flush=True)
    log.touch()
    done = Event()
    with log.open(errors="replace") as news:
        news.seek(0, os.SEEK_END)
        reporter = Thread(target=_report, args=(news, done))
        reporter.start()
        try:
            yield
        finally:
            done.set()
            reporter.join()


def _report(news: TextIO, done: Event) -> None:
    """Print each package that is being installed, or else a sign of life."""
    began = monotonic()
    last_printed = began
    while not done.wait(0.2):
        lines = [f"installing {name}" for name in INSTALL.findall(news.read())]
        if not lines and monotonic() - last_printed >= LONGEST_SILENCE:
            lines = ["still working"]
        for line in lines:
            last_printed = monotonic()
            print(f"{last_printed - began:5.0f} s  {line}", flush=True)
