"""Works out each output's highest step, so that "everything on" is safe."""

from collections.abc import Collection, Mapping
from math import ceil

from ..errors import SettingsError
from .chip import MARGIN, Chip, Output

# The key of the limit for the outputs that have none of their own.
ALL = "all"


def _total(steps: Mapping[Output, int]) -> float:
    return sum(output.total_current(step) for output, step in steps.items())


def default_steps(chip: Chip) -> dict[Output, int]:
    """Return the highest steps that keep the whole chip within its rating."""
    for output in chip.outputs:
        if output.peaks_at_full_scale and output.currents[-1] > output.pin_rating:
            raise SettingsError(
                "resistor_too_small",
                output=output.label,
                current=output.currents[-1],
                rating=output.pin_rating,
            )
    steps = {output: output.highest_step(output.pin_rating) for output in chip.outputs}
    while _total(steps) > chip.continuous_rating + MARGIN:
        # Lower the output with the most current per LED. That is usually the camera's,
        # so the display outputs keep all their steps.
        can_be_lowered = [output for output, step in steps.items() if step > 1]
        highest = max(can_be_lowered, key=lambda output: output.currents[steps[output]])
        steps[highest] -= 1
    return steps


def highest_steps(
    chip: Chip, limits: Mapping[str, float], in_use: Collection[str]
) -> dict[str, int]:
    """Apply the user's limits, in mA per LED, to the outputs in use."""
    steps = {}
    for output, step in default_steps(chip).items():
        if output.key in in_use:
            limit = limits.get(output.key, limits.get(ALL))
            steps[output] = step if limit is None else _limited(output, limit)
    total = _total(steps)
    if total > chip.continuous_rating + MARGIN:
        raise SettingsError(
            "over_chip_rating", current=total, rating=chip.continuous_rating
        )
    return {output.key: step for output, step in steps.items()}


def out_of_reach(chip: Chip, limits: Mapping[str, float]) -> dict[str, float]:
    """Return the full-scale current of each output whose limit is above it."""
    full = {output.key: output.currents[-1] - MARGIN for output in chip.outputs}
    full[ALL] = max(full.values())
    # A limit of full scale rounded up to a whole mA is fine. The forms advise that very
    # limit for a switch.
    return {
        key: ceil(full[key] * 100) / 100
        for key, limit in limits.items()
        if limit > ceil(full[key])
    }


def _limited(output: Output, limit: float) -> int:
    """Return the highest step within a user's limit, or refuse an impossible limit."""
    if limit > output.pin_rating:
        raise SettingsError(
            "over_pin_rating",
            output=output.label,
            current=limit,
            rating=output.pin_rating,
        )
    # Negated, so that NaN is refused too.
    if not limit + MARGIN >= output.currents[1]:
        raise SettingsError(
            "under_lowest_step",
            output=output.label,
            current=limit,
            lowest=ceil(output.currents[1] * 100) / 100,
        )
    return output.highest_step(limit)
