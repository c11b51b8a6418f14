"""The examiner's own test: each open point must really make a difference."""

import pytest

from tests.support.bare_chip import Board


def test_nothing_changes_before_the_stop():
    chip = Board().chip
    chip.receive(b"\x01\x3f")
    chip.receive(b"\x12\x01")
    assert not any(chip.currents().values())
    chip.stop()
    assert chip.currents()["ULED1"] == 20
    assert chip.currents()["ULED18"] == pytest.approx(0.395)


@pytest.mark.parametrize(("acts", "code"), [(False, 0), (True, 63)])
def test_quick_write_before_its_stop(acts, code):
    board = Board(quick_write_acts_before_stop=acts)
    board.send("0001 013f")
    assert board.chip.code(18) == code


@pytest.mark.parametrize(("reloads", "code"), [(False, 20), (True, 60)])
def test_reversing_in_mid_ramp(reloads, code):
    board = Board(reversal_reloads=reloads)
    board.send("01bc 1307", then=0.32)
    board.send("1306")
    assert (board.chip.code(1), board.chip.gambles) == (code, 1)


def test_a_reversal_reloads_by_default():
    board = Board()
    board.send("01bc 1307", then=0.32)
    board.send("1306")
    assert board.chip.code(1) == 60


@pytest.mark.parametrize(("restarts", "code"), [(False, 60), (True, 0)])
def test_rewriting_the_direction(restarts, code):
    board = Board(rewrite_restarts=restarts)
    board.send("01bc 1307", then=2)
    board.send("1307")
    assert (board.chip.code(1), board.chip.gambles) == (code, 1)


@pytest.mark.parametrize(
    ("phase", "codes"),
    [("free", [63, 63]), ("from_pattern", [0, 0]), ("per_output", [0, 63])],
)
def test_blink_phase(phase, codes):
    board = Board(blink_phase=phase)
    board.send("017f", then=0.7)
    board.send("027f")
    assert [board.chip.code(1), board.chip.code(2)] == codes


@pytest.mark.parametrize(("stops", "code"), [(False, 60), (True, 30)])
@pytest.mark.parametrize(("down", "up"), [("0008", "0000"), ("0100", "01bc")])
def test_the_counter_in_shutdown(down, up, stops, code):
    board = Board(counter_stops=stops)
    board.send("01bc 1307", then=0.48)
    board.send(down, then=5)
    board.send(up)
    assert board.chip.code(1) == code


@pytest.mark.parametrize(("slowness", "code"), [(1, 60), (1.25, 48)])
def test_a_slow_oscillator(slowness, code):
    board = Board(slowness=slowness)
    board.send("01bc 1303", then=0.24)
    assert board.chip.code(1) == code
