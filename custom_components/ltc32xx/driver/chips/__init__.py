"""The supported chips, by model."""

from .chip import Chip
from .ltc3206 import LTC3206
from .ltc3209 import LTC3209Dash1, LTC3209Dash2
from .ltc3210 import LTC3210Dash1
from .ltc3220 import LTC3220, LTC3220Dash1

CHIPS: dict[str, type[Chip]] = {
    "ltc3220": LTC3220,
    "ltc3220_1": LTC3220Dash1,
    "ltc3209_1": LTC3209Dash1,
    "ltc3209_2": LTC3209Dash2,
    "ltc3206": LTC3206,
    "ltc3210_1": LTC3210Dash1,
}
