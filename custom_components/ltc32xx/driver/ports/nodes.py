"""Device nodes: what users call them, and how to find one that was renumbered."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
import os
from pathlib import Path
import re
import unicodedata

from ..errors import ChipError, Fault

DEV = Path("/dev")
SYS = Path("/sys")

# The parts of names and sysfs paths that change with every replug or renumbering.
_VOLATILE = re.compile(
    r" at bus \d+ device \d+| on hidraw\d+|i2c-\d+|(?<=:[0-9A-F]{4})\.[0-9A-F]{4}"
)

# What copying from a web page adds: quotes, invisible marks and long dashes.
_PASTED = str.maketrans("\u2010\u2013", "--", "\"'`\u201c\u201d\u200b\ufeff")


@dataclass(frozen=True, slots=True)
class Node:
    """A device node and what identifies the hardware behind it."""

    path: str
    # Empty where the system does not tell.
    name: str = ""
    # Where it is attached, which tells apart devices of one name.
    place: str = ""
    # Another device of the same name has been seen, so the name alone proves nothing.
    has_twin: bool = False


@dataclass(frozen=True, slots=True)
class NodeFamily:
    """The numbered nodes of one kind, such as /dev/i2c-N."""

    # What comes before the number in a node's name.
    prefix: str
    # The folder under /sys that describes these nodes.
    sysfs: str
    # The fault for a path that is not one of these nodes.
    wrong_kind: Fault

    def resolve(self, typed: str) -> str:
        """Return the node that a number, name, path or symlink stands for.

        Nothing but a node of this family is accepted, because merely opening some
        others does harm: /dev/watchdog, for one, starts counting down to a reboot.
        """
        text = unicodedata.normalize("NFKC", typed).translate(_PASTED).strip()
        stem = self.prefix.rstrip("-")
        # Such as "1", "i2c 1", "i2c1" or "dev/i2c-1".
        short = rf"(?:(?:/?dev/)?{stem}[-_ ]?)?([0-9]{{1,9}})/?"
        if match := re.fullmatch(short, text, re.IGNORECASE):
            text = f"{self.prefix}{int(match[1])}"
        if text.isprintable():
            path = Path(os.path.realpath(DEV / text))
            if path.parent == DEV and self._number(path) is not None:
                return str(path)
        raise ChipError(self.wrong_kind, device=typed.strip())

    def nodes(self) -> list[Path]:
        """Return the nodes that exist, in numerical order."""
        numbered = []
        for path in DEV.glob(f"{self.prefix}*"):
            number = self._number(path)
            if number is not None and not path.is_symlink():
                numbered.append((number, path))
        return [path for _, path in sorted(numbered)]

    def describe(self, node: Path, name: str) -> Node:
        """Return a node with those parts of its name and place that a replug keeps."""
        link = SYS / self.sysfs / node.name
        place = str(link.resolve().parent) if link.exists() else ""
        lasting_name = _VOLATILE.sub("", name).strip(" -\n")
        return Node(str(node), lasting_name, _VOLATILE.sub("", place))

    def _number(self, path: Path) -> int | None:
        match = re.fullmatch(f"{self.prefix}([0-9]+)", path.name)
        return int(match[1]) if match else None


def fingerprint(path: str) -> tuple[str, int, int]:
    """Return a value that changes when a node is replaced, as it is by a replug."""
    status = Path(path).stat()
    return path, status.st_ino, status.st_ctime_ns


def identify(path: str, present: Sequence[Node]) -> Node:
    """Return what to remember of the device that a user has chosen."""
    chosen = next((node for node in present if node.path == path), Node(path))
    namesakes = [node for node in present if node.name == chosen.name]
    return replace(chosen, has_twin=len(namesakes) > 1)


def locate(known: Node, present: Sequence[Node], twins: Collection[str] = ()) -> Node:
    """Find a remembered device again, or raise if there is any doubt which it is.

    `twins` names more devices that must be in their old place to be recognized.
    """
    # The device that has the remembered path now.
    occupant = next((node for node in present if node.path == known.path), None)
    if not known.name or (occupant and not occupant.name):
        # There is nothing to compare. Opening it tells what is wrong, if anything.
        return known

    namesakes = [node for node in present if node.name == known.name]
    matches = [node for node in namesakes if node.place == known.place]
    if occupant in matches:
        return known
    if not matches and not known.has_twin and known.name not in twins:
        # It may have been plugged into another socket.
        matches = namesakes
    if len(matches) == 1:
        return replace(matches[0], has_twin=known.has_twin or len(namesakes) > 1)
    fault = Fault.DEVICE_MOVED if occupant or namesakes else Fault.NO_DEVICE
    raise ChipError(fault, device=known.path)
