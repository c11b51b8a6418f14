"""Random trees, reports, gaps, dismissals, pauses and restarts, against a model."""

from random import Random

import pytest

from tests.support.rule_model import Leaf, Model
from tests.support.rules import (
    CELLAR,
    KITCHEN,
    MOISTURE,
    SUMP,
    add_area,
    add_leak_sensor,
    add_rule,
    begin_start,
    causes,
    finish_start,
    is_on,
    pause,
    without_value,
)

pytestmark = pytest.mark.usefixtures("sensors")
SEEDS = 24
ATTIC = "binary_sensor.attic"
SENSORS = (CELLAR, KITCHEN, SUMP, ATTIC)
IN_THE_AREA = (CELLAR, KITCHEN, SUMP)
STEPS = (
    ["report"] * 12 + ["wait"] * 4 + ["dismiss"] * 3 + ["reload", "restart", "pause"]
)


def random_tree(random, delays, levels):
    if levels and random.random() < 0.7:
        count = random.randint(1, 3)
        parts = [random_tree(random, delays, levels - 1) for _ in range(count)]
        return random.choice(["and", "or", "or", "not"]), parts
    state = random.choice(["on", "on", "off"])
    if random.random() < 0.3:
        how = random.choice(["any", "all of area"])
        return Leaf(IN_THE_AREA, how, state, True, delays[state, True])
    entities = tuple(random.sample(SENSORS, random.choice([1, 1, 2])))
    how = random.choice(["any", "all"])
    return Leaf(entities, how, state, False, delays[state, False])


def as_condition(tree, area):
    if not isinstance(tree, Leaf):
        kind, parts = tree
        return {kind: [as_condition(part, area) for part in parts]}
    delay = {"for": {"seconds": tree.delay}}
    if not tree.is_target:
        return is_on(list(tree.entities), state=tree.state, match=tree.how, **delay)
    return {
        "condition": f"moisture.is_{'' if tree.state == 'on' else 'not_'}detected",
        "target": {"area_id": area},
        "options": {"behavior": tree.how.removesuffix(" of area"), **delay},
    }


async def add_random_rule(rig, random):
    """Add a rule whose sensors have no value yet, and return its model."""
    for sensor in SENSORS:
        add_leak_sensor(rig.hass, sensor.partition(".")[2], "unavailable")
    area = add_area(rig.hass, *IN_THE_AREA)
    delays = {
        (state, is_target): random.choice([0, 0, 3, 7])
        for state in ("on", "off")
        for is_target in (False, True)
    }
    tree = random_tree(random, delays, 3)
    until = random.choice([None, random_tree(random, delays, 1)])
    latch = random.random() < 0.3
    delay = random.choice([0, 0, 5])
    silence = random.choice([0, 0, 12.3])
    model = Model(rig.clock.now, tree, until, latch, delay, silence)
    await add_rule(
        rig,
        as_condition(tree, area),
        until=[as_condition(until, area)] if until else [],
        latch=latch,
        without_value_for={"seconds": silence},
        effect="off",
        when_dismissed="hidden",
        **{"for": {"seconds": delay}},
    )
    return model


async def take(step, rig, model, random):
    if step == "report":
        sensor = random.choice(SENSORS)
        state = random.choice(["on", "on", "off", "off", "unavailable", "unknown"])
        rig.hass.states.async_set(sensor, state, MOISTURE)
        model.report(sensor, state if state in ("on", "off") else None)
    elif step == "wait":
        await rig.clock.advance(random.uniform(0, 20))
    elif step == "dismiss":
        await rig.clear("led1")
        model.dismiss()
    elif step == "reload":
        await rig.reload()
    elif step == "restart":
        down = random.uniform(0, 10)
        model.restart(down)
        await begin_start(rig, *SENSORS, down=down)
        await finish_start(rig)
    elif model.is_paused or random.random() < 0.3:
        await pause(rig, resume=model.is_paused)
        model.is_paused = not model.is_paused
        model.look()


@pytest.mark.parametrize("number", range(SEEDS))
async def test_a_rule_agrees_with_its_model(request, rig, clock, number):
    """`--first-seed` picks fresh seeds, and `--operations` makes each run longer."""
    random = Random(request.config.getoption("--first-seed") + number)
    model = await add_random_rule(rig, random)
    for _ in range(request.config.getoption("--operations") // 16):
        await clock.advance(random.uniform(0.1, 1))
        model.advance(clock.now)
        assert rig.state("Leak").state == model.state
        assert sorted(causes(rig)) == sorted(model.named)
        assert without_value(rig) == sorted(model.silent_since)
        assert rig.chip.code(1) == (63 if model.state == "active" else 0)
        await take(random.choice(STEPS), rig, model, random)
