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

    def run_from(self, now, *, is_repeat):
        period, seconds, delay = self.period, inf, 0
        if "duration" in self.fields:
            seconds = self.fields["duration"]
        elif "cycles" in self.fields:
            seconds = self.fields["cycles"] * period
            delay = max(LONGEST_LEAD * (self.effect in BLINKS), period * is_repeat)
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
        same = next((a for a in self.held if a.name == alert.name), None)
        is_repeat = bool(same) and now < same.latest and same.fields == fields
        is_repeat = is_repeat and same.period == alert.period
        if is_repeat and now < same.earliest:
            alert = same
        elif same and now < same.latest:
            # What differs may be something that this light ignores.
            is_repeat = (same.effect, same.period) == (effect, alert.period) and all(
                same.fields.get(key) == fields.get(key)
                for key in ("priority", "cycles", "brightness_pct")
            )
        alert.run_from(now, is_repeat=is_repeat)
        self.clear(alert.name)
        self.held.insert(0, alert)
        self.held.sort(key=lambda alert: -alert.fields["priority"])
        return alert, is_repeat

    def clear(self, name=None):
        self.held = [alert for alert in self.held if name not in (None, alert.name)]

    def candidates(self, now):
        """Return what may be on top, with None for no alert, and until when."""
        self.held = [alert for alert in self.held if now < alert.latest]
        found, until = [], inf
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
        self.blinks += self.is_lit and not is_lit
        self.is_lit = is_lit

    def finish(self):
        assert self.blinks in self.allowed, f"the wrong number of blinks: {self}"
