"""Google Assistant and Alexa through core's own handlers, and the blueprints."""

import pytest

from .test_browser import eventually, pin

LIGHTS = {"light.status", *(f"light.ltc3220_led_{n}" for n in range(4, 19))}
THIRD = pytest.approx(6.7, abs=0.1)


def colour(home, chip):
    return [home.pins(chip)[f"ULED{n}"] for n in (1, 2, 3)]


def test_google(home, chip):
    def ask(intent, **payload):
        request = {"intent": f"action.devices.{intent}", "payload": payload}
        return home.api("google_assistant", {"requestId": "1", "inputs": [request]})

    def execute(command, **params):
        execution = {"command": f"action.devices.commands.{command}", "params": params}
        devices = [{"id": "light.status"}]
        ask("EXECUTE", commands=[{"devices": devices, "execution": [execution]}])

    assert {device["id"] for device in ask("SYNC")["payload"]["devices"]} == LIGHTS
    execute("OnOff", on=True)
    assert colour(home, chip) == [20, 20, 20]
    execute("ColorAbsolute", color={"spectrumRGB": 0x0000FF})
    execute("BrightnessAbsolute", brightness=33)
    assert colour(home, chip) == [0, 0, THIRD]
    execute("SetModes", updateModeSettings={"effect": "blink"})
    eventually(pin(home, chip, 3), 0)
    eventually(pin(home, chip, 3), THIRD)
    execute("OnOff", on=False)
    assert colour(home, chip) == [0, 0, 0]


def test_alexa(home, chip):
    def direct(interface, name, **payload):
        header = {"namespace": f"Alexa.{interface}", "name": name}
        directive = {
            "header": header | {"payloadVersion": "3", "messageId": "1"},
            "payload": payload,
        }
        if interface != "Discovery":
            directive["endpoint"] = {"endpointId": "light#status"}
        return home.api("alexa/smart_home", {"directive": directive})["event"][
            "payload"
        ]

    found = [e["endpointId"] for e in direct("Discovery", "Discover")["endpoints"]]
    ours = {e.replace("#", ".") for e in found if "ltc3220" in e or "#status" in e}
    assert ours == LIGHTS
    direct("PowerController", "TurnOn")
    eventually(lambda: colour(home, chip), [20, 20, 20])
    green = {"hue": 120, "saturation": 1, "brightness": 1}
    direct("ColorController", "SetColor", color=green)
    eventually(lambda: colour(home, chip), [0, 20, 0])
    direct("BrightnessController", "SetBrightness", brightness=33)
    eventually(lambda: colour(home, chip), [0, THIRD, 0])
    direct("PowerController", "TurnOff")
    eventually(lambda: colour(home, chip), [0, 0, 0])


def test_blueprints(home, chip):
    source, bar = "sensor.source", ["light.ltc3220_led_5", "light.ltc3220_led_6"]
    blueprints = {
        "status_led": {
            "source": source,
            "light": "light.ltc3220_led_4",
            "looks": [{"state": "50", "brightness": 33}],
        },
        "level_bar": {"sensor": source, "lights": bar},
        "voice_effects": {},
    }
    for name, inputs in blueprints.items():
        use = {"path": f"ltc32xx/{name}.yaml", "input": inputs}
        home.api(f"config/automation/config/{name}", {"use_blueprint": use})
    home.api("services/automation/reload", {})

    home.api(f"states/{source}", {"state": "50"})
    eventually(lambda: [pin(home, chip, n)() for n in (4, 5, 6)], [THIRD, 20, 0])
    answer = home.api("conversation/process", {"text": "make the status light breathe"})
    assert answer["response"]["speech"]["plain"]["speech"] == "Breathing."
    eventually(pin(home, chip, 1), 20)
    eventually(pin(home, chip, 1), 0)
    for name in blueprints:
        home.api(f"config/automation/config/{name}", method="DELETE")
