"""Follows one output over time."""

from dataclasses import dataclass, field
from math import ceil, inf
from typing import NamedTuple

from .timing import BLINKS, GRADATIONS, RAMP_REST, SHORTEST_BLINK, SLACK, TICK


class Wanted(NamedTuple):
    """The codes that a pin may show while it is lit, and its effect."""

    lowest: int = 0
    highest: int = 0
    # None allows any movement between the two codes.
    effect: str | None = "off"
    period: float = 0
    slowness: float = 1
    # The command or alert behind an effect. Only a new one may restart its rhythm.
    cause: object = None
    # Where rounding leaves a choice of codes, what they were worked out from. The pin
    # must keep its choice until this changes.
    mix: object = None


@dataclass(slots=True)
class Pin:
    """One output, and what has been seen of it since it settled."""

    output: str
    # Its code at full brightness.
    top: int = 0
    gamma: float = 1
    # No other colour of its pixel has more steps.
    can_lead: bool = True
    wanted: Wanted = field(default_factory=Wanted)
    # Until it settles, a pin may show anything up to the ceiling.
    settles: float = 0
    ceiling: int = 0
    code: int = 0
    # Before this time, a code that has not changed cannot become wrong.
    due: float = 0
    seen: dict = field(default_factory=dict)
    is_excused: bool = False

    def code_for(self, level):
        """Return the code for a part of full brightness. Any part lights the LED."""
        if level <= 0:
            return 0
        return max(ceil(self.top * level**self.gamma - 1e-9), 1)

    def codes_for(self, low, high, shares=None):
        """Return the range of codes for a range of levels, and of a colour's share."""
        if shares is None:
            return self.code_for(low), self.code_for(high)
        least, most = shares
        if not (most and high):
            return 0, 0
        # Mixing rounds twice, either way: the brightest colour, and then this one.
        lowest = int(self.top * low**self.gamma * least) - 1
        highest = ceil(self.code_for(high) * most) + 2
        is_lit = low > 0 and least == 1 and self.can_lead
        return max(lowest, int(is_lit)), min(highest, self.top)

    def codes_between(self, start, end, progress):
        """Return the range of codes on the way from one range of codes to another.

        A fade runs between whole steps. Under perceptual dimming the first step is
        15 % of the way, so rounding an end moves the middle by more than one step.
        """

        def on_the_way(first, last):
            first = first ** (1 / self.gamma)
            last = last ** (1 / self.gamma)
            return [(first + (last - first) * part) ** self.gamma for part in progress]

        lows = on_the_way(max(start[0] - 1, 0), max(end[0] - 1, 0))
        highs = on_the_way(start[1], end[1])
        return int(min(lows)), ceil(max(highs) - 1e-9)

    def expect(self, now, wanted, timers_restored):
        if wanted == self.wanted:
            return
        earlier = self.ceiling if now <= self.settles else 0
        self.ceiling = max(earlier, self.wanted.highest, wanted.highest)
        self.wanted = wanted
        self.settles = now
        self.due = now
        if wanted.effect in GRADATIONS:
            self.settles = max(now + RAMP_REST, timers_restored)
        elif wanted.effect in BLINKS:
            self.settles = max(now + TICK, timers_restored)
        self.seen.clear()

    def excuse(self, is_excused):
        """Allow any code up to full brightness, or start afresh after that."""
        self.is_excused = is_excused
        self.due = 0
        self.wanted = self.wanted._replace(effect=None)

    def check(self, now, code, is_writing):
        """Judge a code. A write may take several STOPs to reach every pin."""
        self.code = code
        self.due = now
        lowest, highest, effect, *_ = self.wanted
        if self.is_excused:
            assert code <= self.top, "above full brightness"
        elif now < self.settles or (is_writing and now == self.settles):
            assert code <= self.ceiling, "a level that nobody asked for"
            self.due = self.settles
        elif effect == "off":
            self._check_level(code)
            self.due = inf
        elif effect in BLINKS:
            self._check_blink(now, code)
        elif effect in GRADATIONS:
            self._check_gradation(now, code)
        else:
            assert lowest <= code <= highest, "a level that nobody asked for"
            self.due = inf

    def _check_level(self, code):
        assert self.wanted.lowest <= code <= self.wanted.highest, "the wrong level"
        assert self.seen.setdefault("level", code) == code, "disturbed"

    def _check_blink(self, now, code):
        lowest, _, effect, period, slowness, *_ = self.wanted
        if code:
            self._check_level(code)
        was_lit, since, whole = self.seen.setdefault("run", (bool(code), now, False))
        usual_lit, usual_period = BLINKS[effect]
        lit = max(period * usual_lit / usual_period, SHORTEST_BLINK)
        length = lit if was_lit else period - lit
        self.due = inf
        if was_lit or lowest:
            self.due = since + length * max(slowness, 1) + SLACK
            assert now < self.due, "a blink stuck"
        if was_lit != bool(code):
            shortest = length * min(slowness, 1) - SLACK
            assert not whole or now - since > shortest, "a blink stumbled"
            self.seen["run"] = (bool(code), now, True)
            self.due = now

    def _check_gradation(self, now, code):
        lowest, highest, effect, period, slowness, *_ = self.wanted
        usual_ramp, usual_half_cycle = GRADATIONS[effect]
        ramp = period / 2 * usual_ramp / usual_half_cycle
        assert code <= highest, "above the level that was asked for"
        then, before = self.seen.get("last", (now, code))
        speed = highest / (ramp * min(slowness, 1))
        assert abs(code - before) <= speed * (now - then + SLACK) + 1, "a ramp jumped"
        self.seen["last"] = (now, code)
        for end, reached in (("dark", not code), ("lit", code >= lowest)):
            if reached or end not in self.seen:
                self.seen[end] = now
            assert now - self.seen[end] < period, f"a ramp never got {end}"
