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

    def cells(self):
        *texts, met = vars(self).values()
        return [*map(str, texts), {True: "yes", False: "NO", None: ""}[met]]


def p99(values):
    return quantiles(values, n=100)[98]


def spread(seconds):
    return f"{median(seconds) * 1e3:.2f} / {p99(seconds) * 1e3:.2f}"
