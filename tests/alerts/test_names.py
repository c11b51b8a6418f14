"""The names that people read and hear for an alert's id."""

import pytest

from custom_components.ltc32xx.alerts.names import readable_name


async def test_an_id_reads_as_a_name(hass, rig):
    hass.states.async_set("binary_sensor.back_door", "on")
    names = {
        "front_door_open": "Front door open",
        "doorbell": "Doorbell",
        "Garage open (fd3310)": "Garage open",
        "Garage open (left)": "Garage open (left)",
        "(fd3310)": "(fd3310)",
        "CO₂ high": "CO₂ high",
        "iPhone battery": "iPhone battery",
        "ölstand__niedrig": "Ölstand niedrig",
        "wi-fi down": "Wi-fi down",
        "binary_sensor.back_door": "Back door",
        "v1.2": "V1.2",
        "42": "42",
        "___": "___",
        "alert": "Unnamed alert",
        "while_0123456789ab": "Unnamed alert",
        "voice": "Voice command",
    }
    assert {alert_id: readable_name(hass, alert_id) for alert_id in names} == names


@pytest.mark.parametrize(
    ("system", "asked", "name"),
    [
        ("de", None, "Unbenannte Meldung"),
        ("de", "en", "Unnamed alert"),
        ("en", "es-419", "Alerta sin nombre"),
        ("de", "pl", "Unnamed alert"),
    ],
)
async def test_an_unnamed_alert_in_each_language(hass, rig, system, asked, name):
    hass.config.language = system
    assert readable_name(hass, "alert", asked) == name
