"""The repair that lists what still uses entities that are gone."""

from unittest.mock import patch

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import CoreState
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers import entity_registry as er, issue_registry as ir
from homeassistant.setup import async_setup_component
from tests.support.bench import DOMAIN, LEDS
from tests.support.forms import error_text
from tests.support.notices import issues, listed
from tests.support.rules import add_rule, add_status

LED = "light.ltc3220_led_{}".format
BELL = "- **Bell** (`automation.bell`): {}".format


def automation(alias, action):
    trigger = {"trigger": "event", "event_type": "ring"}
    return {"alias": alias, "triggers": trigger, "actions": action}


def turn_on(entity_id):
    return {"action": "light.turn_on", "target": {"entity_id": entity_id}}


def using(domain, entity_id):
    """Return the configuration of an automation, script or scene named Bell."""
    return {
        "automation": [{"id": "bell", **automation("Bell", turn_on(entity_id))}],
        "script": {"bell": {"alias": "Bell", "sequence": turn_on(entity_id)}},
        "scene": [{"id": "bell", "name": "Bell", "entities": {entity_id: "on"}}],
    }[domain]


async def set_up(rig, domain, config):
    assert await async_setup_component(rig.hass, domain, {domain: config})
    await rig.rest()


async def edit(hass, domain, config):
    with patch(
        "homeassistant.config.load_yaml_config_file", return_value={domain: config}
    ):
        await hass.services.async_call(domain, "reload", blocking=True)


async def delete(rig, name):
    rig.hass.config_entries.async_remove_subentry(rig.entry, rig.subentry_id(name))
    await rig.rest()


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
    both = f"`{LED(1)}` → `light.rgb`, `{LED(2)}` → `light.rgb`"
    bell = rf"- **\[Bell\]\(x\)** (`automation.bell_x`): {both}"
    mail = f"- **mail** (`script.mail`): `{LED(3)}` → `light.rgb`"
    assert listed(hass) == [bell, mail]

    await rig.switch("Fan", "led4")
    await rig.options(outputs=LEDS[:4] + LEDS[5:])
    device = f"- **Device** (`automation.device`): `{LED(4)}` → `switch.fan`"
    night = f"- **Night** (`scene.night`): `{LED(5)}`"
    assert listed(hass) == [bell, device, night, mail]

    await delete(rig, "RGB")
    assert listed(hass) == [device, night]
    await rig.clock.run(hass.config_entries.async_remove(rig.entry.entry_id))
    assert listed(hass) == []
    await rig.clock.advance(2)
    assert listed(hass) == []


@pytest.mark.usefixtures("users")
async def test_a_row_is_reported_like_a_light(hass, rig):
    await rig.subentry("row", {"name": "Bar", "outputs": LEDS[16:]})
    other = f"- **Other** (`automation.other`): `{LED(18)}` → `light.bar`"
    assert listed(hass) == [other]


@pytest.fixture
async def subentries(rig):
    await rig.rgb()
    await rig.subentry("row", {"name": "Bar", "outputs": LEDS[3:6]})
    await rig.switch("Fan", "led7")
    await add_rule(rig, lights=["led8"])


@pytest.mark.usefixtures("subentries")
@pytest.mark.parametrize("is_disabled", [False, True])
@pytest.mark.parametrize(
    ("name", "entity_id"),
    [
        ("RGB", "light.rgb"),
        ("Bar", "light.bar"),
        ("Bar", "number.bar_fill"),
        ("Fan", "switch.fan"),
        ("Leak", "sensor.leak"),
        ("Leak", "switch.leak_enabled"),
    ],
)
async def test_users_of_a_deleted_subentry(hass, rig, name, entity_id, is_disabled):
    await set_up(rig, "automation", using("automation", entity_id))
    if is_disabled:
        await rig.clock.run(
            hass.config_entries.async_set_disabled_by(
                rig.entry.entry_id, ConfigEntryDisabler.USER
            )
        )
        await rig.rest()
    assert listed(hass) == []
    await delete(rig, name)
    assert listed(hass) == [BELL(f"`{entity_id}`")]


async def test_an_action_on_the_device_of_a_deleted_light(hass, rig):
    await rig.rgb()
    device_id = er.async_get(hass).async_get("light.rgb").device_id
    action = {"action": "light.turn_on", "target": {"device_id": device_id}}
    await set_up(rig, "automation", [automation("Bell", action)])
    await delete(rig, "RGB")
    assert listed(hass) == [BELL("`light.rgb`")]


async def test_a_light_that_was_renamed_before_it_was_deleted(hass, rig):
    await rig.rgb()
    er.async_get(hass).async_update_entity("light.rgb", new_entity_id="light.porch")
    await set_up(rig, "automation", using("automation", "light.porch"))
    await delete(rig, "RGB")
    assert listed(hass) == [BELL("`light.porch`")]


@pytest.mark.parametrize("other", ["binary_sensor.leak", "sensor.leak_2"])
async def test_a_longer_id_is_another_entity(hass, rig, other):
    await add_rule(rig)
    await set_up(rig, "automation", using("automation", other))
    await delete(rig, "Leak")
    assert listed(hass) == []


