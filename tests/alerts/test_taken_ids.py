"""The repair for a Show alert whose id is the name of a rule."""

import pytest
from pytest_homeassistant_custom_component.common import flush_store

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import issue_registry as ir
from tests.support.rules import CELLAR, add_rule, add_status, is_on, report


@pytest.fixture(autouse=True)
async def rule(rig):
    await report(rig, CELLAR, "off")
    await add_rule(rig, name="my_leak", lights=["led1", "led2", "led3"])


def repairs(hass):
    issues = ir.async_get(hass).issues.values()
    return [issue for issue in issues if issue.translation_key == "id_taken"]


async def refuse(rig, lights="led1"):
    with pytest.raises(ServiceValidationError, match="is an alert rule"):
        await rig.alert(lights, alert_id="my_leak", effect="off")
    assert len(repairs(rig.hass)) == 1


async def test_it_names_the_rule_and_the_chip_and_links_to_them(hass, rig):
    await rig.alert("led4", alert_id="my_leak", effect="off")
    assert repairs(hass) == [], "another light may use the id"
    await refuse(rig, ["led1", "led5"])
    await refuse(rig)
    assert rig.codes(1, 4, 5) == [0, 63, 0]
    (repair,) = repairs(hass)
    page = "/config/integrations/integration/ltc32xx"
    assert repair.translation_placeholders == {
        "name": "my_leak",
        "escaped_name": r"my\_leak",
        "chip": "LTC3220",
        "escaped_chip": "LTC3220",
        "url": f"{page}#config_entry={rig.entry.entry_id}",
    }


async def test_it_goes_when_the_rule_is_renamed(hass, rig):
    await refuse(rig)
    await add_rule(rig, edit="my_leak", name="Leak")
    assert repairs(hass) == []
    await rig.alert("led1", alert_id="my_leak", effect="off")
    assert rig.chip.code(1) == 63


async def test_it_goes_when_the_rule_is_deleted(hass, rig):
    await refuse(rig)
    hass.config_entries.async_remove_subentry(rig.entry, rig.subentry_id("my_leak"))
    await rig.rest()
    assert repairs(hass) == []


async def test_it_goes_when_the_rule_has_left_every_blocked_light(hass, rig):
    await refuse(rig, "led1")
    await refuse(rig, "led2")
    await add_rule(rig, edit="my_leak", name="my_leak", lights=["led1", "led3"])
    assert len(repairs(hass)) == 1
    await add_rule(rig, edit="my_leak", name="my_leak", lights=["led3"])
    assert repairs(hass) == []


async def test_it_goes_with_the_chip(hass, rig, clock):
    await refuse(rig)
    await clock.run(hass.config_entries.async_remove(rig.entry.entry_id))
    assert repairs(hass) == []


async def test_it_outlasts_a_reload_and_is_saved(hass, hass_storage, rig):
    await refuse(rig)
    await rig.reload()
    await rig.restart()
    assert len(repairs(hass)) == 1
    await flush_store(ir.async_get(hass)._store)
    saved = hass_storage[ir.STORAGE_KEY]["data"]["issues"]
    assert [issue.get("translation_key") for issue in saved] == ["id_taken"]


async def test_a_status_does_not_take_an_id(hass, rig):
    await add_status(rig, is_on(CELLAR), name="Wet", lights=["led4"], brightness_pct=50)
    await rig.alert("led4", alert_id="Wet", effect="off")
    await report(rig, CELLAR, "on")
    attributes = rig.state("led4").attributes
    assert (rig.chip.code(4), attributes["alerts"]) == (63, ["Wet"])
    assert repairs(hass) == []
