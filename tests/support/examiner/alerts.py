"""Which alerts a light holds, and which of them may be on top."""

from dataclasses import dataclass
from math import inf

from .timing import BLINKS, SLACK, usual_period

# A counted blink may begin with this much dark.
LONGEST_LEAD = 0.25
DEFAULTS = {
    "alert_id": "alert",
    "priority": 50,
    "effect": "blink",
    "brightness_pct": 100,
    "fill": 100,
}
COLOR_NAMES = {"red": (255, 0, 0), "orange": (255, 165, 0), "black": (0, 0, 0)}


@dataclass(eq=False)
class Alert:
    """One light's copy of an alert. It ends between `earliest` and `latest`."""

    fields: dict
    effect: str
    period: float
    earliest: float = inf
    latest: float = inf

    @property
    def name(self):
        return self.fields["alert_id"]

    @property
    def color(self):
        fields = self.fields
        return fields.get("rgb_color") or COLOR_NAMES.get(fields.get("color_name"))

    def looks_like(self, other):
        """Return whether they differ only in fields that a light may ignore."""
        if (self.effect, self.period) != (other.effect, other.period):
            return False
        keys = ("priority", "cycles", "brightness_pct")
        return all(self.fields.get(key) == other.fields.get(key) for key in keys)

    def run_from(self, now, *, is_repeat):
        """Work out when the alert may end, if it is raised now."""
        seconds = inf
        delay = 0
        if "duration" in self.fields:
            seconds = self.fields["duration"]
        elif "cycles" in self.fields:
            seconds = self.fields["cycles"] * self.period
            if self.effect in BLINKS:
                delay = LONGEST_LEAD
            if is_repeat:
                # A repeat first finishes the cycle that is under way.
                delay = max(delay, self.period)
        self.earliest = now + seconds - 1e-3
        self.latest = now + seconds + delay + SLACK


class Alerts:
    """A light's alerts, the one on top first."""

    def __init__(self, effects):
        self._effects = effects
        self.held = []

    def add(self, now, data, row_period):
        """Return the alert, and whether it repeats one that may still be running."""
        fields = DEFAULTS | data
        effect = fields["effect"] if fields["effect"] in self._effects else "blink"
        # An alert keeps the period that its row had when it was raised.
        period = usual_period(effect, row_period)
        alert = Alert(fields, effect, fields.get("period", period))
        same = next((held for held in self.held if held.name == alert.name), None)
        is_repeat = False
        if same and now < same.latest:
            is_repeat = same.looks_like(alert)
            if is_repeat and same.fields == fields and now < same.earliest:
                # The very same alert goes on, so its rhythm must not be disturbed.
                alert = same
        alert.run_from(now, is_repeat=is_repeat)
        self.clear(alert.name)
        self.held.insert(0, alert)
        self.held.sort(key=lambda alert: -alert.fields["priority"])
        return alert, is_repeat

    def clear(self, name=None):
        self.held = [alert for alert in self.held if name not in (None, alert.name)]

    def candidates(self, now):
        """Return the alerts that may be on top, and until when that answer holds.

        There are several while one is just ending. None stands for no alert.
        """
        self.held = [alert for alert in self.held if now < alert.latest]
        found = []
        until = inf
        for alert in self.held:
            found.append(alert)
            if now < alert.earliest:
                return found, min(until, alert.earliest)
            until = min(until, alert.latest)
        return [*found, None], until


@dataclass
class BlinkCount:
    """Counts the blinks of an alert that nothing has hidden."""

    name: str
    allowed: tuple
    is_lit: bool
    blinks: int = 0

    def see(self, is_lit):
        if self.is_lit and not is_lit:
            self.blinks += 1
        self.is_lit = is_lit

    def finish(self):
        assert self.blinks in self.allowed, f"the wrong number of blinks: {self}"
