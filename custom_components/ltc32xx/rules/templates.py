"""Finds the entities that a condition's templates depend on."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers.template import Template


class WatchedTemplates:
    """What they read adds up over time, since an `or` may stop before a dead sensor."""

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
        for read in reads:
            self.entities |= read.entities
            self.domains |= read.domains
            self._reads_all |= read.all_states
        results = [str(read.exception or read.result()) for read in reads]
        has_turned = self._results not in ([], results)
        states = self._hass.states.async_all(None if self._reads_all else self.domains)
        before, self._results = self.looped, results
        self.looped = {state.entity_id: state.state for state in states}
        return set(dict(self.looped.items() - before.items())) if has_turned else set()
