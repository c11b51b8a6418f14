"""Models of the chips, from bus messages and edges to the current at each pin.

The tests check the driver against them, so they are written from the datasheets and
import nothing from it. Users can pick them in place of a bus.
"""

from collections.abc import Callable
from functools import partial

from .chip import SimulatedChip
from .ltc3206 import SimulatedLTC3206
from .ltc3209 import SimulatedLTC3209
from .ltc3210 import SimulatedLTC3210
from .ltc3220 import SimulatedLTC3220

# Each takes a clock, and the circuit's values as keywords.
SIMULATORS: dict[str, Callable[..., SimulatedChip]] = {
    "ltc3220": SimulatedLTC3220,
    "ltc3220_1": SimulatedLTC3220,
    "ltc3209_1": partial(SimulatedLTC3209, variant=1),
    "ltc3209_2": partial(SimulatedLTC3209, variant=2),
    "ltc3206": SimulatedLTC3206,
    "ltc3210_1": SimulatedLTC3210,
}
