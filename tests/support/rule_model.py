"""A small model of a rule, written from the manual. It shares no code with the rules.

It keeps the whole history of each entity, and works everything out anew from that.
A tree is `(kind, parts)` for "and", "or" and "not", or else a `Leaf`.
"""

from math import inf
from typing import NamedTuple

MINUTE = 60
# The model looks this long after anything that may fall due.
MOMENT = 1e-4


class Leaf(NamedTuple):
    """Some entities are in a state. `how` is "any", "all", or "all of area"."""

    entities: tuple
    how: str
    state: str
    is_target: bool
    delay: float


class Model:
    def __init__(self, now, tree, until, latch, delay, silence):
        self.now = now
        self.tree, self.until = tree, until
        self.latch, self.delay, self.silence = latch, delay, silence
        self.is_paused = False
        self.entities = {
            entity for leaf in leaves(tree) + leaves(until) for entity in leaf.entities
        }
        # For each entity, when it reported what. None stands for no value.
        self.history = {entity: [(now, None)] for entity in self.entities}
        self.silent_since = dict.fromkeys(self.entities, now)
        # For each cause: "present", "held" or "latched", and whether it is dismissed.
        self.causes = {}
        self.overdue = set()
        self.loading = set()
        # For each entity that is loading, up to when its delays were counted.
        self.counted_until = {}
        self.settled_at = -inf

    @property
    def state(self):
        if not self.causes:
            return "idle"
        is_seen = all(is_dismissed for _, is_dismissed in self.causes.values())
        return "dismissed" if is_seen else "active"

    @property
    def named(self):
        return {entity for _, entity in self.causes}

    def report(self, entity, value):
        if entity not in self.entities:
            return
        self.history[entity].append((self.now, value))
        if value is None:
            self.silent_since.setdefault(entity, self.now)
        else:
            self.silent_since.pop(entity, None)
            self.overdue.discard(entity)
            self.loading.discard(entity)
        self.look()

    def dismiss(self):
        in_until = {entity for leaf in leaves(self.until) for entity in leaf.entities}
        ending = ["latched", "held"] if in_until & {*self.silent_since} else ["latched"]
        self.causes = {
            cause: (phase, True)
            for cause, (phase, _) in self.causes.items()
            if phase not in ending
        }

    def restart(self, down):
        """Stop, and start again after some time with no entity loaded."""
        if self.is_paused:
            self.overdue = set()
        stopped_at = self.now
        for entity in self.entities - self.loading:
            self.counted_until[entity] = stopped_at
        self.now += down
        self.settled_at = self.now + MINUTE
        self.loading = set(self.entities)
        for entity in self.entities:
            self.history[entity].append((self.now, None))
            since = self.silent_since.get(entity, stopped_at)
            self.silent_since[entity] = since + down
        self.look()

    def advance(self, end):
        own_delays = {
            0,
            *(leaf.delay for leaf in leaves(self.tree) + leaves(self.until)),
        }
        delays = own_delays | {own + self.delay for own in own_delays}
        reports = {when for history in self.history.values() for when, _ in history}
        dues = {when + delay for when in reports for delay in delays}
        dues |= {since + self.silence for since in self.silent_since.values()}
        for due in sorted({*dues, self.settled_at}):
            if self.now - MOMENT < due < end - MOMENT:
                self.now = due + MOMENT
                self.look()
        self.now = end

    def look(self):
        if self.now > self.settled_at:
            self.loading = set()
        for entity, since in self.silent_since.items():
            is_overdue = self.silence and self.now >= since + self.silence
            is_tested = any(entity in leaf.entities for leaf in leaves(self.tree))
            if is_overdue and is_tested and entity not in self.loading:
                self.overdue.add(entity)
        if self.is_paused:
            self.causes = {}
            return
        present = self._judge(self.tree, True, is_until=False) or set()
        present |= {("silent", entity) for entity in self.overdue}
        holds = self.until and not self._judge(self.until, True, is_until=True)
        before = self.causes
        self.causes = {}
        for cause in {*before, *present}:
            phase, is_dismissed = before.get(cause, ("present", False))
            if cause in present:
                self.causes[cause] = ("present", is_dismissed)
            elif holds and phase != "latched":
                self.causes[cause] = ("held", is_dismissed)
            elif self.latch and not is_dismissed:
                self.causes[cause] = ("latched", False)

    def _judge(self, tree, wanted, is_until):
        """Return the causes that prove a tree to be true or false, or None."""
        if isinstance(tree, Leaf):
            entities = tree.entities
            if tree.how == "all of area" and wanted and not is_until:
                entities = [each for each in entities if self._results(each, tree)]
            proofs = [self._prove(each, tree, wanted, is_until) for each in entities]
            needs_all = (tree.how != "any") == wanted
        else:
            kind, parts = tree
            of_parts = wanted != (kind == "not")
            proofs = [self._judge(part, of_parts, is_until) for part in parts]
            needs_all = (kind != "or") == wanted
        found = [proof for proof in proofs if proof]
        if not found or (needs_all and len(found) < len(proofs)):
            return None
        return set().union(*found)

    def _results(self, entity, leaf, is_until=False):
        """Return when an entity began to pass or fail. Only `until` has gaps."""
        results = []
        for when, value in self.history[entity]:
            result = None if value is None else value == leaf.state
            is_a_change = not results or results[-1][1] != result
            if is_a_change and (is_until or result is not None):
                results.append((when, result))
        return results

    def _prove(self, entity, leaf, wanted, is_until):
        results = self._results(entity, leaf, is_until)
        is_waiting = entity in self.loading and not is_until
        end = self.counted_until[entity] if is_waiting else self.now
        start = end - (0 if is_until else self.delay)

        def passes_at(time):
            earlier = [each for each in results if each[0] <= time]
            if not earlier or earlier[-1][1] is None:
                return None
            since, result = earlier[-1]
            return result and time >= since + leaf.delay

        changes = [when + delay for when, _ in results for delay in (0, leaf.delay)]
        times = [start, end, *(time for time in changes if start < time < end)]
        if all(passes_at(time) is wanted for time in times):
            return {((leaf.state, leaf.is_target, wanted), entity)}
        return None


def leaves(tree):
    if isinstance(tree, Leaf):
        return [tree]
    return [leaf for part in (tree[1] if tree else ()) for leaf in leaves(part)]
