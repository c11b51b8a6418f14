"""The changes that can be made to a Lighting.

Each function runs on the event loop and returns a Change. The player applies that
later, on the chip's thread, to a draft of the next lighting.
"""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from ..chips.chip import Plan
from ..errors import RequestError
from .alert import Alert, meant_by
from .effects import ROW_PERIOD, Motion, Rainbow
from .fade_start import shown_brightness
from .glide import Fill, Glide, still
from .lamp import Lamp
from .lighting import Change, Lighting
from .picture import Picture
from .stack import Stack
from .walk import Walk

OFF = {"on": False, "effect": None}
BRIEF_BLINK_PERIOD = 0.5

# Returns an alert as it is to look on one light, which may lack its colour or effect.
type Fit = Callable[[Stack], Alert]


def command(key: str, fields: Mapping[str, Any], seconds: float = 0) -> Change:
    """Change some fields of a lamp's Look, fading for `seconds`.

    A fade of a field that is not among them goes on.
    """

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        stack = draft.stacks[key]
        lamp = stack.lamp
        own = stack.own
        look = stack.look._replace(**fields)

        effect = lamp.effect(look.effect, stack.period)
        if seconds > 0 and not look.on and isinstance(own.effect, Motion | Rainbow):
            # Keep a moving effect while it fades out, or a row would light in full.
            effect = own.effect
        epoch = own.epoch if effect == own.effect else draft.epoch_of(effect, now)

        shares = own.shares
        if "color" in fields:
            # A light that is dark comes on in its new colour, not in its old one.
            color_seconds = seconds if own.brightness.at(now) else 0
            ends = zip(shares, lamp.shares(look.color), strict=True)
            shares = tuple(share.to(end, now, color_seconds) for share, end in ends)

        brightness = own.brightness
        stays_on = look.on and stack.look.on
        if "brightness" in fields or not stays_on:
            # A fade starts from what the pins show. But if a blink goes on, it starts
            # from the brightness of the blinks, even during a dark moment.
            has_effect_throughout = effect and own.effect
            if seconds > 0 and shown and not has_effect_throughout:
                brightness = still(shown_brightness(stack, draft, shown, now))
            brightness = brightness.to(look.lit_brightness, now, seconds)

        own = Picture(brightness, shares, own.fill, effect, epoch)
        # The new stack has no overlay, because any command ends one.
        draft.stacks[key] = Stack(
            lamp, look, own, stack.period, stack.statuses, stack.alerts
        )

    return Change(apply, (key,))


def blink_briefly(key: str, fields: Mapping[str, Any], seconds: float) -> Change:
    """Blink a light for some seconds, in its look with these fields changed.

    This is what Home Assistant's light actions call `flash`.
    """

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        stack = draft.stacks[key]
        look = stack.look._replace(**fields)
        blinks = Alert(
            period=BRIEF_BLINK_PERIOD,
            duration=seconds,
            brightness=look.lit_brightness,
            color=look.color,
        )
        is_lit = bool(stack.look.on or stack.alerts or stack.statuses)
        overlay = blinks.started(now, dark_first=is_lit)
        draft.stacks[key] = stack._replace(overlay=overlay)

    return Change(apply, (key,))


def set_control(key: str, value: bool | float | str) -> Change:
    """Set the dimmer or one of the chip's own controls."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        draft.controls[key] = value

    return Change(apply, (key,))


def set_fill(row: Lamp, level: Glide | None) -> Change:
    """Light a part of a row. None shows that its source has no value."""
    return refill(row, lambda fill, now: fill.to(level, now))


def refill(row: Lamp, next_fill: Callable[[Fill, float], Fill]) -> Change:
    """Replace a row's fill with `next_fill(its current fill, the time)`.

    A fill that comes from a source is kept even if the write fails.
    """

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        stack = draft.stacks[row.key]
        draft.stacks[row.key] = stack.with_own(fill=next_fill(stack.own.fill, now))

    return Change(apply, (row.fill_key,), is_fact=row.has_source)


def forget_countdown(key: str) -> Change:
    """Reset a row's countdown, when the row gets another source.

    Otherwise the new source's end time would be taken as an update of the old one's.
    """

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        if stack := draft.stacks.get(key):
            fill = stack.own.fill._replace(countdown=None)
            draft.stacks[key] = stack.with_own(fill=fill)

    return Change(apply, is_fact=True)


def set_period(row: Lamp, period: float) -> Change:
    """Change the speed of a row's moving effects. One that is playing does not jump."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        stack = draft.stacks[row.key]._replace(period=period)
        old = stack.own.effect
        new = row.effect(stack.look.effect, period)
        if old and new and old != new:
            phase = (now - stack.own.epoch) / old.period % 1
            stack = stack.with_own(effect=new, epoch=now - phase * new.period)
        draft.stacks[row.key] = stack

    return Change(apply, (row.period_key,))


