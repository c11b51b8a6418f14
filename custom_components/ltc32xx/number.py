"""The dimmer, the chip's adjustable currents, and each row's fill and period."""

from collections import deque
from collections.abc import Callable, Mapping
from typing import Any, override

from homeassistant.components.number import NumberDeviceClass, NumberEntity, NumberMode
from homeassistant.const import (
    ATTR_DOMAIN,
    EVENT_CALL_SERVICE,
    PERCENTAGE,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
    EntityCategory,
    Platform,
    UnitOfElectricCurrent,
    UnitOfTime,
)
from homeassistant.core import (
    CALLBACK_TYPE,
    Context,
    Event,
    HassJob,
    HomeAssistant,
    callback,
)
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.event import async_call_at

from .coordinator import LTC32xxConfigEntry, LTC32xxCoordinator
from .driver.chips.chip import Parameter
from .driver.errors import RequestError
from .driver.lighting.changes import set_control, set_fill, set_period
from .driver.lighting.effects import LONGEST_PERIOD, SHORTEST_PERIOD
from .driver.lighting.glide import still
from .driver.lighting.lamp import Lamp
from .driver.lighting.lighting import Change
from .entity import ControlEntity, LampEntity, LTC32xxEntity
from .gauges.pace import Allowance, next_countdown_report
from .translated_errors import translated

PARALLEL_UPDATES = 0
# A scene sets its entities at once, so only the latest few can still be at work.
REMEMBERED_SCENE_CALLS = 16
NO_VALUE = (STATE_UNAVAILABLE, STATE_UNKNOWN)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: LTC32xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the numbers."""
    coordinator = entry.runtime_data
    board = coordinator.board
    # The controls without a unit are switches and selects.
    controls = [control for control in board.controls if control.unit]
    async_add_entities(ControlNumber(coordinator, control) for control in controls)
    for row in board.lights:
        # A row that was deleted during the set-up goes with the reload that follows.
        if row.is_row and row.key in entry.subentries:
            numbers = [FillNumber(coordinator, row), PeriodNumber(coordinator, row)]
            async_add_entities(numbers, config_subentry_id=row.key)


class LTC32xxNumber(LTC32xxEntity, NumberEntity):
    """What all of a chip's numbers share."""

    async def _async_set(self, value: float, change: Change) -> None:
        """Make the change that sets a value, if that value is in range."""
        # Core's range check lets NaN through.
        if not self.native_min_value <= value <= self.native_max_value:
            raise translated(RequestError("invalid_value", value=value))
        await self.async_request(change)


class ControlNumber(ControlEntity, LTC32xxNumber):
    """The dimmer, or a current. The chip rounds a current down to one of its steps."""

    def __init__(self, coordinator: LTC32xxCoordinator, control: Parameter) -> None:
        """Take the range and the unit from the control."""
        super().__init__(coordinator, control)
        self._attr_native_min_value = control.minimum
        self._attr_native_max_value = control.maximum
        self._attr_native_unit_of_measurement = control.unit
        if control.unit == UnitOfElectricCurrent.MILLIAMPERE:
            self._attr_device_class = NumberDeviceClass.CURRENT

    @property
    @override
    def native_value(self) -> float:
        return float(self.coordinator.lighting.controls[self.key])

    @override
    async def async_set_native_value(self, value: float) -> None:
        await self._async_set(value, set_control(self.key, value))


@callback
def _is_scene_call(call: Mapping[str, Any]) -> bool:
    return bool(call[ATTR_DOMAIN] == Platform.SCENE)


class FillNumber(LampEntity, LTC32xxNumber):
    """The part of a row that is lit."""

    _attr_native_min_value = 0
    _attr_native_max_value = 100
    _attr_native_unit_of_measurement = PERCENTAGE

    def __init__(self, coordinator: LTC32xxCoordinator, row: Lamp) -> None:
        """Put the number on its row's device."""
        super().__init__(coordinator, row, row.fill_key, "fill")
        self._allowance = Allowance()
        self._cancel_timer: CALLBACK_TYPE | None = None
        self._scene_contexts: deque[Context] = deque(maxlen=REMEMBERED_SCENE_CALLS)

    @property
    @override
    def native_value(self) -> float | None:
        level = self.stack.own.fill.level
        if level is None:
            return None
        part = level.at(self.hass.loop.time())
        return round(100.0 * part, 1)

    @override
    async def async_set_native_value(self, value: float) -> None:
        if not self.lamp.has_source:
            await self._async_set(value, set_fill(self.lamp, still(value / 100)))
            return
        # A scene that was made of the row's device includes this number, whether or
        # not the user meant it to. It is ignored, so that the scene does not fail.
        if self._context not in self._scene_contexts:
            raise translated(RequestError("fill_has_source", entity=self.entity_id))

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(self._cancel_report)
        self._schedule_countdown_report()
        if self.lamp.has_source:
            stop_listening = self.hass.bus.async_listen(
                EVENT_CALL_SERVICE, self._remember_scene_call, _is_scene_call
            )
            self.async_on_remove(stop_listening)

    @callback
    def _remember_scene_call(self, event: Event) -> None:
        self._scene_contexts.append(event.context)

    @callback
    @override
    def _handle_change(self, context: Context | None = None) -> None:
        """Report a change now, or later if the row's source keeps changing."""
        if not self._is_next_value_of_source():
            self._report(context)
        elif self.hass.loop.time() >= self._allowance.next_report:
            self._report_source()
        else:
            self._schedule(self._report_source, self._allowance.next_report)

    def _is_next_value_of_source(self) -> bool:
        """Return whether a source has gone from one value to another.

        Only that may be reported late. A value that is lost or back must show at once.
        """
        if not self.lamp.has_source or not self.available or self.native_value is None:
            return False
        reported = self.hass.states.get(self.entity_id)
        return reported is not None and reported.state not in NO_VALUE

    def _report_source(self) -> None:
        self._allowance.count_report(self.hass.loop.time())
        self._report()

    def _report(self, context: Context | None = None) -> None:
        super()._handle_change(context)
        self._schedule_countdown_report()

    def _schedule_countdown_report(self) -> None:
        self._cancel_report()
        level = self.stack.own.fill.level
        when = next_countdown_report(level, self.hass.loop.time())
        if when is not None:
            self._schedule(self._report, when)

    def _schedule(self, report: Callable[[], None], when: float) -> None:
        """Make a report at a time of the event loop's, in place of any that is due."""
        self._cancel_report()
        job = HassJob(callback(lambda _: report()), cancel_on_shutdown=True)
        self._cancel_timer = async_call_at(self.hass, job, when)

    @callback
    def _cancel_report(self) -> None:
        if self._cancel_timer:
            self._cancel_timer()
            self._cancel_timer = None


class PeriodNumber(LampEntity, LTC32xxNumber):
    """How long one cycle of a row's moving effects takes."""

    _attr_device_class = NumberDeviceClass.DURATION
    _attr_entity_category = EntityCategory.CONFIG
    _attr_mode = NumberMode.BOX
    _attr_native_min_value = SHORTEST_PERIOD
    _attr_native_max_value = LONGEST_PERIOD
    _attr_native_step = 0.1
    _attr_native_unit_of_measurement = UnitOfTime.SECONDS

    def __init__(self, coordinator: LTC32xxCoordinator, row: Lamp) -> None:
        """Put the number on its row's device."""
        super().__init__(coordinator, row, row.period_key, "period")

    @property
    @override
    def native_value(self) -> float:
        return self.stack.period

    @override
    async def async_set_native_value(self, value: float) -> None:
        await self._async_set(value, set_period(self.lamp, value))
