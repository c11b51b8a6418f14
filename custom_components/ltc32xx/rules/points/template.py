"""The point of a template, and of a number that a template works out."""

import re
from typing import override

from homeassistant.const import MATCH_ALL, Platform
from homeassistant.core import Context, State
from homeassistant.helpers.template import Template
from homeassistant.helpers.template.render_info import RenderInfo

from ..checks import Check, Test
from ..home import StateEvent, is_value, names_for
from ..keys import PointKey
from .composite import CompositePoint, as_suspects
from .entity import Reading
from .point import Surroundings

# Rendering a loop at every change in the home would cost too much. Binary sensors are
# followed at once, because they pulse. Other changes wait for up to this many seconds.
SLOW_LOOK = 1
# Matches overlap, so that `states.sensor.level.state` yields `sensor.level` too.
LIKE_AN_ENTITY_ID = re.compile(r"(?=\b([a-z0-9_]+\.[a-z0-9_]+))")


class TemplatePoint(CompositePoint):
    """A template names some entities, and may loop over others with `states`.

    Every entity that it names is a suspect. Of those in a loop, only one is whose
    change has made the template alarming, or whose loss has ended that.
    """

    def __init__(
        self,
        around: Surroundings,
        test: Test,
        key: PointKey,
        check: Check,
        template: Template,
    ) -> None:
        """Prepare for `start`."""
        super().__init__(around, test, key, check)
        self._template = template
        self._in_text = frozenset(LIKE_AN_ENTITY_ID.findall(template.template))
        self._always_follows = self.follows | self._in_text
        # The entities that it reads by their id, or through an area or a label.
        self._named: frozenset[str] = frozenset()
        # The domains that it loops over, or MATCH_ALL.
        self._loops: frozenset[str] = frozenset()
        # What the last rendering said, whether or not that could be trusted.
        self._last_reading = Reading.IN_DOUBT
        # The entities whose state has changed since then, each as it was before.
        self._changed: dict[str, State | None] = {}

    @override
    def hear(self, event: StateEvent) -> None:
        entity_id = event.data["entity_id"]
        old = event.data["old_state"]
        new = event.data["new_state"]
        has_new_state = old is None or new is None or old.state != new.state
        if has_new_state:
            self._changed.setdefault(entity_id, old)
        is_binary = entity_id.startswith(f"{Platform.BINARY_SENSOR}.")
        is_only_in_loop = self._is_in_loop(entity_id) and entity_id not in self._named
        if is_only_in_loop and not (is_binary and has_new_state):
            self._look_by(self._home.now + SLOW_LOOK)
        else:
            super().hear(event)

    @override
    def hear_registry(self) -> None:
        # The template may ask for an area's or a label's entities.
        self._look_by(self._home.now + SLOW_LOOK)

    @override
    def look(self, context: Context | None = None) -> None:
        super().look(context)
        self._changed = {}

    @override
    def _reads_many(self) -> bool:
        return bool(self._loops) or super()._reads_many()

    @override
    def _seconds_unchanged(self) -> float:
        return 0

    @override
    def _update_alarms(self) -> bool:
        reading = self._render()
        is_trusted = self._can_trust(reading)
        has_flipped = self._last_reading not in (reading, Reading.IN_DOUBT)
        self._last_reading = reading
        if self._loops and not self._around.keeps_results:
            self._update_doubted(reading, has_flipped=has_flipped)
        if reading is Reading.NO_RESULT:
            self.memory.alarms = []
        elif is_trusted and reading is Reading.ALARMING:
            self._raise_alarm(has_flipped=has_flipped)
        elif is_trusted:
            self._end_alarm()
        self._note_entities()
        return is_trusted

    def _render(self) -> Reading:
        """Render the template, and note what it has read."""
        own_state = self._home.hass.states.get(self.key.entity_id)
        if self.key.entity_id and not is_value(own_state):
            self._named |= self._needs
            return self._read()
        variables = {"state": own_state} if own_state else None
        info = self._template.async_render_to_info(variables, parse_result=False)
        self._note_reads(info)
        if info.exception:
            self.error = str(info.exception)
            is_deleted = any(map(self._home.is_deleted, self._named))
            return Reading.NO_RESULT if is_deleted else Reading.IN_DOUBT
        if self.key.entity_id:
            # The template gives a number, which core compares with the thresholds.
            return self._read()
        # Read as core reads it. Asking core would render the template a second time.
        return self._as_reading(passes=info.result().lower() == "true")

    def _note_reads(self, info: RenderInfo) -> None:
        if info.has_time:
            self._poll()
        if info.all_states or info.all_states_lifecycle:
            self._loops = frozenset({MATCH_ALL})
        else:
            self._loops = frozenset({*info.domains, *info.domains_lifecycle})

        named = set(self._needs)
        for entity_id in info.entities:
            if entity_id in self._in_text or not self._is_in_loop(entity_id):
                named.add(entity_id)
        # An `or` stops at its first true part, so the text may name more than was read.
        named.update(each for each in self._in_text if not self._home.is_missing(each))
        groups = self._around.groups
        self._members = frozenset().union(*map(groups.members, named))
        self._named = frozenset(named)

    def _note_entities(self) -> None:
        """Work out which entities to follow, and which of them have no value."""
        suspects = {each for alarm in self.memory.alarms for each in alarm.suspects}
        read = self._named.union(self._members, suspects, self.memory.doubted)
        self.without_value = self._those_without_value(read)
        self.follows = read | self._always_follows | self._loops

    def _can_trust(self, reading: Reading) -> bool:
        """Return whether a reading is not just due to entities yet to load."""
        if reading not in (Reading.ALARMING, Reading.FINE):
            return False
        home = self._home
        if self._loops and self.memory.is_unconfirmed and home.is_settling:
            # A loop cannot know who is still to load, so a restored alarm waits.
            return reading is Reading.ALARMING
        if self._loops and home.is_settling and not self._around.keeps_results:
            # For the same reason, a status waits.
            return False
        if home.is_running:
            return True
        lacks_values = bool(self._those_without_value(self._named | self._members))
        would_raise = reading is Reading.ALARMING and not self._is_live()
        if would_raise and (lacks_values or self._loops):
            # "Some sensor is unavailable" is true during every start. A leak differs
            # from that in being raised by an entity that reports a value.
            is_report = any(map(home.has_value, self._changed))
            return is_report and self._last_reading is Reading.FINE
        return not lacks_values

    def _update_doubted(self, reading: Reading, *, has_flipped: bool) -> None:
        """Keep "no door is open" from being lit by an open door that has died."""
        doubted = set(filter(self._is_still_in_loop, self.memory.doubted))
        if reading is Reading.ALARMING:
            if has_flipped:
                doubted.update(self._just_lost())
            doubted = set(filter(self._is_lost, doubted))
        elif has_flipped and len(self._changed) == 1:
            doubted.update(self._changed)
        self.memory.doubted = tuple(sorted(doubted))

    def _raise_alarm(self, *, has_flipped: bool) -> None:
        self.memory.is_unconfirmed = False
        suspects = self._as_suspects(self._named | self._members)
        # In a loop, we know who has raised the alarm only if nothing else has changed.
        if has_flipped and len(self._changed) == 1:
            suspects |= self._as_suspects(self._changed)
        suspects |= self._unchanged_suspects_in_loop()
        self._keep_alarming(self._entity_to_name(), suspects)
        self._end_unheld_alarms()

    def _entity_to_name(self) -> str:
        """Return the cause that users are told of: its only entity, if it has one."""
        if self._loops or len(self._named) != 1:
            return ""
        (entity_id,) = self._named
        return entity_id

    def _end_alarm(self) -> None:
        for alarm in self.memory.alarms:
            if alarm.is_live:
                alarm.suspects = alarm.suspects | self._just_lost()
        self._stop_alarming()
        suspects = {each for alarm in self.memory.alarms for each in alarm.suspects}
        still_in_loop = filter(self._is_still_in_loop, suspects)
        self._forget_suspects_but(self._named.union(self._members, still_in_loop))
        self._end_unheld_alarms()

    def _unchanged_suspects_in_loop(self) -> dict[str, str]:
        """Return the live alarm's suspects in a loop, but those with a new state."""
        unchanged = {}
        for alarm in self.memory.alarms:
            for suspect, state in alarm.suspects.items():
                had_value = is_value(self._changed.get(suspect))
                if alarm.is_live and self._is_in_loop(suspect) and not had_value:
                    unchanged[suspect] = state
        return unchanged

    def _just_lost(self) -> dict[str, str]:
        """Return a loop's entities that have just lost their value, as suspects."""
        lost = filter(self._is_lost, self._changed)
        return as_suspects(self._changed[entity_id] for entity_id in lost)

    def _is_live(self) -> bool:
        return any(alarm.is_live for alarm in self.memory.alarms)

    def _is_in_loop(self, entity_id: str) -> bool:
        return not self._loops.isdisjoint(names_for(entity_id))

    def _is_still_in_loop(self, entity_id: str) -> bool:
        if not self._is_in_loop(entity_id):
            return False
        return self._home.is_settling or not self._home.is_missing(entity_id)
