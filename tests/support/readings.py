"""The ways to read the points that the LTC3220's datasheet leaves open."""

from itertools import product

from custom_components.ltc32xx.simulator.ltc3220 import Readings

BOTH = (False, True)
ALL_READINGS = [
    # Alternating meets each of the other readings both ways, in no more runs.
    Readings(*values, counter_stops=bool(index % 2))
    for index, values in enumerate(
        product(
            BOTH, BOTH, BOTH, ("free", "from_pattern", "per_output"), (0.81, 1, 1.3)
        )
    )
]
# Between them, these two have every yes-or-no point both ways.
OPPOSITE_READINGS = [
    Readings(),
    Readings(True, False, True, "from_pattern", counter_stops=True),
]
