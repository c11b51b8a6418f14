"""The repairs of one rule."""

from collections.abc import Callable
from math import inf

from homeassistant.config_entries import ConfigEntry

from ..issues import async_warn, escaped, page_of
from .condition import WatchedCondition
from .home import Home
from .timer import Timer

RULE_BROKEN = "rule_broken"
RULE_EMPTY = "rule_empty"
RULE_FLAPPING = "rule_flapping"
RULE_MISSING = "rule_missing"
RULE_NAME_TAKEN = "rule_name_taken"
RULE_UNLIT = "rule_unlit"

# An error that may well pass by itself is a repair only after this many seconds.
PATIENCE = 60
LONGEST_SUBJECT = 500


class Faults:
    """Keeps a rule's repairs up to date, and writes one only when it changes."""

    def __init__(
        self, home: Home, entry: ConfigEntry, key: str, look_again: Callable[[], None]
    ) -> None:
        """Begin with no repair."""
        self._home = home
        self._entry = entry
        self._key = key
        # The rule's name, the chip's name and the subject of each repair, by its key.
        self._raised: dict[str, tuple[str, str, str]] = {}
        self._failing_since = inf
        self._has_recovered_before = False
        self._timer = Timer(home.hass.loop, look_again)

    def of_condition(self, condition: WatchedCondition) -> dict[str, str]:
        """Return the subject of each repair that a running condition needs."""
        faults = {}
        if condition.is_empty:
            faults[RULE_EMPTY] = ""
        error = self._lasting_error(condition)
        # A missing entity also makes a check raise, and its own repair says more.
        if missing := condition.missing:
            faults[RULE_MISSING] = ", ".join(sorted(missing))
        elif error:
            faults[RULE_BROKEN] = error
        return faults

    def _lasting_error(self, condition: WatchedCondition) -> str | None:
        """Return a check's error, unless it is too early to trouble the user."""
        if not condition.errors:
            self._has_recovered_before |= self._failing_since < inf
            self._failing_since = inf
            self._timer.cancel()
            return None
        now = self._home.now
        self._failing_since = min(self._failing_since, now)
        point, error = next(iter(condition.errors.items()))
        if RULE_BROKEN in self._raised:
            return error
        # A template raises while its sensor drops out. And a sensor that alternates
        # between a number and text must not make and delete a repair each time.
        may_pass = point.without_value or self._has_recovered_before
        if may_pass and now < self._failing_since + PATIENCE:
            self._timer.set(self._failing_since + PATIENCE)
            return None
        return error

    def report(self, name: str, faults: dict[str, str]) -> None:
        """Have just these repairs."""
        hass = self._home.hass
        chip = self._entry.title
        for key in self._raised.keys() - faults.keys():
            del self._raised[key]
            async_warn(hass, self._key, key, name, None)
        for key, subject in faults.items():
            if self._raised.get(key) == (name, chip, subject):
                continue
            self._raised[key] = (name, chip, subject)
            placeholders = {"chip": escaped(chip), "link": page_of(self._entry)}
            text = escaped(subject[:LONGEST_SUBJECT])
            async_warn(hass, self._key, key, name, text, placeholders=placeholders)

    def withdraw(self) -> None:
        """Have no repairs."""
        self._timer.cancel()
        self.report("", {})
