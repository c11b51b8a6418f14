"""Keeps track of which of a rule's entities have no value, and since when."""

from collections.abc import Callable, Collection
from math import inf

from .home import Home
from .index import Index
from .keys import CauseKey, PointKey
from .points.point import Point
from .timer import Timer


def silence_of(entity_id: str) -> PointKey:
    """Return what stands in place of a point, in the cause for a silent entity."""
    return PointKey("without a value", entity_id)


class Silence:
    """With `without_value_for`, an entity that is silent for that long is a cause."""

    def __init__(
        self,
        home: Home,
        since: dict[str, float],
        longest: float,
        on_timeout: Callable[[], None],
    ) -> None:
        """Keep the times in a rule's memory. A `longest` of zero makes no causes."""
        self._home = home
        self._since = since
        self._longest = longest or inf
        self._on_timeout = on_timeout
        self._points: Index[Point] = Index()
        # The points of `until`, which are never causes.
        self._of_until: set[Point] = set()
        self._overdue: dict[str, CauseKey] = {}
        self._timer = Timer(home.hass.loop, self._time_out)

    @property
    def entity_ids(self) -> Collection[str]:
        """Return the entities that have no value."""
        return self._points.names()

    @property
    def causes(self) -> Collection[CauseKey]:
        """Return a cause for each entity that has had no value for too long."""
        return self._overdue.values()

    def note(self, point: Point, *, may_be_cause: bool) -> bool:
        """File a point's entities without a value. Return whether the list changed."""
        if not may_be_cause:
            self._of_until.add(point)
        changed = self._points.file(point, point.without_value)
        for entity_id in changed:
            if entity_id in self._points:
                since = self._since.setdefault(entity_id, self._home.now)
                self._timer.set(min(self._timer.when, since + self._longest))
            else:
                self._since.pop(entity_id, None)
                self._overdue.pop(entity_id, None)
        if not self.entity_ids:
            self._timer.cancel()
        return bool(changed)

    def start(self, earlier_causes: Collection[CauseKey]) -> None:
        """Begin, once all points have been noted. An earlier cause stays one."""
        for entity_id in self._since.keys() - set(self.entity_ids):
            del self._since[entity_id]
        self._find_overdue(earlier_causes)

    def stop(self) -> None:
        """Stop counting."""
        self._timer.cancel()

    def _time_out(self) -> None:
        self._find_overdue(set(self.causes))
        self._on_timeout()

    def _find_overdue(self, earlier_causes: Collection[CauseKey]) -> None:
        now = self._home.now
        next_due = inf
        for entity_id in self.entity_ids:
            if self._of_until.issuperset(self._points.under(entity_id)):
                continue
            due = self._since[entity_id] + self._longest
            cause = CauseKey(silence_of(entity_id), entity_id)
            if due > now:
                next_due = min(next_due, due)
            elif cause in earlier_causes or not self._home.is_loading(entity_id):
                self._overdue[entity_id] = cause
        self._timer.set(next_due)
