"""Assist, Google Assistant, Alexa and the LLM tool through core, and the blueprints."""

from datetime import UTC, datetime
import json
from pathlib import Path
import shutil

import pytest

from scripts.lib.instance import CONFIGURATION

from .conftest import started
from .github import ROOT
from .looking import eventually, pin

LIGHTS = {"light.status", *(f"light.ltc3220_led_{n}" for n in range(4, 19))}
THIRD = pytest.approx(6.7, abs=0.1)


def colour(home, chip):
    return [home.pins(chip)[f"ULED{n}"] for n in (1, 2, 3)]


def say(home, text):
    answer = home.api("conversation/process", {"text": text})
    return answer["response"]["speech"]["plain"]["speech"]


def attribute(home, entity_id, name):
    return lambda: home.api(f"states/{entity_id}")["attributes"].get(name)


def test_assist(home, chip):
    eventually(lambda: say(home, "Slowly pulse the status light red"), "Breathing.")
    assert attribute(home, "light.status", "effect")() == "gradation_slow"
    eventually(lambda: colour(home, chip), [20, 0, 0])
    assert say(home, "Flash the status light blue 99 times, please") == "Blinking."
    eventually(lambda: colour(home, chip), [0, 0, 20])
    assert say(home, "Stop the status light from flashing") == "Stopped."
    assert attribute(home, "light.status", "alert")() is None
    assert colour(home, chip) == [20, 0, 0]

    alert = {"entity_id": "light.status", "alert_id": "Cellar leak (0cc175)"}
    home.api("services/ltc32xx/alert", alert | {"color_name": "blue"})
    answer = say(home, "Why is the status light blinking?")
    assert answer == "Status has one alert: Cellar leak."
    eventually(lambda: say(home, "Dismiss the leak alert"), "Dismissed Cellar leak.")
    assert colour(home, chip) == [20, 0, 0]
    assert say(home, "Are there any alerts?") == "The lights have no alerts."

    led = "light.ltc3220_led_4"
    home.command("config/entity_registry/update", entity_id=led, aliases=["Tank (top"])
    eventually(lambda: say(home, "make the tank top light blink"), "Blinking.")
    assert say(home, "make tank (top steady") == "Stopped."
    assert pin(home, chip, 4)() == 20
    home.command(
        "homeassistant/expose_entity",
        assistants=["conversation"],
        entity_ids=[led],
        should_expose=False,
    )
    assert "Sorry" in say(home, "make the tank top light blink")
    assert attribute(home, led, "effect")() == "off"


def test_assist_names_the_cause_and_credits_the_speaker(home, chip):
    led = "light.ltc3220_led_7"
    attic = "binary_sensor.attic"
    home.api(f"states/{attic}", {"state": "off"})
    home.command(
        "homeassistant/expose_entity",
        assistants=["conversation"],
        entity_ids=[attic],
        should_expose=True,
    )
    home.command("config/entity_registry/update", entity_id=led, name="Roof")
    condition = [{"condition": "state", "entity_id": attic, "state": "on"}]
    rule = {"name": "Leak", "lights": [led], "condition": condition}
    home.flow("subentries/flow", [chip, "alert"], rule)
    start = datetime.now(UTC).isoformat()
    home.api(
        f"states/{attic}", {"state": "on", "attributes": {"friendly_name": "Attic"}}
    )

    cause = "Roof has one alert: Leak, from the attic."
    eventually(lambda: say(home, "Why is the roof light blinking?"), cause)
    dismissed = "Dismissed Leak. The light stays on for Leak, until that is over."
    eventually(lambda: say(home, "Stop the blinking"), dismissed)
    assert pin(home, chip, 7)() == 20

    def dismissed_by():
        rows = home.command("logbook/get_events", start_time=start, entity_ids=[led])
        dismissals = [row for row in rows if "dismissed" in row.get("message", "")]
        return [row.get("context_user_id") for row in dismissals]

    eventually(dismissed_by, [home.command("auth/current_user")["id"]])
    home.api(f"states/{attic}", {"state": "off"})


def test_a_lights_spoken_name(home, chip):
    led = "light.ltc3220_led_8"
    home.command("config/entity_registry/update", entity_id=led, name="Mailbox")
    eventually(lambda: say(home, "Blink Mailbox for half a minute"), "Blinking.")
    assert attribute(home, led, "alert")() == "voice"
    assert say(home, "Blink Mailbox red and blue").startswith("Sorry. I can do only")
    assert say(home, "Clear the alert on the mailbox") == "Cleared."

    # Assist's own sentences need an alias. None stands for the full name.
    aliases = [None, "Mailbox"]
    home.command("config/entity_registry/update", entity_id=led, aliases=aliases)
    say(home, "Turn on Mailbox")
    assert pin(home, chip, 8)() == 20
    say(home, "Turn off LTC3220 Mailbox")
    assert pin(home, chip, 8)() == 0


def test_llm_tool(tmp_path, github):
    components = tmp_path / "custom_components"
    shutil.unpack_archive(ROOT / "dist/ltc32xx.zip", components / "ltc32xx")
    (caller := components / "llm_caller").mkdir()
    shutil.copy(Path(__file__).with_name("llm_caller.py"), caller / "__init__.py")
    manifest = {"domain": caller.name, "name": caller.name, "version": "1.0"}
    (caller / "manifest.json").write_text(json.dumps(manifest))

    with started(tmp_path, github, CONFIGURATION + "llm:\nllm_caller:\n") as home:
        chip = home.add_simulated_chip("ltc3220")
        home.wait_for_lights({"light.ltc3220_led_4"})
        alert = {"name": "LTC3220 LED 4", "effect": "blink", "duration": 60}
        call = {"tool": "ltc32xx__light_effect", "arguments": alert}
        answer = home.api("services/llm_caller/call?return_response", call)
        assert answer["service_response"] == {"result": "Blinking."}
        assert attribute(home, "light.ltc3220_led_4", "alert")() == "voice"
        eventually(pin(home, chip, 4), 20)
        eventually(pin(home, chip, 4), 0)
        call["arguments"] = {"effect": "clear_alerts", "alert": "voice"}
        answer = home.api("services/llm_caller/call?return_response", call)
        assert answer["service_response"] == {"result": "Dismissed Voice command."}
        assert "Detected that" not in home.output.read_text()


def test_alert_while(home, chip):
    inputs = {"source": "sensor.tank", "below": 10, "lights": ["light.status"]}

    def save(**look):
        use = {"path": "ltc32xx/alert_while.yaml", "input": inputs | look}
        home.api("config/automation/config/tank", {"use_blueprint": use})

    home.api("states/sensor.tank", {"state": "5"})
    save(effect="off")
    eventually(lambda: colour(home, chip), [20, 0, 0])
    save(effect="off", color=[0, 0, 255])
    eventually(lambda: colour(home, chip), [0, 0, 20])
    home.stop()
    home.start()
    # The sensor is not back yet, so the saved alert holds.
    eventually(lambda: colour(home, chip), [0, 0, 20])
    home.api("states/sensor.tank", {"state": "50"})
    eventually(lambda: colour(home, chip), [0, 0, 0])
    home.api("config/automation/config/tank", method="DELETE")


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
    assert say(home, "make the status light breathe") == "Breathing."
    eventually(pin(home, chip, 1), 20)
    eventually(pin(home, chip, 1), 0)
    for name in blueprints:
        home.api(f"config/automation/config/{name}", method="DELETE")
