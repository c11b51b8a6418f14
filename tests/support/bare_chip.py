"""A simulated chip that is written to directly, with no driver."""

from custom_components.ltc32xx.simulator import SIMULATORS
from custom_components.ltc32xx.simulator.ltc3220 import Readings


class Board:
    def __init__(self, model="ltc3220", **readings):
        self.now = 0
        extra = {"readings": Readings(**readings)} if readings else {}
        self.chip = SIMULATORS[model](lambda: self.now, **extra)

    def send(self, messages, then=0):
        self.chip.write([[bytes.fromhex(m) for m in messages.split()]])
        self.now += then
