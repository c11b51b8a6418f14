"""A player's thread, in real time and with no Home Assistant. Nothing here is timed."""

from queue import SimpleQueue
import threading
from time import monotonic

import pytest

from custom_components.ltc32xx.driver.camera import Fire
from custom_components.ltc32xx.driver.lighting.changes import command
from custom_components.ltc32xx.driver.lighting.lighting import Lighting
from custom_components.ltc32xx.driver.messages import Leave, Start
from custom_components.ltc32xx.driver.player import Player
from custom_components.ltc32xx.driver.runner import Runner
from custom_components.ltc32xx.simulator import SIMULATORS
from custom_components.ltc32xx.wiring.board import build_board
from custom_components.ltc32xx.wiring.port import SimulatedPort


class WatchedPort(SimulatedPort):
    def __init__(self):
        super().__init__(SIMULATORS["ltc3209_1"](monotonic), 0)
        self.shown, self.threads = SimpleQueue(), set()

    def write(self, transactions):
        super().write(transactions)
        self.threads.add(threading.current_thread())
        self.shown.put(self.chip.currents())


@pytest.fixture
def running():
    port, reports = WatchedPort(), SimpleQueue()
    board = build_board({"model": "ltc3209_1"}, {}, ())
    lighting = Lighting.start(board, monotonic())
    runner = Runner(Player(port, lighting, monotonic), monotonic, "chip", reports.put)
    runner.submit((Start(60),))
    assert reports.get(timeout=30).error is None
    port.shown.get()
    yield runner, port, reports
    runner.submit((Leave(0),))
    runner.join(30)
    assert all(thread.daemon and not thread.is_alive() for thread in port.threads)
    assert threading.current_thread() not in port.threads


def test_a_flash_ends_with_no_help(running):
    runner, port, _ = running
    runner.submit((Fire(0.02, 15),))
    assert [round(port.shown.get(timeout=30)["CAM"]) for _ in range(2)] == [400, 0]


def test_a_fade_is_played_with_one_report(running):
    runner, port, reports = running
    runner.submit((command("main", {"on": True}, 0.2),))
    levels = [port.shown.get(timeout=30)["MAIN1"]]
    while levels[-1] < 27.8:
        levels.append(port.shown.get(timeout=30)["MAIN1"])
    assert len(levels) > 1
    assert levels == sorted(levels)
    assert reports.qsize() == 1


def test_no_batch_is_lost_while_threads_end_and_start(running):
    runner, _, reports = running
    for n in range(300):
        runner.submit(batch := (command("aux", {"on": bool(n % 2)}), Leave(0)))
        assert reports.get(timeout=30).batch is batch
