"""Stands in for the frontend in a form that has a preview."""


class Dialog:
    """Sends what the frontend sends for a form with a preview."""

    def __init__(self, client, rig):
        self.client, self.rig, self.names = client, rig, []

    async def open(self, kind="light", *steps):
        form = await self.rig.subentry(kind, *steps)
        assert form["preview"] == "ltc32xx"
        self.flow_id = form["flow_id"]

    async def send(self, **message):
        await self.client.send_json_auto_id(message)
        while "event" in (reply := await self.client.receive_json()):
            self.names.append(reply["event"]["attributes"]["friendly_name"])
        await self.rig.clock.advance(0.1)
        return reply

    async def choose(self, **fields):
        return await self.send(
            type="ltc32xx/start_preview",
            flow_id=self.flow_id,
            flow_type="config_subentries_flow",
            user_input=fields,
        )

    async def captions(self, seconds):
        """Wait, and return the names that the form was sent since the last look."""
        self.names.clear()
        await self.rig.clock.advance(seconds)
        await self.send(type="ping")
        return self.names

    async def turns(self, count, seconds):
        """Return the bright LEDs in each turn."""
        seen = []
        for _ in range(count):
            seen.append([n for n, code in enumerate(self.rig.codes(), 1) if code > 1])
            await self.rig.clock.advance(seconds)
        return seen
