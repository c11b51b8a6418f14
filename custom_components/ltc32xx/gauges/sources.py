"""What `__init__.py` calls until it uses `follower.py` itself."""

from homeassistant.core import HomeAssistant, callback

from ..coordinator import LTC32xxCoordinator
from ..driver.lighting.lamp import Lamp
from ..driver.lighting.lighting import Change
from ..wiring.board import RowFields
from .follower import SourceFollower
from .readings import read_fill
from .source import row_source


def source_facts(hass: HomeAssistant, row: Lamp, fields: RowFields) -> list[Change]:
    """Return the change that brings a row to its source's value, if it has one."""
    change = read_fill(hass, row, row_source(fields))
    return [change] if change else []


@callback
def async_follow_source(coordinator: LTC32xxCoordinator, row: Lamp) -> None:
    """Have a row follow its source."""
    subentry = coordinator.entry.subentries[row.key]
    SourceFollower(coordinator, row, subentry).async_start()
