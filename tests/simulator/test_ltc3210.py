"""The open point of the LTC3210-1's simulator must really make a difference."""

import pytest

from custom_components.ltc32xx.simulator.ltc3210 import SimulatedLTC3210


@pytest.mark.parametrize(("strobes", "milliamps"), [(False, 0), (True, 462)])
def test_power_that_returns_while_the_lines_are_high(strobes, milliamps):
    chip = SimulatedLTC3210(float, power_up_strobes=strobes)
    chip.request(high=True)
    chip.power_cycle()
    assert round(sum(chip.currents().values())) == milliamps
