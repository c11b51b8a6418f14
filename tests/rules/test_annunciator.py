"""The annunciator by itself: every step from every state that two causes can reach."""

from copy import deepcopy
from itertools import product

import pytest

from custom_components.ltc32xx.rules.annunciator import Annunciator, Phase

BOTH = (False, True)
CAUSES = "ab"
# What becomes of a cause that is not present, by its phase, whether it is dismissed,
# `hold` and `latch`. In all other cases it is forgotten.
KEPT = {
    ("present", False, False, True): "latched",
    ("present", False, True, False): "held",
    ("present", False, True, True): "held",
    ("present", True, True, False): "held",
    ("present", True, True, True): "held",
    ("held", False, False, True): "latched",
    ("held", False, True, False): "held",
    ("held", False, True, True): "held",
    ("held", True, True, False): "held",
    ("held", True, True, True): "held",
    ("latched", False, False, True): "latched",
    ("latched", False, True, True): "latched",
}
UPDATES = list(product(["", "a", "b", "ab", "ba"], BOTH, BOTH))


def described(annunciator):
    causes = annunciator.causes.items()
    return tuple((key, cause.phase.value, cause.is_dismissed) for key, cause in causes)


def successors(annunciator):
    for present, hold, latch in UPDATES:
        after = deepcopy(annunciator)
        after.update(present, hold=hold, latch=latch)
        yield after
    for ends_held in BOTH:
        after = deepcopy(annunciator)
        after.dismiss(ends_held=ends_held)
        yield after


@pytest.fixture(scope="module")
def reachable():
    found = {}
    unexplored = [Annunciator()]
    while unexplored:
        annunciator = unexplored.pop()
        if described(annunciator) not in found:
            found[described(annunciator)] = annunciator
            unexplored.extend(successors(annunciator))
    return list(found.values())


def test_the_search_reaches_all_kinds_of_cause(reachable):
    kinds = {cause[1:] for each in reachable for cause in described(each)}
    assert kinds == set(product(Phase, BOTH)) - {(Phase.LATCHED, True)}
    assert max(len(each.causes) for each in reachable) == len(CAUSES)


def test_the_state_follows_from_the_causes(reachable):
    for annunciator in reachable:
        dismissals = {is_dismissed for *_, is_dismissed in described(annunciator)}
        expected = {(): "idle", (True,): "dismissed"}.get(tuple(dismissals), "active")
        assert annunciator.state == expected


def test_every_update(reachable):
    for before, (present, hold, latch) in product(reachable, UPDATES):
        expected = []
        for key, phase, is_dismissed in described(before):
            if key in present:
                expected.append((key, "present", is_dismissed))
            elif kept := KEPT.get((phase, is_dismissed, hold, latch)):
                expected.append((key, kept, is_dismissed))
        new = [(key, "present", False) for key in present if key not in before.causes]
        after = deepcopy(before)
        assert after.update(present, hold=hold, latch=latch) == bool(new)
        assert described(after) == (*expected, *new)


def test_every_dismissal(reachable):
    for before, ends_held in product(reachable, BOTH):
        staying = ["present"] if ends_held else ["present", "held"]
        after = deepcopy(before)
        after.dismiss(ends_held=ends_held)
        assert described(after) == tuple(
            (key, phase, True)
            for key, phase, _ in described(before)
            if phase in staying
        )
        assert after.state != "active"
