"""Decides when one chip is written: for batches, frames, retries and refreshes."""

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
from .messages import Batch, Leave, Report, Signal, Start, apply_facts, facts
from .ports.port import Port, PortOptions
from .track import FRAME
from .writer import Clock, Writer

# All in seconds. The wait after a failed write doubles from the first to the longest.
FIRST_RETRY = 0.25
LONGEST_RETRY = 10
# The wait while a camera flash may still be alight.
FLASH_RETRY = 0.1
# A port with nothing to write for this long is released. An open descriptor holds up
# the removal of a USB adapter, and with it the whole hub.
IDLE = 5


class Phase(Enum):
    """When a player writes."""

    # For every batch, frame and refresh.
    PLAYING = auto()
    # After a failure: at growing intervals, and for any batch that is not just facts.
    RETRYING = auto()
    # After a Leave: once more.
    LEAVING = auto()
    # Only for a change or to end a camera flash. Another entry may have the chip now.
    LEFT = auto()


class Player:
    """Keeps one chip showing its lighting.

    It has no thread and never sleeps. Its runner calls `step` with each batch, and
    without one when the time `due` has come.
    """

    def __init__(self, port: Port, lighting: Lighting, clock: Clock) -> None:
        """Prepare. Nothing is written before the first batch."""
        self.writer = Writer(port, clock)
        # When `step` should next be called, even without a batch.
        self.due = inf
        # The latest report.
        self.report = Report(lighting, (), None, {}, port.nodes)
        self._clock = clock
        self._lighting = lighting
        self._camera_flash = CameraFlash()
        self._phase = Phase.PLAYING
        self._error: ChipError | None = None
        self._retry_delay = FIRST_RETRY
        self._last_frame = -inf
        self._refresh_interval = inf
        self._refresh_at = inf
        # What the latest Leave has asked for.
        self._close_at = inf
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

    @property
    def is_flashing(self) -> bool:
        """Return whether a camera flash may be alight."""
        return self._camera_flash.may_be_alight

    @property
    def write_deadline(self) -> float:
        """Return when the call to the port that is under way counts as hanging."""
        return self.writer.deadline

    @property
    def is_given_up(self) -> bool:
        """Return whether a write has been given up, and no RESUME has come since."""
        return self.writer.is_given_up

    def describe(self) -> dict[str, Any]:
        """Return what diagnostics should show of the chip and its port."""
        return self.writer.describe()

    def check_camera_rested(self, now: float) -> None:
        """Raise a RequestError if it is too soon for another camera flash."""
        self._camera_flash.check_rested(now)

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
            # Leave these facts to the next retry. A row's source that changes often
            # would otherwise have a missing chip tried several times a second.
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
        # Take the requests one by one, as the one that raised may well raise again.
        # A camera flash is left out: its caller is told that it has failed.
        for request in batch:
            with suppress(Exception):
                if not isinstance(request, Fire):
                    self._take((request,), now)
        self._lighting, refused = apply_facts(self._lighting, batch, now)
        return self._report(batch, refused)

    def _take(self, batch: Batch, now: float) -> Refusals:
        """Act on what a batch means for the player itself, as opposed to its lights."""
        refused: Refusals = {}
        for request in batch:
            match request:
                case Change() if self._camera_flash.may_be_alight:
                    if self._commands_camera(request):
                        self._camera_flash = self._camera_flash.cut_short()
                case Fire():
                    try:
                        self._camera_flash = self._camera_flash.fired(request, now)
                    except RequestError as error:
                        refused[request] = error
                case Start():
                    self._start(request)
                case Leave():
                    self._leave(request, now)
                case PortOptions():
                    self.writer.options = request
                case Signal.RESUME:
                    self.writer.is_given_up = False
        return refused

    def _commands_camera(self, change: Change) -> bool:
        """Return whether a change commands the camera's light, as no alert does."""
        board = self._lighting.board
        return not change.is_fact and any(map(board.is_camera, change.keys))

    def _start(self, start: Start) -> None:
        self._phase = Phase.PLAYING
        self._is_dark = False
        self._refresh_interval = start.refresh_interval
        self._refresh_at = inf
        self.writer.plan = None
        self.writer.rest()

    def _leave(self, leave: Leave, now: float) -> None:
        if leave.dark or self._phase in (Phase.PLAYING, Phase.LEAVING):
            self._phase = Phase.LEAVING
        else:
            # The player has left already, or its chip does not answer.
            self._phase = Phase.LEFT
        self._close_at = now + leave.close_after
        self._camera_flash = self._camera_flash.cut_short()
        self._is_dark |= leave.dark

    def _owes_write(self, batch: Batch, now: float) -> bool:
        """Return whether a player that has left must write all the same.

        It must end a camera flash. It must also repeat a write that hung, if the chip
        is to be dark or the port is not yet due to close.
        """
        if self._camera_flash.may_be_alight:
            return True
        return Signal.RESUME in batch and (self._is_dark or now < self._close_at)

    def _show(self, batch: Batch, changes: list[Change], now: float) -> Refusals:
        """Write, and keep the changes only if the chip acknowledges them."""
        writer = self.writer
        signals = [request for request in batch if isinstance(request, Signal)]
        # A refresh sends every register, and not just those that have changed.
        refresh = (
            bool(signals or self._error or self._is_dark) or now >= self._refresh_at
        )
        if refresh:
            self._refresh_at = inf
        wanted, refused = self._lighting.after(changes, writer.plan, now)
        has_left = self._phase in (Phase.LEAVING, Phase.LEFT)
        shown = wanted
        if has_left:
            if self._is_dark:
                shown = Lighting.start(wanted.board, now)
            shown = without_host(shown, writer.plan, now)
            # Before the write, so that it is not tried again if it fails.
            self._phase = Phase.LEFT

        planned_at = writer.write(
            partial(self._next_plan, shown),
            now,
            refresh=refresh,
            reset=Signal.RESET in signals,
        )
        self._lighting = wanted
        self._phase = Phase.LEFT if has_left else Phase.PLAYING
        self._error = None
        self._retry_delay = FIRST_RETRY
        if self._camera_flash.may_be_alight:
            self._camera_flash = self._camera_flash.written(planned_at, self._clock())
        return refused

    def _next_plan(self, lighting: Lighting, previous: Plan | None, now: float) -> Plan:
        if now >= lighting.expires:
            # An alert has run out during an attempt that failed.
            lighting, _ = lighting.after((), None, now)
        chip = lighting.board.chip
        tracks = self._camera_flash.over(lighting.tracks, chip, now)
        return chip.plan(previous, tracks, lighting.controls, now)

    def _note_failure(self, error: ChipError) -> None:
        if self._error:
            self._retry_delay = min(2 * self._retry_delay, LONGEST_RETRY)
        if self._phase is Phase.PLAYING:
            self._phase = Phase.RETRYING
        self._error = error
        self.writer.plan = None
        self._camera_flash = self._camera_flash.cut_short()

    def _keep_facts(self, batch: Batch, now: float) -> Refusals:
        """Apply the facts of a batch that has not been written, and drop the rest."""
        self._lighting, refused = self._lighting.after(facts(batch), None, now)
        return refused

    def _retry_later(self, now: float) -> None:
        is_urgent = self._camera_flash.may_be_alight
        self.due = now + (FLASH_RETRY if is_urgent else self._retry_delay)

    def _schedule(self, now: float, *, expect_more: bool) -> None:
        """Set `due`, and release the port if it has nothing to do.

        With `expect_more`, the port stays open for a while, in case a command follows.
        """
        writer = self.writer
        plan = writer.plan
        if self._phase is Phase.LEFT and not self._camera_flash.may_be_alight:
            is_closed = now >= self._close_at
            writer.rest(close=is_closed)
            self.due = inf if is_closed else self._close_at
            return
        if plan is None:
            self._retry_later(now)
            return

        self._schedule_refresh(plan, now)
        next_change = min(plan.wake, self._lighting.expires)
        next_frame = max(next_change, self._last_frame + FRAME)
        due = min(next_frame, self._refresh_at)
        if self._camera_flash.may_be_alight:
            due = min(due, self._camera_flash.until)
        if writer.opened_with and due > now + IDLE:
            if expect_more:
                due = now + IDLE
            else:
                writer.rest()
        self.due = due

    def _schedule_refresh(self, plan: Plan, now: float) -> None:
        """Plan a refresh, which mends a chip that has lost power unnoticed."""
        if self._lighting.is_blank(now):
            self._refresh_at = inf
            return
        longest = self._lighting.board.chip.longest_refresh_interval(plan)
        interval = min(self._refresh_interval, longest)
        self._refresh_at = min(self._refresh_at, now + interval)

    def _report(self, batch: Batch, refused: Refusals) -> Report | None:
        """Return a report if there is a batch to answer, or anything has changed."""
        last = self.report
        nodes = self.writer.port.nodes
        is_same = self._lighting is last.lighting and self._error is last.error
        if not batch and is_same and nodes == last.nodes:
            return None
        self.report = Report(self._lighting, batch, self._error, refused, nodes)
        return self.report
