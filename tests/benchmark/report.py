"""A row of the table."""

from dataclasses import dataclass
from statistics import median, quantiles


@dataclass
class Row:
    workload: str
    measure: str
    result: object
    baseline: object = ""
    target: object = ""
    met: bool | None = None
    aim: str = ""

    def cells(self):
        *texts, met, aim = vars(self).values()
        return [*map(str, texts), {True: "yes", False: "NO", None: ""}[met], aim]


def ratio(workload, measure, value, target, aim=None):
    """Return the row of a ratio that must reach a target, and may reach an aim."""
    row = Row(workload, measure, f"{value:.2f}", 1, f"≤ {target}", value <= target)
    if aim:
        row.aim = f"{aim}, {'reached' if value <= aim else 'not reached'}"
    return row


def longest(workload, measure, seconds, target):
    """Return the row of the worst of some times, whose target is in ms."""
    worst = 1e3 * max(seconds)
    return Row(workload, measure, f"{worst:.0f}", "", f"≤ {target}", worst <= target)


def p99(values):
    return quantiles(values, n=100)[98]


def spread(seconds):
    return f"{median(seconds) * 1e3:.2f} / {p99(seconds) * 1e3:.2f}"
