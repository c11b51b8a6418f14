"""The demo's make-believe house: sensors that a visitor changes from the dashboard.

Each sensor is a template helper with a device class and an area, so that Home
Assistant's conditions treat it as a real one. It copies its value from a toggle or a
slider, which is its control.
"""

from dataclasses import dataclass
from typing import Any

from .instance import Instance

TANK = "input_number.tank_level"
TIMER = "timer.tea"


@dataclass(frozen=True)
class Sensor:
    """What all of the house's sensors have."""

    name: str
    area: str
    device_class: str

    @property
    def object_id(self) -> str:
        """Return the part of its entity id after the dot."""
        return self.name.lower().replace(" ", "_")

    @property
    def control_name(self) -> str:
        """Return the name of its toggle or slider."""
        return f"Simulate {self.name.lower()}"


@dataclass(frozen=True)
class BinarySensor(Sensor):
    """A sensor that follows a toggle."""

    @property
    def entity_id(self) -> str:
        """Return the sensor's entity id."""
        return f"binary_sensor.{self.object_id}"

    @property
    def control(self) -> str:
        """Return the toggle's entity id."""
        return f"input_boolean.simulate_{self.object_id}"


@dataclass(frozen=True)
class NumericSensor(Sensor):
    """A sensor that follows a slider."""

    unit: str
    minimum: float
    maximum: float
    step: float
    first_value: float

    @property
    def entity_id(self) -> str:
        """Return the sensor's entity id."""
        return f"sensor.{self.object_id}"

    @property
    def control(self) -> str:
        """Return the slider's entity id."""
        return f"input_number.simulate_{self.object_id}"


CELLAR = "Cellar"
FRONT_DOOR = BinarySensor("Front door", "Hall", "door")
BACK_DOOR = BinarySensor("Back door", "Kitchen", "door")
BINARY_SENSORS = [
    BinarySensor("Sump leak", CELLAR, "moisture"),
    BinarySensor("Boiler leak", CELLAR, "moisture"),
    FRONT_DOOR,
    BACK_DOOR,
    BinarySensor("Mailbox", "Hall", "opening"),
]
FREEZER = NumericSensor(
    "Freezer temperature",
    "Kitchen",
    "temperature",
    unit="°C",
    minimum=-25,
    maximum=5,
    step=1,
    first_value=-18,
)
CO2 = NumericSensor(
    "CO2",
    "Kitchen",
    "carbon_dioxide",
    unit="ppm",
    minimum=400,
    maximum=1600,
    step=50,
    first_value=600,
)
NUMERIC_SENSORS = [FREEZER, CO2]
# While this toggle is on, the back door's sensor is unavailable.
FLAT_BATTERY = "input_boolean.flat_battery_at_the_back_door"


def add_house(home: Instance) -> None:
    """Add the areas, the sensors with their controls, a tank and a timer."""
    for area in {sensor.area for sensor in (*BINARY_SENSORS, *NUMERIC_SENSORS)}:
        home.command("config/area_registry/create", name=area)
    home.command(
        "input_boolean/create",
        name="Flat battery at the back door",
        icon="mdi:battery-off",
    )
    for binary_sensor in BINARY_SENSORS:
        add_binary_sensor(home, binary_sensor)
    for numeric_sensor in NUMERIC_SENSORS:
        add_numeric_sensor(home, numeric_sensor)
    add_tank(home)
    add_timer(home)


def area_id(name: str) -> str:
    """Return the id that Home Assistant gives one of the house's areas."""
    return name.lower()


def add_binary_sensor(home: Instance, sensor: BinarySensor) -> None:
    """Add a toggle, and the sensor that follows it."""
    home.command("input_boolean/create", name=sensor.control_name)
    fields: dict[str, Any] = {}
    if sensor is BACK_DOOR:
        has_power = f"{{{{ is_state('{FLAT_BATTERY}', 'off') }}}}"
        fields["additional_options"] = {"availability": has_power}
    add_template(home, sensor, fields)


def add_numeric_sensor(home: Instance, sensor: NumericSensor) -> None:
    """Add a slider, and the sensor that follows it."""
    home.command(
        "input_number/create",
        name=sensor.control_name,
        min=sensor.minimum,
        max=sensor.maximum,
        step=sensor.step,
        unit_of_measurement=sensor.unit,
    )
    home.call("input_number.set_value", sensor.control, value=sensor.first_value)
    add_template(home, sensor, {"unit_of_measurement": sensor.unit})


def add_template(
    home: Instance, sensor: BinarySensor | NumericSensor, fields: dict[str, Any]
) -> None:
    """Add the template helper that copies a sensor's control, and give it its area."""
    domain, _, _ = sensor.entity_id.partition(".")
    form = {
        "name": sensor.name,
        "device_class": sensor.device_class,
        "state": f"{{{{ states('{sensor.control}') }}}}",
        **fields,
    }
    home.flow("flow", "template", {"next_step_id": domain}, form)
    home.command(
        "config/entity_registry/update",
        entity_id=sensor.entity_id,
        area_id=area_id(sensor.area),
    )
    # Assist names a cause only if it is exposed, and leak sensors are not by default.
    home.command(
        "homeassistant/expose_entity",
        assistants=["conversation"],
        entity_ids=[sensor.entity_id],
        should_expose=True,
    )


def add_tank(home: Instance) -> None:
    """Add a slider that stands for a tank's level."""
    home.command(
        "input_number/create",
        name="Tank level",
        min=0,
        max=100,
        unit_of_measurement="%",
        icon="mdi:water",
    )
    home.call("input_number.set_value", TANK, value=65)


def add_timer(home: Instance) -> None:
    """Add a timer that starts again whenever it has run out."""
    home.command("timer/create", name="Tea", duration="00:00:30", restore=True)
    home.call("timer.start", TIMER)
    again = {
        "alias": "Start the tea timer again",
        "triggers": {"trigger": "state", "entity_id": TIMER, "to": "idle", "for": 3},
        "actions": {"action": "timer.start", "target": {"entity_id": TIMER}},
    }
    home.api("config/automation/config/tea", again)
