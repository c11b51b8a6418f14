"""Works out what one write has done to the actions' alerts, and which call did it."""

from collections.abc import Collection
from typing import NamedTuple

from homeassistant.core import Context

from ..driver.lighting.alert import Alert
from ..driver.lighting.lighting import Lighting
from ..driver.messages import Report, facts
from ..ledger import Call
from .events import AlertEvent, events_between


class Happening(NamedTuple):
    """An alert has come to one light, or has left it."""

    key: str
    alert: Alert
    event: AlertEvent
    # That of the call that did it, if a call did.
    context: Context | None = None


def happenings(
    before: Lighting,
    report: Report,
    keys: Collection[str],
    calls: list[Call],
    now: float,
) -> list[Happening]:
    """Return what has happened on some lights, up to the report that answers calls."""
    found = _between(before, report.lighting, keys, now)
    if not found:
        return []
    if len(calls) == 1:
        return [_done_by(happening, calls[0].context) for happening in found]

    # Two automations may each raise an alert on one light in the same write. To tell
    # whose is whose, their calls are applied again, one at a time. Nothing is written.
    lights = {happening.key for happening in found}
    contexts: dict[tuple[str, str], Context | None] = {}
    lighting = before
    for call in calls:
        changes = [
            change
            for change in facts(call.requests)
            if change not in report.refused and not lights.isdisjoint(change.keys)
        ]
        if not changes:
            continue
        after, _ = lighting.after(changes, None, now)
        for step in _between(lighting, after, lights, now):
            contexts[step.key, step.alert.id] = call.context
        lighting = after
    return [
        _done_by(happening, contexts.get((happening.key, happening.alert.id)))
        for happening in found
    ]


def _between(
    before: Lighting, after: Lighting, keys: Collection[str], now: float
) -> list[Happening]:
    found = []
    for key in keys:
        old = before.stacks.get(key)
        new = after.stacks.get(key)
        if old and new and old.alerts is not new.alerts:
            for alert, event in events_between(old.alerts, new.alerts, now):
                found.append(Happening(key, alert, event))
    return found


def _done_by(happening: Happening, context: Context | None) -> Happening:
    # An alert runs out by itself, whoever has made a call at that moment.
    if happening.event is AlertEvent.ENDED:
        return happening
    return happening._replace(context=context)
