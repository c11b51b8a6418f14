"""Serves the dashboard card, and streams what a chip shows to open cards."""

import asyncio
from collections.abc import Iterable
from math import inf
from pathlib import Path
from time import time
from typing import Any
from zlib import crc32

import voluptuous as vol

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import frontend, websocket_api
from homeassistant.components.http import StaticPathConfig
from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
    ConfigEntryState,
)
from homeassistant.const import CONF_ATTRIBUTE, Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from .const import CONF_SOURCE, DOMAIN
from .coordinator import SIGNAL_REPORTED, LTC32xxConfigEntry
from .driver.chips.chip import STANDBY, Plan
from .driver.lighting.lamp import DIMMER, ROLES, Board, Lamp
from .driver.lighting.stack import Stack
from .driver.track import Drive
from .ids import entity_of
from .lifecycle import async_get_lifecycle

CARD_FOLDER = Path(__file__).parent / "www"
CONTROLS = {DIMMER.key: Platform.NUMBER, STANDBY: Platform.SWITCH}

SHORTEST_INTERVAL = 0.04
FRAME_LAG = 0.005


async def async_setup(hass: HomeAssistant) -> None:
    """Register the stream, and the card where there is a frontend."""
    websocket_api.async_register_command(hass, _subscribe)
    if frontend.DOMAIN in hass.config.components:
        # Browsers keep modules for weeks, so changed ones need a new address.
        url = f"/{DOMAIN}/{await hass.async_add_executor_job(_card_checksum)}"
        await hass.http.async_register_static_paths(
            [
                StaticPathConfig(url, str(CARD_FOLDER)),
                # For dashboards that list the card as a resource.
                StaticPathConfig(f"/{DOMAIN}", str(CARD_FOLDER), cache_headers=False),
            ]
        )
        frontend.add_extra_js_url(hass, f"{url}/ltc32xx-card.js")


def _card_checksum() -> str:
    modules = sorted(CARD_FOLDER.glob("*.js"))
    return f"{crc32(b''.join(module.read_bytes() for module in modules)):08x}"


@websocket_api.websocket_command(
    {vol.Required("type"): f"{DOMAIN}/subscribe", vol.Required("device_id"): str}
)
@callback
def _subscribe(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: dict[str, Any]
) -> None:
    """Follow the chip that a device is, or is wired to."""
    _, entry = dr.async_get_device_and_config_entry_for_domain(
        hass, msg["device_id"], domain=DOMAIN
    )
    if entry is None:
        connection.send_error(
            msg["id"],
            websocket_api.ERR_NOT_FOUND,
            "Unknown device",
            translation_domain=DOMAIN,
            translation_key="unknown_device",
        )
        return
    connection.send_result(msg["id"])
    connection.subscriptions[msg["id"]] = _Stream(
        hass, connection, msg["id"], entry
    ).stop


