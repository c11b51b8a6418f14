"""What a sentence or an LLM can ask of our lights."""

from dataclasses import dataclass

from homeassistant.exceptions import ServiceValidationError


class RefusalError(ServiceValidationError):
    """Says why nothing was done.

    It is not translated, because it answers an English sentence or is read by an LLM.
    """


@dataclass(frozen=True, kw_only=True)
class Appearance:
    """How the speaker has described an alert, as in "the blinking red light"."""

    color: str | None = None
    is_moving: bool = False

    def __bool__(self) -> bool:
        """Return whether anything was described."""
        return self.color is not None or self.is_moving


@dataclass(frozen=True, kw_only=True)
class ShowEffect:
    """Start an effect. With an end or a priority, it is shown as an alert."""

    effect: str
    color: str | None = None
    brightness: float | None = None
    cycles: int | None = None
    duration: float | None = None
    priority: float | None = None
    # A sentence for the answer, about something that the effect cannot do.
    caveat: str | None = None


@dataclass(frozen=True)
class StopEffect:
    """End the lights' effects, and clear their alerts."""


@dataclass(frozen=True, kw_only=True)
class ClearAlerts:
    """Clear the alerts of lights that the speaker has named."""

    # The speaker said "the alert", so if there are several we ask which.
    is_one: bool = False


@dataclass(frozen=True, kw_only=True)
class DismissAlerts:
    """Dismiss the alerts that fit a name and an appearance, and say which they were."""

    name: str | None = None
    appearance: Appearance = Appearance()
    # The speaker said "the alert", so if several fit we ask which.
    is_one: bool = False


@dataclass(frozen=True, kw_only=True)
class StopBlinking:
    """Stop the one thing that moves, whether it is an alert or a light's own effect."""

    appearance: Appearance


@dataclass(frozen=True, kw_only=True)
class ListAlerts:
    """Say what the lights show and why, or only the alerts that fit a name."""

    name: str | None = None
    # If no alert looks like this, all are listed.
    appearance: Appearance = Appearance()


type Command = (
    ShowEffect | StopEffect | ClearAlerts | DismissAlerts | StopBlinking | ListAlerts
)
