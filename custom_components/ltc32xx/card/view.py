"""Describes a chip's lamps, alerts and pins in the form that the card is sent."""

from collections.abc import Iterator
from math import ceil, inf
from time import time
from typing import Any

from homeassistant.const import CONF_ATTRIBUTE, Platform

from ..const import CONF_SOURCE
from ..coordinator import LTC32xxCoordinator
from ..driver.chips.chip import STANDBY, Plan
from ..driver.lighting.alert import Alert
from ..driver.lighting.glide import Glide
from ..driver.lighting.lamp import DIMMER, ROLES, Lamp
from ..driver.lighting.stack import Stack
from ..driver.track import Drive
from .viewer import Viewer

CONTROL_PLATFORMS = {DIMMER.key: Platform.NUMBER, STANDBY: Platform.SWITCH}
MINUTE = 60
HOUR = 3600


class View:
    """What one user may see of a chip at one moment."""

    def __init__(
        self, coordinator: LTC32xxCoordinator, viewer: Viewer, now: float
    ) -> None:
        """Find the lamps that the user may read."""
        self._lighting = coordinator.lighting
        self._viewer = viewer
        self._now = now
        # The time at which something that was described so far changes by itself.
        self.valid_until = inf
        # By the entity id of the lamp's light or switch.
        self.lamps: dict[str, Lamp] = {}
        # The entity ids of the lamps that the user could read if they were enabled.
        self.disabled: list[str] = []
        for lamp in coordinator.board.lamps.values():
            entity = viewer.entity(_platform_of(lamp), lamp.key)
            if entity is None:
                continue
            if entity.disabled:
                self.disabled.append(entity.entity_id)
            else:
                self.lamps[entity.entity_id] = lamp

    def fixtures(self) -> list[dict[str, Any]]:
        """Describe how each lamp is wired. The card calls a lamp a fixture."""
        return [
            {"entity_id": entity_id, **_wiring(lamp), **self._gauge(lamp)}
            for entity_id, lamp in self.lamps.items()
        ]

    def controls(self) -> dict[str, str]:
        """Return the entity ids of the dimmer and of standby."""
        controls = {}
        for key, platform in CONTROL_PLATFORMS.items():
            if entity_id := self._viewer.entity_id(platform, key):
                controls[key] = entity_id
        return controls

    def alerts(self) -> list[dict[str, Any]]:
        """Describe each light's alerts, beginning with the one on top."""
        described: list[dict[str, Any]] = []
        for entity_id, stack in self._stacks():
            self._changes_at(stack.expires)
            top_first = reversed(stack.alerts)
            described += [self._alert(entity_id, alert, stack) for alert in top_first]
        return described

    def statuses(self) -> list[dict[str, Any]]:
        """Describe each light's active statuses in the same way as its alerts."""
        described: list[dict[str, Any]] = []
        for entity_id, stack in self._stacks():
            top_first = reversed(stack.statuses)
            described += [self._alert(entity_id, status, stack) for status in top_first]
        return described

    def hidden(self) -> dict[str, str]:
        """Return the lamps that would be lit but for "standby" or the "dimmer"."""
        hidden = {}
        for entity_id, stack in self._stacks():
            if reason := self._why_dark(stack):
                hidden[entity_id] = reason
        return hidden

    def fills(self) -> dict[str, dict[str, int | None]]:
        """Describe the fill of each row that has one, by the row's entity id.

        The state of the row's Fill number would not do: it lags, to spare the logbook.
        """
        fills = {}
        for entity_id, stack in self._stacks():
            level = stack.own.fill.level
            if stack.lamp.is_row and level is not None:
                fills[entity_id] = self._fill(stack.lamp, level)
        return fills

    def levels(self, plan: Plan) -> list[list[float]]:
        """Return the current of each lamp's outputs, from 0 to 1 for their maximum."""
        return [self._levels_of(lamp, plan) for lamp in self.lamps.values()]

    def _stacks(self) -> Iterator[tuple[str, Stack]]:
        """Yield each lamp's entity id and stack, without alerts that have run out."""
        for entity_id, lamp in self.lamps.items():
            yield entity_id, self._lighting.stacks[lamp.key].at(self._now)

    def _why_dark(self, stack: Stack) -> str | None:
        if not (stack.alerts or stack.status or stack.look.on):
            return None
        key = stack.lamp.key
        # At a dimmer of 0, an alert that ignores it shows even from beneath another.
        for alert in stack.alerts:
            if self._lighting.hidden_by(key, alert) is None:
                return None
        return self._lighting.hidden_by(key)

    def _changes_at(self, when: float) -> None:
        self.valid_until = min(self.valid_until, when)

    def _gauge(self, lamp: Lamp) -> dict[str, str | None]:
        """Name the entities from which the card reads a row's fill and its source."""
        row = self._viewer.entry.subentries.get(lamp.key)
        if row is None or not lamp.is_row:
            return {}
        gauge = {"fill": self._viewer.entity_id(Platform.NUMBER, lamp.fill_key)}
        if not lamp.has_source:
            return gauge
        source = row.data.get(CONF_SOURCE)
        if source and self._viewer.may_read(source):
            return gauge | {"source": source, "attribute": row.data.get(CONF_ATTRIBUTE)}
        return gauge | {"source": None, "attribute": None}

    def _fill(self, row: Lamp, level: Glide) -> dict[str, int | None]:
        """Give the percentage and the time left, each if its entity may be read."""
        gauge = self._gauge(row)
        percent = round(100 * level.at(self._now))
        seconds_left = self._seconds_until(level.ends)
        return {
            "percent": percent if gauge.get("fill") else None,
            "seconds_left": seconds_left if gauge.get("source") else None,
        }

    def _seconds_until(self, ends: float) -> int | None:
        """Return the seconds left of a countdown, if one is running.

        They are counted here because the clock of a wall tablet may be wrong.
        """
        if ends <= self._now:
            return None
        seconds = ceil(ends - self._now)
        self._changes_at(ends - seconds + 1)
        if seconds > HOUR:
            # The card shows no seconds beside hours, so spare it 59 events a minute.
            return MINUTE * ceil(seconds / MINUTE)
        return seconds

    def _alert(self, entity_id: str, alert: Alert, stack: Stack) -> dict[str, Any]:
        color = alert.color or stack.look.color
        age = self._now - alert.since
        return {
            "entity_id": entity_id,
            "id": alert.id,
            "name": self._viewer.name_of(alert.id),
            "rule": alert.rule or None,
            "hidden_by": self._lighting.hidden_by(stack.lamp.key, alert),
            "priority": alert.priority,
            "shares": stack.lamp.shares(color),
            # The wall clock and the loop's clock are not read at the same instant.
            # Unrounded, this would differ at every frame, and so be sent again.
            "since": round(time() - age),
            "dismissed": alert.is_dismissed,
        }

    def _levels_of(self, lamp: Lamp, plan: Plan) -> list[float]:
        levels = []
        for channel in lamp.channels:
            # The step depends on the time, because the chip blinks and ramps by itself.
            step, next_step_at = plan.shown(channel.index).sample(self._now)
            self._changes_at(next_step_at)
            level = min(channel.fraction(step), 1)
            levels.append(round(level, 3))
        return levels


def _platform_of(lamp: Lamp) -> Platform:
    return Platform.LIGHT if lamp.drive is Drive.LIGHT else Platform.SWITCH


def _wiring(lamp: Lamp) -> dict[str, Any]:
    """Describe a lamp's outputs, from which the card works out its LEDs and colours."""
    outputs = [channel.output for channel in lamp.channels]
    mixes_colors = lamp.kind in ROLES
    if mixes_colors:
        colors = list(ROLES[lamp.kind]) * len(lamp.pixels)
    else:
        colors = [output.key for output in outputs]
    wiring = {
        "mixes": mixes_colors,
        "colors": colors,
        "leds": [output.leds for output in outputs],
    }
    if lamp.is_row:
        return wiring | {"pixels": len(lamp.pixels)}
    return wiring
