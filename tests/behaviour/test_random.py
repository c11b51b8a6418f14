"""Seeded random commands and faults, examined at every STOP and every 25 ms."""

import logging
from random import Random

import pytest

from tests.conftest import ALL_READINGS
from tests.support.bench import MODELS
from tests.support.chance import wiring
from tests.support.chance.mishaps import Mishaps
from tests.support.chance.tour import tour_rows
from tests.support.chance.user import User
from tests.support.examiner.examiner import Examiner

LOGGER = logging.getLogger(__name__)

OPERATIONS_PER_SEED = 200
# Long enough for the slowest gradation to start and to take a breath.
LAST_WAIT = 5.5


def pytest_generate_tests(metafunc):
    if metafunc.function is test_commands_and_faults:
        first = metafunc.config.getoption("first_seed", 0)
        seeds = metafunc.config.getoption("operations") // OPERATIONS_PER_SEED
        metafunc.parametrize("seed", range(first, first + seeds))


async def play(bench, random, model, operations, faults=0, opening=None, **board):
    rig, wired = await wiring.set_up(bench, random, model, **board)
    examiner = Examiner(rig, wired)
    user, mishaps = User(rig, examiner, random), Mishaps(rig, examiner, random)
    LOGGER.info("%s %s %s", model, board, wired)
    examiner.check()
    if opening:
        await opening(user)
    for _ in range(operations):
        actor = mishaps if random.random() < faults else user
        operation = random.choice(actor.operations)
        LOGGER.info("%.3f %s", bench.clock.now, operation.__name__)
        await operation()
        await user.pause()
        assert faults or not getattr(rig.chip, "gambles", 0)
    rig.device.faults.clear()
    await user.wait(LAST_WAIT)


@pytest.mark.parametrize("seed", range(len(ALL_READINGS)))
async def test_commands_under_every_reading(bench, seed):
    readings = ALL_READINGS[seed]
    await play(bench, Random(seed), MODELS[seed % 2], 40, readings=readings)


@pytest.mark.parametrize("seed", range(len(ALL_READINGS)))
async def test_rows_under_every_reading(bench, seed):
    layout = [wiring.two_rows, wiring.one_row][seed // 2 % 2]
    board = {"layout": layout, "readings": ALL_READINGS[seed]}
    random = Random(f"rows {seed}")
    await play(bench, random, MODELS[seed % 2], 6, opening=tour_rows, **board)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("model", MODELS[2:])
async def test_commands_on_the_other_chips(bench, model, seed):
    await play(bench, Random(f"{model} {seed}"), model, 60)


async def test_commands_and_faults(bench, seed):
    random = Random(seed)
    # Half of the runs go to the chip with the most to lose track of.
    model = [*MODELS, *MODELS[:2]][seed % 8]
    board = {"readings": random.choice(ALL_READINGS)} if "3220" in model else {}
    await play(bench, random, model, OPERATIONS_PER_SEED, faults=0.25, **board)
