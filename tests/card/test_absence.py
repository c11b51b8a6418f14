"""What the card is told of a chip, a device or a light that is disabled or removed."""

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.helpers import device_registry as dr, entity_registry as er


def tiles(card):
    return [fixture["entity_id"] for fixture in card.picture["fixtures"]]


def disable_device(rig, light):
    entity = er.async_get(rig.hass).async_get(rig.entity_id(light))
    dr.async_get(rig.hass).async_update_device(
        entity.device_id, disabled_by=dr.DeviceEntryDisabler.USER
    )


def disable_entity(rig, name):
    er.async_get(rig.hass).async_update_entity(
        rig.entity_id(name), disabled_by=er.RegistryEntryDisabler.USER
    )


async def test_a_disabled_chip_has_no_tiles_until_it_is_enabled(hass, rig, card, clock):
    async def set_disabled_by(disabler):
        entry_id = rig.entry.entry_id
        await clock.run(hass.config_entries.async_set_disabled_by(entry_id, disabler))
        await card.look()

    await card.subscribe()
    await set_disabled_by(ConfigEntryDisabler.USER)
    assert card.picture["absence"] == "chip_disabled"
    assert tiles(card) == []
    assert card.picture["controls"] == {}

    await set_disabled_by(None)
    assert card.picture["absence"] is None
    assert len(tiles(card)) == 18


async def test_a_disabled_device_leaves_the_combined_lights(rig, card):
    await rig.rgb()
    await rig.on("RGB")
    await card.subscribe()
    disable_device(rig, "led4")
    assert await card.look() == [[1, 1, 1]]
    assert card.picture["absence"] == "device_disabled"
    assert tiles(card) == ["light.rgb"]


async def test_a_removed_chip_is_reported_at_once(hass, rig, card, clock):
    await card.subscribe()
    await rig.alert("led1")
    await clock.run(hass.config_entries.async_remove(rig.entry.entry_id))
    assert await card.alerts() == []
    assert card.picture["absence"] == "chip_removed"
    assert tiles(card) == []


async def test_what_is_disabled_has_no_tile_or_control(rig, card):
    await rig.rgb()
    await card.subscribe()
    disable_device(rig, "RGB")
    disable_entity(rig, "led4")
    disable_entity(rig, "dimmer")
    levels = await card.look()
    assert card.picture["absence"] is None
    assert card.picture["disabled"] == ["light.rgb", "light.ltc3220_led_4"]
    assert tiles(card)[0] == "light.ltc3220_led_5"
    assert len(levels) == len(tiles(card)) == 14
    assert card.picture["controls"] == {"standby": "switch.ltc3220_standby"}


async def test_a_disabled_light_is_named_only_to_those_who_may_read_it(
    rig, card, allow_only
):
    disable_entity(rig, "led1")
    disable_entity(rig, "led2")
    allow_only(rig.entity_id("led2"))
    await card.subscribe()
    await card.look()
    assert card.picture["disabled"] == [rig.entity_id("led2")]
