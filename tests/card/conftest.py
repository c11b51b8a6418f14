"""A stand-in for the card, which subscribes to the stream."""

import pytest

from homeassistant.helpers import entity_registry as er


class Card:
    """Keeps the picture up to date, as the card does."""

    def __init__(self, client, rig):
        self.client, self.rig = client, rig
        self.picture, self.events = {}, 0

    async def subscribe(self, name="total_current", **fields):
        entity = er.async_get(self.rig.hass).async_get(self.rig.entity_id(name))
        await self.client.send_json_auto_id(
            {"type": "ltc32xx/subscribe", "device_id": entity.device_id, **fields}
        )
        return await self.client.receive_json()

    async def look(self, after=0.05):
        await self.rig.clock.advance(after)
        await self.client.send_json_auto_id({"type": "ping"})
        while (message := await self.client.receive_json())["type"] != "pong":
            self.picture |= message.get("event", {})
            self.events += "event" in message
        return self.picture["levels"]

    async def alerts(self, after=0.05):
        await self.look(after)
        return [alert["id"] for alert in self.picture["alerts"]]


@pytest.fixture
async def card(hass, hass_ws_client, rig):
    client = await hass_ws_client(hass)
    yield Card(client, rig)
    await client.close()


@pytest.fixture
def allow_only(hass_admin_user):
    """Return a function that lets the card's user read some entities and no others."""

    def allow_only(*entity_ids):
        hass_admin_user.groups = []
        allowed = dict.fromkeys(entity_ids, True)
        hass_admin_user.mock_policy({"entities": {"entity_ids": allowed}})

    return allow_only
