"""What crosses between the event loop and a player's thread.

Neither side changes a message once it is sent, or the Lighting in it.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
import logging
from typing import NamedTuple

from .camera import Fire
from .errors import ChipError, Fault
from .lighting.lighting import Change, Lighting, Refusals
from .ports.nodes import Node, NodeFamily
from .ports.port import PortOptions

LOGGER = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Start:
    """Show the lighting, assuming nothing about the chip, and keep trying to."""

    refresh_interval: float


@dataclass(frozen=True, slots=True)
class Leave:
    """Show only what needs no host, and close the port after some seconds."""

    close_after: float
    # Show nothing at all. The lighting is kept for the next Start.
    dark: bool = False


class Signal(Enum):
    """A request that needs no details."""

    # Send everything again, in case the chip has lost it.
    REFRESH = auto()
    # Pulse the reset line first.
    RESET = auto()
    # The call that was given up as hanging has returned, so write again.
    RESUME = auto()


type Request = Change | Fire | Start | Leave | PortOptions | Signal
# Requests that become one write.
type Batch = tuple[Request, ...]


def facts(requests: Iterable[Request]) -> list[Change]:
    """Return the changes that hold even if the chip cannot be written."""
    return [r for r in requests if isinstance(r, Change) and r.is_fact]


def salvage(
    lighting: Lighting, requests: Iterable[Request], now: float
) -> tuple[Lighting, Refusals]:
    """Apply the facts among some requests one by one, so that each fails alone."""
    refused: Refusals = {}
    for fact in facts(requests):
        try:
            lighting, refusal = lighting.after((fact,), None, now)
        except Exception as raised:
            LOGGER.exception("Unexpected error in a change")
            refusal = {fact: ChipError(Fault.UNEXPECTED, error=repr(raised))}
        refused |= refusal
    return lighting, refused


class Report(NamedTuple):
    """The outcome of a batch, or news that the player has of its own accord."""

    # What the chip has acknowledged, and the facts that have come since.
    lighting: Lighting
    batch: Batch
    error: ChipError | None
    refused: Refusals
    nodes: Mapping[NodeFamily, Node]
