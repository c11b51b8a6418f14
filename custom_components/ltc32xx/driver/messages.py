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
    """Write the whole lighting, whatever the chip holds, and retry until that works."""

    # The seconds between refreshes, which write everything again.
    refresh_interval: float


@dataclass(frozen=True, slots=True)
class Leave:
    """Show only what the chip can go on showing by itself, and then stop writing."""

    # The seconds after which the port is closed.
    close_after: float
    # Show nothing at all. The lighting is kept for the next Start.
    dark: bool = False


class Signal(Enum):
    """A request that needs no details."""

    # Send everything again, in case the chip has lost it.
    REFRESH = auto()
    # Pulse the chip's reset line, and then send everything again.
    RESET = auto()
    # Write again after a write that hung. It is queued when that write is given up, so
    # the player gets it only once the write has returned.
    RESUME = auto()


type Request = Change | Fire | Start | Leave | PortOptions | Signal
# Requests that become one write.
type Batch = tuple[Request, ...]


def facts(requests: Iterable[Request]) -> list[Change]:
    """Return the changes that hold even if the chip cannot be written."""
    return [
        request
        for request in requests
        if isinstance(request, Change) and request.is_fact
    ]


def apply_facts(
    lighting: Lighting, requests: Iterable[Request], now: float
) -> tuple[Lighting, Refusals]:
    """Apply the facts among some requests, without a write.

    They are applied one by one, so that one which raises does not lose the others.
    """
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
    """The player's answer to a batch, or its news, such as an alert that ran out."""

    # What the chip has acknowledged, and the facts that have come since.
    lighting: Lighting
    # The batch that this answers. It is empty for news.
    batch: Batch
    # Why the latest write failed, or None if it succeeded.
    error: ChipError | None
    refused: Refusals
    # Where the port last found its devices, which a replug may have renumbered.
    nodes: Mapping[NodeFamily, Node]
