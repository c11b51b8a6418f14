"""The changes that can be made to a Lighting."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Mapping
from typing import Any

from ..chips.chip import Plan
from .alert import Alert, meant_by
from .effects import ROW_PERIOD, Motion, Rainbow
from .glide import Fill, Glide, still
from .lamp import FULL, Lamp
from .lighting import Change, Lighting
from .picture import Picture
from .stack import Stack
from .walk import Walk

OFF = {"on": False, "effect": None}
# Brightnesses that are fine enough to reach each of 255 steps under perceptual dimming.
LEVELS = [quarters / 4 for quarters in range(4 * FULL + 1)]
FLASH_PERIOD = 0.5


def command(key: str, fields: Mapping[str, Any], seconds: float = 0) -> Change:
    """Change some fields of a lamp's Look. A fade of any other field goes on."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        stack = draft.stacks[key]
        lamp, own = stack.lamp, stack.own
        look = stack.look._replace(**fields)
        effect = lamp.effect(look.effect, stack.period)
        if seconds > 0 and not look.on and isinstance(own.effect, Motion | Rainbow):
            # Keep a moving effect while it fades out, or a row would light in full.
            effect = own.effect
        brightness, shares = own.brightness, own.shares
        if "color" in fields:
            # A light that is dark comes on in its new colour.
            fading = seconds if brightness.at(now) else 0
            ends = zip(shares, lamp.shares(look.color), strict=True)
            shares = tuple(share.to(end, now, fading) for share, end in ends)
        if "brightness" in fields or not (look.on and stack.look.on):
            # A fade starts from what the pins show. But under an effect that goes on,
            # it is the effect's height that fades.
            if seconds > 0 and shown and not (effect and own.effect):
                brightness = still(_shown_brightness(stack, draft, shown, now))
            brightness = brightness.to(look.brightness * look.on, now, seconds)
        epoch = own.epoch if effect == own.effect else draft.epoch_of(effect, now)
        own = Picture(brightness, shares, own.fill, effect, epoch)
        # The new stack has no flash, because any command ends one.
        draft.stacks[key] = Stack(
            lamp, look, own, stack.period, stack.statuses, stack.alerts
        )

    return Change(apply, (key,))


def _shown_brightness(stack: Stack, draft: Lighting, shown: Plan, now: float) -> float:
    """Return the brightness that the pins show.

    It differs from the lamp's own during a blink, a ramp of the chip's or a flash.
    """
    lamp, own, dimmer = stack.lamp, stack.own, draft.dimmer
    steps = [shown.shown(channel.index).sample(now)[0] for channel in lamp.channels]
    tracks = [draft.tracks[channel.index] for channel in lamp.channels]
    # A track with `frames` has a moving colour or fill. Its pins may be one frame
    # behind, so a difference there says nothing about the brightness.
    shows_own = not stack.flash and all(
        not track.effect and (track.frames or track.level(now)[0] == step)
        for track, step in zip(tracks, steps, strict=True)
    )
    if shows_own or isinstance(own.effect, Motion):
        return own.brightness.at(now)

    def steps_at(brightness: float) -> list[int]:
        return own._replace(brightness=still(brightness)).steps(lamp, dimmer, now)

    def lead_step(brightness: float) -> int:
        return steps_at(brightness)[lead]

    full = steps_at(FULL)
    lead = full.index(max(full))
    step = min(steps[lead], full[lead])
    # Under the dimmer, many brightnesses give the same step. Take the nearest to the
    # lamp's own, because the difference would show if the dimmer rose during the fade.
    lowest = LEVELS[bisect_left(LEVELS, step, key=lead_step)]
    highest = LEVELS[bisect_right(LEVELS, step, key=lead_step) - 1]
    return min(max(own.brightness.at(now), lowest), highest)


def flash(key: str, fields: Mapping[str, Any], seconds: float) -> Change:
    """Blink a light for some seconds, in its look with these fields changed."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        stack = draft.stacks[key]
        look = stack.look._replace(**fields)
        blinks = Alert(
            period=FLASH_PERIOD,
            duration=seconds,
            brightness=look.brightness * look.on,
            color=look.color,
        ).started(now, dark_first=stack.look.on or bool(stack.alerts or stack.statuses))
        draft.stacks[key] = stack._replace(flash=blinks)

    return Change(apply, (key,))


def set_control(key: str, value: bool | float | str) -> Change:
    """Set the dimmer or one of the chip's own controls."""
    return Change(lambda draft, *_: draft.controls.update({key: value}), (key,))


def set_fill(row: Lamp, level: Glide | None) -> Change:
    """Light a part of a row."""
    return refill(row, lambda fill, now: fill.to(level, now))


def refill(row: Lamp, next_fill: Callable[[Fill, float], Fill]) -> Change:
    """Work out a row's fill from its last and the time. A source's word is a fact."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        stack = draft.stacks[row.key]
        draft.stacks[row.key] = stack.with_own(fill=next_fill(stack.own.fill, now))

    return Change(apply, (row.fill_key,), is_fact=row.has_source)


def forget_countdown(key: str) -> Change:
    """Have a row take the next time that it is given for a countdown of its own."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        if stack := draft.stacks.get(key):
            fill = stack.own.fill._replace(countdown=None)
            draft.stacks[key] = stack.with_own(fill=fill)

    return Change(apply, is_fact=True)


