"""What the user is told after a change of wiring or options."""

import pytest

from homeassistant.helpers import entity_registry as er, issue_registry as ir
from homeassistant.setup import async_setup_component
from tests.support.bench import DOMAIN, LEDS

LED = "light.ltc3220_led_{}".format


def issues(hass):
    return [i for i in ir.async_get(hass).issues.values() if i.domain == DOMAIN]


def listed(hass):
    return [
        line
        for issue in issues(hass)
        for line in issue.translation_placeholders["list"].splitlines()
    ]


def automation(alias, action):
    trigger = {"trigger": "event", "event_type": "ring"}
    return {"alias": alias, "triggers": trigger, "actions": action}


def turn_on(entity_id):
    return {"action": "light.turn_on", "target": {"entity_id": entity_id}}


@pytest.fixture
async def users(hass, rig):
    led4 = er.async_get(hass).async_get(LED(4))
    by_device = {"device_id": led4.device_id, "domain": "light", "entity_id": led4.id}
    config = {
        "automation": [
            automation("[Bell](x)", turn_on([LED(1), LED(2)])),
            automation("Other", turn_on(LED(18))),
            automation("Device", by_device | {"type": "turn_on"}),
        ],
        "script": {"mail": {"sequence": turn_on(f"{{{{ '{LED(3)}' }}}}")}},
        "scene": [{"name": "Night", "entities": {LED(5): "on"}}],
    }
    for domain in config:
        assert await async_setup_component(hass, domain, config)
    await rig.rest()


@pytest.mark.usefixtures("users")
async def test_users_of_removed_lights_are_listed(hass, rig):
    await rig.rgb(first=7)
    assert listed(hass) == []
    await rig.combine("RGB", "single", "RGB", outputs=LEDS[:3])
    bell = rf"- **\[Bell\]\(x\)** (`automation.bell_x`): `{LED(1)}`, `{LED(2)}`"
    mail = f"- **mail** (`script.mail`): `{LED(3)}`"
    assert listed(hass) == [bell, mail]

    await rig.switch("Fan", "led4")
    await rig.options(outputs=LEDS[:4] + LEDS[5:])
    device = f"- **Device** (`automation.device`): `{LED(4)}`"
    night = f"- **Night** (`scene.night`): `{LED(5)}`"
    assert listed(hass) == [bell, device, night, mail]

    hass.config_entries.async_remove_subentry(rig.entry, rig.subentry_id("RGB"))
    await rig.rest()
    assert listed(hass) == [device, night]
    await rig.clock.run(hass.config_entries.async_remove(rig.entry.entry_id))
    assert listed(hass) == []


@pytest.mark.usefixtures("users")
async def test_a_row_is_reported_like_a_light(hass, rig):
    await rig.subentry("row", {"name": "Bar", "outputs": LEDS[16:]})
    assert listed(hass) == [f"- **Other** (`automation.other`): `{LED(18)}`"]
