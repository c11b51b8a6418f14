"""Replays what has been sent to real demo boards, and expects what was seen there.

The LTC3220's lines are from Analog Devices' no-OS example for the DC1265A-A, and the
LTC3206's from a driver that was tested on the DC749A.
"""

from dataclasses import asdict
from itertools import groupby

import pytest

from tests.support.bare_chip import Board
from tests.support.readings import ALL_READINGS

PINS = range(1, 19)
STEP = 0.005


class DemoBoard(Board):
    def each(self, messages):
        """Send every message with a STOP of its own, as the example does."""
        for message in messages.split():
            self.send(message)

    def codes(self):
        return [self.chip.code(pin) for pin in PINS]

    def watch(self, seconds):
        frames = []
        for _ in range(round(seconds / STEP)):
            frames.append(self.codes())
            self.now += STEP
        return frames


def own_levels(mode, pins=PINS):
    return " ".join(f"{pin:02x}{mode + pin:02x}" for pin in pins)


def flashes(frames):
    return sum(any(frame) for frame, _ in groupby(frames))


@pytest.fixture(params=[None, *ALL_READINGS[::7]])
def board(request):
    """Return the default simulator, and others: no reading may contradict a board."""
    return DemoBoard(**asdict(request.param) if request.param else {})


def test_fast_blink_then_slow_blink(board):
    board.each(f"1308 {own_levels(0x40)}")
    fast = board.watch(10)
    board.each("1310")
    slow = board.watch(10)
    for frames in (fast, slow):
        assert set(map(tuple, frames)) == {tuple(PINS), (0,) * 18}
    assert flashes(fast) > flashes(slow) > 1


@pytest.mark.parametrize(("message", "pump"), [("0002", "1.5x"), ("0004", "2x")])
def test_a_forced_pump(board, message, pump):
    board.each(message)
    assert board.chip.pump == pump


def test_a_ramp_up_then_normal(board):
    board.each(f"1308 {own_levels(0x40)} 1310 0004")
    board.each(f"1301 1307 {own_levels(0x80, PINS[:9])}")
    ramp = [frame[8] for frame in board.watch(2)]
    assert (ramp, set(ramp)) == (sorted(ramp), set(range(10)))

    board.each(own_levels(0x80, PINS[9:]))
    assert board.codes() == list(PINS), "LEDs that join late are at their level at once"

    board.each("1300")
    assert set(map(tuple, board.watch(3))) == {tuple(PINS)}


def test_single_writes_while_quick_write_is_set(board):
    board.each(f"0005 {own_levels(0, PINS[1:])}")
    assert board.codes() == [0, *PINS[1:]]
    board.each("0101")
    assert (board.codes(), board.chip.pump) == ([1] * 18, "2x")


def test_shutdown_keeps_the_levels(board):
    board.each(f"{own_levels(0)} 000c")
    assert not any(board.chip.currents().values())
    board.each("0004")
    assert board.codes() == list(PINS)


@pytest.mark.parametrize(
    ("message", "lit"),
    [
        ("f00000", "RED"),
        ("00f000", "BLUE"),
        ("000f00", "GREEN"),
        ("0000f0", "MAIN1 MAIN2 MAIN3 MAIN4 AUX1 AUX2"),
        ("00000f", "SUB1 SUB2"),
    ],
)
def test_the_ltc3206(message, lit):
    board = Board("ltc3206")
    board.send(message)
    assert [pin for pin, ma in board.chip.currents().items() if ma] == lit.split()
