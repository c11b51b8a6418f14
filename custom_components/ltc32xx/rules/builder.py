"""Builds a tree of points from a stored condition."""

from typing import Any

from homeassistant.const import CONF_FOR

from .checks import Test
from .keys import PointKey
from .points.entity import EntityPoint
from .points.group import GroupPoint
from .points.point import Point, Surroundings
from .points.template import TemplatePoint
from .syntax import Leaf, Logic, parse
from .tree import Branch, Tree


class TreeBuilder:
    """Builds one tree, and lists the tests in it."""

    def __init__(self, around: Surroundings, key_prefix: str = "") -> None:
        """Prepare. The prefix keeps two trees' points apart in a rule's memory."""
        self.tests: list[Test] = []
        self._around = around
        self._key_prefix = key_prefix
        # The different `for` with which each test of an entity occurs.
        self._delays: dict[PointKey, list[str]] = {}

    async def async_build(self, stored: Any) -> Tree:
        """Return the tree, or raise if the stored conditions are invalid."""
        return Tree(await self._async_logic(parse(stored)))

    async def _async_logic(self, logic: Logic) -> Branch:
        branches = []
        for part in logic.parts:
            if isinstance(part, Leaf):
                branches.append(await self._async_leaf(part))
                continue
            branch = await self._async_logic(part)
            # One that is empty, or has only disabled parts, says nothing either way.
            if branch.parts:
                branches.append(branch)
        return Branch(branches, needs_all=logic.needs_all)

    async def _async_leaf(self, leaf: Leaf) -> Branch:
        """Return a branch with one point for each entity of a test."""
        test = Test(self._around.home, leaf)
        await test.async_prepare()
        self.tests.append(test)
        points = [
            await self._async_point(test, self._key_of(test, entity_id))
            for entity_id in self._entity_ids(test)
        ]
        is_all_of_target = test.target is not None and test.needs_all
        return Branch(
            points,
            # "Not all are shut" means that any one is not, and the other way round.
            needs_all=test.needs_all != test.is_negated,
            may_leave_out=is_all_of_target and self._around.keeps_results,
        )

    def _key_of(self, test: Test, entity_id: str) -> PointKey:
        """Return the key of a point. An edit of its `for` must not change that.

        But "open for 1 minute, or open for 10" has two points, so that the second one
        raises the rule again after a dismissal.
        """
        key = PointKey(self._key_prefix + test.key, entity_id)
        delay = str(test.field(CONF_FOR) or "")
        delays = self._delays.setdefault(key, [])
        if delay not in delays:
            delays.append(delay)
        place = delays.index(delay)
        return key._replace(test=f"{key.test} {place}") if place else key

    def _entity_ids(self, test: Test) -> list[str]:
        """Return the entities to make points for. One in doubt keeps its old point."""
        if test.target:
            in_doubt = test.target.undecided.intersection(self._remembered(test))
            return [*test.entity_ids, *sorted(in_doubt)]
        if test.entity_ids:
            return list(dict.fromkeys(test.entity_ids))
        if test.error:
            return self._remembered(test) or [""]
        return [""]

    def _remembered(self, test: Test) -> list[str]:
        test_key = self._key_prefix + test.key
        points = self._around.memory.points
        return [key.entity_id for key in points if key.test == test_key]

    async def _async_point(self, test: Test, key: PointKey) -> Point:
        check = await test.async_check_for(key.entity_id)
        if test.template:
            return TemplatePoint(self._around, test, key, check, test.template)
        members = self._around.groups.members(key.entity_id)
        if not members:
            return EntityPoint(self._around, test, key, check)
        member_checks = {each: await test.async_check_for(each) for each in members}
        return GroupPoint(self._around, test, key, check, member_checks)