@pytest.mark.parametrize("domain", ["automation", "script", "scene"])
async def test_the_repair_follows_edits_of_its_users(hass, rig, domain):
    await set_up(rig, domain, using(domain, LED(1)))
    await rig.rgb()
    line = f"- **Bell** (`{domain}.bell`): `{LED(1)}` → `light.rgb`"
    assert listed(hass) == [line]
    for entity_id, lines in (("light.rgb", []), (LED(1), [line])):
        await edit(hass, domain, using(domain, entity_id))
        await rig.rest()
        assert listed(hass) == lines


async def test_deleting_the_automation_is_a_correction(hass, rig):
    await set_up(rig, "automation", using("automation", LED(1)))
    await rig.rgb()
    await edit(hass, "automation", [])
    await rig.rest()
    assert issues(hass) == []


async def test_giving_the_new_light_the_old_id_is_a_correction(hass, rig):
    await set_up(rig, "automation", using("automation", LED(1)))
    await rig.rgb()
    er.async_get(hass).async_update_entity("light.rgb", new_entity_id=LED(1))
    await rig.rest()
    assert issues(hass) == []


async def test_submit_succeeds_only_once_nothing_is_left(hass, rig):
    assert await async_setup_component(hass, "repairs", {})
    await set_up(rig, "script", using("script", LED(1)))
    await rig.rgb()
    await rig.reload()
    (issue,) = issues(hass)
    flows = repairs_flow_manager(hass)
    form = await flows.async_init(DOMAIN, data={"issue_id": issue.issue_id})
    assert "script.bell" in form["description_placeholders"]["list"]

    form = await flows.async_configure(form["flow_id"], {})
    error = error_text(form, "issues", "entities_removed", "fix_flow")
    assert "Not repaired yet" in error
    assert len(issues(hass)) == 1

    await edit(hass, "script", using("script", "light.rgb"))
    result = await flows.async_configure(form["flow_id"], {})
    assert result["type"] is FlowResultType.CREATE_ENTRY
    await rig.reload()
    await rig.rest()
    assert issues(hass) == []


async def test_an_ignored_repair_returns_only_with_news(hass, rig):
    await set_up(rig, "automation", [automation("Bell", turn_on([LED(1), LED(4)]))])
    await rig.rgb()
    assert await async_setup_component(hass, "repairs", {})
    flows = repairs_flow_manager(hass)
    form = await flows.async_init(DOMAIN, data={"issue_id": issues(hass)[0].issue_id})
    result = await flows.async_configure(form["flow_id"], {"ignore": True})
    assert result["reason"] == "ignored"
    await rig.rgb("Unused", first=7)
    assert issues(hass)[0].dismissed_version
    await rig.switch("Fan", "led4")
    assert not issues(hass)[0].dismissed_version


async def test_a_rule_that_loses_one_of_its_lights(hass, rig):
    await add_rule(rig, lights=["led1", "led8"])
    await rig.rgb()
    assert listed(hass) == [f"- **Leak** (`sensor.leak`): `{LED(1)}` → `light.rgb`"]
    await add_rule(rig, lights=["RGB", "led8"], edit="Leak")
    assert listed(hass) == []
    await delete(rig, "RGB")
    assert listed(hass) == ["- **Leak** (`sensor.leak`): `light.rgb`"]

    await rig.switch("Fan", "led8")
    keys = [issue.translation_key for issue in issues(hass)]
    assert "rule_unlit" in keys
    assert "entities_removed" not in keys


async def test_a_stored_repair_is_kept_up_after_a_start(hass, bench):
    """The issue's data is as the first releases stored it, without a device."""
    data = {"model": "ltc3220", "bus": "simulator"}
    entry = MockConfigEntry(domain=DOMAIN, title="LTC3220", data=data)
    entry.add_to_hass(hass)
    ir.async_create_issue(
        hass,
        DOMAIN,
        f"{entry.entry_id}_entities_removed",
        data={f"{entry.entry_id}_gone": f"light.gone {'0' * 32}"},
        is_fixable=True,
        is_persistent=True,
        severity=ir.IssueSeverity.WARNING,
        translation_key="entities_removed",
        translation_placeholders={"name": "LTC3220", "list": "- as stored"},
    )
    hass.set_state(CoreState.not_running)
    await bench.clock.run(hass.config_entries.async_setup(entry.entry_id))
    await bench.clock.advance(5)
    assert listed(hass) == ["- as stored"], "the automations have not loaded yet"

    config = {"automation": using("automation", "light.gone")}
    assert await async_setup_component(hass, "automation", config)
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await bench.clock.advance(2)
    assert listed(hass) == [BELL("`light.gone`")]


async def test_a_status_is_treated_like_a_rule(hass, rig):
    await add_status(rig, lights=["led1", "led8"])
    await set_up(rig, "automation", using("automation", "sensor.safe"))
    await rig.rgb()
    assert listed(hass) == [f"- **Safe** (`sensor.safe`): `{LED(1)}` → `light.rgb`"]
    await delete(rig, "Safe")
    assert listed(hass) == [BELL("`sensor.safe`")]
