"""Sets up a chip with random lights, rows, limits and options."""

from dataclasses import dataclass, field
from itertools import batched

from homeassistant.config_entries import ConfigSubentry
from homeassistant.setup import async_setup_component
from tests.support.bench import ADDRESSES, LEDS
from tests.support.examiner.codes import read_codes
from tests.support.fake_i2c import PROFILES

ROLES = {
    "rgb": ["red", "green", "blue"],
    "rgbw": ["red", "green", "blue", "white"],
    "tunable_white": ["warm", "cold"],
}


@dataclass
class Wiring:
    """Each light's pixels by its name, each pixel's outputs, and the limits in mA."""

    dimming: str
    lights: dict = field(default_factory=dict)
    limits: dict = field(default_factory=dict)
    subentries: list = field(default_factory=list)

    def add(self, name, pixels, subentry_type, **data):
        self.lights[name] = pixels
        self.subentries.append(
            ConfigSubentry(
                data=data, subentry_type=subentry_type, title=name, unique_id=None
            )
        )

    def limit(self, random, *outputs):
        self.limits |= {output: random.uniform(1, 20) for output in outputs}

    def add_separate(self, outputs):
        self.lights |= {output: [[output]] for output in outputs}

    def add_row(self, random, kind, outputs):
        data = {"kind": kind, "outputs": outputs, "reverse": random.random() < 0.3}
        pixels = [[output] for output in outputs]
        if kind == "rgb":
            order = data["color_order"] = random.choice(["rgb", "grb", "brg"])
            pixels = [
                [wired[order.index(color)] for color in "rgb"]
                for wired in batched(outputs, 3, strict=True)
            ]
        if data["reverse"]:
            pixels.reverse()
        self.add(f"{kind} row", pixels, "row", **data)


def separate(wiring, random, outputs):
    wiring.add_separate(LEDS)


def combined(wiring, random, outputs):
    strip = outputs[:3]
    switch = outputs[3]
    rest = outputs[4:]
    wiring.add("strip", [strip], "light", kind="single", outputs=strip)
    drive = random.choice(["current_limited", "pull_down"])
    wiring.add("switch", [[switch]], "switch", output=switch, drive=drive)
    for kind, roles in ROLES.items():
        own = rest[: len(roles)]
        rest = rest[len(roles) :]
        data = dict(zip(roles, own, strict=True))
        if kind == "tunable_white":
            data |= {"warm_kelvin": 2700, "cold_kelvin": 6500}
        wiring.add(kind, [own], "light", kind=kind, **data)
    wiring.add_separate(rest[random.randrange(2) :])
    wiring.limit(random, strip[0], rest[-1])
    if random.random() < 0.3:
        wiring.limit(random, random.choice(wiring.lights["rgb"][0]))


def two_rows(wiring, random, outputs):
    colors = random.choice([6, 9])
    end = random.randint(colors + 2, 17)
    wiring.add_row(random, "rgb", outputs[:colors])
    wiring.add_row(random, "single", outputs[colors:end])
    wiring.add_separate(outputs[end:])
    wiring.limit(random, *outputs[end - 1 : end + 1])
    if random.random() < 0.3:
        wiring.limit(random, random.choice(outputs[:colors]))


def one_row(wiring, random, outputs):
    wiring.add_row(random, random.choice(["single", "rgb"]), outputs)
    if random.random() < 0.3:
        wiring.limit(random, random.choice(outputs))


WITHOUT_ROWS = [separate, combined, combined]
LAYOUTS = [*WITHOUT_ROWS, two_rows, two_rows, one_row]


async def set_up(bench, random, model, layout=None, **simulator):
    """Return a chip with all of its lights on, and how it is wired."""
    await async_setup_component(bench.hass, "homeassistant", {})
    pick = random.choice
    device = None
    if model in ADDRESSES:
        device = bench.adapter(profile=pick(["bcm2835", pick([*PROFILES])]))
    rig = await bench.add(model, device, **simulator)
    wiring = Wiring(pick(["linear", "perceptual"]))
    outputs = list(read_codes(rig))
    if outputs == LEDS:
        random.shuffle(outputs)
        (layout or pick(LAYOUTS))(wiring, random, outputs)
    elif model == "ltc3206":
        wiring.add_separate(outputs[:2])
        wiring.lights["LTC3206 RGB"] = [outputs[2:]]
        wiring.limit(random, "main")
    else:
        wiring.add_separate(outputs)
        wiring.limits = {"main": random.uniform(5, 21)}

    # Adding them to a loaded entry would cost a reload each.
    if wiring.subentries:
        await rig.leave("unload")
        for subentry in wiring.subentries:
            bench.hass.config_entries.async_add_subentry(rig.entry, subentry)
    pixels = [pixel for light in wiring.lights.values() for pixel in light]
    await rig.options(
        outputs=[output for pixel in pixels for output in pixel],
        limits=wiring.limits,
        dimming=wiring.dimming,
        refresh_interval=pick([3, 60]),
    )
    if rig.entry.state is not rig.entry.state.LOADED:
        await rig.reload()
    await rig.on([name for name in wiring.lights if name != "switch"])
    if "switch" in wiring.lights:
        await rig.on("switch")
    return rig, wiring
