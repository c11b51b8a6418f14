"""What a chip is left showing when Home Assistant stops or unloads its entry."""

from dataclasses import replace
from math import inf

from ..chips.chip import Plan
from ..track import Blink, Track, steady
from .alert import Alert
from .effects import Motion, Rainbow
from .lighting import Lighting
from .stack import Stack


def without_host(lighting: Lighting, shown: Plan | None, now: float) -> Lighting:
    """Return what the chip can go on showing with no further write.

    A blink goes on if the chip's own timer plays it. Any other effect becomes a steady
    light, because it might otherwise stop in a dark moment.
    """
    stacks = {key: _lasting(stack, now) for key, stack in lighting.stacks.items()}
    draft = Lighting.start(lighting.board, now, stacks, lighting.controls)
    # Only the planner knows which blink gets the timer, so ask it.
    blinking = [_only_blinking(track, now) for track in draft.tracks]
    trial = lighting.board.chip.plan(shown, blinking, lighting.controls, now)
    draft.tracks = []
    for track in blinking:
        if track.effect and not trial.sustains(track.effect):
            track = _held(track, now)
        draft.tracks.append(track)
    return draft


def _lasting(stack: Stack, now: float) -> Stack:
    """Return the stack without the layers that have an end, and with nothing moving."""
    if isinstance(stack.own.effect, Motion | Rainbow):
        stack = stack.with_own(effect=None)
    endless = [alert for alert in stack.alerts if alert.until == inf]
    stack = stack._replace(
        statuses=tuple(map(_without_motion, stack.statuses)),
        alerts=tuple(map(_without_motion, endless)),
        overlay=None,
    )
    return stack.without_short_fades(now)


def _without_motion(alert: Alert) -> Alert:
    if isinstance(alert.timed_effect, Motion | Rainbow):
        return alert._replace(effect=None)
    return alert


def _held(track: Track, now: float) -> Track:
    """Return a track that stays at the step which this one has reached."""
    step, _ = track.before_effect(now)
    return steady(step, track.drive)


def _only_blinking(track: Track, now: float) -> Track:
    """Return a track held at its step, with its effect only if that is a blink."""
    held = _held(track, now)
    if isinstance(track.effect, Blink):
        return replace(held, effect=track.effect, epoch=track.epoch)
    return held
