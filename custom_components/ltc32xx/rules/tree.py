"""Combines points with `and` and `or`.

There is no `not` here: it has been moved down into the points, so that "not (A or B)"
is "not A and not B". A point without a result is then never met, under `not` too.
"""

from collections.abc import Iterator, Sequence

from .keys import CauseKey
from .points.point import Point


class Branch:
    """An `and` or an `or`. A change costs the same however many points it has."""

    def __init__(
        self,
        parts: Sequence[Branch | Point],
        *,
        needs_all: bool,
        may_leave_out: bool = False,
    ) -> None:
        """Begin with no part met. Only a target's `all` may leave points out."""
        self.parts = parts
        self._needs_all = needs_all
        self._may_leave_out = may_leave_out
        # A dict, for a set that keeps its order.
        self._met: dict[Branch | Point, None] = {}
        self._left_out: set[Branch | Point] = set()

    @property
    def is_met(self) -> bool:
        """Return whether the branch is true. One without a met part never is."""
        if not self._met:
            return False
        if self._needs_all:
            return len(self._met) + len(self._left_out) == len(self.parts)
        return True

    @property
    def causes(self) -> list[CauseKey]:
        """Return the causes of the points that make the branch true."""
        if not self.is_met:
            return []
        return [cause for part in self._met for cause in part.causes]

    def note(self, part: Branch | Point) -> None:
        """Take note of what a part says now."""
        if part.is_met:
            self._met[part] = None
        else:
            self._met.pop(part, None)
        if self._may_leave_out and isinstance(part, Point) and part.is_left_out:
            self._left_out.add(part)
        else:
            self._left_out.discard(part)


class Tree:
    """A whole condition."""

    def __init__(self, root: Branch) -> None:
        """Find the points, and the way from each of them up to the root."""
        self.root = root
        self._parents = dict(_parts_with_parents(root))
        self.points = [part for part in self._parents if isinstance(part, Point)]

    def __contains__(self, point: Point) -> bool:
        """Return whether a point is one of this tree's."""
        return point in self._parents

    def note(self, point: Point) -> None:
        """Pass a point's change up to the root. Another tree's point is ignored."""
        part: Branch | Point = point
        while parent := self._parents.get(part):
            parent.note(part)
            part = parent


def _parts_with_parents(branch: Branch) -> Iterator[tuple[Branch | Point, Branch]]:
    for part in branch.parts:
        yield part, branch
        if isinstance(part, Branch):
            yield from _parts_with_parents(part)
