"""The simulators reject what a chip would misread."""

import pytest

from custom_components.ltc32xx.simulator.chip import MisreadError
from tests.support.bare_chip import Board


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ("ltc3220", "013f3f"),
        ("ltc3220", "1400"),
        ("ltc3220", "0010"),
        ("ltc3220", "1320"),
        ("ltc3209_1", "0000"),
        ("ltc3209_1", "000010"),
        ("ltc3209_2", "000020"),
        ("ltc3206", "03000000"),
    ],
)
def test_a_bad_message(model, message):
    with pytest.raises(MisreadError):
        Board(model).send(message)
