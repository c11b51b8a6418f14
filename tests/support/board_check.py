"""Answers the board check by looking at the simulated pins."""

from itertools import groupby

from custom_components.ltc32xx.diagnostics import async_get_config_entry_diagnostics

from .forms import STRINGS, as_shown

ALL_WORK = dict.fromkeys(("combined", "quick", "blink", "ramp"), "works")
TEXTS = STRINGS["options"]


class Dialog:
    """Knows only what the questions say, and which pins have a light."""

    def __init__(self, rig, pins=range(1, 19)):
        self.rig, self.pins = rig, pins
        self.flows = rig.hass.config_entries.options
        self.asked = []

    async def open(self, **options):
        self.step = await self.flows.async_init(self.rig.entry.entry_id)
        await self.send(as_shown(self.step["data_schema"]) | options | {"check": True})
        await self.rig.rest()
        return self

    async def send(self, fields=None):
        sent = self.flows.async_configure(self.step["flow_id"], fields or {})
        self.step = await self.rig.clock.run(sent)

    async def answer(self, answer):
        assert TEXTS["step"][self.step["step_id"]]["menu_options"][answer]
        self.asked.append(self.step["step_id"])
        await self.send({"next_step_id": answer})

    async def go_to(self, step_id):
        await self.send()
        while self.step["step_id"] != step_id:
            await self.answer(
                "no" if f"{self.step['step_id']}_again" == step_id else "yes"
            )

    @property
    def error(self):
        return TEXTS["error"][self.step["errors"]["base"]]

    @property
    def summary(self):
        text = TEXTS["abort"][self.step["reason"]]
        return text.format(**self.step["description_placeholders"])

    async def answer_all(self, answers):
        """Begin the check, and give answers such as "no yes", whatever the pins do."""
        await self.send()
        for answer in answers.split():
            await self.answer(answer)

    async def sees_it(self):
        await self.rig.clock.advance(2)
        seen = await self.rig.watch(8, lambda: self.rig.codes(*self.pins), 0.1)
        question = self.step["step_id"].removesuffix("_again")
        if question in ("blink", "ramp"):
            return all(self.plays(question, led) for led in zip(*seen, strict=True))
        lit = [{i for i, code in enumerate(codes) if code} for codes in seen]
        turns, every = [leds for leds, _ in groupby(lit)], set(range(len(self.pins)))
        if question == "quick":
            wanted = [len(every), 0, 1, 0]
            return any([len(x) for x in turns[i : i + 4]] == wanted for i in range(4))
        return any(
            a | b == every and not (a & b or dark) and abs(len(a) - len(b)) < 2
            for a, b, dark in zip(turns, turns[1:], turns[2:], strict=False)
        )

    @staticmethod
    def plays(question, codes):
        flashes = sum(is_lit for is_lit, _ in groupby(codes, bool))
        if question == "blink":
            return 6 <= flashes <= 8 and len(set(codes)) == 2
        return 2 <= flashes <= 4 and len(set(codes)) > 4

    async def finish(self):
        """Answer truly to the end, and return what the diagnostics then have."""
        if self.step["step_id"] == "check":
            await self.send()
        while self.step["type"] == "menu":
            await self.answer("yes" if await self.sees_it() else "no")
        assert "common." not in self.summary, "every sentence has a text"
        await self.rig.rest()
        report = await async_get_config_entry_diagnostics(self.rig.hass, self.rig.entry)
        return report["options"]["board_check"]

    def close(self):
        self.flows.async_abort(self.step["flow_id"])
