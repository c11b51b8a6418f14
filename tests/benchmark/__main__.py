"""Runs the workloads and prints one table."""

import argparse
import asyncio
from pathlib import Path
import sys
from tempfile import TemporaryDirectory
from time import monotonic

from . import bridge, busy_loop, calls, features, load, many_rules, rules, strobe
from .home import running_home

WORKLOADS = {
    "calls": calls.against_the_baseline,
    "burst": calls.burst,
    "fades": load.fades,
    "busy_loop": busy_loop.flash_and_fade,
    "idle": load.idle,
    "scale": load.scale,
    "chase": features.chase,
    "alerts": features.alerts,
    "rule": rules.against_the_blueprint,
    "idle_rules": rules.idle,
    "many_rules": many_rules.scaling,
    "outage": many_rules.outage,
    "bridge": bridge.with_a_slow_round_trip,
    "memory": load.memory,
    "strobe": strobe.with_a_busy_loop,
}
# A name for several workloads.
GROUPS = {"rules": ["rule", "many_rules", "outage"]}
HEADER = ("Workload", "Measure", "Result", "Baseline", "Target", "Met", "Aim")


async def measure(workload):
    with TemporaryDirectory() as folder:
        async with running_home(Path(folder)) as home:
            return [row async for row in workload(home)]


def main():
    parser = argparse.ArgumentParser(prog="scripts/benchmark")
    parser.add_argument("workloads", nargs="*", choices=[*WORKLOADS, *GROUPS])
    rows = [HEADER]
    chosen = parser.parse_args().workloads or WORKLOADS
    for name in [each for choice in chosen for each in GROUPS.get(choice, [choice])]:
        print(f"Measuring {name}", end="", file=sys.stderr, flush=True)
        began = monotonic()
        rows += [row.cells() for row in asyncio.run(measure(WORKLOADS[name]))]
        print(f" took {monotonic() - began:.0f} s", file=sys.stderr)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    for row in rows:
        print("|", " | ".join(map(str.ljust, row, widths, strict=True)), "|")


main()
