"""Fires a rule's events, so that each `raised` on a light has an end to match."""

from collections.abc import Collection, Sequence

from homeassistant.const import Platform
from homeassistant.core import Context

from ..alerts.events import AlertEvent, async_announce
from ..ids import entity_of
from .host import Coordinator


class Announcer:
    """Remembers on which lights, and under which id, a rule's alert was raised."""

    def __init__(self, coordinator: Coordinator, announced: dict[str, str]) -> None:
        """Keep that in the rule's memory."""
        self._coordinator = coordinator
        self._announced = announced

    def raised(
        self,
        name: str,
        lights: Collection[str],
        causes: Sequence[str],
        context: Context | None,
    ) -> None:
        """Announce that the alert is raised on some lights, or has a new cause."""
        for light in filter(self._is_enabled, lights):
            self._announced[light] = name
            self._fire(light, name, AlertEvent.RAISED, causes, context)

    def dismissed(
        self, causes: Sequence[str], context: Context | None, *, has_ended: bool
    ) -> None:
        """Announce a dismissal. If that has ended the alert, no `ended` follows."""
        announced = dict(self._announced)
        if has_ended:
            self._announced.clear()
        for light, name in announced.items():
            self._fire(light, name, AlertEvent.DISMISSED, causes, context)

    def ended(
        self,
        lights: Collection[str],
        causes: Sequence[str],
        context: Context | None,
        reason: str | None,
    ) -> None:
        """Announce the end on some lights. With a reason, no sensor has ended it."""
        for light in list(lights):
            name = self._announced.pop(light)
            self._fire(light, name, AlertEvent.ENDED, causes, context, reason)

    def _is_enabled(self, light: str) -> bool:
        coordinator = self._coordinator
        entity = entity_of(coordinator.hass, coordinator.entry, Platform.LIGHT, light)
        return entity is not None and not entity.disabled

    def _fire(
        self,
        light: str,
        name: str,
        event: AlertEvent,
        causes: Sequence[str],
        context: Context | None,
        reason: str | None = None,
    ) -> None:
        hass = self._coordinator.hass
        entry = self._coordinator.entry
        if self._is_enabled(light):
            async_announce(
                hass, entry, light, name, event, context, causes=causes, reason=reason
            )
