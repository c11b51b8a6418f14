"""Owns one chip and its time: frames, retries, refreshes and the end of a flash."""

from contextlib import suppress
from enum import Enum, auto
from functools import partial
from math import inf
from typing import Any

from .camera import CameraFlash, Fire
from .chips.chip import Plan
from .errors import ChipError, RequestError
from .lighting.lighting import Change, Lighting, Refusals
from .lighting.without_host import without_host
from .messages import Batch, Leave, Report, Signal, Start, facts, salvage
from .ports.port import Port, PortOptions
from .track import FRAME
from .writer import Clock, Writer

FIRST_RETRY = 0.25
LONGEST_RETRY = 10
FLASH_RETRY = 0.1
# An open descriptor holds up the removal of a USB adapter, and with it the whole hub.
IDLE = 5


class Phase(Enum):
    """When a player writes."""

    # For every batch, frame and refresh.
    PLAYING = auto()
    # After a failure: at growing intervals, and for any batch that is not just facts.
    RETRYING = auto()
    # After a Leave: once more.
    LEAVING = auto()
    # Only for a change or to end a flash, since another player may have the chip now.
    LEFT = auto()


class Player:
    """Single-threaded code that never waits: call `step` with a batch, or when due."""

    def __init__(self, port: Port, lighting: Lighting, clock: Clock) -> None:
        """Prepare. Nothing is written before the first batch."""
        self.writer = Writer(port, clock)
        self.due = inf
        self.camera_flash = CameraFlash()
        self.report = Report(lighting, (), None, {}, port.nodes)
        self._clock = clock
        self._lighting = lighting
        self._phase = Phase.PLAYING
        self._error: ChipError | None = None
        self._retry_delay = FIRST_RETRY
        self._last_frame = -inf
        self._refresh_interval = self._refresh_at = self._close_at = inf
        self._is_dark = False

    # The event loop may call everything from here down to `step`.

    @property
    def plan(self) -> Plan | None:
        """Return the last write that the chip acknowledged, unless one failed since."""
        return self.writer.plan

    @property
    def can_combine_writes(self) -> bool:
        """Return whether the port, as last opened, sends several messages at a STOP."""
        return self.writer.port.can_combine

    def describe(self) -> dict[str, Any]:
        """Return what diagnostics should show of the chip and its port."""
        return self.writer.describe()

    def check_camera_rested(self, now: float) -> None:
        """Raise a RequestError if it is too soon for another camera flash."""
        self.camera_flash.check_rested(now)

    def give_up_write(self) -> None:
        """Make the write that hangs fail if it ever returns, and all until a RESUME."""
        self.writer.is_given_up = True

    def step(self, batch: Batch = ()) -> Report | None:
        """Write what a batch and the time call for. Return a report, if any is due."""
        now = self._clock()
        if not batch:
            # Count frames from when they were due, so that lateness does not add up.
            self._last_frame = max(self.due, now - FRAME)
        refused = self._take(batch, now)
        changes = [request for request in batch if isinstance(request, Change)]
        if self._phase is Phase.RETRYING and batch and len(facts(batch)) == len(batch):
            # The next retry will show these. A busy source must not set its pace.
            return self._report(batch, self._keep_facts(batch, now))
        try:
            if self._phase is not Phase.LEFT or changes or self._owes_write(batch, now):
                refused |= self._show(batch, changes, now)
        except ChipError as error:
            self._note_failure(error)
            refused |= self._keep_facts(batch, now)
        self._schedule(self._clock(), expect_more=bool(batch))
        return self._report(batch, refused)

    def recover(self, batch: Batch, raised: Exception) -> Report | None:
        """Treat an exception from anywhere in a step as a write that failed."""
        self._note_failure(self.writer.record(raised))
        now = self._clock()
        self._retry_later(now)
        # What raised may raise again, and must not keep the rest from being done.
        for request in batch:
            with suppress(Exception):
                if not isinstance(request, Fire):
                    self._take((request,), now)
        self._lighting, refused = salvage(self._lighting, batch, now)
        return self._report(batch, refused)

    def _take(self, batch: Batch, now: float) -> Refusals:
        """Act on what a batch means for the player itself, as opposed to its lights."""
        refused: Refusals = {}
        for request in batch:
            match request:
                case Change() if self.camera_flash.may_be_alight:
                    is_camera = self._lighting.board.is_camera
                    if not request.is_fact and any(map(is_camera, request.keys)):
                        self.camera_flash = self.camera_flash.cut_short()
                case Fire():
                    try:
                        self.camera_flash = self.camera_flash.fired(request, now)
                    except RequestError as error:
                        refused[request] = error
                case Start(interval):
                    self._phase, self._is_dark = Phase.PLAYING, False
                    self._refresh_interval, self._refresh_at = interval, inf
                    self.writer.plan = None
                    self.writer.rest()
                case Leave(close_after, dark):
                    writes = dark or self._phase in (Phase.PLAYING, Phase.LEAVING)
                    self._phase = Phase.LEAVING if writes else Phase.LEFT
                    self._close_at = now + close_after
                    self.camera_flash = self.camera_flash.cut_short()
                    self._is_dark |= dark
                case PortOptions():
                    self.writer.options = request
                case Signal.RESUME:
                    self.writer.is_given_up = False
        return refused

    def _owes_write(self, batch: Batch, now: float) -> bool:
        """Return whether a flash is to be ended, or a write that hung made again."""
        resumes = Signal.RESUME in batch and (self._is_dark or now < self._close_at)
        return resumes or self.camera_flash.may_be_alight

    def _show(self, batch: Batch, changes: list[Change], now: float) -> Refusals:
        """Write, and keep the changes only if the chip acknowledges them."""
        writer = self.writer
        signals = [request for request in batch if isinstance(request, Signal)]
        refresh = (
            bool(signals or self._error or self._is_dark) or now >= self._refresh_at
        )
        if refresh:
            self._refresh_at = inf
        wanted, refused = self._lighting.after(changes, writer.plan, now)
        shown, phase = wanted, Phase.PLAYING
        if self._phase in (Phase.LEAVING, Phase.LEFT):
            shown = Lighting.start(wanted.board, now) if self._is_dark else wanted
            shown = without_host(shown, writer.plan, now)
            phase = self._phase = Phase.LEFT
        planner, reset = partial(self._plan, shown), Signal.RESET in signals
        planned_at = writer.write(planner, now, refresh=refresh, reset=reset)
        self._lighting, self._phase = wanted, phase
        self._error, self._retry_delay = None, FIRST_RETRY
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

    def _note_failure(self, error: ChipError) -> None:
        if self._error:
            self._retry_delay = min(2 * self._retry_delay, LONGEST_RETRY)
        if self._phase is Phase.PLAYING:
            self._phase = Phase.RETRYING
        self._error, self.writer.plan = error, None
        self.camera_flash = self.camera_flash.cut_short()

    def _keep_facts(self, batch: Batch, now: float) -> Refusals:
        self._lighting, refused = self._lighting.after(facts(batch), None, now)
        return refused

    def _retry_later(self, now: float) -> None:
        is_urgent = self.camera_flash.may_be_alight
        self.due = now + (FLASH_RETRY if is_urgent else self._retry_delay)

    def _schedule(self, now: float, *, expect_more: bool) -> None:
        """Set `due`, and let go of an idle port."""
        writer, plan = self.writer, self.writer.plan
        if self._phase is Phase.LEFT and not self.camera_flash.may_be_alight:
            is_closed = now >= self._close_at
            writer.rest(close=is_closed)
            self.due = inf if is_closed else self._close_at
            return
        if plan is None:
            self._retry_later(now)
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
        if writer.opened_with and due > now + IDLE:
            if expect_more:
                due = now + IDLE
            else:
                writer.rest()
        self.due = due

    def _report(self, batch: Batch, refused: Refusals) -> Report | None:
        last, nodes = self.report, self.writer.port.nodes
        is_same = self._lighting is last.lighting and self._error is last.error
        if not batch and is_same and nodes == last.nodes:
            return None
        self.report = Report(self._lighting, batch, self._error, refused, nodes)
        return self.report
