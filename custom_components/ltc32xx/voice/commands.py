"""What a sentence or an LLM can ask of our lights."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class ShowEffect:
    """Start an effect. With an end or a priority, it is shown as an alert."""

    effect: str
    color: str | None = None
    brightness: int | None = None
    cycles: int | None = None
    duration: float | None = None
    priority: float | None = None


@dataclass(frozen=True, kw_only=True)
class StopEffect:
    """Clear the alerts, and end the effect too unless `keep_effect`."""

    keep_effect: bool = False


@dataclass(frozen=True, kw_only=True)
class ListAlerts:
    """Say which alerts there are, or which fit a name."""

    name: str | None = None


@dataclass(frozen=True, kw_only=True)
class DismissAlerts:
    """Dismiss the alerts that fit a name, or all. `is_one` refuses several."""

    name: str | None = None
    is_one: bool = False


type Command = ShowEffect | StopEffect | ListAlerts | DismissAlerts
