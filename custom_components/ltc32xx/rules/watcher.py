"""Keeps a rule's condition running, and builds it anew whenever it is out of date."""

from collections.abc import Callable
from typing import Any

from homeassistant.core import Event, callback
from homeassistant.helpers.debounce import Debouncer

from ..const import LOGGER
from .condition import News, WatchedCondition
from .home import Home, StateEvent
from .keys import PointKey
from .memory import RuleMemory
from .settings import Settings

# The least time between two builds for changes in the registries, which come in bursts.
REBUILD_COOLDOWN = 0.1


class Watcher:
    """Owns a rule's `WatchedCondition`. The old one runs until the new one is built."""

    def __init__(
        self,
        home: Home,
        memory: RuleMemory,
        on_news: Callable[[News], None],
        on_built: Callable[[set[PointKey]], None],
    ) -> None:
        """Prepare for `async_build`. `on_built` hears which points no longer exist."""
        # None while the rule is stopped, and while its condition cannot be read.
        self.condition: WatchedCondition | None = None
        # Why it cannot be read.
        self.error: str | None = None
        self._home = home
        self._memory = memory
        self._on_news = on_news
        self._on_built = on_built
        # What is to run. None while the rule is stopped.
        self._settings: Settings | None = None
        self._latest_build: WatchedCondition | None = None
        self._awaited: list[str] = []
        self._rebuilds = Debouncer(
            home.hass,
            LOGGER,
            cooldown=REBUILD_COOLDOWN,
            immediate=True,
            function=self._rebuild_now,
        )

    async def async_build(self, settings: Settings) -> None:
        """Build the condition, and have it take over."""
        self._settings = settings
        condition = WatchedCondition(
            self._home, self._memory, settings, self._on_news, self.rebuild
        )
        self._latest_build = condition
        error = settings.error
        try:
            await condition.async_build()
        except Exception as raised:  # noqa: BLE001
            error = str(raised) or repr(raised)
        if condition is not self._latest_build:
            # The rule was stopped or edited while this one waited for an integration.
            condition.stop()
            return

        self._stop_condition()
        self.error = error
        if error:
            condition.stop()
            self._on_built(set())
            return
        self.condition = condition
        self._follow_old_alarm()
        self._on_built(condition.start())

    def rebuild(self) -> None:
        """Build the condition anew: at once, unless that has only just been done."""
        if self._settings:
            self._rebuilds.async_schedule_call()

    def hear_registry(self, event: Event[Any]) -> None:
        """Act on a change in any registry."""
        if self.condition and event.data.get("entity_id") not in self._awaited:
            self.condition.hear_registry(event)
        else:
            self.rebuild()

    def stop(self) -> None:
        """Stop following the entities. What the points have learnt stays in memory."""
        self._settings = None
        self._latest_build = None
        self._rebuilds.async_cancel()
        self._stop_condition()

    @callback
    def _rebuild_now(self) -> None:
        if self._settings:
            self._home.hass.async_create_task(self.async_build(self._settings))

    def _stop_condition(self) -> None:
        if self.condition:
            self.condition.stop()
            self.condition = None
        while self._awaited:
            self._home.unfollow(self._awaited.pop(), self._hear_awaited)

    def _follow_old_alarm(self) -> None:
        """Follow the entities that an alarm saved as 1.3 waits for. No point may."""
        if self._memory.old_alarm:
            self._awaited = list(set(self._memory.old_alarm.awaited))
            for entity_id in self._awaited:
                self._home.follow(entity_id, self._hear_awaited)

    def _hear_awaited(self, event: StateEvent) -> None:
        if self._memory.old_alarm:
            # Later, so that the points have looked first.
            news = News(affects_causes=True, is_worth_saving=True, context=None)
            self._home.hass.loop.call_soon(self._on_news, news)
