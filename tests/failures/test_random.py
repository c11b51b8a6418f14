"""Seeded random commands and faults, examined at every STOP and every 25 ms."""

import logging
from random import Random

import pytest

from tests.support.bench import MODELS
from tests.support.chance import wiring
from tests.support.chance.mishaps import Mishaps
from tests.support.chance.tour import tour_rows
from tests.support.chance.user import User
from tests.support.examiner.examiner import Examiner
from tests.support.readings import ALL_READINGS

LOGGER = logging.getLogger(__name__)

OPERATIONS_PER_SEED = 200
# Long enough for the slowest gradation to start and to take a breath.
LAST_WAIT = 5.5


def pytest_generate_tests(metafunc):
    if metafunc.function is test_commands_and_faults:
        first = metafunc.config.getoption("first_seed", 0)
        seeds = metafunc.config.getoption("operations") // OPERATIONS_PER_SEED
        metafunc.parametrize("seed", range(first, first + seeds))


@pytest.fixture(autouse=True)
def _quiet_core(caplog):
    """Leave out core's set-up messages, which cost time and bury the operations."""
    caplog.set_level(logging.WARNING, "homeassistant")
    caplog.set_level(logging.INFO)


async def start(bench, random, model, **board):
    rig, wired = await wiring.set_up(bench, random, model, **board)
    examiner = Examiner(rig, wired)
    LOGGER.info("%s %s %s", model, board, wired)
    examiner.check()
    return User(rig, examiner, random)


async def play(user, operations, faults=0, last_wait=LAST_WAIT):
    rig, random = user.rig, user.random
    mishaps = Mishaps(user)
    for _ in range(operations):
        actor = mishaps if random.random() < faults else user
        operation = random.choice(actor.operations)
        LOGGER.info("%.3f %s", rig.clock.now, operation.__name__)
        await operation()
        await user.pause()
        assert faults or not getattr(rig.chip, "gambles", 0)
    rig.device.faults.clear()
    await user.wait(last_wait)


@pytest.mark.parametrize("seed", range(len(ALL_READINGS)))
async def test_commands_under_every_reading(bench, seed):
    # Rows have a test of their own.
    random = Random(seed)
    layout = random.choice(wiring.WITHOUT_ROWS)
    board = {"layout": layout, "readings": ALL_READINGS[seed]}
    await play(await start(bench, random, MODELS[seed % 2], **board), 40)


@pytest.mark.parametrize("seed", range(len(ALL_READINGS)))
async def test_rows_under_every_reading(bench, seed):
    layout = [wiring.two_rows, wiring.one_row][seed // 2 % 2]
    board = {"layout": layout, "readings": ALL_READINGS[seed]}
    user = await start(bench, Random(f"rows {seed}"), MODELS[seed % 2], **board)
    await tour_rows(user)
    await play(user, 6, last_wait=0.5)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("model", MODELS[2:])
async def test_commands_on_the_other_chips(bench, model, seed):
    await play(await start(bench, Random(f"{model} {seed}"), model), 60)


async def test_commands_and_faults(bench, seed):
    random = Random(seed)
    # Half of the runs go to the chip with the most to lose track of.
    model = [*MODELS, *MODELS[:2]][seed % 8]
    board = {"readings": random.choice(ALL_READINGS)} if "3220" in model else {}
    user = await start(bench, random, model, **board)
    await play(user, OPERATIONS_PER_SEED, faults=0.25)
