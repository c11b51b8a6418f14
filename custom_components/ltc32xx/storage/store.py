"""When a chip's lighting is saved, and what a start makes of the file."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from math import inf
from time import time
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.exceptions import (
    ConfigEntryNotReady,
    HomeAssistantError,
    UnsupportedStorageVersionError,
)
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.storage import Store

from ..alerts.events import async_announce_unrestored
from ..const import CONF_STARTUP, DOMAIN, LOGGER, STARTUP_OFF
from ..driver.lighting.changes import OFF, clear_alerts, command
from ..driver.lighting.lamp import Board
from ..driver.lighting.lighting import Lighting
from ..issues import NEWER_STATE, UNSAVED_STATE, async_warn
from .format import Reader, differ, serialize

VERSION = 1
MINOR_VERSION = 4
# Also the least time between two saves, which spares an SD card.
SAVE_DELAY = 5
RETRY_DELAY = 60


class _File(Store[dict[str, Any]]):
    """A store that does not overwrite what a newer release has saved."""

    is_newer = False

    def protect(self) -> None:
        """Note that a newer release has saved the file, and never write to it."""
        self.is_newer = True
        self.make_read_only()

    @override
    async def _async_migrate_func(
        self, old_major_version: int, old_minor_version: int, old_data: dict[str, Any]
    ) -> dict[str, Any]:
        if old_major_version != VERSION:
            raise NotImplementedError
        if old_minor_version > MINOR_VERSION:
            self.protect()
        # Minor versions only add optional fields. The rules migrate their own part.
        return old_data


class LightingStore:
    """One entry's file.

    RestoreEntity will not do: it is read after the first write, and saved only every
    15 minutes.
    """

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        """Prepare the store."""
        self._hass = hass
        self._entry = entry
        key = f"{DOMAIN}.{entry.entry_id}"
        self._file = _File(
            hass, VERSION, key, atomic_writes=True, minor_version=MINOR_VERSION
        )
        # Returns what is to be saved of the rules, as plain data by each rule's key.
        self._saved_rules: Callable[[], dict[str, Any]] = dict
        self._lighting: Lighting | None = None
        self._saved: Lighting | None = None
        self._cancel_timer: CALLBACK_TYPE | None = None
        self._saved_at = -inf
        self._lock = asyncio.Lock()

    async def async_restore(self, board: Board) -> Lighting:
        """Return the lighting to begin with after Home Assistant has started."""
        saved = await self._async_load()
        now = self._hass.loop.time()
        reader = Reader(board, now, time())
        lighting = reader.read(saved)
        self._lighting = lighting
        self._saved = lighting
        self._saved_rules = reader.rules.copy
        if reader.unusable:
            LOGGER.warning(
                "Ignoring unusable parts of the saved state of %s: %s",
                self._entry.title,
                ", ".join(reader.unusable),
            )
            self._save_within(SAVE_DELAY)
        self._set_repair(NEWER_STATE, is_needed=self._file.is_newer)
        if self._entry.options.get(CONF_STARTUP) == STARTUP_OFF:
            off = [command(key, OFF) for key in board.lamps]
            lighting, _ = lighting.after([*off, clear_alerts(board.lamps)], None, now)
        alerts = reader.saved_alerts
        if async_announce_unrestored(self._hass, self._entry, alerts, lighting):
            # Otherwise the next start would announce them again after a crash.
            self._save_within(SAVE_DELAY)
        return lighting

    def hand_over_rules(self, collect: Callable[[], dict[str, Any]]) -> dict[str, Any]:
        """Return the rules' data from the file. From now on, `collect` provides it."""
        from_file = self._saved_rules()
        self._saved_rules = collect
        return from_file

    async def _async_load(self) -> object:
        """Return the file's data, or None if that is unusable."""
        try:
            return await self._file.async_load() or {}
        except UnsupportedStorageVersionError:
            self._file.protect()
        except LookupError, NotImplementedError, TypeError:
            # The file is JSON, but not of a format that any release has written.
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
    def async_changed(self, lighting: Lighting) -> None:
        """Save any change within a few seconds, however many more follow."""
        self._lighting = lighting
        if self._saved and not self._cancel_timer and differ(self._saved, lighting):
            self._save_within(SAVE_DELAY)

    @callback
    def async_save_soon(self) -> None:
        """Save within a few seconds, because a rule has learnt something."""
        if self._lighting and not self._cancel_timer:
            self._save_within(SAVE_DELAY)

    @callback
    def async_hurry(self) -> None:
        """Save at once what a crash must not lose, unless a save has just been made."""
        if self._lighting:
            self._save_within(self._saved_at + SAVE_DELAY - self._hass.loop.time())

    def _save_within(self, seconds: float) -> None:
        self._cancel_save()
        # When Home Assistant stops, the state is saved anyway, at its final write.
        job = HassJob(self.async_save, cancel_on_shutdown=True)
        self._cancel_timer = async_call_later(self._hass, seconds, job)

    def _cancel_save(self) -> None:
        if self._cancel_timer:
            self._cancel_timer()
            self._cancel_timer = None

    async def async_save(self, _: object = None) -> None:
        """Save now. If that fails, raise a repair and try again later."""
        self._cancel_save()
        async with self._lock:
            if self._lighting is None or self._file.is_newer:
                return
            self._saved = self._lighting
            self._saved_at = self._hass.loop.time()
            data = serialize(self._lighting, self._saved_at, time())
            data["rules"] = self._saved_rules()
            has_failed = True
            # An old file that is damaged can make the read raise nearly anything.
            with suppress(Exception):
                await self._file.async_save(data)
                # Store only logs a failed write, so look at what the file holds.
                held = await self._file.async_load() or {}
                has_failed = held.get("saved_at") != data["saved_at"]
            self._set_repair(UNSAVED_STATE, is_needed=has_failed)
            if has_failed and not self._cancel_timer:
                self._save_within(RETRY_DELAY)

    async def async_remove(self) -> None:
        """Delete the file."""
        async with self._lock:
            self._lighting = None
            self._saved = None
            self._cancel_save()
            await self._file.async_remove()

    def _set_repair(self, key: str, *, is_needed: bool) -> None:
        file_name = self._file.key if is_needed else None
        async_warn(self._hass, self._entry.entry_id, key, self._entry.title, file_name)