class _Stream:
    """One card's subscription. It lasts through reloads of the entry."""

    def __init__(
        self,
        hass: HomeAssistant,
        connection: websocket_api.ActiveConnection,
        message_id: int,
        entry: LTC32xxConfigEntry,
    ) -> None:
        self._hass = hass
        self._connection = connection
        self._id = message_id
        self._entry = entry
        self._sent: dict[str, Any] = {}
        self._sent_at = -inf
        self._timer: asyncio.TimerHandle | None = None
        self._disconnects = [
            async_dispatcher_connect(
                hass, SIGNAL_REPORTED.format(entry.entry_id), self._changed
            ),
            async_dispatcher_connect(
                hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._entry_changed
            ),
            hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, self._changed),
        ]
        self._send()

    @callback
    def stop(self) -> None:
        for disconnect in self._disconnects:
            disconnect()
        self._send_at(inf)

    @callback
    def _entry_changed(self, change: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry is self._entry:
            self._changed()

    @callback
    def _changed(self, _: object = None) -> None:
        self._send_at(self._hass.loop.time())

    def _send_at(self, when: float) -> None:
        if self._timer is not None:
            self._timer.cancel()
        if when < inf:
            when = max(when, self._sent_at + SHORTEST_INTERVAL)
            self._timer = self._hass.loop.call_at(when, self._send)

    @callback
    def _send(self) -> None:
        """Send the parts that have changed, and wake for the chip's own timers."""
        now = self._sent_at = self._hass.loop.time()
        picture: dict[str, Any] = {"levels": None, "alerts": []}
        wake, entry = inf, self._entry
        # The coordinator has the alerts also while the entry reloads or retries.
        coordinator = async_get_lifecycle(self._hass).coordinators.get(entry.entry_id)
        if coordinator and not entry.disabled_by:
            visible = self._visible_lamps(coordinator.board)
            picture["fixtures"] = [
                _describe(entity_id, lamp) | self._gauge(lamp)
                for entity_id, lamp in visible.items()
            ]
            picture["controls"] = {
                key: entity_id
                for key, domain in CONTROLS.items()
                if (entity_id := self._readable_entity(domain, key))
            }
            for entity_id, lamp in visible.items():
                stack = coordinator.lighting.stacks[lamp.key].at(now)
                picture["alerts"] += _alerts(entity_id, stack, now)
                wake = min(wake, stack.expires)
            if entry.state is ConfigEntryState.LOADED:
                # Frames are not reported, so look again just after the next is due.
                wake = min(wake, coordinator.player.due + FRAME_LAG)
                if coordinator.available and (plan := coordinator.player.writer.plan):
                    picture["levels"], change = _levels(visible.values(), plan, now)
                    wake = min(wake, change)
        if news := {k: v for k, v in picture.items() if self._sent.get(k, ()) != v}:
            self._sent |= news
            self._connection.send_event(self._id, news)
        self._send_at(wake)

    def _visible_lamps(self, board: Board) -> dict[str, Lamp]:
        """Return the lamps that the user may read, by entity id."""
        visible = {}
        for key, lamp in board.lamps.items():
            domain = Platform.LIGHT if lamp.drive is Drive.LIGHT else Platform.SWITCH
            if entity_id := self._readable_entity(domain, key):
                visible[entity_id] = lamp
        return visible

    def _gauge(self, lamp: Lamp) -> dict[str, str | None]:
        """Return where the card finds a row's fill, and the value that it follows."""
        if not (lamp.is_row and (row := self._entry.subentries.get(lamp.key))):
            return {}
        gauge = {"fill": self._readable_entity(Platform.NUMBER, lamp.fill_key)}
        if lamp.has_source:
            source = gauge["source"] = self._readable(row.data.get(CONF_SOURCE))
            gauge["attribute"] = source and row.data.get(CONF_ATTRIBUTE)
        return gauge

    def _readable_entity(self, domain: Platform, key: str) -> str | None:
        entity = entity_of(self._hass, self._entry, domain, key)
        return self._readable(entity.entity_id) if entity else None

    def _readable(self, entity_id: str | None) -> str | None:
        may = self._connection.user.permissions.check_entity
        return entity_id if entity_id and may(entity_id, POLICY_READ) else None


def _levels(
    lamps: Iterable[Lamp], plan: Plan, now: float
) -> tuple[list[list[float]], float]:
    """Return each output's part of its maximum, and when one next changes."""
    levels: list[list[float]] = []
    wake = inf
    for lamp in lamps:
        levels.append([])
        for channel in lamp.channels:
            step, change = plan.shown(channel.index).sample(now)
            levels[-1].append(round(min(channel.fraction(step), 1), 3))
            wake = min(wake, change)
    return levels, wake


def _alerts(entity_id: str, stack: Stack, now: float) -> list[dict[str, Any]]:
    """Return a light's alerts, the one that shows first."""
    return [
        {
            "entity_id": entity_id,
            "id": alert.id,
            "priority": alert.priority,
            "shares": stack.lamp.shares(alert.color or stack.look.color),
            # In whole seconds, or the two clocks' jitter would make every frame news.
            "since": round(time() - now + alert.since),
            "dismissed": alert.is_dismissed,
        }
        for alert in reversed(stack.alerts)
    ]


def _describe(entity_id: str, lamp: Lamp) -> dict[str, Any]:
    outputs = [channel.output for channel in lamp.channels]
    roles = ROLES.get(lamp.kind, ()) * len(lamp.pixels)
    return {
        "entity_id": entity_id,
        "mixes": bool(roles),
        "colors": roles or [output.key for output in outputs],
        "leds": [output.leds for output in outputs],
        **({"pixels": len(lamp.pixels)} if lamp.is_row else {}),
    }
