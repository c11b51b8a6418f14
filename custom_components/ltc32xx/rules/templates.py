"""Finds the entities that a condition's templates depend on."""

from homeassistant.const import STATE_UNAVAILABLE, STATE_UNKNOWN, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.template import Template


class WatchedTemplates:
    """A condition's templates, and what rendering them has shown."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Prepare for `survey`."""
        self._hass = hass
        self.templates: list[Template] = []
        self.entities: set[str] = set()
        # A loop such as `states.binary_sensor` reads a whole domain, or all of them.
        self.domains: set[str] = set()
        self._reads_all = False
        # The state of each entity in those loops, as of the last survey.
        self.looped: dict[str, str] = {}
        self._results: list[str] = []

    def survey(self) -> set[str]:
        """Render them. Return the looped entities whose change has turned a result.

        A loop does not say which of its entities matter, and this is the only sign.
        """
        reads = [template.async_render_to_info() for template in self.templates]
        # An `or` may stop before a sensor, so one stays for as long as a text names it.
        text = " ".join(template.template for template in self.templates)
        self.entities = {entity_id for entity_id in self.entities if entity_id in text}
        for read in reads:
            self.entities |= read.entities
            self.domains |= read.domains
            if read.all_states:
                # Rendering at every change in the home would cost too much. These are
                # the entities that pulse, and the others are polled.
                self._reads_all = True
                self.domains.add(Platform.BINARY_SENSOR)
        results = [str(read.exception or read.result()) for read in reads]
        has_turned = self._results not in ([], results)
        states = self._hass.states.async_all(None if self._reads_all else self.domains)
        before, self._results = self.looped, results
        # From one kind of no value to the other is no change.
        self.looped = {
            state.entity_id: state.state.replace(STATE_UNKNOWN, STATE_UNAVAILABLE)
            for state in states
        }
        return set(dict(self.looped.items() - before.items())) if has_turned else set()
