"""Which lights an alert reaches: permissions, disabled lights and other lights."""

import pytest

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized, UnknownUser
from homeassistant.helpers import area_registry as ar, entity_registry as er
from tests.support.alerts import call, target


@pytest.mark.parametrize("kind", ["entity_id", "area_id", "group entity_id"])
async def test_a_user_without_permission_changes_nothing(
    rig, hass_read_only_user, kind
):
    lights, context = await target(rig, kind), Context(hass_read_only_user.id)
    await call(rig, "alert", alert_id="leak", effect="off", **lights)
    for action in ("alert", "clear_alert", "camera_flash"):
        with pytest.raises(Unauthorized):
            await call(rig, action, context, **lights)
        with pytest.raises(UnknownUser):
            await call(rig, action, Context("nobody"), **lights)
        await call(rig, action, context, entity_id="all")
    assert (rig.codes(1, 2), rig.state("led1").attributes["alerts"]) == (
        [63, 0],
        ["leak"],
    )


async def test_all_means_the_lights_that_a_user_may_control(rig, hass_read_only_user):
    allowed = {rig.entity_id("led2"): True}
    hass_read_only_user.mock_policy({"entities": {"entity_ids": allowed}})
    await call(
        rig, "alert", Context(hass_read_only_user.id), entity_id="all", effect="off"
    )
    assert rig.codes(1, 2, 3) == [0, 63, 0]


async def test_what_is_disabled_takes_no_alerts(hass, rig, clock, caplog):
    entities, user = er.async_get(hass), er.RegistryEntryDisabler.USER
    entities.async_update_entity(rig.entity_id("led1"), disabled_by=user)
    await rig.alert(["led1", "led2"], effect="off")
    assert rig.codes(1, 2) == [0, 63]
    assert "light.ltc3220_led_1 are missing" in caplog.text

    entries, entry_id = hass.config_entries, rig.entry.entry_id
    await clock.run(entries.async_set_disabled_by(entry_id, ConfigEntryDisabler.USER))
    await rig.alert("led3", effect="off")
    await clock.run(entries.async_set_disabled_by(entry_id, None))
    assert rig.codes(1, 2, 3) == [0, 63, 0]


async def test_a_target_without_our_lights_is_logged(hass, rig, caplog):
    await call(rig, "alert", area_id=ar.async_get(hass).async_create("Attic").id)
    assert "ltc32xx.alert has no LTC32xx light" in caplog.text
