"""Finds who depends on an entity, without going through everyone."""

from collections.abc import Collection


class Index[T]:
    """Items, each of which is filed under any number of names."""

    def __init__(self) -> None:
        """Begin empty."""
        self._names: dict[T, frozenset[str]] = {}
        # Dicts, for sets that keep their order.
        self._items: dict[str, dict[T, None]] = {}

    def __contains__(self, name: str) -> bool:
        """Return whether any item is filed under a name."""
        return name in self._items

    def under(self, name: str) -> Collection[T]:
        """Return the items that are filed under a name."""
        return self._items.get(name, ())

    def names(self) -> Collection[str]:
        """Return the names that are in use, oldest first."""
        return self._items.keys()

    def file(self, item: T, names: frozenset[str]) -> list[str]:
        """File an item under just these names.

        Return the names that have got their first item or lost their last one by that.
        """
        before = self._names.get(item, frozenset())
        if names is before or names == before:
            return []
        self._names[item] = names
        changed = []
        for name in sorted(names - before):
            if name not in self._items:
                self._items[name] = {}
                changed.append(name)
            self._items[name][item] = None
        for name in before - names:
            del self._items[name][item]
            if not self._items[name]:
                del self._items[name]
                changed.append(name)
        return changed