def set_period(row: Lamp, period: float) -> Change:
    """Change the speed of a row's moving effects, from the phase that they are in."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        stack = draft.stacks[row.key]._replace(period=period)
        old, new = stack.own.effect, row.effect(stack.look.effect, period)
        if old and new and old != new:
            phase = (now - stack.own.epoch) / old.period % 1
            stack = stack.with_own(effect=new, epoch=now - phase * new.period)
        draft.stacks[row.key] = stack

    return Change(apply, (row.period_key,))


def show_alert(
    keys: Collection[str],
    fit: Callable[[Stack], Alert],
    raised: float,
    *,
    dark_first: bool,
) -> Change:
    """Put an alert on all of these lights or on none. `fit` gives it for each."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        # A reload may have rewired the chip since the call named its lights.
        alerts = {key: fit(draft.stacks[key]) for key in keys if key in draft.stacks}
        for key, alert in alerts.items():
            draft.stacks[key].check_room(alert.id, now)
        for key, alert in alerts.items():
            stack = draft.stacks[key].at(raised)
            earlier = next(
                (x for x in stack.alerts if x.id == alert.id and not x.rule), None
            )
            alert = alert._replace(since=earlier.since if earlier else raised)
            if earlier and alert.repeats(earlier):
                alert = earlier.renewed(raised)
            elif alert.cycles or alert.duration:
                alert = alert.started(
                    raised, dark_first=dark_first and not alert.duration
                )
            else:
                alert = alert._replace(epoch=draft.epoch_of(alert.pattern, now))
            others = [x for x in stack.alerts if x is not earlier]
            draft.stacks[key] = stack.with_alerts([*others, alert])

    return Change(apply, keys, is_fact=True)


def clear_alerts(keys: Collection[str], alert_id: str | None = None) -> Change:
    """Take one alert off some lights, or all. A rule's is left to that rule."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        for key in draft.stacks.keys() & keys:
            stack = draft.stacks[key]
            cleared = meant_by(alert_id, stack.alert_ids)
            kept = [x for x in stack.alerts if x.rule or x.id not in cleared]
            draft.stacks[key] = stack.with_alerts(kept)

    return Change(apply, keys, is_fact=True)


def show_rule(
    rule: str, keys: Collection[str], fit: Callable[[Stack], Alert] | None
) -> Change:
    """Put a rule's alert or status on these lights, and take it off all others.

    `fit` returns it as it is to look on one light. With None, it is taken off all.
    """

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        for key, stack in draft.stacks.items():
            earlier = stack.of_rule(rule)
            if fit and key in keys and key not in draft.disabled:
                alert = fit(stack)
                if alert.is_status:
                    # Only an alert may break the dark of the night.
                    alert = alert._replace(ignore_dimmer=False)
                if earlier and alert.repeats(earlier):
                    continue
                is_new = not earlier or earlier.is_dismissed > alert.is_dismissed
                since = earlier.since if earlier and not is_new else now
                alert = alert._replace(
                    since=since, epoch=draft.epoch_of(alert.pattern, now)
                )
                draft.stacks[key] = stack.with_rule(alert)
            elif earlier:
                draft.stacks[key] = stack.without_rule(rule)

    return Change(apply, keys, is_fact=True)


def preview_alert(
    keys: Collection[str], fit: Callable[[Stack], Alert] | None
) -> Change:
    """Show a form's alert as a flash, which is neither saved nor listed, or end it."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        for key in draft.stacks.keys() & keys:
            stack = draft.stacks[key]
            alert = fit(stack)._replace(epoch=now) if fit else None
            draft.stacks[key] = stack._replace(flash=alert)

    return Change(apply, is_fact=fit is None)


def start_walk(name: str, walk: Walk) -> Change:
    """Light groups of outputs in turn, in place of any walk with the same name."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        draft.walks = {**draft.walks, name: walk._replace(began=now)}

    return Change(apply)


def end_walk(name: str) -> Change:
    """Give a walk's outputs back to their lights."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        draft.walks = {k: walk for k, walk in draft.walks.items() if k != name}

    return Change(apply, is_fact=True)


def disable(keys: Collection[str]) -> Change:
    """Stop driving what has no entity: lamps go off, and the rest to its default."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        draft.disabled = draft.disabled.union(keys)
        for control in draft.board.controls:
            if control.key in keys:
                draft.controls[control.key] = control.default
        for key, lamp in draft.board.lamps.items():
            if key in keys:
                command(key, OFF).apply(draft, shown, now)
                draft.stacks[key] = draft.stacks[key]._replace(statuses=(), alerts=())
            if lamp.fill_key in keys and not lamp.has_source:
                draft.stacks[key] = draft.stacks[key].with_own(fill=Fill())
            if lamp.period_key in keys:
                set_period(lamp, ROW_PERIOD).apply(draft, shown, now)

    return Change(apply, is_fact=True)
