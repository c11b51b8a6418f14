"""Saves a chip's scene, and restores as much of it as is still usable."""

from collections.abc import Callable
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import Store

from .const import CONF_STARTUP, DOMAIN, LOGGER, STARTUP_OFF
from .driver.animation import EFFECTS, Drive
from .driver.fixture import FULL, Fixture, State
from .driver.scene import Board, Scene

VERSION = 1
SAVE_DELAY = 5


class SceneStore:
    """One entry's file. Restore state would come too late, and too seldom."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        """Prepare the store."""
        self._hass = hass
        self._entry = entry
        self._store = Store[dict[str, Any]](
            hass, VERSION, f"{DOMAIN}.{entry.entry_id}", atomic_writes=True
        )
        self._scene: Scene | None = None
        self._is_scheduled = False
        self._lost: list[str] = []
        # The file does not hold what was restored from it.
        self._is_stale = False

    async def async_restore(self, board: Board, *, first_start: bool) -> Scene:
        """Return the scene to begin with."""
        reader = _Reader(board)
        try:
            reader.read(await self._store.async_load() or {})
        except HomeAssistantError, LookupError, NotImplementedError, TypeError:
            reader.damaged.append("the whole file")
        # After a reload, what no longer fits is what the user has just rewired.
        self._lost = reader.damaged + (reader.unfitting if first_start else [])
        states = reader.states
        if first_start and self._entry.options.get(CONF_STARTUP) == STARTUP_OFF:
            states = {k: s._replace(on=False, effect=None) for k, s in states.items()}
        self._is_stale = bool(reader.damaged or reader.unfitting) or (
            states != reader.states
        )
        return Scene.start(board, states, reader.controls, self._hass.loop.time())

    @callback
    def async_confirm_restored(self, scene: Scene) -> None:
        """Report and drop what was unusable, once the chip shows the rest."""
        if self._lost:
            LOGGER.warning(
                "Ignoring unusable parts of the saved state of %s: %s",
                self._entry.title,
                ", ".join(self._lost),
            )
        if self._is_stale:
            self.async_save_soon(scene)

    @callback
    def async_save_soon(self, scene: Scene) -> None:
        """Save within a few seconds, however many commands follow."""
        # The store's own delay restarts with every call, so pass on only the first.
        if not self._is_scheduled:
            self._store.async_delay_save(self._serialize, SAVE_DELAY)
        self._scene, self._is_scheduled = scene, True

    async def async_flush(self) -> None:
        """Have every change on disk on return, including one being written."""
        if self._scene is not None:
            await self._store.async_save(self._serialize())

    async def async_remove(self) -> None:
        """Delete the file."""
        await self._store.async_remove()

    def _serialize(self) -> dict[str, Any]:
        scene, self._is_scheduled = self._scene, False
        assert scene is not None
        return {
            "fixtures": {key: state._asdict() for key, state in scene.states.items()},
            "controls": dict(scene.controls),
        }


class _Reader:
    """Sorts saved data into what is usable and what is not."""

    def __init__(self, board: Board) -> None:
        self._board = board
        self.states: dict[str, State] = {}
        self.controls: dict[str, Any] = {}
        self.damaged: list[str] = []
        self.unfitting: list[str] = []

    def read(self, saved: object) -> None:
        parts = self._mapping(saved, "the whole file")
        for key, fields in self._mapping(parts.get("fixtures", {}), "fixtures").items():
            if fixture := self._board.fixtures.get(key):
                self.states[key] = self._state(fixture, self._mapping(fields, key))
            else:
                self.unfitting.append(key)

        controls = {control.key: control for control in self._board.controls}
        for key, value in self._mapping(parts.get("controls", {}), "controls").items():
            if key in controls and controls[key].accepts(value):
                self.controls[key] = value
            else:
                (self.damaged if key in controls else self.unfitting).append(key)

    def _mapping(self, saved: object, name: str) -> dict[str, Any]:
        if isinstance(saved, dict):
            return saved
        self.damaged.append(name)
        return {}

    def _state(self, fixture: Fixture, saved: dict[str, Any]) -> State:
        checks: dict[str, Callable[[Any], bool]] = {
            "on": lambda v: isinstance(v, bool),
            "brightness": lambda v: type(v) is int and 1 <= v <= FULL,
            "color": lambda v: isinstance(v, list) and all(type(c) is int for c in v),
            "effect": lambda v: v is None or (isinstance(v, str) and v in EFFECTS),
        }
        usable = {}
        for name in checks.keys() & saved.keys():
            if checks[name](saved[name]):
                usable[name] = saved[name]
            else:
                self.damaged.append(f"{fixture.key} {name}")

        initial = fixture.initial_state
        state = initial._replace(**usable)
        color = tuple(state.color)
        if not fixture.shows(color):
            self.unfitting.append(f"{fixture.key} color")
            color = initial.color
        if fixture.drive is not Drive.LIGHT:
            return State(state.on)
        return state._replace(color=color, effect=state.effect if state.on else None)
