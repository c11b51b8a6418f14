"""What each effect must look like on a pin, read every 10 ms."""

from itertools import groupby

import pytest

# The seconds for which each is lit, and its period.
BLINKS = {
    "blink": (0.625, 1.25),
    "blink_short": (0.156, 1.25),
    "blink_slow": (0.625, 2.5),
    "blink_short_slow": (0.156, 2.5),
}
# The seconds of each one's ramp, and of its ramp and rest together.
GRADATIONS = {
    "gradation_fast": (0.24, 0.41),
    "gradation": (0.48, 0.82),
    "gradation_slow": (0.96, 1.64),
}


def runs(readings, wanted):
    """Return the seconds of each stretch of readings for which `wanted` is true."""
    stretches = [(key, len(list(group))) for key, group in groupby(readings, wanted)]
    # The first and the last may have been seen only in part.
    whole = stretches[1:-1]
    lengths = [length / 100 for is_wanted, length in whole if is_wanted]
    assert lengths
    return lengths


def assert_plays(effect, readings, top):
    assert (min(readings), max(readings)) == (0, pytest.approx(top))
    if effect in BLINKS:
        lit, period = BLINKS[effect]
        assert len(set(readings)) == 2
        assert all(abs(run - lit) < 0.035 for run in runs(readings, bool))
        dark = runs(readings, lambda x: not x)
        assert all(abs(run - period + lit) < 0.035 for run in dark)
    else:
        ramp, half_cycle = GRADATIONS[effect]
        peak = max(readings)
        ramps = runs(readings, lambda x: 0 < x < peak)
        assert all(0.85 * ramp - 0.03 < run < ramp + 0.03 for run in ramps)
        rests = runs(readings, lambda x: x in (0, peak))
        assert abs(ramps[-1] + rests[-1] - half_cycle) < 0.04
