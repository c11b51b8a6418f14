"""Owns one chip and its time: frames, retries, refreshes and the end of a flash."""

from functools import partial
from math import inf
from typing import Any

from .camera import CameraFlash, Fire
from .chips.chip import Plan
from .errors import ChipError, RequestError
from .lighting.animation import FRAME
from .lighting.changes import Command, Flash
from .lighting.lighting import Change, Lighting
from .messages import Batch, Leave, Report, Request, Signal, Start
from .ports.port import Port, PortOptions
from .writer import Clock, Writer, as_fault

FIRST_RETRY = 0.25
LONGEST_RETRY = 10
FLASH_RETRY = 0.1
# An open descriptor holds up the removal of a USB adapter, and with it the whole hub.
IDLE = 5


def _is_fact(request: Request) -> bool:
    return isinstance(request, Change) and request.is_fact


class Player:
    """Single-threaded code that never waits: call `step` with a batch, or when due."""

    def __init__(self, port: Port, lighting: Lighting, clock: Clock) -> None:
        """Prepare. The first batch must hold a Start."""
        self.writer = Writer(port, clock)
        self.due = inf
        self.camera_flash = CameraFlash()
        self.report = Report(lighting, nodes=port.nodes)
        self._clock = clock
        self._lighting = lighting
        self._error: ChipError | None = None
        self._retry_delay = FIRST_RETRY
        self._last_frame = -inf
        self._refresh_interval = self._refresh_at = inf
        # When to close the port after a Leave. None before one.
        self._close_at: float | None = None

    def step(self, batch: Batch = ()) -> Report | None:
        """Write what a batch and the time call for. Return a report, if any is due."""
        now = self._clock()
        if not batch:
            # Count frames from when they were due, so that lateness does not add up.
            self._last_frame = max(self.due, now - FRAME)
        had_left = self._close_at is not None
        changes, refused = self._take(batch, now)
        if self._error and not had_left and batch and all(map(_is_fact, batch)):
            # The next retry will show these. A busy source must not set its pace.
            self._lighting, _ = self._lighting.after(changes, None, now)
        else:
            if changes or self._may_write(batch, now, had_left=had_left):
                refused |= self._show(batch, changes, now)
            self._schedule(self._clock(), expect_more=bool(batch))

        last, nodes = self.report, self.writer.port.nodes
        if not batch and (
            self._lighting is last.lighting
            and self._error is last.error
            and self.camera_flash is last.camera_flash
            and nodes == last.nodes
        ):
            return None
        self.report = Report(
            self._lighting, batch, self._error, refused, self.camera_flash, nodes
        )
        return self.report

    def _may_write(self, batch: Batch, now: float, *, had_left: bool) -> bool:
        if self._close_at is None or self.camera_flash.may_be_alight:
            return True
        # A Leave writes once, since another player may have the chip afterwards. Only
        # if that write was given up as hanging is it made again.
        if had_left:
            return Signal.RESUME in batch and now < self._close_at
        return not self._error

    def _take(
        self, batch: Batch, now: float
    ) -> tuple[list[Change], dict[Request, RequestError]]:
        """Act on the requests to the player itself, and return those to its lights."""
        changes: list[Change] = []
        refused: dict[Request, RequestError] = {}
        writer = self.writer
        for request in batch:
            match request:
                case Change():
                    changes.append(request)
                    if self._ends_flash(request):
                        self.camera_flash = self.camera_flash.cut_short()
                case Fire():
                    try:
                        self.camera_flash = self.camera_flash.fired(request, now)
                    except RequestError as error:
                        refused[request] = error
                case Start():
                    self._start(request)
                case Leave(close_after):
                    self._close_at = now + close_after
                    self.camera_flash = self.camera_flash.cut_short()
                case PortOptions():
                    writer.options = request
                case Signal.RESUME:
                    writer.is_given_up = False
        return changes, refused

    def _ends_flash(self, change: Change) -> bool:
        return (
            self.camera_flash.may_be_alight
            and isinstance(change, Command | Flash)
            and self._lighting.board.is_camera(change.key)
        )

    def _start(self, start: Start) -> None:
        self._lighting = start.lighting
        self._refresh_interval, self._refresh_at = start.refresh_interval, inf
        self._error = self._close_at = self.writer.plan = None
        self.writer.rest()

    def _show(
        self, batch: Batch, changes: list[Change], now: float
    ) -> dict[Any, RequestError]:
        """Write, and keep the changes only if the chip acknowledges them."""
        writer = self.writer
        signals = [request for request in batch if isinstance(request, Signal)]
        refresh = bool(signals or self._error) or now >= self._refresh_at
        if refresh:
            self._refresh_at = inf
        reset = Signal.RESET in signals
        refused: dict[Change, RequestError] = {}
        try:
            wanted, refused = self._lighting.after(changes, writer.plan, now)
            shown = (
                wanted if self._close_at is None else wanted.settled(writer.plan, now)
            )
            planner = partial(self._plan, shown)
            planned_at = writer.write(planner, now, refresh=refresh, reset=reset)
        except Exception as error:  # noqa: BLE001
            if self._error:
                self._retry_delay = min(2 * self._retry_delay, LONGEST_RETRY)
            self._error = as_fault(error)
            self.camera_flash = self.camera_flash.cut_short()
            if facts := [change for change in changes if change.is_fact]:
                self._lighting, _ = self._lighting.after(facts, None, now)
        else:
            self._lighting, self._error, self._retry_delay = wanted, None, FIRST_RETRY
            if self.camera_flash.may_be_alight:
                self.camera_flash = self.camera_flash.written(planned_at, self._clock())
        return refused

    def _plan(self, lighting: Lighting, previous: Plan | None, now: float) -> Plan:
        if now >= lighting.expires:
            # An alert has run out during an attempt that failed.
            lighting, _ = lighting.after((), None, now)
        chip = lighting.board.chip
        tracks = self.camera_flash.over(lighting.tracks, chip, now)
        return chip.plan(previous, tracks, lighting.controls, now)

    def _schedule(self, now: float, *, expect_more: bool) -> None:
        """Set `due`, and let go of an idle port."""
        writer, plan = self.writer, self.writer.plan
        if self._close_at is not None and not self.camera_flash.may_be_alight:
            is_closed = now >= self._close_at
            writer.rest(close=is_closed)
            self.due = inf if is_closed else self._close_at
            return
        if self._error or plan is None:
            delay = (
                FLASH_RETRY if self.camera_flash.may_be_alight else self._retry_delay
            )
            self.due = now + delay
            return

        if self._lighting.is_blank(now):
            self._refresh_at = inf
        else:
            safe = self._lighting.board.chip.longest_refresh_interval(plan)
            interval = min(self._refresh_interval, safe)
            self._refresh_at = min(self._refresh_at, now + interval)
        wake = min(plan.wake, self._lighting.expires)
        due = min(max(wake, self._last_frame + FRAME), self._refresh_at)
        if self.camera_flash.may_be_alight:
            due = min(due, self.camera_flash.until)
        if writer.is_open and due > now + IDLE:
            if expect_more:
                due = now + IDLE
            else:
                writer.rest()
        self.due = due
