"""What crosses between a player's thread and its owner. All of it is immutable."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from .camera import CameraFlash, Fire
from .errors import ChipError, RequestError
from .lighting.lighting import Change, Lighting
from .ports.nodes import Node, NodeFamily
from .ports.port import PortOptions


@dataclass(frozen=True, slots=True)
class Start:
    """Show this lighting, assuming nothing about the chip, and keep trying to."""

    lighting: Lighting
    refresh_interval: float


@dataclass(frozen=True, slots=True)
class Leave:
    """Show only what needs no host, and close the port after some seconds."""

    close_after: float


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


@dataclass(frozen=True, slots=True)
class Report:
    """The outcome of a batch, or news that the player has of its own accord."""

    # The last lighting that the chip acknowledged, or the one to start with.
    lighting: Lighting
    batch: Batch = ()
    error: ChipError | None = None
    # The requests that were left out of the write.
    refused: Mapping[Request, RequestError] = field(default_factory=dict)
    camera_flash: CameraFlash = field(default_factory=CameraFlash)
    nodes: Mapping[NodeFamily, Node] = field(default_factory=dict)
