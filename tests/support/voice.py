"""Talks to Assist, and changes the names and areas that it knows."""

from homeassistant.components import conversation
from homeassistant.core import Context
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.setup import async_setup_component

# The seconds within which a change of names takes effect.
NAMES_FOLLOW = 1


async def add_with_assist(bench):
    await async_setup_component(bench.hass, "homeassistant", {})
    await async_setup_component(bench.hass, "conversation", {})
    rig = await bench.add()
    await rig.rgb("Status")
    return rig


async def say(rig, text, context=None, **origin):
    await rig.clock.advance(NAMES_FOLLOW)
    result = await rig.clock.run(
        conversation.async_converse(
            rig.hass, text, None, context or Context(), **origin
        )
    )
    return result.response.speech["plain"]["speech"]


async def change(rig, light, area=None, **changes):
    if area:
        changes["area_id"] = ar.async_get(rig.hass).async_get_or_create(area).id
    er.async_get(rig.hass).async_update_entity(rig.entity_id(light), **changes)
    await rig.clock.idle()


async def move(rig, light, area):
    """Put the device of a combined light in an area."""
    device_id = er.async_get(rig.hass).async_get(rig.entity_id(light)).device_id
    area_id = ar.async_get(rig.hass).async_get_or_create(area).id
    dr.async_get(rig.hass).async_update_device(device_id, area_id=area_id)
    await rig.clock.idle()
    return device_id


async def is_ours(rig, sentence):
    """Tell whether a sentence trigger would take the sentence from other handlers."""
    await rig.clock.advance(NAMES_FOLLOW)
    agent = conversation.async_get_agent(rig.hass)
    heard = conversation.ConversationInput(
        sentence, Context(), None, None, None, "en", agent.entity_id
    )
    return await agent.async_recognize_sentence_trigger(heard) is not None
