"""Saves a chip's lighting, and restores as much of it as is still usable."""

from collections.abc import Callable
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import Store

from .const import CONF_STARTUP, DOMAIN, LOGGER, STARTUP_OFF
from .driver.lighting.animation import EFFECTS, Drive
from .driver.lighting.lamp import FULL, Lamp, Look
from .driver.lighting.lighting import Board, Lighting

VERSION = 1
SAVE_DELAY = 5


class LightingStore:
    """One entry's file.

    RestoreEntity will not do: it is read after the first write, and saved only every
    15 minutes.
    """

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        """Prepare the store."""
        self._hass = hass
        self._entry = entry
        self._store = Store[dict[str, Any]](
            hass, VERSION, f"{DOMAIN}.{entry.entry_id}", atomic_writes=True
        )
        self._lighting: Lighting | None = None
        self._is_scheduled = False
        self._lost: list[str] = []
        # The file does not hold what was restored from it.
        self._is_stale = False

    async def async_restore(self, board: Board, *, first_start: bool) -> Lighting:
        """Return the lighting to begin with."""
        reader = _Reader(board)
        try:
            reader.read(await self._store.async_load() or {})
        except HomeAssistantError, LookupError, NotImplementedError, TypeError:
            reader.damaged.append("the whole file")
        # After a reload, what no longer fits is what the user has just rewired.
        self._lost = reader.damaged + (reader.unfitting if first_start else [])
        looks = reader.looks
        if first_start and self._entry.options.get(CONF_STARTUP) == STARTUP_OFF:
            looks = {k: s._replace(on=False, effect=None) for k, s in looks.items()}
        self._is_stale = bool(reader.damaged or reader.unfitting) or (
            looks != reader.looks
        )
        return Lighting.start(board, looks, reader.controls, self._hass.loop.time())

    @callback
    def async_confirm_restored(self, lighting: Lighting) -> None:
        """Report and drop what was unusable, once the chip shows the rest."""
        if self._lost:
            LOGGER.warning(
                "Ignoring unusable parts of the saved state of %s: %s",
                self._entry.title,
                ", ".join(self._lost),
            )
        if self._is_stale:
            self.async_save_soon(lighting)

    @callback
    def async_save_soon(self, lighting: Lighting) -> None:
        """Save within a few seconds, however many commands follow."""
        # The store's own delay restarts with every call, so pass on only the first.
        if not self._is_scheduled:
            self._store.async_delay_save(self._serialize, SAVE_DELAY)
        self._lighting, self._is_scheduled = lighting, True

    async def async_flush(self) -> None:
        """Have every change on disk on return, including one being written."""
        if self._lighting is not None:
            await self._store.async_save(self._serialize())

    async def async_remove(self) -> None:
        """Delete the file."""
        await self._store.async_remove()

    def _serialize(self) -> dict[str, Any]:
        lighting, self._is_scheduled = self._lighting, False
        assert lighting is not None
        return {
            "fixtures": {key: look._asdict() for key, look in lighting.looks.items()},
            "controls": dict(lighting.controls),
        }


class _Reader:
    """Sorts saved data into what is usable and what is not."""

    def __init__(self, board: Board) -> None:
        self._board = board
        self.looks: dict[str, Look] = {}
        self.controls: dict[str, Any] = {}
        self.damaged: list[str] = []
        self.unfitting: list[str] = []

    def read(self, saved: object) -> None:
        parts = self._mapping(saved, "the whole file")
        for key, fields in self._mapping(parts.get("fixtures", {}), "fixtures").items():
            if lamp := self._board.lamps.get(key):
                self.looks[key] = self._look(lamp, self._mapping(fields, key))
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

    def _look(self, lamp: Lamp, saved: dict[str, Any]) -> Look:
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
                self.damaged.append(f"{lamp.key} {name}")

        initial = lamp.initial_look
        look = initial._replace(**usable)
        color = tuple(look.color)
        if not lamp.shows(color):
            self.unfitting.append(f"{lamp.key} color")
            color = initial.color
        if lamp.drive is not Drive.LIGHT:
            return Look(look.on)
        return look._replace(color=color, effect=look.effect if look.on else None)
