"""When a chip's lighting is saved, and what a start makes of the file."""

from time import time
from typing import Any, override

from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import (
    ConfigEntryNotReady,
    HomeAssistantError,
    UnsupportedStorageVersionError,
)
from homeassistant.helpers.storage import Store

from ..const import CONF_STARTUP, DOMAIN, LOGGER, STARTUP_OFF, LTC32xxConfigEntry
from ..driver.lighting.changes import OFF, ClearAlerts, Command
from ..driver.lighting.lamp import Board
from ..driver.lighting.lighting import Change, Lighting
from ..repairs import async_update_newer_file_issue
from .format import Reader, saved_part, serialize

VERSION = 1
MINOR_VERSION = 2
SAVE_DELAY = 5


class _File(Store[dict[str, Any]]):
    """Never overwrites what a newer release has saved."""

    is_newer = False

    def keep(self) -> None:
        self.is_newer = True
        self.make_read_only()

    @override
    async def _async_migrate_func(
        self, old_major_version: int, old_minor_version: int, old_data: dict[str, Any]
    ) -> dict[str, Any]:
        if old_major_version != VERSION:
            raise NotImplementedError
        if old_minor_version > MINOR_VERSION:
            self.keep()
        # Minor versions only add optional fields.
        return old_data


class LightingStore:
    """One entry's file.

    RestoreEntity will not do: it is read after the first write, and saved only every
    15 minutes.
    """

    def __init__(self, hass: HomeAssistant, entry: LTC32xxConfigEntry) -> None:
        """Prepare the store."""
        self._hass = hass
        self._entry = entry
        self._file = _File(
            hass,
            VERSION,
            f"{DOMAIN}.{entry.entry_id}",
            atomic_writes=True,
            minor_version=MINOR_VERSION,
        )
        # What the file holds, or is about to.
        self._lighting: Lighting | None = None
        self._is_scheduled = False
        self._lost: list[str] = []

    async def async_restore(
        self, board: Board, facts: list[Change], *, first_start: bool
    ) -> Lighting:
        """Return the lighting to begin with: the saved one, corrected by some facts."""
        saved = await self._async_load()
        now = self._hass.loop.time()
        reader = Reader(board, now, time())
        reader.read(saved)
        # After a reload, what no longer fits is what the user has just rewired.
        self._lost = reader.damaged + (reader.unfitting if first_start else [])
        lighting = Lighting.start(board, reader.stacks, reader.controls, now)
        if not (reader.damaged or reader.unfitting):
            self._lighting = lighting
        if first_start and self._entry.options.get(CONF_STARTUP) == STARTUP_OFF:
            off = [Command(key, OFF) for key in board.lamps]
            facts = [*facts, *off, ClearAlerts(board.lamps)]
        return lighting.after(facts, None, now)[0]

    async def _async_load(self) -> object:
        """Return the file's data, or None if that is unusable."""
        try:
            return await self._file.async_load() or {}
        except UnsupportedStorageVersionError:
            self._file.keep()
        except LookupError, NotImplementedError, TypeError:
            pass
        except (HomeAssistantError, OSError) as error:
            # The file may well be sound, and starting without it would overwrite it.
            raise ConfigEntryNotReady(
                translation_domain=DOMAIN,
                translation_key="unreadable_state",
                translation_placeholders={"error": str(error.__cause__ or error)},
            ) from error
        return None

    @callback
    def async_confirm_restored(self, lighting: Lighting) -> None:
        """Report and drop what was unusable, once the chip shows the rest."""
        if self._lost:
            LOGGER.warning(
                "Ignoring unusable parts of the saved state of %s: %s",
                self._entry.title,
                ", ".join(self._lost),
            )
        kept = self._file.key if self._file.is_newer else None
        async_update_newer_file_issue(self._hass, self._entry, kept)
        self.async_save_soon(lighting)

    @callback
    def async_save_soon(self, lighting: Lighting) -> None:
        """Save any change within a few seconds, however many more follow."""
        before, self._lighting = self._lighting, lighting
        # The store's own delay restarts with every call, so pass on only the first.
        if not self._is_scheduled and (before is None or _differ(before, lighting)):
            self._is_scheduled = True
            self._file.async_delay_save(self._serialize, SAVE_DELAY)

    async def async_flush(self) -> None:
        """Have every change on disk on return, including one being written."""
        # Even with no change, a fade that was saved as a long one may now be short.
        await self._file.async_save(self._serialize())

    async def async_remove(self) -> None:
        """Delete the file."""
        async_update_newer_file_issue(self._hass, self._entry, None)
        await self._file.async_remove()

    def _serialize(self) -> dict[str, Any]:
        assert self._lighting is not None
        self._is_scheduled = False
        return serialize(self._lighting, self._hass.loop.time(), time())


def _differ(before: Lighting, after: Lighting) -> bool:
    return before.controls != after.controls or any(
        saved_part(before.stacks[key]) != saved_part(after.stacks[key])
        for key in after.restacked_since(before)
    )