def show_alert(
    keys: Collection[str], fit: Fit, raised: float, *, dark_first: bool
) -> Change:
    """Put an action's alert on these lights, or on none if one has no room for it.

    Its time counts from `raised`, the time of the call, so that several chips keep in
    step. With `dark_first`, counted blinks begin with a dark moment.

    An alert without an end also ends all walks and previews, unless it only repeats
    one that is there already.
    """

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        # A reload may have rewired the chip since the call named its lights.
        alerts = {key: fit(draft.stacks[key]) for key in keys if key in draft.stacks}
        for key, alert in alerts.items():
            draft.stacks[key].check_room(alert.id, now)
        for key, alert in alerts.items():
            stack = draft.stacks[key].at(raised)
            earlier = stack.of_action(alert.id)
            alert = alert._replace(since=earlier.since if earlier else raised)
            is_repeat = earlier is not None and alert.repeats(earlier)
            if earlier and is_repeat:
                alert = earlier.renewed(raised)
            elif alert.duration:
                alert = alert.started(raised, dark_first=False)
            elif alert.cycles:
                alert = alert.started(raised, dark_first=dark_first)
            else:
                alert = alert._replace(epoch=draft.epoch_of(alert.timed_effect, now))
            others = [other for other in stack.alerts if other is not earlier]
            draft.stacks[key] = stack.with_alerts([*others, alert])
            if alert.is_alarm and not is_repeat:
                draft.end_walks_and_previews()

    return Change(apply, keys, is_fact=True)


def clear_alerts(keys: Collection[str], alert_id: str | None = None) -> Change:
    """Take the alert with an id off these lights, or all alerts without an id.

    The alerts of rules stay: each rule takes its own off, through `show_rule`.
    """

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        for key in draft.stacks.keys() & keys:
            stack = draft.stacks[key]
            cleared = meant_by(alert_id, stack.alert_ids)
            kept = [
                alert for alert in stack.alerts if alert.rule or alert.id not in cleared
            ]
            draft.stacks[key] = stack.with_alerts(kept)

    return Change(apply, keys, is_fact=True)


def show_rule(
    rule: str, keys: Collection[str], fit: Fit | None, *, has_new_cause: bool = False
) -> Change:
    """Put a rule's alert or status on these lights, and take it off all others.

    With None for `fit`, it is taken off every light. An alert that is raised by this,
    or that `has_new_cause`, also ends all walks and previews.
    """

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        for key, stack in draft.stacks.items():
            if fit and key in keys and key not in draft.disabled:
                alert = fit(stack)
                is_raised = _is_raised(alert, stack.of_rule(rule))
                _place_rule(draft, key, alert, now)
                if alert.is_alarm and (is_raised or has_new_cause):
                    draft.end_walks_and_previews()
            elif stack.of_rule(rule):
                draft.stacks[key] = stack.without_rule(rule)

    return Change(apply, keys, is_fact=True)


def _is_raised(alert: Alert, earlier: Alert | None) -> bool:
    """Return whether a rule's alert is new, or is active again after a dismissal."""
    return earlier is None or (earlier.is_dismissed and not alert.is_dismissed)


def _place_rule(draft: Lighting, key: str, alert: Alert, now: float) -> None:
    """Put a rule's alert or status on one light, unless it is there already."""
    if alert.is_status:
        # A status always follows the dimmer.
        alert = alert._replace(ignore_dimmer=False)
    stack = draft.stacks[key]
    earlier = stack.of_rule(alert.rule)
    if earlier and alert.repeats(earlier):
        return
    since = now
    if earlier and not _is_raised(alert, earlier):
        since = earlier.since
    epoch = draft.epoch_of(alert.timed_effect, now)
    draft.stacks[key] = stack.with_rule(alert._replace(since=since, epoch=epoch))


def preview_alert(keys: Collection[str], fit: Fit | None) -> Change:
    """Show a form's alert on these lights as an overlay. None for `fit` ends it."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        for key in draft.stacks.keys() & keys:
            stack = draft.stacks[key]
            overlay = fit(stack)._replace(epoch=now) if fit else None
            draft.stacks[key] = stack._replace(overlay=overlay)

    # The end must hold even if the write fails, or the preview would stay for good.
    return Change(apply, is_fact=fit is None)


def start_walk(name: str, walk: Walk) -> Change:
    """Start a walk, in place of any that has the same name."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        if draft.dimmer == 0:
            # Nothing would light, and the user might take the LEDs for broken.
            raise RequestError("dimmer_at_zero")
        draft.walks = {**draft.walks, name: walk._replace(began=now)}

    return Change(apply)


def end_walk(name: str) -> Change:
    """End a walk, so that its outputs show their lights again."""

    def apply(draft: Lighting, shown: Plan | None, now: float) -> None:
        walks = dict(draft.walks)
        walks.pop(name, None)
        draft.walks = walks

    return Change(apply, is_fact=True)


def disable(keys: Collection[str]) -> Change:
    """Reset whatever has a disabled entity, as nobody could change it any more.

    A lamp goes off and loses its alerts. A control, fill or period gets its default.
    """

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
