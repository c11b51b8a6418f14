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
    has_twin: bool = False


@dataclass(frozen=True, slots=True)
class NodeFamily:
    """The numbered nodes of one kind, such as /dev/i2c-N."""

    prefix: str
    sysfs: str
    wrong_kind: Fault

    def resolve(self, typed: str) -> str:
        """Return the node that a number, name, path or symlink stands for.

        Opening is not harmless (a watchdog starts counting), so nothing but a node of
        this family is accepted.
        """
        text = unicodedata.normalize("NFKC", typed).translate(_PASTED).strip()
        stem = self.prefix.rstrip("-")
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
        numbered = [
            (number, path)
            for path in DEV.glob(f"{self.prefix}*")
            if (number := self._number(path)) is not None and not path.is_symlink()
        ]
        return [path for _, path in sorted(numbered)]

    def describe(self, node: Path, name: str) -> Node:
        """Return a node's lasting identity."""
        link = SYS / self.sysfs / node.name
        place = str(link.resolve().parent) if link.exists() else ""
        lasting_name = _VOLATILE.sub("", name).strip(" -\n")
        return Node(str(node), lasting_name, _VOLATILE.sub("", place))

    def _number(self, path: Path) -> int | None:
        match = re.fullmatch(f"{self.prefix}([0-9]+)", path.name)
        return int(match[1]) if match else None


def incarnation(path: str) -> tuple[str, int, int]:
    """Return a value that changes when a node is replaced, as it is by a replug."""
    status = Path(path).stat()
    return path, status.st_ino, status.st_ctime_ns


def identify(path: str, present: Sequence[Node]) -> Node:
    """Return what to remember of the device that a user has chosen."""
    chosen = next((node for node in present if node.path == path), Node(path))
    return replace(chosen, has_twin=sum(d.name == chosen.name for d in present) > 1)


def locate(known: Node, present: Sequence[Node], twins: Collection[str] = ()) -> Node:
    """Find a remembered device again, if there can be no doubt which it is."""
    occupant = next((node for node in present if node.path == known.path), None)
    if not known.name or (occupant and not occupant.name):
        # There is nothing to compare. Opening it tells what is wrong, if anything.
        return known

    namesakes = [node for node in present if node.name == known.name]
    matches = [node for node in namesakes if node.place == known.place]
    if occupant in matches:
        return known
    if not matches and not known.has_twin and known.name not in twins:
        matches = namesakes
    if len(matches) == 1:
        return replace(matches[0], has_twin=known.has_twin or len(namesakes) > 1)
    fault = Fault.DEVICE_MOVED if occupant or namesakes else Fault.NO_DEVICE
    raise ChipError(fault, device=known.path)
