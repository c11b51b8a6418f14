"""A rule's condition while it runs: has its points look, and collects their causes."""

from collections.abc import Callable, Collection, Iterable
from math import inf
from typing import Any, NamedTuple

from homeassistant.core import Context, Event

from .annunciator import Phase
from .builder import TreeBuilder
from .checks import Test
from .groups import Groups
from .home import Home, StateEvent, names_for
from .index import Index
from .keys import CauseKey, PointKey
from .memory import RuleMemory
from .points.composite import CompositePoint
from .points.point import Point, Surroundings
from .settings import Settings
from .silence import Silence
from .targets import Target
from .timer import Timer
from .tree import Tree

# The changes of an entity or a device that can take it into a target, or out of one.
MOVES = {
    "area_id",
    "device_class",
    "device_id",
    "disabled_by",
    "entity_category",
    "entity_id",
    "hidden_by",
    "labels",
    "original_device_class",
    "parent_device_id",
    "supported_features",
}


class News(NamedTuple):
    """What has changed in a condition, other than its errors and missing values."""

    # The rule may have other causes now, or `until` another answer.
    affects_causes: bool
    # There is something that a crash should not lose.
    is_worth_saving: bool
    # Of the change that led to it.
    context: Context | None


class WatchedCondition:
    """A rule's `condition` and its `until`, with the entities that they have now.

    It is never changed. When a rule is edited, or a sensor joins its area, the rule
    builds a new one, whose points go on from the rule's memory.
    """

    _tree: Tree
    _until: Tree | None = None

    def __init__(
        self,
        home: Home,
        memory: RuleMemory,
        settings: Settings,
        on_news: Callable[[News], None],
        on_outdated: Callable[[], None],
    ) -> None:
        """Prepare for `async_build` and `start`."""
        # Why each point's check has raised, of those whose last one has.
        self.errors: dict[Point, str] = {}
        self.points: list[Point] = []
        self._home = home
        self._memory = memory
        self._settings = settings
        self._on_news = on_news
        self._on_outdated = on_outdated
        self._tests: list[Test] = []
        self._followers: Index[Point] = Index()
        self._undecided: set[str] = set()
        # The templates and groups of a status that have an entity without a value.
        self._doubtful: set[Point] = set()
        self._due: dict[Point, float] = {}
        self._timer = Timer(home.hass.loop, self._look_when_due)
        self._silence = Silence(
            home, memory.without_value, settings.without_value_for, self._hear_silence
        )

    async def async_build(self) -> None:
        """Build the trees, or raise if the stored conditions are invalid."""
        settings = self._settings
        around = Surroundings(
            home=self._home,
            memory=self._memory,
            groups=Groups(self._home, self._memory.groups),
            delay=settings.delay,
            keeps_results=not settings.is_status,
        )
        self._tree = await self._async_tree(TreeBuilder(around), settings.condition)
        around = around._replace(delay=0, keeps_results=False)
        until = await self._async_tree(TreeBuilder(around, "until "), settings.until)
        if until.root.parts:
            self._until = until

    async def _async_tree(self, builder: TreeBuilder, stored: Any) -> Tree:
        tree = await builder.async_build(stored)
        self._tests += builder.tests
        self.points += tree.points
        return tree

    def start(self) -> set[PointKey]:
        """Take a first look. Return the remembered points that no longer exist."""
        memory = self._memory
        for point in self.points:
            point.start()
            self._note(point)
        for target in self._targets:
            self._undecided |= target.undecided
        for entity_id in self._undecided:
            self._home.follow(entity_id, self._hear_undecided)
        causes = memory.annunciator.causes.items()
        self._silence.start(
            {key for key, each in causes if each.phase is Phase.PRESENT}
        )
        for group in memory.groups.keys() - set(self._followers.names()):
            del memory.groups[group]
        gone = memory.points.keys() - {point.key for point in self.points}
        for key in gone:
            del memory.points[key]
        return gone

    def stop(self) -> None:
        """Stop following the entities."""
        self._timer.cancel()
        self._silence.stop()
        for name in self._followers.names():
            self._home.unfollow(name, self._hear_state)
        self._followers = Index()
        while self._undecided:
            self._home.unfollow(self._undecided.pop(), self._hear_undecided)
        for test in self._tests:
            test.unload()

    @property
    def causes(self) -> dict[CauseKey, None]:
        """Return the causes that are present, as a set that keeps its order."""
        if self._doubtful:
            return {}
        return dict.fromkeys([*self._tree.root.causes, *self._silence.causes])

    @property
    def is_empty(self) -> bool:
        """Return whether the rule has no condition that is enabled."""
        return not self._tree.root.parts

    @property
    def awaits_until(self) -> bool:
        """Return whether there is an `until`, and it is not true."""
        return self._until is not None and not self._until.root.is_met

    @property
    def is_until_in_doubt(self) -> bool:
        """Return whether `until` may never come true, for lack of a value."""
        if self._until is None:
            return False
        points = self._until.points
        return not points or any(point.without_value or point.error for point in points)

    @property
    def without_value(self) -> Collection[str]:
        """Return the entities that it reads and that have no value."""
        return self._silence.entity_ids

    @property
    def missing(self) -> set[str]:
        """Return what it names and cannot find, and targets with nothing to read."""
        missing = set(filter(self._home.is_missing, self.without_value))
        for target in self._targets:
            missing |= target.missing
        return missing

    @property
    def _targets(self) -> list[Target]:
        return [test.target for test in self._tests if test.target]

    def follows(self, entity_id: str) -> bool:
        """Return whether it follows an entity by its id."""
        return entity_id in self._followers

    def hear_registry(self, event: Event[Any]) -> None:
        """Act on a change in any registry."""
        if any(test.template for test in self._tests):
            for point in self.points:
                point.hear_registry()
                self._schedule(point)
        if self._is_outdated_by(event.data):
            self._on_outdated()

    def _is_outdated_by(self, change: dict[str, Any]) -> bool:
        """Return whether a change in a registry may add, remove or break a point."""
        if "changes" in change and MOVES.isdisjoint(change["changes"]):
            return False
        targets = self._targets
        if entity_id := change.get("entity_id"):
            is_readable = any(target.readable({entity_id}) for target in targets)
            return is_readable or self.follows(entity_id)
        if "device_id" in change and change["action"] == "create":
            # It has no entities yet.
            return False
        return bool(targets) or any(test.kind == "device" for test in self._tests)

    def _hear_state(self, event: StateEvent) -> None:
        points: dict[Point, None] = {}
        for name in names_for(event.data["entity_id"]):
            points.update(dict.fromkeys(self._followers.under(name)))
        self._visit(points, lambda point: point.hear(event))

    def _hear_undecided(self, event: StateEvent) -> None:
        """Build anew if a target's entity has loaded, and is of the kind to read."""
        entity_id = event.data["entity_id"]
        if entity_id not in self._undecided or not self._home.has_value(entity_id):
            return
        self._undecided.remove(entity_id)
        self._home.unfollow(entity_id, self._hear_undecided)
        if any(target.readable({entity_id}) for target in self._targets):
            self._on_outdated()

    def _look_when_due(self) -> None:
        now = self._home.now
        points = [point for point, due in self._due.items() if due <= now]
        for point in points:
            del self._due[point]
        self._timer.set(min(self._due.values(), default=inf))
        self._visit(points, lambda point: point.look())

    def _hear_silence(self) -> None:
        self._on_news(News(affects_causes=True, is_worth_saving=True, context=None))

    def _visit(self, points: Iterable[Point], look: Callable[[Point], None]) -> None:
        """Have some points look, and only then tell the rule.

        Otherwise "above 10 and below 20" would be true for a moment as 5 becomes 25.
        """
        has_changed = False
        affects_causes = False
        is_worth_saving = False
        is_outdated = False
        context = None
        for point in points:
            before = point.outline
            look(point)
            silence_has_changed = self._note(point)
            after = point.outline
            has_changed |= after != before or silence_has_changed
            is_outdated |= point.is_outdated
            if after.remembered != before.remembered:
                is_worth_saving = True
            if after.counted != before.counted:
                affects_causes = True
                context = point.context
            if silence_has_changed and self._settings.without_value_for:
                affects_causes = True
                is_worth_saving = True
            if silence_has_changed and self._settings.is_status:
                affects_causes = True
        if has_changed:
            self._on_news(News(affects_causes, is_worth_saving, context))
        if is_outdated:
            self._on_outdated()

    def _note(self, point: Point) -> bool:
        """Act on what a point says now. Return whether `without_value` has changed."""
        self._tree.note(point)
        if self._until:
            self._until.note(point)
        for name in self._followers.file(point, point.follows):
            if name in self._followers:
                self._home.follow(name, self._hear_state)
            else:
                self._home.unfollow(name, self._hear_state)
        if point.error:
            self.errors[point] = point.error
        else:
            self.errors.pop(point, None)
        if self._settings.is_status and isinstance(point, CompositePoint):
            if point.without_value:
                self._doubtful.add(point)
            else:
                self._doubtful.discard(point)
        self._schedule(point)
        return self._silence.note(point, may_be_cause=point in self._tree)

    def _schedule(self, point: Point) -> None:
        if point.due < inf:
            self._due[point] = point.due
            self._timer.set(min(self._timer.when, point.due))
            return
        self._due.pop(point, None)
        if not self._due:
            self._timer.cancel()
